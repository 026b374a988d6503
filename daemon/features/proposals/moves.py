"""Stored moves: the changes that they contain, and when to remind their person to confirm."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta

from radshift.daemon.core.problem_loader import load_content_at_version
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.core.urgency import list_callers
from radshift.daemon.features.proposals.proposal_mapper import (
    get_duty_start,
    load_proposal_content,
    load_summary,
)
from radshift.model.messages.repairs import MoveUnconfirmed
from radshift.model.schedule import Change, Schedule, diff_schedules
from radshift.storage.tables import MoveRow, PersonRow, ProposalRow, VersionRow

URGENT_LEAD_TIME = timedelta(hours=36)
MAX_URGENT_REMINDER_DELAY = timedelta(hours=1)
DEFAULT_REMINDER_DELAY = timedelta(hours=12)
IN_PROGRESS_REMINDER_DELAY = timedelta(minutes=5)
FINAL_REMINDER_LEAD_TIME = timedelta(hours=2)
MIN_REMINDER_INTERVAL = timedelta(minutes=30)  # between the first reminder and the last


def list_unconfirmed_moves(uow: UnitOfWork) -> list[MoveRow]:
    """Return the moves that are neither over nor confirmed by their person."""
    return uow.records.find_overlapping(
        MoveRow, uow.first_mutable_day, date.max, MoveRow.confirmed_at.is_(None)
    )


def build_move_view(uow: UnitOfWork, row: MoveRow) -> MoveUnconfirmed:
    """Convert a stored move to the form that results carry."""
    name = uow.people.names[row.person_id]
    return MoveUnconfirmed(
        row.id, name, row.first, row.last, uow.get_phone_numbers([name]).get(name, "")
    )


def list_move_changes(uow: UnitOfWork, move: MoveRow) -> list[Change]:
    """Return the daily changes that `move` made, with the person's current name."""
    version = uow.records.get_required(VersionRow, move.version_id)
    proposal = uow.records.get(ProposalRow, version.proposal_id)
    if proposal is None or proposal.base_id is None:
        return []
    name, days = uow.people.names[move.person_id], (proposal.start, proposal.end)
    contents = (
        load_content_at_version(uow, *days, proposal.base_id),
        load_proposal_content(uow, proposal),
    )
    before, after = (
        Schedule(*days, content.schedule.get_assignments(name)) for content in contents
    )
    return [
        change for change in diff_schedules(before, after) if move.first <= change.day <= move.last
    ]


def list_move_callers(uow: UnitOfWork, move: MoveRow) -> list[PersonRow]:
    """Return the people whose recent sick call caused `move`."""
    version = uow.records.get_required(VersionRow, move.version_id)
    proposal = uow.records.get(ProposalRow, version.proposal_id)
    return list_callers(uow, load_summary(proposal)) if proposal else []


def get_first_reminder_time(uow: UnitOfWork, changes: Iterable[Change]) -> datetime:
    """Return when to first remind of `changes`: at the latest halfway to their first duty."""
    time_left = get_earliest_start(uow, changes) - uow.now
    if time_left <= timedelta(0):
        return uow.now + IN_PROGRESS_REMINDER_DELAY
    return uow.now + (
        min(time_left / 2, MAX_URGENT_REMINDER_DELAY)
        if time_left <= URGENT_LEAD_TIME
        else DEFAULT_REMINDER_DELAY
    )


def get_final_reminder_time(uow: UnitOfWork, changes: Iterable[Change]) -> datetime | None:
    """Return when to remind of `changes` again, or None if their first duty is too near."""
    due = get_earliest_start(uow, changes) - FINAL_REMINDER_LEAD_TIME
    return due if due >= uow.now + MIN_REMINDER_INTERVAL else None


def get_earliest_start(uow: UnitOfWork, changes: Iterable[Change]) -> datetime:
    """Return the start of the first duty that `changes` add or remove."""
    touched = (
        (change.day, duty) for change in changes for duty in {*change.before} ^ {*change.after}
    )
    return min((get_duty_start(uow, day, duty) for day, duty in touched), default=uow.now)
