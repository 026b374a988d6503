"""Low-level parsers: from bytes to tables, dates, numbers and names."""
