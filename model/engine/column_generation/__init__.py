"""Column generation, with a diving heuristic and a Lagrangian bound."""
