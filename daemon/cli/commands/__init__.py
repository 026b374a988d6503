"""The handlers, one module per command. Each is imported only when its command runs."""
