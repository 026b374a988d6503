"""Offering and claiming uncovered positions."""
