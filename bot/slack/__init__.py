"""The Slack app: its connection, listeners, messages and delivery."""
