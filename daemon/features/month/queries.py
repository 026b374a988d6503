"""Builds the days of the desk's calendars: duties, absences and requests."""

from collections import defaultdict
from datetime import date

from radshift.daemon.core.problem_loader import (
    load_isolated_problem,
    load_period_problems,
)
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department.calendar import list_days
from radshift.model.messages.base import encode_duty_day
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_timeline
from radshift.storage.states import RequestState
from radshift.templates.formatting.values import format_time_range
from radshift.templates.html.desk.view_models import (
    AwayKind,
    CalendarDay,
    PersonalDay,
    PersonalDuty,
)


def list_person_days(uow: UnitOfWork, name: str, first: date, last: date) -> list[PersonalDay]:
    """Return the duties, leave and shift requests of `name` on each day from `first` to `last`."""
    problem = load_isolated_problem(uow, first, last, None)
    away, shift_requests = get_away_status(uow, problem).get(name, {}), defaultdict(list)
    for shift_request, day in problem.requests.shift_requests:
        if shift_request.name == name:
            shift_requests[day].append(
                f"{'For' if shift_request.kind == 'want' else 'No'} {shift_request.duty or 'work'}"
            )
    duties: dict[date, list[PersonalDuty]] = {}
    planned_days: set[date] = set()
    for published in load_period_problems(uow, first, last):
        planned_days.update(
            day for day in published.days if not published.coverage.list_unplanned_duties(day, day)
        )
        duties |= _group_duties_by_day(published, name, first, last)
    return [
        PersonalDay(
            calendar_day,
            day in planned_days,
            duties.get(day, ()),
            away.get(day),
            shift_requests[day],
        )
        for calendar_day in list_calendar_days(uow, first, last)
        for day in [calendar_day.day]
    ]


def _group_duties_by_day(
    problem: Problem, name: str, first: date, last: date
) -> dict[date, list[PersonalDuty]]:
    department = problem.department
    duties_by_day: dict[date, list[PersonalDuty]] = {day: [] for day in problem.days}
    segments = build_timeline(problem, problem.repair.published, first, last)
    for segment in sorted((work for work in segments if work.name == name), key=lambda s: s.start):
        day, duty, _ = segment.assignment
        start, end = (instant.astimezone(department.zone).time() for instant in segment.interval)
        is_timed = (
            duty in department.duties_by_name and department.get_duty(day, duty).start is not None
        )
        swap_key = None if problem.cutoff.is_frozen(day, duty) else encode_duty_day(day, duty)
        duties_by_day[day].append(
            PersonalDuty(
                duty,
                format_time_range(start, end) if is_timed or not segment.is_whole else "",
                swap_key,
            )
        )
    return duties_by_day


def get_away_status(uow: UnitOfWork, problem: Problem) -> dict[str, dict[date, AwayKind]]:
    requested = [
        (uow.people.names[row.person_id], day)
        for row in uow.records.list_requests(problem.start, problem.end, RequestState.ASKED)
        for day in list_days(row.first, row.last)
    ]
    away: dict[str, dict[date, AwayKind]] = defaultdict(dict)
    by_precedence = (
        (AwayKind.ASKED, requested),
        (AwayKind.PART, problem.time_off.leave_hours),
        (AwayKind.LEAVE, problem.time_off.leave_days),
        (AwayKind.OUT, problem.time_off.absence_hours),
    )
    for kind, days in by_precedence:
        for name, day in days:
            if problem.start <= day <= problem.end and name in problem.department.people_by_name:
                away[name][day] = kind
    return away


def list_calendar_days(uow: UnitOfWork, first: date, last: date) -> list[CalendarDay]:
    calendar = uow.department.calendar
    return [
        CalendarDay(d, calendar.is_weekend(d), calendar.get_holiday(d))
        for d in list_days(first, last)
    ]
