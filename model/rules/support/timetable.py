"""Start and end times of duties in minutes since the epoch, correct across daylight saving."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from radshift.model.department.calendar import DAY, format_day
from radshift.model.department.duty import MINUTES_PER_DAY, Duty
from radshift.model.department.interval import Interval
from radshift.model.problem import Problem

DEFAULT_START_MINUTE = 8 * 60  # of a duty that has no start and end


class TimedDuty(NamedTuple):
    """One duty on one day, in minutes since the epoch."""

    start: int
    end: int
    hours: float  # that count as worked, spread evenly from start to end

    def compute_hours_between(self, start: int, end: int) -> float:
        """Return the hours worked between the instants `start` and `end`."""
        overlap_minutes = min(end, self.end) - max(start, self.start)
        return self.hours * overlap_minutes / (self.end - self.start) if overlap_minutes > 0 else 0


class Timetable:
    """The shifts of every day in a problem's horizon, whether assigned or not."""

    def __init__(self, problem: Problem):
        self._problem = problem
        self._zone = problem.department.zone
        self._shifts: dict[date, Mapping[str, TimedDuty]] = {}
        self._instants: dict[tuple[date, int], int] = {}
        self._midnights_by_range: dict[tuple[date, date], tuple[int, ...]] = {}

    def get_shifts(self, day: date) -> Mapping[str, TimedDuty]:
        """Return the shifts that start on `day`, by duty. Zero-length duties are omitted."""
        if day not in self._shifts:
            shifts = (
                (d.name, self._build_shift(d.get_version(day), day))
                for d in self._problem.department.duties
            )
            self._shifts[day] = {name: shift for name, shift in shifts if shift.end > shift.start}
        return self._shifts[day]

    def get_instant(self, day: date, minutes: int = 0) -> int:
        """Return the instant at which the local clock shows `minutes` past midnight on `day`."""
        if (day, minutes) not in self._instants:
            start, _ = Interval.from_wall_clock(day, (minutes, minutes), self._zone)
            self._instants[day, minutes] = _to_epoch_minutes(start)
        return self._instants[day, minutes]

    def get_midnights(self, days: tuple[date, ...]) -> tuple[int, ...]:
        """Return the instants at which the consecutive `days` start, and the last one ends."""
        key = days[0], days[-1]
        if key not in self._midnights_by_range:
            self._midnights_by_range[key] = tuple(map(self.get_instant, (*days, days[-1] + DAY)))
        return self._midnights_by_range[key]

    def find_days_near(self, start: int, end: int) -> Iterator[date]:
        """Yield the known days whose shifts may overlap the instants `start`..`end`."""
        first = max(bisect_right(self._midnights, start) - 2, 0)
        days = self._problem.horizon.days[first : bisect_right(self._midnights, end)]
        return (day for day in days if day in self._problem.horizon.known_days)

    def format_instant(self, instant: int) -> str:
        """Format `instant` as in "Mon Jan 4 07:00"."""
        local = datetime.fromtimestamp(instant * 60, self._zone)
        return f"{format_day(local.date())} {local:%H:%M}"

    @cached_property
    def external_shifts(self) -> Mapping[str, list[TimedDuty]]:
        """By name, the shifts in other departments."""
        shifts: dict[str, list[TimedDuty]] = {}
        for shift in self._problem.external_shifts:
            start, end = map(_to_epoch_minutes, shift.interval)
            shifts.setdefault(shift.name, []).append(TimedDuty(start, end, shift.hours))
        return shifts

    @cached_property
    def _midnights(self) -> list[int]:
        return [self.get_instant(day) for day in self._problem.horizon.days]

    def _build_shift(self, duty: Duty, day: date) -> TimedDuty:
        if duty.start is None:
            start = self.get_instant(day, DEFAULT_START_MINUTE)
            return TimedDuty(
                start,
                start + min(round(duty.counted_hours * 60), MINUTES_PER_DAY),
                duty.counted_hours,
            )
        start, end = map(_to_epoch_minutes, self._problem.department.get_interval(day, duty.name))
        return TimedDuty(start, end, (end - start) / 60 if duty.hours is None else duty.hours)


def _to_epoch_minutes(instant: datetime) -> int:
    return round(instant.timestamp() / 60)


class ClockWindow(NamedTuple):
    """An interval in minutes since the epoch, with the days whose shifts overlap it."""

    start: int
    end: int
    days: tuple[date, ...]
