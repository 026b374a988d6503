"""Reads a duty's hours from its name, as in "Late 1400-2200" or "ED 7a-3p"."""

import re
from collections.abc import Iterator
from datetime import time

from radshift.model.department.duty import MINUTES_PER_DAY

_TIME = r"(\d{1,2})(?:[:.h]?([0-5][059])|h)? ?(?:([ap])\.?m?\.?(?![a-z]))?"
_RANGE = re.compile(rf"(?<![\d:/#-]){_TIME} ?(?:-|–|—|to) ?{_TIME}(?![\d/-])")
_NOON = MINUTES_PER_DAY // 2
_MIN_BARE_RANGE_MINUTES = 4 * 60  # minutes; "Rooms 1-3" is no shift, and "Clinic 8-5" is


def parse_hours_in_name(name: str) -> tuple[time, time] | None:
    """Return the earliest start and latest end in `name`, or None if it contains no hours."""
    if not (spans := list(_iterate_minute_ranges(name))):
        return None
    first, last = min(start for start, _ in spans), max(end for _, end in spans)
    return time(*divmod(first % MINUTES_PER_DAY, 60)), time(*divmod(last % MINUTES_PER_DAY, 60))


def _iterate_minute_ranges(name: str) -> Iterator[tuple[int, int]]:
    """Yield each time range in `name`, in minutes since the midnight before its start."""
    for match in _RANGE.finditer(name.lower()):
        parts = match.groups("")
        start, end = _to_minutes(*parts[:3]), _to_minutes(*parts[3:])
        if max(start, end) > MINUTES_PER_DAY or re.fullmatch(r"20[2-5]\d ?- ?20[2-5]\d", match[0]):
            continue
        hour, minute, half, end_hour, end_minute, end_half = parts
        if not half and hour[0] != "0" and start < _NOON:
            # "1-5pm" starts after noon, and so does "1:30-5".
            is_afternoon = start + _NOON < end if end_half else bool(minute) and start < 6 * 60
            start += _NOON * is_afternoon
        is_12_hour = not end_half and end_hour[0] != "0" and int(hour) <= 12
        if is_12_hour and end <= start < end + _NOON:
            end += _NOON
        end += MINUTES_PER_DAY * (end <= start)
        is_bare = not (minute or half or end_minute or end_half or "h" in match[0])
        if not is_bare or (start >= 6 * 60 and _MIN_BARE_RANGE_MINUTES <= end - start <= _NOON):
            yield start, end


def _to_minutes(hour: str, minute: str, half: str) -> int:
    hours = int(hour) % 12 + 12 * (half == "p") if half and int(hour) <= 12 else int(hour)
    return hours * 60 + int(minute or 0)
