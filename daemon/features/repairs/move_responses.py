"""The responses of a person who was moved: confirm, decline, or a free-text reply.

A decline is effective at once, like an absence: the position is open, whatever its repair's
outcome.
"""

from collections.abc import Sequence
from datetime import date, timedelta

from radshift.daemon.core.declined_moves import clear_declined_assignments
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.problem_loader import load_period_problem, load_span_problem
from radshift.daemon.core.spans import get_span
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.moves import build_move_view, list_move_changes
from radshift.daemon.features.repairs.requests import request_repairs
from radshift.model.department.calendar import DAY, format_day_range
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.repairs import (
    AcceptDeclinedMove,
    ChatIgnored,
    ConfirmMove,
    DeclineMove,
    MoveDeclined,
    ReplyForwarded,
    SendChatText,
    SubstituteReplied,
)
from radshift.model.rules.gaps import build_repair_target, find_gaps, subtract_gaps
from radshift.model.schedule import Assignment, Change
from radshift.model.score import Gap
from radshift.storage.tables import DeclinedMoveRow, MoveRow, PersonRow
from radshift.templates.formatting import phrases

REPLY_WINDOW = timedelta(days=1)  # after an answer, in which a message is taken to be about it


def confirm_move(command: ConfirmMove, uow: UnitOfWork, actor: PersonRow) -> Answer:
    move = _get_own_move(uow, command.move, actor)
    if move.confirmed_at is None:
        move.confirmed_at = uow.now
        uow.add_audit_entry(
            actor, f"Confirmed the change to {format_day_range(move.first, move.last)}"
        )
    elif not move.imposed and _list_declines(uow, move):
        return MoveDeclined(move.id, "You have said that you can't, and that stands.")
    return "Thank you. The chiefs can see that you know."


def decline_move(command: DeclineMove, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Decline a move, or one day of it, and queue the next best repair."""
    move = _get_own_move(uow, command.move, actor)
    current = {
        change: assignments
        for change in list_move_changes(uow, move)
        if (assignments := _list_remaining_assignments(uow, change))
    }
    declined = {
        change: assignments
        for change, assignments in current.items()
        if command.day in (None, change.day)
    }
    if not declined:
        raise CommandRejectedError(
            "That is over or no longer yours, so there is nothing to say no to."
        )
    duties = [duty for assignments in declined.values() for duty in assignments]
    first, last = min(duties).day, max(duties).day
    if move.confirmed_at and any(_has_started(uow, duty) for duty in duties):
        raise CommandRejectedError(
            "That duty is under way. If you have to leave it, type /sick or phone in."
        )
    gaps, duty_keys = _list_span_gaps(uow, first, last), uow.records.duty_index.keys
    for change in declined:
        row = DeclinedMoveRow(
            move_id=move.id, person_id=actor.id, day=change.day, refused_at=uow.now
        )
        row.duties = [duty_keys[duty] for duty in _list_excluded_duties(uow, change)]
        row.before = [duty_keys[duty] for duty in change.before]
        uow.records.add(row)
    if len(declined) == len(current):  # fully declined, so it does not count towards move fairness
        move.confirmed_at, move.imposed = uow.now, False
    message = f"{actor.name} can't take {phrases.format_assignments(duties)}"
    uow.report_action(actor, message)
    lifecycle.refresh_after_availability_change(uow, first, last, message)
    new_gaps = subtract_gaps(_list_span_gaps(uow, first, last), gaps)
    request_repairs(uow, first, last, f"{message}.", frozenset(map(build_repair_target, new_gaps)))
    return MoveDeclined(
        move.id,
        f"Recorded: you can't take {phrases.format_assignments(duties)}. "
        "I am finding someone else.",
    )


def withdraw_decline(command: AcceptDeclinedMove, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Withdraw the declines of a move. Its duties return, unless they have been reassigned."""
    move = _get_own_move(uow, command.move, actor)
    rows = _list_declines(uow, move)
    days = {row.day for row in rows}
    if not days:
        raise CommandRejectedError("You have not said no to that, so nothing changed.")
    duty_names = uow.records.duty_index.names
    clear_declined_assignments(
        uow, [Assignment(r.day, duty_names[key], actor.name) for r in rows for key in r.duties]
    )
    uow.records.delete(DeclinedMoveRow, DeclinedMoveRow.move_id == move.id)
    restored = [
        duty
        for c in list_move_changes(uow, move)
        if c.day in days
        for duty in _list_remaining_assignments(uow, c)
    ]
    if not restored:
        raise CommandRejectedError(
            "That is over or has been taken off you by now, so nothing changed."
        )
    move.confirmed_at, move.imposed = uow.now, True
    message = f"{actor.name} can take {phrases.format_assignments(restored)} after all"
    uow.report_action(actor, message)
    lifecycle.refresh_after_availability_change(uow, min(days), max(days), message)
    return f"Thank you. You have {phrases.format_assignments(restored)}."


def forward_reply(command: SendChatText, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Treat a message from someone who was recently moved as a reply, and forward it."""
    move_rows = uow.records.find_overlapping(
        MoveRow, uow.first_mutable_day, date.max, MoveRow.person_id == actor.id
    )
    moves = [build_move_view(uow, move) for move in move_rows if _is_reply_expected(uow, move)]
    if not moves:
        return ChatIgnored()
    move, notified_names = moves[-1], [person.name for person in uow.authorization.people_in_charge]
    uow.notifier.send_alert(
        SubstituteReplied(move, command.text),
        public_message=SubstituteReplied(move.without_phone, ""),
    )
    return ReplyForwarded(move.id, command.text if notified_names else "", notified_names)


def _is_reply_expected(uow: UnitOfWork, move: MoveRow) -> bool:
    """Return whether `move` is unanswered, recently answered, or starts by tomorrow."""
    if not (move.imposed or _list_declines(uow, move)):
        return False
    is_recent = move.confirmed_at is None or uow.now - move.confirmed_at < REPLY_WINDOW
    return is_recent or (move.imposed and move.first <= uow.today + DAY)


def _get_own_move(uow: UnitOfWork, move_id: int, actor: PersonRow) -> MoveRow:
    move = uow.records.get(MoveRow, move_id)
    if move is None or move.person_id != actor.id:
        raise CommandRejectedError(
            "Only the person who was moved can confirm that, or say no to it."
        )
    return move


def _list_declines(uow: UnitOfWork, move: MoveRow) -> Sequence[DeclinedMoveRow]:
    days = DeclinedMoveRow.day.between(move.first, move.last)
    return uow.records.find_rows(DeclinedMoveRow, days, DeclinedMoveRow.move_id == move.id)


def _list_remaining_assignments(uow: UnitOfWork, change: Change) -> list[Assignment]:
    """Return the assignments that `change` added which are still published and not over."""
    problem = load_period_problem(uow, uow.get_published_period(change.day))
    assigned = problem.repair.baseline.duties_of(change.name, change.day)
    return [
        Assignment(change.day, duty, change.name)
        for duty in change.after
        if duty in assigned
        and duty not in change.before
        and not problem.cutoff.is_frozen(change.day, duty)
    ]


def _has_started(uow: UnitOfWork, assignment: Assignment) -> bool:
    return load_period_problem(uow, uow.get_published_period(assignment.day)).cutoff.has_started(
        assignment.day, assignment.duty
    )


def _list_excluded_duties(uow: UnitOfWork, change: Change) -> list[str]:
    """Return the duties that declining `change` excludes.

    A person who is at work anyway declines only the new duties. A person who cannot come in is also
    unavailable for every other duty in those hours.
    """
    department, new_duties = uow.config.department, set(change.after) - set(change.before)
    if not department.duties_by_backup.keys() >= set(change.before):
        return sorted(new_duties)
    new_intervals = [
        department.get_interval(change.day, duty)
        for duty in new_duties
        if duty in department.duties_by_name
    ]
    intervals = {
        duty: department.get_interval(change.day, duty) for duty in department.duties_by_name
    }
    return sorted(
        new_duties.union(
            duty for duty in intervals if any(map(intervals[duty].overlaps, new_intervals))
        )
    )


def _list_span_gaps(uow: UnitOfWork, first: date, last: date) -> tuple[Gap, ...]:
    problem = load_span_problem(uow, *get_span(uow, [first, last]))
    return find_gaps(problem, problem.repair.baseline)


HANDLERS = Handlers(commands=(confirm_move, decline_move, withdraw_decline, forward_reply))
