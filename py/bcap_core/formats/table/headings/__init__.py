"""What a table's columns hold, judged by their headings and their cells."""
