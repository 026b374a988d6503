"""The solver backends, and the MIP and search methods that they use."""
