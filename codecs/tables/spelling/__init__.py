"""How a table was written: taken down when it is read, and restored when it is written."""
