"""The commands that show the published schedule, and the morning post."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta

from radshift.config.io import absence_text_parser
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import get_person_by_account
from radshift.daemon.core.links import get_schedule_url
from radshift.daemon.core.problem_loader import (
    load_period_problem,
    load_period_problems,
)
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department.calendar import DAY, format_day_range
from radshift.model.department.calendar import list_days as days_between
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.reports import SendWorkbook
from radshift.model.messages.rota import (
    AssignmentView,
    DepartmentDay,
    DepartmentDays,
    DutyStaffing,
    PersonDay,
    PersonWeek,
    ShowDay,
    ShowHelp,
    ShowPerson,
    ShowWeek,
    Usage,
)
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_timeline, find_unworked_assignments
from radshift.model.reporting.partial_shifts import PartialShift, list_partial_shifts
from radshift.model.rules.closure import is_dropped
from radshift.model.rules.gaps import find_gaps
from radshift.model.schedule import Assignment
from radshift.storage.tables import PersonRow

WEEK_DAY_COUNT = 7
MAX_MORNING_POST_DELAY = timedelta(hours=4)  # for a daemon that was down at the configured time


def post_morning_schedule(uow: UnitOfWork) -> None:
    """Post today's schedule to the channel once, if it is time and any duty needs coverage."""
    post_time = uow.settings.slack.morning_post
    if (
        post_time is None
        or not timedelta(0) <= uow.now - uow.to_utc(uow.today, post_time) < MAX_MORNING_POST_DELAY
    ):
        return
    period = uow.records.find_period(uow.today)
    if period and uow.records.claim_idempotency_key(f"morning {uow.today}"):
        problem = load_period_problem(uow, period)
        if any(uow.today in coverage for coverage in problem.coverage.requirements.values()):
            uow.notifier.post_to_channel(_build_daily_rota(uow, uow.today, 1, reader=None))


def show_person(command: ShowPerson, uow: UnitOfWork, actor: PersonRow) -> Answer:
    person = get_person_by_account(uow, command.about) if command.about else actor
    days = {
        day: _build_person_day(problem, person.name, day) if problem else None
        for day, problem in _load_problems_by_day(uow, uow.today, WEEK_DAY_COUNT).items()
    }
    for day, problem in _load_problems_by_day(uow, uow.first_mutable_day, 1).items():
        if day < uow.today and problem and _has_overnight_duty(problem, person.name, day):
            days = {day: _build_person_day(problem, person.name, day)} | days
    return PersonWeek(person.name, person is actor, days, get_schedule_url(uow, uow.today, actor))


def show_week(command: ShowWeek, uow: UnitOfWork, actor: PersonRow) -> Answer:
    return _build_daily_rota(uow, uow.today, WEEK_DAY_COUNT, actor)


def show_day(command: ShowDay, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Show up to a week of the days that `command.when` names, or help if it names none."""
    spans = absence_text_parser.parse_days(command.when, uow.today, day_first=uow.is_day_first)
    if spans is None:
        return Usage(is_chief=actor.role == "chief", is_unknown_command=True)
    first = spans[0].first
    rota = _build_daily_rota(
        uow, first, min((spans[-1].last - first).days + 1, WEEK_DAY_COUNT), actor
    )
    return (
        replace(rota, days={**_build_last_night(uow), **rota.days}) if first == uow.today else rota
    )


def show_help(command: ShowHelp, uow: UnitOfWork, actor: PersonRow) -> Answer:
    return Usage(is_chief=actor.role == "chief")


def send_workbook(command: SendWorkbook, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Send the current and the next published period as Excel files."""
    periods = uow.records.list_periods(uow.today)[:2]
    if not periods:
        raise CommandRejectedError("No schedule is published yet.")
    hint = " Edit it and send it back to me, and it becomes a proposal." * (actor.role == "chief")
    for period in periods:
        message = (
            f"The schedule for {format_day_range(period.start, period.end)} is attached.{hint}"
        )
        uow.notifier.notify(actor, message, attachment=f"workbook {period.version_id}")
    return "It is on its way, as a direct message."


def _load_problems_by_day(
    uow: UnitOfWork, first: date, day_count: int
) -> dict[date, Problem | None]:
    """Return the published problem, or None, for each of `day_count` days from `first`."""
    last = first + (day_count - 1) * DAY
    days: dict[date, Problem | None] = dict.fromkeys(days_between(first, last))
    for problem in load_period_problems(uow, first, last):
        days |= dict.fromkeys(days.keys() & problem.days, problem)
    return days


def _build_daily_rota(
    uow: UnitOfWork, first: date, day_count: int, reader: PersonRow | None
) -> DepartmentDays:
    days = {
        day: _build_daily_staffing(problem, day) if problem else None
        for day, problem in _load_problems_by_day(uow, first, day_count).items()
    }
    return DepartmentDays(days, get_schedule_url(uow, first, reader))


def _build_last_night(uow: UnitOfWork) -> dict[date, DepartmentDay]:
    """Return yesterday with only its overnight duties, while one of them is still running."""
    day = uow.first_mutable_day
    if day == uow.today or not (period := uow.records.find_period(day)):
        return {}
    staffed_duties = _build_daily_staffing(load_period_problem(uow, period), day).staffings
    nights = [
        staffed_duty
        for staffed_duty in staffed_duties
        if staffed_duty.duty in uow.department.overnight_duties
    ]
    return {day: DepartmentDay([], nights)} if nights else {}


def _has_overnight_duty(problem: Problem, name: str, day: date) -> bool:
    return not problem.department.overnight_duties.isdisjoint(
        problem.repair.baseline.duties_of(name, day)
    )


def _build_person_day(problem: Problem, name: str, day: date) -> PersonDay:
    is_absent, is_on_leave = (
        (name, day) in problem.time_off.absence_hours,
        (name, day) in problem.time_off.leave_days,
    )
    assigned = (
        Assignment(day, duty, name) for duty in problem.repair.published.duties_of(name, day)
    )
    timeline, parts = (
        build_timeline(problem, problem.repair.published, day, day),
        _group_parts_by_assignment(problem, day),
    )
    shown = {work.assignment for work in timeline if work.name == name}
    shown.update(assignment for assignment in assigned if _is_awaiting_repair(problem, assignment))
    postings = [_build_posting(problem, assignment, parts) for assignment in sorted(shown)]
    return PersonDay(
        postings, is_absent, is_on_leave, bool(problem.coverage.list_unplanned_duties(day, day))
    )


def _build_daily_staffing(problem: Problem, day: date) -> DepartmentDay:
    """Return who is absent on `day`, and each duty's published assignees and gaps."""
    unworked = find_unworked_assignments(problem, problem.repair.published.slice_days(day, day))
    gaps = [
        g._replace(is_droppable=is_dropped(problem, g))
        for g in find_gaps(problem, problem.repair.published.edited(remove=unworked))
        if g.day == day
    ]
    staffed_duties, parts = [], _group_parts_by_assignment(problem, day)
    timeline = build_timeline(problem, problem.repair.published, day, day)
    working = {work.assignment for work in timeline if work.is_whole}
    for duty in problem.department.duties_by_name:
        assignments = (
            Assignment(day, duty, name) for name in problem.repair.published.people_on(duty, day)
        )
        shown = [assignment for assignment in parts if assignment.duty == duty]
        shown += [
            a
            for a in assignments
            if a in working or (a not in parts and _is_awaiting_repair(problem, a))
        ]
        postings = [_build_posting(problem, assignment, parts) for assignment in shown]
        staffed_duties.append(
            DutyStaffing(duty, postings, [gap for gap in gaps if gap.duty == duty])
        )
    absent_names = sorted(
        name for name, absent_day in problem.time_off.absence_hours if absent_day == day
    )
    return DepartmentDay(
        absent_names,
        [
            staffed_duty
            for staffed_duty in staffed_duties
            if staffed_duty.entries or staffed_duty.gaps
        ],
        problem.coverage.list_unplanned_duties(day, day),
    )


def _is_awaiting_repair(problem: Problem, assignment: Assignment) -> bool:
    """Return whether leave overlaps `assignment`, which stays listed until repaired or over."""
    day, duty, name = assignment
    has_leave = (name, day) in problem.time_off.leave_days or problem.time_off.overlaps_leave(
        name, day, duty
    )
    return (
        has_leave
        and not problem.cutoff.is_frozen(day, duty)
        and not problem.time_off.is_absent(name, day, duty)
    )


def _group_parts_by_assignment(problem: Problem, day: date) -> dict[Assignment, list[PartialShift]]:
    """Return the worked parts of the duties on `day` by assignment, in order of time."""
    parts = defaultdict(list)
    for part in list_partial_shifts(problem, problem.repair.published, day, day):
        parts[part.assignment].append(part)
    return dict(parts)


def _build_posting(
    problem: Problem, assignment: Assignment, parts: dict[Assignment, list[PartialShift]]
) -> AssignmentView:
    day, duty, name = assignment
    is_on_leave = assignment in problem.repair.published.assignments and _is_awaiting_repair(
        problem, assignment
    )
    return AssignmentView(
        assignment,
        problem.time_off.is_absent(name, day, duty),
        is_on_leave,
        parts.get(assignment, ()),
    )


HANDLERS = Handlers(commands=(show_person, show_week, show_day, show_help, send_workbook))
