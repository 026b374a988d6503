"""Parsers from the tables of a department directory to model types."""
