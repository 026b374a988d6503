"""Lists how a person's leave requests, swaps and moves ended, until their days are over."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from radshift.daemon.core.staff_requests import build_request_view
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.moves import list_move_changes
from radshift.daemon.features.proposals.open_trades import format_swap
from radshift.model.department.calendar import format_day
from radshift.model.schedule import Change
from radshift.storage.states import RequestState
from radshift.storage.tables import DeclinedMoveRow, MoveRow, PersonRow, SwapRow
from radshift.templates.formatting import phrases

MAX_LISTED_OUTCOMES = 5  # of each kind, newest first


class Outcome(NamedTuple):
    """A sentence on something that is settled."""

    text: str
    declined_move_id: int | None = None  # a move whose decline can still be withdrawn


class Outcomes(NamedTuple):
    """What is `settled`, and the changes of each unconfirmed move, by its id."""

    settled: list[Outcome]
    changes_by_move: dict[int, str]


def build_outcomes(uow: UnitOfWork, person: PersonRow) -> Outcomes:
    moves = uow.records.find_overlapping(
        MoveRow, uow.first_mutable_day, date.max, MoveRow.person_id == person.id
    )
    return Outcomes(
        [
            *_list_declined_moves(uow, moves),
            *_list_declined_leave(uow, person),
            *_list_closed_swaps(uow, person),
        ],
        {m.id: _format_changes(list_move_changes(uow, m)) for m in moves if not m.confirmed_at},
    )


def _format_changes(changes: list[Change]) -> str:
    return "; ".join(f"{format_day(c.day)}: {phrases.format_duty_change(c)}" for c in changes)


def _list_declined_moves(uow: UnitOfWork, moves: list[MoveRow]) -> Iterator[Outcome]:
    for move in moves:
        rows = uow.records.find_rows(DeclinedMoveRow, DeclinedMoveRow.move_id == move.id)
        if days := {row.day for row in rows if row.duties}:
            changes = [change for change in list_move_changes(uow, move) if change.day in days]
            yield Outcome(f"You said that you can't: {_format_changes(changes)}.", move.id)


def _list_declined_leave(uow: UnitOfWork, person: PersonRow) -> list[Outcome]:
    rows = uow.records.list_requests(uow.today, date.max, RequestState.DECLINED)
    return [
        Outcome(f"Your {build_request_view(uow, row).text}, was declined.")
        for row in reversed(rows)
        if row.person_id == person.id
    ][:MAX_LISTED_OUTCOMES]


def _list_closed_swaps(uow: UnitOfWork, person: PersonRow) -> list[Outcome]:
    swaps = uow.records.find_rows(
        SwapRow,
        SwapRow.outcome.is_not(None),
        SwapRow.day >= uow.today,
        (SwapRow.asker_id == person.id) | (SwapRow.colleague_id == person.id),
    )
    return [
        Outcome(f"This swap {swap.outcome}: {format_swap(uow, swap)}")
        for swap in reversed(swaps[-MAX_LISTED_OUTCOMES:])
    ]
