"""CSV and xlsx files for people who work in Excel."""
