"""Swapping a duty with a colleague, or giving it away."""
