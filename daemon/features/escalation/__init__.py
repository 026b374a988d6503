"""Escalation of messages that have not reached their recipient."""
