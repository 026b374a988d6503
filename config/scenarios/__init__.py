"""Scenarios: named overrides of a department's settings, rules and staff."""
