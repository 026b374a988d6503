"""Low-level writers: from tables to bytes, and from bytes to files."""
