"""The built-in rules of an MRI appointment grid, and the metrics that they check."""
