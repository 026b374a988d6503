"""A chief's draft in the desk's grid: editing it, solving the rest, and publishing it."""
