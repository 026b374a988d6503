"""HTML templates: the desk, and self-contained pages."""
