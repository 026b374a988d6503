"""Open shifts: a chief offers a gap to all who could take it, and the first valid claim wins."""

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import notify_question_failed
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.problem_loader import (
    load_change_problem,
    load_period_problem,
    load_span_problem,
)
from radshift.daemon.core.proposal_specs import ClaimSpec
from radshift.daemon.core.spans import get_change_span, get_span
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.open_shifts import tasks
from radshift.daemon.features.open_shifts.jobs import ListClaimants
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.open_trades import (
    count_open_positions,
    deserialize_trade,
    end_offer,
    get_offered_duty,
    list_open_offers,
    serialize_trade,
)
from radshift.daemon.features.proposals.proposal_mapper import get_topic
from radshift.model.messages.base import Answer, CommandRejectedError, decode_duty_day
from radshift.model.messages.open_shifts import (
    ClaimShift,
    OfferSent,
    OfferShift,
    ShiftToClaim,
    WithdrawOffer,
)
from radshift.model.messages.swaps import TradeView
from radshift.storage.states import OfferState
from radshift.storage.tables import OfferRow, PersonRow
from radshift.templates.formatting import phrases


def offer_shift(command: OfferShift, uow: UnitOfWork, actor: PersonRow) -> Answer:
    day, duty = decode_duty_day(command.gap, uow.config.department.duties_by_name)
    if not count_open_positions(load_period_problem(uow, uow.get_published_period(day)), day, duty):
        raise CommandRejectedError(f"{phrases.format_duty_on_day(day, duty)} is not open any more.")
    duty_key = uow.records.duty_index.keys[duty]
    if any((offer.day, offer.duty) == (day, duty_key) for offer in list_open_offers(uow)):
        raise CommandRejectedError(f"{phrases.format_duty_on_day(day, duty)} is on offer already.")
    row = uow.records.add(OfferRow(day=day, duty=duty_key, offered_by=actor.id))
    uow.enqueue_job(ListClaimants(asker=actor.id, offer=row.id))
    uow.add_audit_entry(actor, f"Offered {phrases.format_duty_on_day(day, duty)}")
    return "I am finding out who could take it, and will tell you whom I asked."


def send_offer(job: ListClaimants, attempt: JobAttempt) -> None:
    """Find everyone who could take the shift within the rules, and offer it to them."""
    with attempt.begin_read() as uow:
        row = uow.records.get_required(OfferRow, job.offer)
        duty = get_offered_duty(uow, row)
        problem = load_change_problem(uow, *get_change_span(uow, row.day))
    trades = attempt.run_in_worker(tasks.list_claimants, problem, row.day, duty)
    with attempt.begin_final_write() as uow:
        row, chief = uow.records.get_required(OfferRow, job.offer), uow.people.by_id[job.asker]
        if row.state != OfferState.OPEN:
            return
        if not trades:
            end_offer(uow, row, "is no longer open")
            uow.notifier.notify(
                chief,
                f"Nobody can take {phrases.format_duty_on_day(row.day, duty)} within the rules.",
            )
            return
        row.trades = {str(uow.people.ids[t.name]): serialize_trade(uow, t) for t in trades}
        for trade in trades:
            shift = ShiftToClaim(row.id, row.day, duty, TradeView.from_trade(trade))
            uow.notifier.notify(uow.people.get_by_name(trade.name), shift, get_topic(row))
        names = [trade.name for trade in trades]
        uow.notifier.notify(chief, OfferSent(row.id, row.day, duty, names), get_topic(row))


def close_failed_offer(job: ListClaimants, uow: UnitOfWork) -> None:
    """Close an offer whose candidates could not be computed, and notify the chief."""
    end_offer(uow, uow.records.get_required(OfferRow, job.offer), "is no longer open")
    notify_question_failed(job, uow)


def claim_shift(command: ClaimShift, uow: UnitOfWork, actor: PersonRow) -> None:
    """Publish a claim at once, as approved by the chief who made the offer.

    Write transactions never overlap, so the second of two simultaneous claims finds the position
    filled.
    """
    row = _get_open_offer(uow, command.offer)
    duty = get_offered_duty(uow, row)
    if str(actor.id) not in row.trades:
        raise CommandRejectedError("That shift was not offered to you.")
    add, remove = deserialize_trade(uow, row.trades[str(actor.id)])
    start, end = get_span(uow, [duty.day for duty in (*add, *remove)])
    problem = load_span_problem(uow, start, end)
    # Remove an assignee of this position who is on leave or has left.
    replaced = sorted(
        assignment for assignment in problem.stale if assignment._replace(name=actor.name) in add
    )
    spec = ClaimSpec(
        start=start,
        end=end,
        reason=f"{actor.name} has claimed {phrases.format_duty_on_day(row.day, duty)}.",
        author=actor.id,
        add=add,
        remove=(*remove, *replaced),
        volunteers=(actor.name,),
    )
    proposal = lifecycle.store_proposal(uow, spec, lifecycle.build_manual_candidate(uow, spec))
    if count_open_positions(problem, row.day, duty) <= 1:
        end_offer(uow, row, f"has been taken by {actor.name}")
    lifecycle.apply_approval(uow, proposal, uow.people.by_id[row.offered_by])
    uow.notifier.notify_chiefs(spec.reason, excluding=actor)


def withdraw_offer(command: WithdrawOffer, uow: UnitOfWork, actor: PersonRow) -> None:
    end_offer(uow, _get_open_offer(uow, command.offer), "is no longer on offer")


def _get_open_offer(uow: UnitOfWork, offer_id: int) -> OfferRow:
    row = uow.records.get(OfferRow, offer_id)
    if row is None or row.state != OfferState.OPEN:
        raise CommandRejectedError("That shift has been taken, or is no longer on offer.")
    return row


HANDLERS = Handlers(
    commands=(offer_shift, claim_shift, withdraw_offer),
    jobs=(send_offer,),
    job_failures=(close_failed_offer,),
)
