"""Deleting expired rows, and recovering from a wrong system clock."""
