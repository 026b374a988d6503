"""A fake Slack workspace on loopback, for the demo and the tests."""
