"""The demo: a scripted scenario that the real daemon runs against a local fake Slack."""
