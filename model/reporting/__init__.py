"""Metrics of a schedule: hours, pay, workload and comparisons."""
