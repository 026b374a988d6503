"""Editing a schedule by hand: the draft, merging it, and solving the rest."""
