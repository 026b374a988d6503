"""Inspection of uploaded files: which table each is, and what it would change."""
