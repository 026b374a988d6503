"""Infers rules from a sample of a schedule, each with its evidence."""
