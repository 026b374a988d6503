"""Withdraws requests, and revokes or shortens granted leave. Days already taken stay leave."""

from datetime import date, time

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.staff_requests import ACTIVE_STATES, build_request_view
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.leave.impact import reassess_related_leave
from radshift.daemon.features.leave.queries import list_granted_leave
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.proposal_mapper import get_topic
from radshift.daemon.features.repairs.disruptions import Snapshot, handle_input_change
from radshift.daemon.features.repairs.early_returns import list_reassigned_for_leave
from radshift.daemon.features.repairs.requests import request_gap_repairs
from radshift.model.department.calendar import DAY, format_day
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.leave import (
    EndLeave,
    EndLeavePrompt,
    LeaveEnded,
    LeaveGranted,
    OpenEndLeaveForm,
    WithdrawRequest,
)
from radshift.storage.states import RequestState
from radshift.storage.tables import PersonRow, RequestRow

# If no duty has a start time, a whole day of leave counts as taken from this time on.
DEFAULT_TAKEN_TIME = time(12)


def open_end_leave_form(command: OpenEndLeaveForm, uow: UnitOfWork, actor: PersonRow) -> Answer:
    granted = list_granted_leave(uow, uow.today, date.max)
    choices = [leave for leave in granted if actor.role == "chief" or leave.name == actor.name]
    if not choices:
        raise CommandRejectedError("No granted leave is in progress or ahead.")
    return EndLeavePrompt(choices, command.request)


def end_leave(command: EndLeave, uow: UnitOfWork, actor: PersonRow) -> Answer:
    row = _get_open_request(uow, command.request, actor)
    if not _is_granted_leave(row):
        raise CommandRejectedError("That is not granted leave.", "request")
    if command.last is not None:
        earliest = max(row.first, _get_first_untaken_day(uow, row) - DAY)
        if command.last < earliest:
            raise CommandRejectedError(
                f"The last day can't be before {format_day(earliest)}.", "last"
            )
        if command.last >= row.last:
            raise CommandRejectedError(
                f"That leave ends on {format_day(row.last)}. Choose an earlier day.", "last"
            )
    return _release_leave(uow, row, actor, command.last)


def withdraw_request(command: WithdrawRequest, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Withdraw leave, a shift request or a pin, and regenerate what was planned around it."""
    row = _get_open_request(uow, command.request, actor)
    if _is_granted_leave(row):
        return _release_leave(uow, row, actor, None)
    request = build_request_view(uow, row)
    message = f"{request.name} no longer has {request.text}"
    row.state = RequestState.WITHDRAWN
    uow.notifier.update_messages(get_topic(row), f"Withdrawn: {message}.")
    uow.add_audit_entry(actor, message)
    reassess_related_leave(uow, row)
    if request.is_granted:
        lifecycle.regenerate_pending(
            uow, row.first, row.last, message, only_plans=row.kind != "pin"
        )
    return f"Withdrawn: {request.text}."


def _is_granted_leave(row: RequestRow) -> bool:
    return row.kind == "leave" and row.state == RequestState.GRANTED


def _get_open_request(uow: UnitOfWork, request_id: int, actor: PersonRow) -> RequestRow:
    """Return the request, or refuse if it is closed or `actor` may not withdraw it."""
    row = uow.records.get(RequestRow, request_id)
    if row is None or row.state not in ACTIVE_STATES or row.last < uow.today:
        raise CommandRejectedError("That request is no longer open.")
    if actor.role != "chief" and (row.person_id != actor.id or row.kind == "pin"):
        raise CommandRejectedError("Only a chief can withdraw that.")
    return row


def _release_leave(
    uow: UnitOfWork, row: RequestRow, actor: PersonRow, last_day: date | None
) -> str:
    """Withdraw the days of `row` after `last_day` or, if that is None, all that are not taken."""
    first_released = last_day + DAY if last_day else _get_first_untaken_day(uow, row)
    if first_released > row.last:
        raise CommandRejectedError("That leave has been taken, so it stays.")
    snapshot = Snapshot.capture(uow, first_released, row.last)
    released = row
    if first_released > row.first:
        released = RequestRow(person_id=row.person_id, kind=row.kind, first=first_released)
        released.last, released.hours, row.last = row.last, row.hours, first_released - DAY
    released.state = RequestState.WITHDRAWN
    uow.records.add(released)

    person, withdrawn = uow.people.by_id[row.person_id], build_request_view(uow, released)
    remaining = None if released is row else build_request_view(uow, row)
    message = f"{person.name} no longer has {withdrawn.text}"
    if remaining:
        card = LeaveGranted(
            remaining, f"{person.name} has {remaining.text}. It was shortened by {actor.name}."
        )
        uow.notifier.update_messages(get_topic(row), card, final=False)
    else:
        uow.notifier.update_messages(get_topic(row), f"Withdrawn: {message}.")
    uow.add_audit_entry(actor, message)
    uow.notifier.notify(
        [chief for chief in uow.authorization.contacts if chief not in (actor, person)],
        f"{message}.",
    )
    handle_input_change(uow, snapshot, message)
    reassess_related_leave(uow, released)

    reassigned = list_reassigned_for_leave(uow, released)
    request_gap_repairs(uow, released.first, released.last, f"{message}.")
    result = LeaveEnded(
        withdrawn, remaining, person.id, reassigned, "" if person is actor else actor.name
    )
    if person is not actor or reassigned:
        uow.notifier.notify(person, result)
    return result.text


def _get_first_untaken_day(uow: UnitOfWork, row: RequestRow) -> date:
    """Return the first day of `row` that is not taken. Today is taken once its work has started."""
    department, name = uow.department.get_version(uow.today), uow.people.names[row.person_id]
    start_times = (
        department.duties_by_name[duty].start for duty in department.qualified_duties.get(name, ())
    )
    work_start = min(filter(None, start_times), default=DEFAULT_TAKEN_TIME)
    is_today_taken = uow.local_now.time() > max(work_start, row.from_time or time.min)
    return max(row.first, uow.today + DAY * is_today_taken)


HANDLERS = Handlers(commands=(open_end_leave_form, end_leave, withdraw_request))
