"""Swapping a duty, or giving it away. Once the colleague accepts, the swap is a proposal."""

from datetime import date, timedelta

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.problem_loader import list_upcoming_assignments, load_change_problem
from radshift.daemon.core.proposal_specs import SwapSpec
from radshift.daemon.core.spans import get_span, get_swap_span
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.open_trades import (
    deserialize_trade,
    end_swap,
    format_swap,
    list_open_swaps,
    serialize_trade,
)
from radshift.daemon.features.proposals.proposal_mapper import get_topic
from radshift.daemon.features.swaps import tasks
from radshift.daemon.features.swaps.jobs import ListSwaps
from radshift.model.alternatives.swaps import Trade
from radshift.model.messages.base import (
    Answer,
    CommandRejectedError,
    StaleCommandError,
    decode_duty_day,
)
from radshift.model.messages.swaps import (
    AcceptSwap,
    DeclineSwap,
    FindSwaps,
    OfferSwap,
    OpenSwap,
    OpenSwapForm,
    SwapOptions,
    SwapPrompt,
    SwapSent,
    SwapToAnswer,
    TradeView,
    WithdrawSwap,
)
from radshift.model.schedule import Assignment
from radshift.storage.states import ProposalState, SwapState
from radshift.storage.tables import PersonRow, SwapRow
from radshift.templates.formatting import phrases

SWAP_HORIZON = timedelta(days=2 * 366)  # a yearly layer may be published a year ahead
SWAP_CLOSED_TEXT = "That swap is no longer open."


def build_swap_view(uow: UnitOfWork, row: SwapRow) -> OpenSwap:
    """Convert a stored swap to the form that results carry."""
    asker, colleague = uow.people.names[row.asker_id], uow.people.names[row.colleague_id]
    added, removed = deserialize_trade(uow, row.trade)
    effects = tuple(phrases.format_gains_and_losses(n, added, removed) for n in (colleague, asker))
    is_accepted = row.state == SwapState.ACCEPTED
    return OpenSwap(row.id, asker, colleague, format_swap(uow, row), is_accepted, effects)


def open_swap_form(command: OpenSwapForm, uow: UnitOfWork, actor: PersonRow) -> Answer:
    own_assignments = list_upcoming_assignments(uow, actor.name, uow.today + SWAP_HORIZON)
    if not own_assignments:
        raise CommandRejectedError("You have no published duty ahead to swap.")
    colleagues = {person.id: person.name for person in uow.people.active if person is not actor}
    return SwapPrompt(own_assignments, colleagues)


def find_swaps(command: FindSwaps, uow: UnitOfWork, actor: PersonRow) -> None:
    day, duty = decode_duty_day(command.give, uow.config.department.duties_by_name)
    if (day, duty, actor.name) not in list_upcoming_assignments(uow, actor.name, day):
        raise CommandRejectedError("That duty is no longer yours, or is over.", "give")
    uow.enqueue_job(ListSwaps(asker=actor.id, day=day, duty=duty, colleague=command.colleague))


def list_swaps(job: ListSwaps, attempt: JobAttempt) -> None:
    """Find the trades that keep the rules, and send them to the requester to choose from."""
    with attempt.begin_read() as uow:
        problem = load_change_problem(uow, *get_swap_span(uow, job.day))
        assignment = Assignment(job.day, job.duty, uow.people.names[job.asker])
        colleague = uow.people.names.get(job.colleague or 0)
    giveaway_trades, exchange_trades = attempt.run_in_worker(
        tasks.list_swaps, problem, assignment, colleague
    )
    with attempt.begin_final_write() as uow:
        giveaways, exchanges = (
            {_store_suggestion(uow, job, trade).id: TradeView.from_trade(trade) for trade in trades}
            for trades in (giveaway_trades, exchange_trades)
        )
        options = SwapOptions(job.day, job.duty, colleague, giveaways, exchanges)
        uow.notifier.notify(uow.people.by_id[job.asker], options)


def offer_swap(command: OfferSwap, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Send a suggested swap to the colleague, after checking that it is still valid."""
    swap = uow.records.get(SwapRow, command.swap)
    if swap is None or swap.state != SwapState.SUGGESTED or swap.asker_id != actor.id:
        raise CommandRejectedError(
            "That choice is used up or too old. Please start the swap again."
        )
    colleague = uow.get_active_person(swap.colleague_id)
    for other_swap in list_open_swaps(uow):
        if not _get_person_days(uow, swap).isdisjoint(_get_person_days(uow, other_swap)):
            raise CommandRejectedError(
                f"That overlaps a swap that is still open: {format_swap(uow, other_swap)}"
            )
    lifecycle.build_manual_candidate(uow, _build_swap_spec(uow, swap))
    swap.state = SwapState.ASKED
    view = build_swap_view(uow, swap)
    uow.notifier.notify(colleague, SwapToAnswer(view), get_topic(swap))
    uow.add_audit_entry(actor, f"Asked for a swap: {view.terms}")
    return SwapSent(view)


def accept_swap(command: AcceptSwap, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Convert a swap to a proposal, or close it if the schedule no longer allows it."""
    swap = _get_swap_to_answer(uow, command.swap, actor)
    swap.state = SwapState.ACCEPTED
    uow.add_audit_entry(actor, f"Accepted a swap: {format_swap(uow, swap)}")
    try:
        proposal = lifecycle.propose_manual_change(uow, _build_swap_spec(uow, swap))
    except CommandRejectedError as rejection:
        end_swap(uow, swap, "has lapsed")
        return rejection.text
    if proposal.state == ProposalState.OPEN:
        message = f"{actor.name} has accepted, and a chief decides next. {format_swap(uow, swap)}"
        uow.notifier.update_messages(get_topic(swap), message, final=False)
        uow.notifier.notify(uow.people.by_id[swap.asker_id], message)
    return None


def decline_swap(command: DeclineSwap, uow: UnitOfWork, actor: PersonRow) -> None:
    end_swap(uow, _get_swap_to_answer(uow, command.swap, actor), f"was declined by {actor.name}")


def withdraw_swap(command: WithdrawSwap, uow: UnitOfWork, actor: PersonRow) -> None:
    swap = uow.records.get(SwapRow, command.swap)
    if swap is None or swap not in list_open_swaps(uow):
        raise StaleCommandError(SWAP_CLOSED_TEXT)
    if actor.id not in (swap.asker_id, swap.colleague_id):
        raise CommandRejectedError("Only the two in a swap can withdraw it.")
    end_swap(uow, swap, f"was withdrawn by {actor.name}")


def _store_suggestion(uow: UnitOfWork, job: ListSwaps, trade: Trade) -> SwapRow:
    """Store `trade` as a suggested swap, which the requester can then choose by its id."""
    swap = SwapRow(
        asker_id=job.asker,
        colleague_id=uow.people.ids[trade.name],
        day=job.day,
        trade=serialize_trade(uow, trade),
    )
    return uow.records.add(swap)


def _get_swap_to_answer(uow: UnitOfWork, swap_id: int, actor: PersonRow) -> SwapRow:
    """Return the swap `swap_id`, or reject the command unless it awaits the answer of `actor`."""
    swap = uow.records.get(SwapRow, swap_id)
    if swap is None or swap.state != SwapState.ASKED:
        raise StaleCommandError(SWAP_CLOSED_TEXT)
    if swap.colleague_id != actor.id:
        raise CommandRejectedError(f"Only {uow.people.names[swap.colleague_id]} can answer that.")
    return swap


def _get_person_days(uow: UnitOfWork, swap: SwapRow) -> set[tuple[date, str]]:
    """Return each `(day, name)` that `swap` would change."""
    return {(day, name) for duties in deserialize_trade(uow, swap.trade) for day, _, name in duties}


def _build_swap_spec(uow: UnitOfWork, swap: SwapRow) -> SwapSpec:
    add, remove = deserialize_trade(uow, swap.trade)
    start, end = get_span(uow, [duty.day for duty in (*add, *remove)])
    return SwapSpec(
        start=start,
        end=end,
        reason=format_swap(uow, swap),
        author=swap.asker_id,
        add=add,
        remove=remove,
        volunteers=(uow.people.names[swap.asker_id], uow.people.names[swap.colleague_id]),
        swap=swap.id,
    )


HANDLERS = Handlers(
    commands=(open_swap_form, find_swaps, offer_swap, accept_swap, decline_swap, withdraw_swap),
    jobs=(list_swaps,),
)
