"""The connection to a Slack workspace: Web API, Socket Mode and the member directory."""
