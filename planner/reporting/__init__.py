"""Functions that return charts, maps, tables and files."""
