"""The rule kinds that department.toml can name, one module each."""
