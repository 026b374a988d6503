"""Requesting plans, importing schedules and editing them by command."""
