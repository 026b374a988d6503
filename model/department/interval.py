"""Intervals between instants, so that a night with a DST change has its true length."""

from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import NamedTuple


class Interval(NamedTuple):
    """The half-open interval from `start` to `end`. Both are in UTC, for exact arithmetic."""

    start: datetime
    end: datetime

    @staticmethod
    @lru_cache(maxsize=8192)
    def from_wall_clock(day: date, span: tuple[int, int], zone: tzinfo) -> "Interval":
        """Return the interval of `span`, in wall-clock minutes since the midnight of `day`.

        An ambiguous time is its first occurrence. A time that DST skips is an hour later.
        """
        midnight = datetime.combine(day, time(), zone)
        start, end = ((midnight + timedelta(minutes=minute)).astimezone(UTC) for minute in span)
        return Interval(start, end if end > start else start + timedelta(minutes=span[1] - span[0]))

    @property
    def hours(self) -> float:
        return (self.end - self.start) / timedelta(hours=1)

    def contains(self, instant: datetime) -> bool:
        return self.start <= instant < self.end

    def overlaps(self, other: "Interval") -> bool:
        return self.start < other.end and other.start < self.end

    def count_shared_hours(self, other: "Interval") -> float:
        """Return the hours that lie in both this interval and `other`."""
        return max(Interval(max(self.start, other.start), min(self.end, other.end)).hours, 0)

    def subtract(self, other: "Interval") -> list["Interval"]:
        """Return the non-empty parts of this interval that lie before and after `other`."""
        if not self.overlaps(other):
            return [self]
        parts = Interval(self.start, other.start), Interval(other.end, self.end)
        return [part for part in parts if part.start < part.end]
