"""Cuts a period into the weeks that a page shows."""

from calendar import SUNDAY
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby

from radshift.model.department.calendar import Calendar, format_day


@dataclass(frozen=True, eq=False)
class Day:
    """A day as a page shows it."""

    date: date
    index: int  # from 0 at the start of the period
    label: str
    holiday: str | None
    is_weekend: bool
    is_past: bool  # before the day on which the page opens
    is_today: bool


@dataclass(frozen=True, eq=False)
class Week:
    """The days of one week that a page shows."""

    days: list[Day]
    leading_column_count: int  # columns of a full week that come before the period
    is_past: bool

    @cached_property
    def dates(self) -> list[date]:
        return [day.date for day in self.days]


def split_into_weeks(
    period: list[date],
    staffed_days: Collection[date],
    calendar: Calendar,
    today: date | None,
    opened_day: date | None = None,
) -> list[Week]:
    """Return the weeks of `period`, without the weekdays that never occur in `staffed_days`."""
    open_weekdays = {day.weekday() for day in staffed_days or period}
    start = period[0]
    # Weeks start on Monday, unless the period is a single week or itself starts on a Sunday.
    start_offset = 0 if len(period) <= 7 or start.weekday() == SUNDAY else start.weekday()
    visible_days = [day for day in period if day.weekday() in open_weekdays]
    # If the whole period is past, no day is marked as past.
    opened_day = opened_day or today
    now = opened_day if opened_day and opened_day <= visible_days[-1] else date.min
    days = [
        Day(
            day,
            (day - start).days,
            format_day(day),
            calendar.get_holiday(day),
            calendar.is_weekend(day),
            day < now,
            day == today,
        )
        for day in visible_days
    ]
    weeks = [list(week) for _, week in groupby(days, lambda day: (day.index + start_offset) // 7)]
    leading_column_count = sum(weekday in open_weekdays for weekday in range(start_offset))
    return [
        Week(
            week,
            leading_column_count if week[0].index + start_offset < 7 else 0,
            week[-1].is_past,
        )
        for week in weeks
    ]
