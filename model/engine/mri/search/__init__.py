"""The state and moves of a roster with a grid, for the engine's common annealing loop."""
