"""Desk sessions, and the secret links of pages and feeds."""
