"""The job that solves a spec and proposes the result, or notifies the chiefs of its failure."""

from dataclasses import replace
from datetime import timedelta

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.layers import list_incomplete_spans
from radshift.daemon.core.problem_loader import (
    apply_spec,
    get_base_version_id,
    hash_inputs,
    load_content_at_version,
    load_span_problem,
    load_spec_problem,
)
from radshift.daemon.core.proposal_specs import LayerSpec, PlanSpec, ReplanSpec, SolverSpec
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.jobs import FindCoverChoices, FindRepairAlternatives
from radshift.daemon.features.proposals.proposal_mapper import (
    close_proposal,
    load_proposal_content,
    load_proposal_spec,
    load_summary,
)
from radshift.daemon.tasks import solving
from radshift.daemon.tasks.proposal_candidates import ProposalCandidate
from radshift.model.department.calendar import format_day_range
from radshift.model.messages.planning import PlanProgress
from radshift.model.messages.proposals import NoSchedule
from radshift.model.messages.summary import ProposalKind, ProposalSummary
from radshift.model.problem import Problem
from radshift.model.solution import Conflict, Progress, Status
from radshift.storage.states import ProposalState
from radshift.storage.tables import ProposalRow
from radshift.templates.formatting import phrases

REPAIR_SECONDS = 10
MAX_RETRY_COUNT = 2  # after timeouts
# A plan that is done sooner shows no progress, and progress is shown no more often.
PROGRESS_INTERVAL = timedelta(seconds=4)


def solve_spec(spec: SolverSpec, attempt: JobAttempt) -> None:
    """Solve a plan, replan, repair or pin, and propose the result.

    Any change of its inputs meanwhile queues `spec` again, which cancels this attempt.
    """
    with attempt.begin_read() as uow:
        days = spec.start, spec.end
        base_id, inputs_hash = get_base_version_id(uow, *days), hash_inputs(uow, *days)
        if base_id and isinstance(spec, PlanSpec) and not isinstance(spec, LayerSpec):
            # Another layer may have been published since the plan was queued.
            is_partial = bool(
                list_incomplete_spans(uow, max(spec.start, min(uow.today, spec.end)), spec.end)
            )
            spec = LayerSpec(**dict(spec), layer="") if is_partial else ReplanSpec(**dict(spec))
        problem = apply_spec(load_spec_problem(uow, spec, base_id), spec)
        earlier_proposals = [
            uow.records.get_required(ProposalRow, proposal_id) for proposal_id in spec.other_than
        ]
        excluded = [load_proposal_content(uow, proposal).schedule for proposal in earlier_proposals]
        settings = uow.settings
    if isinstance(spec, LayerSpec) and not any(problem.coverage.requirements.values()):
        with attempt.begin_final_write() as uow:  # another plan has filled these days
            end_progress(uow, spec)
        return
    if isinstance(spec, PlanSpec):
        seconds = spec.get_time_limit(settings.planning.get_seconds(spec.layer_name))
        progress_message = _ProgressMessage(
            spec, attempt, show_cost=not problem.department.is_maximization
        )
        result = attempt.run_in_worker(
            solving.solve_plan,
            spec,
            problem,
            excluded,
            seconds=seconds,
            on_progress=progress_message,
        )
    else:
        move_threshold, seconds = settings.approval.many_moves, spec.get_time_limit(REPAIR_SECONDS)
        result = attempt.run_in_worker(
            solving.solve_repair, spec, problem, excluded, move_threshold, seconds=seconds
        )
    can_retry = result.needs_more_time and not attempt.is_stop_requested()
    with attempt.begin_final_write() as uow:
        end_progress(uow, spec)
        if can_retry and spec.retry_count < MAX_RETRY_COUNT:
            _queue_retry(uow, spec, problem)
            return
        candidates = [
            candidate
            for candidate in result.candidates
            if _needs_decision(spec, candidate, problem)
        ]
        if candidates:
            _propose_candidates(uow, spec, candidates, inputs_hash, result.needs_alternatives)
        elif not result.candidates and not spec.other_than:
            _report_failure(uow, spec, _format_failure_reason(result.status, spec), result.conflict)
        elif spec.author:
            _report_no_other_option(uow, spec, spec.author)


def _report_no_other_option(uow: UnitOfWork, spec: SolverSpec, author_id: int) -> None:
    """Tell the author that nothing better exists, and offer the choices that move a gap."""
    text = "There is nothing that a repair could improve."
    if spec.other_than:
        text = "I found no other option that covers as much. The proposal stands."
        proposal = uow.records.get_required(ProposalRow, max(spec.other_than))
        summary = load_summary(proposal)
        if summary.can_choose_cover and summary.work_gaps:
            text = "I found no other option that covers more. You can still choose who covers."
            uow.enqueue_job(FindCoverChoices(asker=author_id, proposal=proposal.id))
    uow.notifier.notify(uow.people.by_id[author_id], text)


def report_solver_failure(spec: SolverSpec, uow: UnitOfWork) -> None:
    end_progress(uow, spec)
    _report_failure(uow, spec, "The solver failed twice. The daemon's log says why.", ())


def _queue_retry(uow: UnitOfWork, spec: SolverSpec, problem: Problem) -> None:
    """Queue `spec` again with a longer time limit, and notify the chiefs."""
    retry = spec.with_fields(retry_count=spec.retry_count + 1)
    uow.enqueue_job(retry)
    is_plan, days = isinstance(spec, PlanSpec), format_day_range(spec.start, spec.end)
    seconds = retry.get_time_limit(
        uow.settings.planning.get_seconds(spec.layer_name)
        if isinstance(spec, PlanSpec)
        else REPAIR_SECONDS
    )
    vacated = (
        f" Still to cover: {phrases.format_assignments(sorted(problem.vacated))}."
        if problem.vacated
        else ""
    )
    uow.notifier.notify_chiefs(
        f"The time ran out before I had a {'schedule' if is_plan else 'repair'} for {days}. "
        f"I am trying again with more time: up to {seconds:,.0f} seconds.{vacated}"
    )


def end_progress(uow: UnitOfWork, spec: SolverSpec) -> None:
    """Update a plan's progress message, if there is one, to say that the search has ended."""
    if spec.kind == ProposalKind.PLAN:
        uow.notifier.update_messages(
            spec.subject, f"Planning {format_day_range(spec.start, spec.end)} has ended."
        )


class _ProgressMessage:
    """Shows the chiefs a plan's best schedule so far, in one message that it keeps updating."""

    def __init__(self, spec: SolverSpec, attempt: JobAttempt, show_cost: bool) -> None:
        self._spec, self._attempt, self._show_cost = spec, attempt, show_cost
        self._shown_at = attempt.uow_factory.clock()
        self._shown: list[Progress | None] = []  # the last one, once there is a message

    def __call__(self, best: Progress | None) -> None:
        now = self._attempt.uow_factory.clock()
        if abs(now - self._shown_at) < PROGRESS_INTERVAL or self._shown == [best]:
            return
        shown_best = replace(best, objective=0) if best and not self._show_cost else best
        message = PlanProgress(self._spec.start, self._spec.end, shown_best, self._show_cost)
        with self._attempt.begin_write() as uow:
            if self._shown:
                uow.notifier.update_messages(self._spec.subject, message, final=False)
            else:
                end_progress(uow, self._spec)  # of a run that this one has replaced
                uow.notifier.notify(uow.authorization.people_in_charge, message, self._spec.subject)
        self._shown, self._shown_at = [best], now


def _needs_decision(spec: SolverSpec, candidate: ProposalCandidate, problem: Problem) -> bool:
    """Return whether `candidate` needs a decision. A repair that changes nothing does not.

    Unassigning someone for leave is not a move, but it is a change, and its gap needs alternatives.
    """
    before = problem.repair.published.assignments if problem.is_repair else None
    has_changes = candidate.content.schedule.assignments != before or candidate.summary.slots
    return bool(spec.kind != ProposalKind.REPAIR or has_changes)


def _propose_candidates(
    uow: UnitOfWork,
    spec: SolverSpec,
    candidates: list[ProposalCandidate],
    inputs_hash: str,
    needs_alternatives: bool,
) -> None:
    """Submit `candidates`, replacing the open proposal with the same subject."""
    # Alternative plans stay open together. Any other subject has one open proposal.
    if not (spec.kind == ProposalKind.PLAN and spec.other_than):
        for old_proposal in uow.list_open_proposals(spec.start, spec.end):
            old_spec = load_proposal_spec(old_proposal)
            if isinstance(old_spec, SolverSpec) and old_spec.subject == spec.subject:
                close_proposal(
                    uow, old_proposal, ProposalState.REPLACED, "Replaced by a newer proposal."
                )
    for number, candidate in enumerate(candidates, len(spec.other_than) + 1):
        summary = candidate.summary
        if spec.other_than or len(candidates) > 1:
            summary.option = f"option {number}"
        elif spec.has_overrides:
            summary.option = "as asked"
        proposal = lifecycle.store_proposal(uow, spec, candidate, inputs_hash)
        lifecycle.submit_proposal(uow, proposal)
        if (
            spec.kind == ProposalKind.REPAIR
            and needs_alternatives
            and proposal.state == ProposalState.OPEN
        ):
            uow.enqueue_job(FindRepairAlternatives(proposal=proposal.id))


def _format_failure_reason(status: Status, spec: SolverSpec) -> str:
    if status == Status.OUT_OF_TIME:
        hint = (
            " Raise seconds under [planning] to give it longer."
            if spec.kind == ProposalKind.PLAN
            else ""
        )
        return f"The time ran out before I found one. That does not mean there is none.{hint}"
    return "No schedule keeps every hard rule, leave and pin. One of them has to give."


def _report_failure(
    uow: UnitOfWork, spec: SolverSpec, reason: str, conflicts: tuple[Conflict, ...]
) -> None:
    """Notify the chiefs of why `spec` has no proposal, and of the duties that are vacated."""
    start, end, reason = spec.start, spec.end, f"{spec.reason} {reason}".strip()
    vacated = (
        frozenset() if isinstance(spec, LayerSpec) else load_span_problem(uow, start, end).vacated
    )
    failed_proposal_id = None if isinstance(spec, PlanSpec) else _record_failure(uow, spec).id
    failure = NoSchedule(spec.kind, start, end, reason, conflicts, vacated, failed_proposal_id)
    uow.notifier.notify_chiefs(failure)
    if (
        not uow.authorization.people_in_charge
    ):  # the conflicts name people's leave and rules, which is for the chiefs
        uow.notifier.post_to_channel(replace(failure, conflicts=()))


def _record_failure(uow: UnitOfWork, spec: SolverSpec) -> ProposalRow:
    """Store `spec` as a failed proposal, so that "Repair again" knows its repair targets."""
    base_id = get_base_version_id(uow, spec.start, spec.end)
    assert base_id
    unchanged = load_content_at_version(uow, spec.start, spec.end, base_id)
    summary = ProposalSummary(kind=spec.kind, start=spec.start, end=spec.end)
    proposal = lifecycle.store_proposal(uow, spec, ProposalCandidate(unchanged, summary))
    proposal.state, proposal.outcome = ProposalState.FAILED, "No repair was found."
    return proposal


HANDLERS = Handlers(jobs=(solve_spec,), job_failures=(report_solver_failure,))
