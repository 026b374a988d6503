"""Activates backups ahead of a repair that awaits a chief, and refills their positions."""

from datetime import date

from radshift.daemon.core.activations import list_activations
from radshift.daemon.core.problem_loader import load_change_problem, load_span_problem
from radshift.daemon.core.proposal_specs import ProposalSpec, RepairSpec
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.open_trades import list_open_gaps
from radshift.daemon.tasks.proposal_candidates import ProposalCandidate, build_candidate
from radshift.model.checker import check
from radshift.model.department.formatting import format_list
from radshift.model.messages.summary import ProposalSummary
from radshift.model.problem import Problem, RepairScope
from radshift.model.rules.gaps import build_repair_target
from radshift.model.schedule import Change
from radshift.storage.content import VersionContent


def build_activation_candidate(
    uow: UnitOfWork, spec: ProposalSpec, repair: ProposalSummary
) -> ProposalCandidate | None:
    """Return the backup activations of `repair` as a separate candidate, if any is valid alone.

    People who are absent from other duties stay assigned, so that the rest is still to be repaired.
    """
    problem = load_change_problem(uow, spec.start, spec.end)
    vacated = problem.repair.published.assignments - problem.repair.baseline.assignments
    schedule = problem.repair.baseline
    for change in _list_activation_moves(problem, repair, {duty[:2] for duty in vacated}):
        if not check(problem, with_activation := schedule.with_changes([change])).broken:
            schedule = with_activation
    filled_positions = {
        duty[:2] for duty in schedule.assignments - problem.repair.baseline.assignments
    }
    if not filled_positions:
        return None
    (schedule, missed), summary = build_candidate(spec, problem, schedule)
    deferred = {duty for duty in vacated if duty[:2] not in filled_positions}
    replaced_names = {
        duty.name for duty in problem.credit.assignments if duty[:2] in filled_positions
    }
    summary.out = tuple(absence for absence in summary.out if absence.name in replaced_names)
    summary.lost = tuple(duty for duty in summary.lost if duty not in deferred)
    summary.gaps = tuple(
        gap for gap in summary.gaps if gap.activated_count or gap[:2] in filled_positions
    )
    return ProposalCandidate(
        VersionContent(schedule.edited(add=deferred), missed - deferred), summary
    )


def _list_activation_moves(
    problem: Problem, repair: ProposalSummary, vacated: set[tuple[date, str]]
) -> list[Change]:
    """Return the moves of `repair` that put a backup in a `vacated` position and drop no work."""
    activated = {(activation.day, activation.name) for activation in repair.activations}
    return [
        change
        for change in repair.changes
        if (change.day, change.name) in activated
        if {*change.before} - {*change.after} <= problem.department.duties_by_backup.keys()
        if {(change.day, duty) for duty in change.after if duty not in change.before} <= vacated
    ]


def request_refill(uow: UnitOfWork, start: date, end: date) -> None:
    """Queue a repair of the backup positions that activations have left open.

    A position that nobody can take stays open.
    """
    activations = list_activations(uow, uow.records.list_periods(start, end))
    if not activations:
        return
    gaps = {gap[:2]: gap for gap in list_open_gaps(load_span_problem(uow, start, end))}
    if unfilled := [
        activation for activation in activations if (activation.day, activation.backup) in gaps
    ]:
        names_text = format_list(
            dict.fromkeys(f"{activation.name} from {activation.backup}" for activation in unfilled)
        )
        spec = RepairSpec(
            start=start,
            end=end,
            reason=f"This refills the backup, after calling in {names_text}.",
            scope=RepairScope.EVENT,
            repair_targets=frozenset(
                build_repair_target(gaps[activation.day, activation.backup])
                for activation in unfilled
            ),
            is_refill=True,
        )
        uow.enqueue_job(spec)
