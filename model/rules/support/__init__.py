"""Helpers that the rules' checks and constraints share."""
