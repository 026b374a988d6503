"""The wording and layout of each result in Slack, one module for each feature."""
