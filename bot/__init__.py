"""User-facing adapters: they turn requests into commands, and deliver results as notifications."""
