"""The scheduling model: departments, rules and schedules, and how one is solved and checked.

The modules here are the public API (docs/python.md). Nothing in this package reads a file, a
calendar clock, a database or Slack.
"""
