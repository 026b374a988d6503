"""The model, automaton and numba helpers that annealing and column generation share."""
