"""Scanner closures."""
