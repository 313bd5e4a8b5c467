"""The values in the rows of a table, as the stations of a document."""
