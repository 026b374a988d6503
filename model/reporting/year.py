"""Each person's call, holidays and leave in each week of a year."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_timeline


class WeekCounts(NamedTuple):
    """One person's week. A day of leave is a whole workday that is not a recurring day off."""

    call_count: int
    holiday_count: int
    leave_day_count: int


def count_by_week(
    year: Problem, periods: Iterable[Problem], weeks: list[list[date]]
) -> dict[str, list[WeekCounts]]:
    """Return by name the counts of `weeks`, with leave from `year` and work from `periods`."""
    department = year.department
    calls, holidays = Counter[tuple[str, date]](), set[tuple[str, date]]()
    for period in periods:
        timeline = build_timeline(period, period.repair.published, year.start, year.end)
        for day, duty, name in {work.assignment for work in timeline if not work.is_standby}:
            if duty in department.duties_by_name and department.get_duty(day, duty).is_call:
                calls[name, day] += 1
            if department.calendar.get_holiday(day):
                holidays.add((name, day))
    workdays = {d for d in year.days if department.calendar.matches_day(("workdays",), d, d)}
    leave_days, days_off = defaultdict[str, set[date]](set), defaultdict[str, set[date]](set)
    for request in department.requests:
        if request.kind == "leave" and not request.hours:
            target = days_off if request.weekdays else leave_days
            target[request.name].update(
                workdays.intersection(request.list_days(year.start, year.end))
            )
    return {
        name: [
            WeekCounts(
                sum(calls[name, day] for day in days),
                sum((name, day) in holidays for day in days),
                sum(map(person.is_employed, leave.intersection(days))),
            )
            for days in weeks
        ]
        for name, person in department.people_by_name.items()
        if any(map(person.is_employed, year.days))
        for leave in [leave_days[name] - days_off[name]]
    }
