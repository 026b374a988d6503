"""Planning beyond the end of a period."""
