"""The web server, its pages and its metrics."""
