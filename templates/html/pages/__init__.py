"""Self-contained HTML pages, with their Jinja2 templates in markup/ and CSS in style/."""
