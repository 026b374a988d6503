"""A department's planning periods, and when each is due to be proposed."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from itertools import takewhile
from typing import NamedTuple

from radshift.config.settings import LayerSettings, PlanningSettings
from radshift.model.department.calendar import DAY, WEEKDAYS, Calendar

# A Monday. Blocks are counted from it if the calendar has no `cycle_start`.
DEFAULT_CYCLE_START = date(2001, 1, 1)
_MONTH_COUNTS = {"month": 1, "quarter": 3, "half-year": 6, "year": 12}


class Period(NamedTuple):
    """An inclusive range of days."""

    start: date
    end: date


@dataclass(frozen=True)
class Cadence:
    """Divides the calendar into planning periods: the regular ones, or those of `layer`."""

    planning: PlanningSettings
    calendar: Calendar
    zone: tzinfo
    layer: LayerSettings | None = None

    def get_period(self, day: date) -> Period:
        """Return the planning period that contains `day`.

        A layer's period consists of the regular periods that start in it, if those are shorter, so
        that it does not end within a weekend.
        """
        regular = self._get_calendar_period(self.planning, day)
        if self.layer is None:
            return regular
        if self._count_period_days(self.layer) <= self._count_period_days(self.planning):
            return self._get_calendar_period(self.layer, day)
        start, end = self._get_calendar_period(self.layer, regular.start)
        return Period(
            self._get_calendar_period(self.planning, start - DAY).end + DAY,
            self._get_calendar_period(self.planning, end).end,
        )

    def _count_period_days(self, settings: PlanningSettings | LayerSettings) -> int:
        """Return the length of the period of `settings` that contains `DEFAULT_CYCLE_START`."""
        start, end = self._get_calendar_period(settings, DEFAULT_CYCLE_START)
        return (end - start).days + 1

    def _get_calendar_period(self, settings: PlanningSettings | LayerSettings, day: date) -> Period:
        match settings.every:
            case "week":
                start = day - (day.weekday() - WEEKDAYS.index(self.planning.week_starts)) % 7 * DAY
                return Period(start, start + 6 * DAY)
            case "block":
                day_count = settings.blocks * self.calendar.cycle_days
                start = (
                    day
                    - (day - (self.calendar.cycle_start or DEFAULT_CYCLE_START)).days
                    % day_count
                    * DAY
                )
                return Period(start, start + (day_count - 1) * DAY)
            case unit:
                month_count = _MONTH_COUNTS[unit]
                start = date(day.year, day.month - (day.month - 1) % month_count, 1)
                return Period(start, (start + 31 * month_count * DAY).replace(day=1) - DAY)

    def iterate_periods_from(self, day: date) -> Iterator[Period]:
        """Yield the period that contains `day` and all later periods, without end."""
        while True:
            period = self.get_period(day)
            yield period
            day = period.end + DAY

    def iterate_periods(self, first: date, last: date) -> Iterator[Period]:
        """Yield the periods that overlap `first` to `last`."""
        return takewhile(lambda period: period.start <= last, self.iterate_periods_from(first))

    def get_planning_time(self, period: Period) -> datetime:
        """Return when to plan `period`: on the last planning day at least `days_ahead` before it.

        The result is in UTC, because two datetimes in one zone compare by wall-clock time and
        ignore daylight saving changes.
        """
        latest_day = period.start - timedelta((self.layer or self.planning).days_ahead)
        day = latest_day - DAY * ((latest_day.weekday() - WEEKDAYS.index(self.planning.day)) % 7)
        return datetime.combine(day, self.planning.at, self.zone).astimezone(UTC)
