"""The desk's pages: Jinja templates in markup/, and stylesheets and scripts in static/."""
