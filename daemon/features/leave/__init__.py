"""Requesting, deciding and withdrawing leave."""
