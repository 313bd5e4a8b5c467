"""Tables with one row a station: CSV, TSV, pasted cells and .xlsx."""
