"""Queries on leave, for commands and pages."""

from datetime import date

from radshift.daemon.core.problem_loader import load_isolated_problem
from radshift.daemon.core.staff_requests import build_request_view
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.leave.approvers import list_leave_approvers
from radshift.daemon.features.leave.impact import (
    build_assessment,
    describe_past_correction,
    is_impact_current,
)
from radshift.daemon.features.month.queries import get_away_status, list_calendar_days
from radshift.model.messages.leave import StaffRequestView
from radshift.storage.states import RequestState
from radshift.storage.tables import PersonRow, RequestRow
from radshift.templates.cells import get_collation_key
from radshift.templates.html.desk.view_models import AssessedLeave, LeaveCalendar


def is_from_current_staff(uow: UnitOfWork, row: RequestRow) -> bool:
    """Return whether the author of `row` is on the staff, and still is on its first day."""
    person = uow.config.department.people_by_name.get(uow.people.names[row.person_id])
    return person is not None and row.first <= (person.end or date.max)


def list_undecided_leave(uow: UnitOfWork, first: date, last: date) -> list[RequestRow]:
    """Return the undecided requests of current staff that overlap `first` to `last`."""
    rows = uow.records.list_requests(first, last, RequestState.ASKED)
    return [row for row in rows if is_from_current_staff(uow, row)]


def list_granted_leave(uow: UnitOfWork, first: date, last: date) -> list[StaffRequestView]:
    """Return the granted leave of current staff that overlaps `first` to `last` and is not over."""
    rows = uow.records.list_requests(max(first, uow.today), last, RequestState.GRANTED)
    return [
        build_request_view(uow, row)
        for row in sorted(rows, key=lambda row: row.first)
        if row.kind == "leave" and uow.people.by_id[row.person_id].active
    ]


def build_leave_calendar(uow: UnitOfWork, first: date, last: date) -> LeaveCalendar:
    """Return who is on leave, is absent, or has requested leave from `first` to `last`."""
    away = get_away_status(uow, load_isolated_problem(uow, first, last, None))
    sorted_away = {name: away[name] for name in sorted(away, key=get_collation_key)}
    return LeaveCalendar(list_calendar_days(uow, first, last), sorted_away)


def list_decidable_leave(uow: UnitOfWork, actor: PersonRow) -> list[RequestRow]:
    """Return the undecided leave that is not over and that `actor` may decide."""
    rows = list_undecided_leave(uow, uow.today, date.max)
    return [row for row in rows if actor in list_leave_approvers(uow, row)]


def list_assessed_leave(uow: UnitOfWork, actor: PersonRow) -> list[AssessedLeave]:
    """Return the leave that `actor` may decide, earliest first, each with its stored impact."""
    rows = sorted(list_decidable_leave(uow, actor), key=lambda row: row.first)
    return [_build_assessed_leave(uow, row) for row in rows]


def list_waitlisted_leave(
    uow: UnitOfWork, actor: PersonRow, first: date, last: date
) -> list[AssessedLeave]:
    """Return the waiting list of `first` to `last` that `actor` may decide, oldest first."""
    return [
        _build_assessed_leave(uow, row)
        for row in uow.records.list_requests(max(first, uow.today), last, RequestState.WAITLISTED)
        if is_from_current_staff(uow, row) and actor in list_leave_approvers(uow, row)
    ]


def _build_assessed_leave(uow: UnitOfWork, row: RequestRow) -> AssessedLeave:
    request, correction = build_request_view(uow, row), describe_past_correction(uow, row)
    if not is_impact_current(uow, row):
        return AssessedLeave(request, None, correction)
    lines, checksum = build_assessment(uow, row)
    return AssessedLeave(request, lines, correction, checksum)
