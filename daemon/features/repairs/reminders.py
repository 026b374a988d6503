"""Reminds people of the moves that they have not confirmed."""

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.core.urgency import is_urgent, list_people_to_mention
from radshift.daemon.features.proposals.moves import (
    build_move_view,
    get_earliest_start,
    get_final_reminder_time,
    list_move_callers,
    list_move_changes,
    list_unconfirmed_moves,
)
from radshift.model.messages.repairs import MovesUnconfirmed


def send_move_reminders(uow: UnitOfWork) -> None:
    """Remind each person who is late to confirm a move, and alert the people in charge."""
    overdue = [
        move for move in list_unconfirmed_moves(uow) if move.remind_at and move.remind_at <= uow.now
    ]
    urgent_moves = []
    for move in overdue:
        changes, person = list_move_changes(uow, move), uow.people.by_id[move.person_id]
        move.remind_at = get_final_reminder_time(uow, changes)
        if is_near := is_urgent(uow, get_earliest_start(uow, changes)):
            urgent_moves.append(move)
        uow.notifier.send_reminder([person], build_move_view(uow, move), is_urgent=is_near)
    if overdue:
        moves = [build_move_view(uow, move) for move in overdue]
        callers = {p.id: p for move in urgent_moves for p in list_move_callers(uow, move)}
        uow.notifier.send_alert(
            MovesUnconfirmed(moves),
            public_message=MovesUnconfirmed([m.without_phone for m in moves]),
            mentions=list_people_to_mention(uow) if urgent_moves else (),
            callers=list(callers.values()) if urgent_moves else None,
        )
