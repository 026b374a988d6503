"""The jobs that allocate a leave round, and that publish it as one change."""

from itertools import groupby

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.problem_loader import hash_inputs
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.leave_rounds import tasks
from radshift.daemon.features.leave_rounds.jobs import AllocateBids, PublishBids
from radshift.daemon.features.leave_rounds.queries import (
    load_bids,
    load_outcomes,
    load_previous_outcomes,
    load_round_problem,
)
from radshift.daemon.features.repairs.disruptions import Snapshot, handle_input_change
from radshift.model.analysis.leave.bids import (
    LEAVE_YEAR,
    TIMEOUT_TEXT,
    BidOutcome,
    format_round_title,
    sort_by_priority,
    summarize_outcomes,
)
from radshift.model.department.calendar import format_day_range
from radshift.model.messages.leave_rounds import RoundPublished, RoundToReview
from radshift.storage.states import RequestState, RoundState
from radshift.storage.tables import LeaveRoundRow, PersonRow, RequestRow

ALLOCATION_SECONDS = 30


def allocate_bids(job: AllocateBids, attempt: JobAttempt) -> None:
    with attempt.begin_read() as uow:
        row = uow.records.get_required(LeaveRoundRow, job.round)
        problem = load_round_problem(uow, row)
        bid_ids = {
            bid: stored.id for bid, stored in load_bids(uow, row).items() if bid.first >= uow.today
        }
        names = (bid.name for bid in bid_ids)
        priority = sort_by_priority(names, load_previous_outcomes(uow), row.seed)
    outcomes, is_optimal = attempt.run_in_worker(
        tasks.allocate_bids, problem, list(bid_ids), priority, seconds=ALLOCATION_SECONDS
    )
    granted_ids = {bid_ids[outcome.bid] for outcome in outcomes if outcome.is_granted}
    with attempt.begin_final_write() as uow:
        row = uow.records.get_required(LeaveRoundRow, job.round)
        for stored in load_bids(uow, row).values():
            stored.is_granted = stored.id in granted_ids
        _request_review(uow, row, "" if is_optimal else TIMEOUT_TEXT)


def publish_bids(job: PublishBids, attempt: JobAttempt) -> None:
    with attempt.begin_read() as uow:
        row = uow.records.get_required(LeaveRoundRow, job.round)
        problem, bids, inputs = (
            load_round_problem(uow, row),
            load_bids(uow, row),
            _hash_round_inputs(uow, row),
        )
        granted = [bid for bid, stored in bids.items() if stored.is_granted]
    outcomes = attempt.run_in_worker(tasks.check_bids, problem, list(bids), granted)
    with attempt.begin_final_write() as uow:
        row = uow.records.get_required(LeaveRoundRow, job.round)
        if inputs != _hash_round_inputs(uow, row):
            uow.enqueue_job(job)
        elif reason := _find_objection(uow, outcomes):
            _request_review(uow, row, f"Not published. {reason}")
        else:
            _grant_bids(uow, row, outcomes, uow.people.by_id[job.approver])


def report_failure(job: AllocateBids | PublishBids, uow: UnitOfWork) -> None:
    row = uow.records.get_required(LeaveRoundRow, job.round)
    _request_review(uow, row, "The last step failed, and nothing was granted. Please try again.")


def _hash_round_inputs(uow: UnitOfWork, row: LeaveRoundRow) -> str:
    return hash_inputs(uow, row.first - LEAVE_YEAR, row.last + LEAVE_YEAR)


def _find_objection(uow: UnitOfWork, outcomes: list[BidOutcome]) -> str:
    """Return why the first granted bid that has a conflict or has begun can't be granted."""
    for bid, is_granted, conflict in outcomes:
        if is_granted and (conflict or bid.first < uow.today):
            days = format_day_range(bid.first, bid.last)
            return f"{bid.name}, {days}: {conflict or 'It starts in the past.'}"
    return ""


def _request_review(uow: UnitOfWork, row: LeaveRoundRow, note: str) -> None:
    row.state, row.note = RoundState.REVIEW, note
    summary = f"{note} {summarize_outcomes(load_outcomes(uow, row))}".strip()
    uow.notifier.notify(uow.authorization.chiefs, RoundToReview(row.first, row.last, summary))


def _grant_bids(
    uow: UnitOfWork, row: LeaveRoundRow, outcomes: list[BidOutcome], approver: PersonRow
) -> None:
    """Store the granted bids as leave, send each bidder one message, and repair what it breaks."""
    snapshot, stored_bids = Snapshot.capture(uow, row.first, row.last), load_bids(uow, row)
    for bid, is_granted, conflict in outcomes:
        stored = stored_bids[bid]
        if is_granted:
            request = RequestRow(person_id=stored.person_id, first=bid.first, last=bid.last)
            request.kind, request.state = "leave", RequestState.GRANTED
            uow.records.add(request)
        else:
            stored.conflict = conflict or "It was left out in the chiefs' review."
    row.state, title = RoundState.PUBLISHED, format_round_title(row.first, row.last)
    uow.add_audit_entry(approver, f"Published the {title}. {summarize_outcomes(outcomes)}")
    for name, own in groupby(load_outcomes(uow, row), key=lambda outcome: outcome.bid.name):
        result = RoundPublished(row.first, row.last, list(own))
        uow.notifier.notify(uow.people.get_by_name(name), result)
    handle_input_change(uow, snapshot, f"the {title} is published")


HANDLERS = Handlers(jobs=(allocate_bids, publish_bids), job_failures=(report_failure,))
