"""The lifecycle of a proposal: stored, submitted, then approved or regenerated.

Every change to a published schedule takes this path, whether a solver or a person made it.
"""

from dataclasses import replace
from datetime import date, datetime

from radshift.daemon.core.layers import serialize_content
from radshift.daemon.core.problem_loader import (
    apply_spec,
    get_base_version_id,
    hash_inputs,
    load_change_problem,
    load_content_at_version,
)
from radshift.daemon.core.proposal_specs import (
    ManualSpec,
    PinSpec,
    PlanSpec,
    ProposalSpec,
    ReopenSpec,
    RepairSpec,
    SolverSpec,
    UndoSpec,
    VoluntarySpec,
    is_plan_of,
)
from radshift.daemon.core.renaming import encode_names
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import approvers
from radshift.daemon.features.proposals.auto_approval import can_activate_backups, can_auto_approve
from radshift.daemon.features.proposals.backups import build_activation_candidate, request_refill
from radshift.daemon.features.proposals.open_trades import end_swap, expire_trades, find_spec_swap
from radshift.daemon.features.proposals.proposal_mapper import (
    DEFAULT_START_TIME,
    ESCALATION_REMINDER_COUNT,
    build_closed_view,
    build_renewed_spec,
    close_proposal,
    get_duty_start,
    load_proposal_spec,
    load_summary,
)
from radshift.daemon.features.proposals.publication import publish_proposal
from radshift.daemon.features.proposals.staleness import revalidate_proposal
from radshift.daemon.tasks.proposal_candidates import ProposalCandidate, build_candidate
from radshift.model.alternatives.edit_checker import evaluate_edit
from radshift.model.department.calendar import format_day_range
from radshift.model.messages.base import CommandRejectedError
from radshift.model.messages.summary import ProposalKind, ProposalSummary
from radshift.model.problem import Problem
from radshift.model.rules.grid.presence import is_slot_frozen, remove_blocked_slots
from radshift.model.schedule import Assignment, Schedule, Slot
from radshift.storage.states import ProposalState, SwapState
from radshift.storage.tables import PersonRow, ProposalRow
from radshift.templates.formatting import phrases


def store_proposal(
    uow: UnitOfWork,
    spec: ProposalSpec,
    candidate: ProposalCandidate,
    inputs_hash: str | None = None,
) -> ProposalRow:
    """Store `candidate` as an open proposal for `spec`.

    `inputs_hash` is the hash from before a solve. A candidate that was checked in this transaction
    needs none.
    """
    return uow.records.add(
        ProposalRow(
            kind=spec.kind,
            start=spec.start,
            end=spec.end,
            base_id=get_base_version_id(uow, spec.start, spec.end),
            inputs=inputs_hash or hash_inputs(uow, spec.start, spec.end),
            spec=encode_names(uow.records, spec).to_payload(),
            content=serialize_content(uow, candidate.content),
            summary=encode_names(uow.records, candidate.summary).to_payload(),
            created_at=uow.now,
            needed_by=_get_decision_deadline(uow, candidate.summary),
            reminder_count=ESCALATION_REMINDER_COUNT if spec.escalated else 0,
            reminded_at=uow.now,
        )
    )


def submit_proposal(uow: UnitOfWork, proposal: ProposalRow) -> None:
    """Send `proposal` to its approvers, or approve it if the department's policy allows.

    If the policy allows only a repair's backup activations, those are approved and the rest is
    regenerated.
    """
    policy, summary, spec = (
        uow.settings.approval,
        load_summary(proposal),
        load_proposal_spec(proposal),
    )
    if can_auto_approve(policy, spec, summary) and revalidate_proposal(uow, proposal):
        _approve_automatically(uow, proposal)
    elif (
        can_activate_backups(policy, spec, summary)
        and revalidate_proposal(uow, proposal)
        and (activations := build_activation_candidate(uow, spec, summary))
    ):
        _approve_automatically(uow, store_proposal(uow, spec, activations))
    else:
        approvers.request_approval(uow, proposal)


def _approve_automatically(uow: UnitOfWork, proposal: ProposalRow) -> None:
    apply_approval(uow, proposal, None)
    uow.notifier.notify_chiefs(build_closed_view(uow, proposal))


def build_manual_candidate(uow: UnitOfWork, spec: ManualSpec) -> ProposalCandidate:
    """Apply the edits of `spec` to the published schedule, and check the result.

    Raises `CommandRejectedError` if the edits no longer fit the schedule.
    """
    problem = apply_spec(load_change_problem(uow, spec.start, spec.end), spec)
    _require_known(uow, *spec.add)
    if any(problem.cutoff.is_frozen(day, duty) for day, duty, _ in (*spec.add, *spec.remove)):
        raise CommandRejectedError("That duty is already over.", "day")
    assignments = problem.repair.baseline.assignments
    if not assignments.issuperset(spec.remove) or not assignments.isdisjoint(spec.add):
        raise CommandRejectedError("The schedule has changed since, and that no longer fits it.")
    # A chief may break a rule knowingly. Nobody else may.
    if isinstance(spec, VoluntarySpec):
        effect = evaluate_edit(problem, problem.repair.baseline, spec.add, spec.remove)
        if not effect.is_clean:
            raise CommandRejectedError(f"That is no longer possible. {effect.text}"[:1000])
    edited = problem.repair.baseline.edited(add=spec.add, remove=spec.remove)
    if isinstance(spec, UndoSpec) and spec.grid_of:
        earlier = load_content_at_version(uow, spec.start, spec.end, spec.grid_of)
        edited = replace(edited, grid=earlier.schedule.grid)
    if isinstance(spec, ReopenSpec):
        edited = _with_slots(problem, edited, spec.slots)
    return build_candidate(spec, problem, remove_blocked_slots(problem, edited))


def _with_slots(problem: Problem, schedule: Schedule, slots: tuple[Slot, ...]) -> Schedule:
    """Return `schedule` with those of `slots` that are free, in the future and staffed."""
    filled = {slot[:3] for slot in schedule.grid}
    free = {s for s in slots if s[:3] not in filled and not is_slot_frozen(problem, s.day, s.time)}
    restored = remove_blocked_slots(problem, replace(schedule, grid=schedule.grid | free))
    if restored.grid.isdisjoint(free):
        raise CommandRejectedError("None of the slots that were closed can run again.")
    return restored


def _require_known(uow: UnitOfWork, *assignments: Assignment) -> None:
    """Reject any of `assignments` whose person or duty is no longer in the configuration."""
    department = uow.config.department
    for _, duty, name in assignments:
        if name not in department.people_by_name or duty not in department.duties_by_name:
            removed_name = duty if name in department.people_by_name else name
            raise CommandRejectedError(
                f"{removed_name} has been removed from the department's folder."
            )


def propose_manual_change(uow: UnitOfWork, spec: ManualSpec) -> ProposalRow:
    """Check and submit `spec`. If an open proposal has the same spec, return that instead."""
    for proposal in uow.list_open_proposals(spec.start, spec.end):
        if load_proposal_spec(proposal) == spec:
            return proposal
    proposal = store_proposal(uow, spec, build_manual_candidate(uow, spec))
    submit_proposal(uow, proposal)
    return proposal


def apply_approval(uow: UnitOfWork, proposal: ProposalRow, approver: PersonRow | None) -> None:
    """Publish `proposal`, and regenerate everything else that is pending on the changed days.

    The caller must have verified, in this transaction, that it is open and not stale.
    """
    changed_span = publish_proposal(uow, proposal, approver)
    spec = load_proposal_spec(proposal)
    for competing in uow.list_open_proposals(proposal.start, proposal.end):
        if isinstance(spec, PlanSpec) and is_plan_of(
            load_proposal_spec(competing), spec.layer_name
        ):
            close_proposal(uow, competing, ProposalState.REPLACED, "Another option was chosen.")
    if isinstance(spec, SolverSpec):
        uow.cancel_job(spec)
    regenerate_pending(uow, changed_span.start, changed_span.end, "the schedule has changed")
    days, is_repair = (proposal.start, proposal.end), isinstance(spec, RepairSpec)
    if is_repair and not is_pending(uow, ProposalKind.REPAIR, *days):
        request_refill(uow, *days)


def refresh_after_availability_change(
    uow: UnitOfWork, first: date, last: date, reason: str
) -> None:
    """End the trades that are no longer valid, and regenerate what is pending on these days."""
    expire_trades(uow)
    regenerate_pending(uow, first, last, reason)


def regenerate_pending(
    uow: UnitOfWork, first: date, last: date, reason: str, *, only_plans: bool = False
) -> None:
    """Restart every queued spec and open proposal that overlaps `first` to `last`."""
    for spec in uow.list_queued_specs(first, last):
        if spec.kind == ProposalKind.PLAN or not only_plans:
            _resubmit_spec(uow, spec)
    for proposal in uow.list_open_proposals(first, last):
        if proposal.state == ProposalState.OPEN and (
            proposal.kind == ProposalKind.PLAN or not only_plans
        ):
            regenerate_proposal(uow, proposal, reason)


def regenerate_proposal(uow: UnitOfWork, proposal: ProposalRow, reason: str) -> None:
    """Close `proposal` as stale, and resubmit its spec with the current inputs."""
    spec = build_renewed_spec(proposal)
    if isinstance(spec, SolverSpec):
        spec = spec.with_fields(other_than=())
    if isinstance(spec, RepairSpec):
        spec = spec.with_fields(author=None)
    close_proposal(uow, proposal, ProposalState.REPLACED, f"Out of date: {reason}.")
    _notify_of_missed_coverage(uow, proposal)
    _resubmit_spec(uow, spec)


def _notify_of_missed_coverage(uow: UnitOfWork, proposal: ProposalRow) -> None:
    """Notify the chiefs of vacated duties that ended while `proposal` awaited a decision."""
    if proposal.kind != ProposalKind.REPAIR:
        return
    arguments = uow.department, proposal.start, proposal.end
    problem = Problem(*arguments, today=uow.today, now=uow.local_now.time())
    vacated = load_summary(proposal).lost
    if ended := [duty for duty in vacated if problem.cutoff.is_frozen(duty.day, duty.duty)]:
        uow.notifier.notify_chiefs(
            f"No cover was approved for {phrases.format_assignments(ended)}, "
            "and now it is too late."
        )


def _resubmit_spec(uow: UnitOfWork, spec: ProposalSpec) -> None:
    """Propose or queue `spec` again. If it no longer fits, notify its authors."""
    swap = find_spec_swap(uow, spec)
    if swap and swap.state == SwapState.CLOSED:
        return
    try:
        if isinstance(spec, PinSpec):
            _require_known(uow, spec.pin)
        if isinstance(spec, ManualSpec):
            propose_manual_change(uow, spec)
        elif isinstance(spec, SolverSpec) and spec.end >= uow.first_mutable_day:
            uow.enqueue_job(spec)
    except CommandRejectedError as rejection:
        if isinstance(spec, PinSpec):
            uow.cancel_job(spec)
        if swap:
            end_swap(uow, swap, "has lapsed")
        elif spec.author:
            title = f"{spec.kind.heading}, {format_day_range(spec.start, spec.end)},"
            uow.notifier.notify(
                uow.people.by_id[spec.author], f"{title} has lapsed. {rejection.text}"
            )


def is_pending(uow: UnitOfWork, kind: ProposalKind, first: date, last: date) -> bool:
    """Return whether a proposal of `kind` is queued or open from `first` to `last`."""
    kinds = [spec.kind for spec in uow.list_queued_specs(first, last)]
    return kind in (*kinds, *(proposal.kind for proposal in uow.list_open_proposals(first, last)))


def _get_decision_deadline(uow: UnitOfWork, summary: ProposalSummary) -> datetime:
    """Return the start of the first duty that `summary` changes."""
    return min(
        (
            get_duty_start(uow, day, duty)
            for day, duty, _ in (*summary.changed_assignments, *summary.lost)
        ),
        default=uow.to_utc(summary.start, DEFAULT_START_TIME),
    )
