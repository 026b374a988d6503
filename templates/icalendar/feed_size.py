"""Keeps a calendar feed under the 1 MB above which Google Calendar is reported to drop events."""

from collections.abc import Mapping, Sequence
from datetime import date

MAX_EVENT_BYTES = 900_000
_PAST_DAY_WEIGHT = 4  # a day in the past ranks like one this many times as far ahead


def select_feed_days(events_by_day: Mapping[date, Sequence[bytes]], today: date) -> list[date]:
    """Return, in order, the days nearest to `today` whose events fit into MAX_EVENT_BYTES."""

    def get_distance(day: date) -> int:
        offset = (day - today).days
        return max(offset, -offset * _PAST_DAY_WEIGHT)

    days, byte_count = list[date](), 0
    for day in sorted(events_by_day, key=get_distance):
        byte_count += sum(map(len, events_by_day[day]))
        if days and byte_count > MAX_EVENT_BYTES:
            break
        days.append(day)
    return sorted(days)
