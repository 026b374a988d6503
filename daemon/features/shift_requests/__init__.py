"""Shift requests for unplanned days, and standing preferences."""
