"""Stores and displays staff requests. Leave, shift requests and pins share one table."""

from datetime import date, time

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.base import CommandRejectedError
from radshift.model.messages.leave import StaffRequestView
from radshift.storage.states import UNDECIDED_STATES, RequestState
from radshift.storage.tables import PersonRow, RequestRow

ACTIVE_STATES = (*UNDECIDED_STATES, RequestState.GRANTED)


def build_request_view(uow: UnitOfWork, row: RequestRow) -> StaffRequestView:
    """Convert a stored request to the form that results carry."""
    name, granted = uow.people.names[row.person_id], row.state == RequestState.GRANTED
    duty = uow.records.duty_index.names[row.duty]
    is_waitlisted = row.state == RequestState.WAITLISTED
    return StaffRequestView(
        row.id, name, row.kind, duty, row.first, row.last, granted, row.hours, is_waitlisted
    )


def add_request(
    uow: UnitOfWork,
    actor: PersonRow,
    kind: str,
    first: date,
    last: date,
    duty: str = "",
    hours: tuple[time, time] | None = None,
) -> RequestRow:
    """Store a request of `actor`, or reject it if it overlaps their own of the same `kind`."""
    duty = uow.records.duty_index.keys[duty]
    for row in uow.records.list_requests(first, last, *ACTIVE_STATES):
        is_other_half = hours and row.hours and hours != row.hours
        if (row.person_id, row.kind, row.duty) == (actor.id, kind, duty) and not is_other_half:
            description = build_request_view(uow, row).text
            raise CommandRejectedError(
                f"That overlaps what you have already: {description}.", "first"
            )
    state = RequestState.ASKED if kind == "leave" else RequestState.GRANTED
    row = RequestRow(person_id=actor.id, kind=kind, first=first, last=last, duty=duty, state=state)
    row.hours = hours
    uow.add_audit_entry(actor, f"Asked: {build_request_view(uow, row).text}")
    return uow.records.add(row)
