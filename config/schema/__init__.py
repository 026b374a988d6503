"""department.toml: its syntax, its sections, and the names that it refers to."""
