"""Reads and writes user files: the department directory, schedules and uploads."""
