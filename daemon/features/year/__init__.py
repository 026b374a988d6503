"""The year at a glance: call, holidays and leave by week."""
