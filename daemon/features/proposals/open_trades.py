"""Open swaps and shift offers, and how they end when the schedule changes.

The commands that start them are in `swaps` and `open_shifts`, which build on proposals.
"""

from datetime import date
from typing import Any

from radshift.daemon.core.problem_loader import (
    load_period_problem,
    load_span_problem,
)
from radshift.daemon.core.proposal_specs import ProposalSpec, SwapSpec
from radshift.daemon.core.spans import get_span
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.proposal_mapper import (
    close_proposal,
    get_topic,
    load_proposal_spec,
)
from radshift.model.alternatives.swaps import Trade
from radshift.model.messages.summary import ProposalKind
from radshift.model.problem import Problem
from radshift.model.rules.gaps import find_gaps
from radshift.model.schedule import Assignment
from radshift.model.score import Gap
from radshift.storage.states import OfferState, ProposalState, SwapState
from radshift.storage.tables import OfferRow, SwapRow
from radshift.templates.formatting import phrases

Assignments = tuple[Assignment, ...]


def serialize_trade(uow: UnitOfWork, trade: Trade) -> dict[str, Any]:
    """Return `trade` as JSON, with ids for names so that it survives a rename."""

    def serialize_assignments(assignments: frozenset[Assignment]) -> list[tuple[str, str, int]]:
        ids, keys = uow.people.ids, uow.records.duty_index.keys
        return sorted((day.isoformat(), keys[duty], ids[name]) for day, duty, name in assignments)

    return {"add": serialize_assignments(trade.add), "remove": serialize_assignments(trade.remove)}


def deserialize_trade(uow: UnitOfWork, stored: dict[str, Any]) -> tuple[Assignments, Assignments]:
    """Return the assignments that the `stored` trade adds, and those that it removes."""

    def deserialize_assignments(key: str) -> Assignments:
        names, duty_names = uow.people.names, uow.records.duty_index.names
        return tuple(
            Assignment(date.fromisoformat(day), duty_names[duty], names[person_id])
            for day, duty, person_id in stored[key]
        )

    return deserialize_assignments("add"), deserialize_assignments("remove")


def find_spec_swap(uow: UnitOfWork, spec: ProposalSpec) -> SwapRow | None:
    """Return the swap that `spec` carries out, or None if it is not a `SwapSpec`."""
    return uow.records.get(SwapRow, spec.swap) if isinstance(spec, SwapSpec) else None


def list_open_swaps(uow: UnitOfWork) -> list[SwapRow]:
    """Return the swaps that await the colleague or a chief."""
    return uow.records.find_rows(SwapRow, SwapRow.state.in_((SwapState.ASKED, SwapState.ACCEPTED)))


def list_open_offers(uow: UnitOfWork) -> list[OfferRow]:
    return uow.records.find_rows(OfferRow, OfferRow.state == OfferState.OPEN)


def get_offered_duty(uow: UnitOfWork, offer: OfferRow) -> str:
    """Return the current name of the duty in `offer`."""
    return uow.records.duty_index.names[offer.duty]


def format_released_duties(uow: UnitOfWork, swap: SwapRow, name: str) -> str:
    """Format the duties that the person `name` gives up in `swap`."""
    _, removed = deserialize_trade(uow, swap.trade)
    return phrases.format_assignments(duty for duty in removed if duty.name == name)


def format_swap(uow: UnitOfWork, swap: SwapRow) -> str:
    """Return a sentence on who gives which duties to whom in `swap`."""
    asker, colleague = (
        uow.people.names[person_id] for person_id in (swap.asker_id, swap.colleague_id)
    )
    asker_duties, colleague_duties = (
        format_released_duties(uow, swap, asker),
        format_released_duties(uow, swap, colleague),
    )
    return f"{asker} gives {asker_duties} to {colleague}" + (
        f", who gives up {colleague_duties}." if colleague_duties else "."
    )


def end_swap(uow: UnitOfWork, swap: SwapRow, outcome: str, *, should_notify: bool = True) -> None:
    """Close `swap` and its proposal. `outcome` completes the sentence "This swap …"."""
    swap.state, swap.outcome = SwapState.CLOSED, outcome
    message = f"This swap {outcome}: {format_swap(uow, swap)}"
    uow.notifier.update_messages(get_topic(swap), message)
    if should_notify:
        uow.notifier.notify(
            [uow.people.by_id[person_id] for person_id in (swap.asker_id, swap.colleague_id)],
            message,
        )
    for proposal in uow.list_open_proposals(swap.day, swap.day):
        if (
            proposal.kind == ProposalKind.SWAP
            and find_spec_swap(uow, load_proposal_spec(proposal)) is swap
        ):
            close_proposal(uow, proposal, ProposalState.REPLACED, f"This swap {outcome}.")


def end_offer(uow: UnitOfWork, offer: OfferRow, outcome: str) -> None:
    """Close `offer`. `outcome` completes a sentence whose subject is the shift."""
    offer.state = OfferState.CLOSED
    uow.notifier.update_messages(
        get_topic(offer),
        f"{phrases.format_duty_on_day(offer.day, get_offered_duty(uow, offer))} {outcome}.",
    )


def list_open_gaps(problem: Problem) -> list[Gap]:
    """Return the gaps of the published schedule whose duties are not over."""
    gaps = find_gaps(problem, problem.repair.baseline)
    return [gap for gap in gaps if not problem.cutoff.is_frozen(gap.day, gap.duty)]


def count_open_positions(problem: Problem, day: date, duty: str) -> int:
    return sum(
        gap.position_count for gap in list_open_gaps(problem) if (gap.day, gap.duty) == (day, duty)
    )


def expire_trades(uow: UnitOfWork) -> None:
    """End the swaps and offers whose duties have changed or passed."""
    for swap in list_open_swaps(uow):
        added, removed = deserialize_trade(uow, swap.trade)
        span = get_span(uow, [duty.day for duty in (*added, *removed)])
        problem = load_span_problem(uow, *span)
        if not problem.repair.baseline.assignments.issuperset(removed) or any(
            problem.cutoff.is_frozen(day, duty)
            or problem.time_off.is_barred(name, day, duty)
            or problem.availability.is_too_late(name, day, duty)
            for day, duty, name in (*added, *removed)
        ):
            end_swap(uow, swap, "has lapsed, because its duty has changed or passed")
    for offer in list_open_offers(uow):
        if not count_open_positions(
            load_period_problem(uow, uow.get_published_period(offer.day)),
            offer.day,
            get_offered_duty(uow, offer),
        ):
            end_offer(uow, offer, "is no longer open")
