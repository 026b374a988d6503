"""Formatting of values, phrases and sentences that all interfaces share."""
