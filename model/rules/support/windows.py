"""The windows of days over which a rule counts."""

from datetime import date
from itertools import groupby
from typing import Literal

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, list_days
from radshift.model.problem import Problem

WindowUnit = Literal["day", "week", "block", "month", "quarter", "year", "period"]
_MAX_DAYS_PER_UNIT = {"day": 1, "week": 7, "month": 31, "quarter": 92, "year": 366, "period": 0}


def get_max_unit_days(per: WindowUnit, department: Department) -> int:
    """Return the maximum length of one `per` in days; 0 for a period, which reads no others."""
    return department.calendar.cycle_days if per == "block" else _MAX_DAYS_PER_UNIT[per]


def build_windows(problem: Problem, per: WindowUnit, rolling: int = 1) -> list[list[date]]:
    """Return every window of `rolling` consecutive `per` units that overlaps the period.

    Windows with a unit that has no known day are omitted, unless no other window is left.
    """
    if per == "period":
        first, *others = problem.horizon.periods
        return [[*_find_unplanned_lead_days(problem), *first], *others]
    margin = get_max_unit_days(per, problem.department) * rolling * DAY
    padded_days = list_days(problem.start - margin, problem.end + margin)
    units = [
        list(days) for _, days in groupby(padded_days, lambda day: _get_unit_key(problem, per, day))
    ]
    candidates = (units[first : first + rolling] for first in range(len(units) - rolling + 1))
    overlapping = [s for s in candidates if s[0][0] <= problem.end and s[-1][-1] >= problem.start]
    scheduled_windows = [
        window
        for window in overlapping
        if not any(map(problem.horizon.known_days.isdisjoint, window))
    ]
    return [[day for unit in window for day in unit] for window in scheduled_windows or overlapping]


def _find_unplanned_lead_days(problem: Problem) -> list[date]:
    """Return the days of the first period before `problem.start`, if none of them has a schedule.

    A period that is planned from its middle thus has its minimums lowered, as a partial week has.
    """
    days = list_days(min((*problem.period_starts, problem.start)), problem.start - DAY)
    return list(days) if problem.horizon.known_days.isdisjoint(days) else []


def _get_unit_key(problem: Problem, per: WindowUnit, day: date) -> object:
    """Return a key that is equal for all days of the same `per` unit."""
    match per:
        case "day":
            return day
        case "week":
            return day.toordinal() - day.weekday()
        case "block":
            return day.toordinal() - problem.horizon.get_cycle_day(day)
        case "month":
            return day.year, day.month
        case "quarter":
            return day.year, (day.month - 1) // 3
        case _:
            return day.year
