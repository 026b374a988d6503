"""Importers for the schedule layouts that other programs and people produce."""
