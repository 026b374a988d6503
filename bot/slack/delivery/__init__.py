"""The notification channel for Slack: posting, revising, uploads and duplicate detection."""
