"""Simulated annealing on a roster."""
