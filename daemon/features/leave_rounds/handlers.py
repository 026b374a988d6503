"""Commands that open, bid in, adjust and cancel a leave round."""

import secrets
from datetime import time

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import validate_day_range
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.leave_rounds.jobs import AllocateBids, PublishBids
from radshift.daemon.features.leave_rounds.queries import load_bids
from radshift.model.analysis.leave.bids import format_round_title
from radshift.model.department.calendar import DAY, format_day, format_day_range
from radshift.model.department.formatting import format_count
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.leave_rounds import (
    AdjustRound,
    AllocateRound,
    CancelRound,
    OpenRound,
    RoundInvitation,
    SubmitBids,
)
from radshift.storage.states import RoundState
from radshift.storage.tables import LeaveBidRow, LeaveRoundRow, PersonRow

REMINDER_TIME = time(8)  # on the day before the deadline
MAX_SEED = 2**31
STATE_TEXTS = {
    RoundState.OPEN: "That round is still open for bids.",
    RoundState.ALLOCATING: "That round is closed, and is being allocated.",
    RoundState.REVIEW: "That round is closed, and is being reviewed.",
    RoundState.PUBLISHING: "That round is being published.",
    RoundState.PUBLISHED: "That round is already published.",
    RoundState.CANCELLED: "That round is cancelled.",
}


def open_round(command: OpenRound, uow: UnitOfWork, actor: PersonRow) -> Answer:
    first, last = validate_day_range(uow, command.first, command.last)
    if not uow.today <= command.deadline < first - DAY:
        raise CommandRejectedError(
            "The deadline must be today or later, and two or more days before the first day.",
            "deadline",
        )
    is_unfinished = LeaveRoundRow.state.not_in((RoundState.PUBLISHED, RoundState.CANCELLED))
    for other in uow.records.find_rows(LeaveRoundRow, is_unfinished):
        if other.first <= last and first <= other.last:
            title = format_round_title(other.first, other.last)
            raise CommandRejectedError(f"That overlaps the {title}, which is unfinished.", "first")
    row = LeaveRoundRow(first=first, last=last, deadline=command.deadline, state=RoundState.OPEN)
    row.seed = secrets.randbelow(MAX_SEED)
    uow.records.add(row)
    uow.add_audit_entry(actor, f"Opened the {format_round_title(first, last)}")
    uow.notifier.notify(_list_invitees(uow, row), RoundInvitation(first, last, row.deadline))
    if row.deadline - DAY <= uow.today:
        _claim_reminder(uow, row)
    return "The round is open, and everyone is being invited."


def submit_bids(command: SubmitBids, uow: UnitOfWork, actor: PersonRow) -> Answer:
    row = _get_round(uow, command.round, RoundState.OPEN)
    if row.deadline < uow.today:
        raise CommandRejectedError(f"Bidding ended on {format_day(row.deadline)}.")
    ranges_by_rank: dict[int, str] = {}
    for rank, first, last in command.bids:
        days = format_day_range(first, last)
        if last < first:
            raise CommandRejectedError(f"Choice {rank} ends before it starts.")
        if first < row.first or row.last < last:
            raise CommandRejectedError(f"Choice {rank} is outside the days of this round.")
        if rank in ranges_by_rank:
            raise CommandRejectedError(f"{ranges_by_rank[rank]} and {days} both have rank {rank}.")
        ranges_by_rank[rank] = days
    if len({bid[1:] for bid in command.bids}) < len(command.bids):
        raise CommandRejectedError("Two choices have the same days.")
    uow.records.delete(
        LeaveBidRow, LeaveBidRow.round_id == row.id, LeaveBidRow.person_id == actor.id
    )
    for rank, (_, first, last) in enumerate(sorted(command.bids), 1):
        uow.records.add(
            LeaveBidRow(round_id=row.id, person_id=actor.id, rank=rank, first=first, last=last)
        )
    return (
        f"Saved {format_count(len(command.bids), 'choice')}. "
        f"You can make changes until the end of {format_day(row.deadline)}."
    )


def allocate_round(command: AllocateRound, uow: UnitOfWork, actor: PersonRow) -> Answer:
    row = _get_round(uow, command.round, RoundState.OPEN, RoundState.REVIEW)
    uow.add_audit_entry(actor, f"Allocated the {format_round_title(row.first, row.last)}")
    _start_allocation(uow, row)
    return "Allocating. Nothing is granted until a chief publishes it."


def adjust_round(command: AdjustRound, uow: UnitOfWork, actor: PersonRow) -> Answer:
    row, granted_ids = _get_round(uow, command.round, RoundState.REVIEW), set(command.granted)
    for bid, stored in load_bids(uow, row).items():
        if stored.is_granted != (stored.id in granted_ids):
            stored.is_granted, row.note = not stored.is_granted, f"Adjusted by {actor.name}."
            verb = "Added to" if stored.is_granted else "Removed from"
            days = format_day_range(bid.first, bid.last)
            uow.add_audit_entry(actor, f"{verb} the leave round's allocation: {bid.name}, {days}")
    if not command.publish:
        return "Saved. Nothing is granted until a chief publishes it."
    row.state = RoundState.PUBLISHING
    uow.enqueue_job(PublishBids(round=row.id, approver=actor.id))
    return "The allocation is checked again, and published if it fits."


def cancel_round(command: CancelRound, uow: UnitOfWork, actor: PersonRow) -> Answer:
    row = _get_round(uow, command.round, RoundState.OPEN, RoundState.REVIEW)
    row.state, title = RoundState.CANCELLED, format_round_title(row.first, row.last)
    uow.add_audit_entry(actor, f"Cancelled the {title}")
    uow.notifier.notify(
        _list_invitees(uow, row), f"{actor.name} has cancelled the {title}. Nothing was granted."
    )
    return "The round is cancelled."


def apply_deadlines(uow: UnitOfWork) -> None:
    """Remind those who have not bid on the day before a deadline, and allocate after it."""
    for row in uow.records.find_rows(LeaveRoundRow, LeaveRoundRow.state == RoundState.OPEN):
        if row.deadline < uow.today:
            _start_allocation(uow, row)
        elif uow.now >= uow.to_utc(row.deadline - DAY, REMINDER_TIME) and _claim_reminder(uow, row):
            bidder_ids = {bid.person_id for bid in load_bids(uow, row).values()}
            uow.notifier.notify(
                [person for person in _list_invitees(uow, row) if person.id not in bidder_ids],
                RoundInvitation(row.first, row.last, row.deadline, is_reminder=True),
            )


def _claim_reminder(uow: UnitOfWork, row: LeaveRoundRow) -> bool:
    return uow.records.claim_idempotency_key(f"reminded of leave round {row.id}")


def _start_allocation(uow: UnitOfWork, row: LeaveRoundRow) -> None:
    row.state = RoundState.ALLOCATING
    uow.enqueue_job(AllocateBids(round=row.id))


def _list_invitees(uow: UnitOfWork, row: LeaveRoundRow) -> list[PersonRow]:
    return [
        uow.people.get_by_name(person.name)
        for person in uow.config.department.people
        if (person.start or row.last) <= row.last and row.first <= (person.end or row.first)
    ]


def _get_round(uow: UnitOfWork, round_id: int, *states: RoundState) -> LeaveRoundRow:
    """Return the round `round_id`, or reject the command unless it is in one of `states`."""
    row = uow.records.get(LeaveRoundRow, round_id)
    if row is None:
        raise CommandRejectedError("There is no such leave round.")
    if row.state not in states:
        raise CommandRejectedError(STATE_TEXTS[row.state])
    return row


HANDLERS = Handlers(commands=(open_round, submit_bids, allocate_round, adjust_round, cancel_round))
