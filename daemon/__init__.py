"""The features, the job queue, the outbox, timers, the web server and the command line."""

DEFAULT_PORT = 8321
