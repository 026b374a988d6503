"""Alternatives to a schedule or a repair, and explanations of the solver's choice."""
