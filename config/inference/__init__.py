"""Infers a department configuration from an existing schedule.

`history` reads the schedule, and `sample` selects the days that count as evidence. `duties`,
`people`, `requests` and `rules` each infer one part of the department, and `directory` serializes
them as files. All thresholds and penalties are in `parameters`.
"""
