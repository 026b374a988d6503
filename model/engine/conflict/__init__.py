"""Explains an infeasible problem by the rules and requests that conflict."""
