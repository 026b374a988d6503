"""Form-based editing of the configuration files."""
