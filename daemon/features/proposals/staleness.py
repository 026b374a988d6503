"""Detects whether an open proposal is stale."""

from collections import Counter
from collections.abc import Iterable
from datetime import date

from radshift.daemon.core.problem_loader import get_base_version_id, hash_inputs, load_span_problem
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.proposal_mapper import (
    load_proposal_content,
    load_proposal_problem,
    load_summary,
)
from radshift.model.checker import check
from radshift.model.messages.summary import GapSummary, ProposalKind, ProposalSummary
from radshift.model.problem import Problem
from radshift.model.score import Gap
from radshift.storage.tables import ProposalRow
from radshift.templates.formatting.sentences import format_violation


def revalidate_proposal(uow: UnitOfWork, proposal: ProposalRow) -> bool:
    """Return whether approving `proposal` now would publish exactly what the chiefs saw.

    If its inputs have changed it is checked again and, if it passes, stamped with the new inputs.
    """
    if get_base_version_id(uow, proposal.start, proposal.end) != proposal.base_id:
        return False
    summary = load_summary(proposal)
    if proposal.end < uow.first_mutable_day or _is_too_late(uow, proposal, summary):
        return False
    inputs_hash = hash_inputs(uow, proposal.start, proposal.end)
    if proposal.inputs != inputs_hash and _is_no_worse(uow, proposal, summary):
        proposal.inputs = inputs_hash
    return proposal.inputs == inputs_hash


def _is_no_worse(uow: UnitOfWork, proposal: ProposalRow, summary: ProposalSummary) -> bool:
    """Return whether the checker finds no gap or violation that `summary` does not show."""
    problem, schedule = (
        load_proposal_problem(uow, proposal),
        load_proposal_content(uow, proposal).schedule,
    )
    score = check(problem, schedule)
    gaps = score.new_gaps
    if proposal.kind == ProposalKind.PLAN:
        gaps = tuple(
            g for g in score.gaps if g.is_required and not problem.cutoff.is_frozen(g.day, g.duty)
        )
    names = {entry.name for entry in summary.changes} | {entry.name for entry in summary.wishes}
    return (
        problem.vacated == set(summary.lost)
        and names <= uow.people.ids.keys()
        and set(map(format_violation, score.broken)) <= set(summary.broken)
        and _count_positions(gaps) <= _count_positions(summary.gaps)
    )


def _count_positions(gaps: Iterable[Gap | GapSummary]) -> Counter[tuple[date, str]]:
    return Counter((gap.day, gap.duty) for gap in gaps for _ in range(gap.position_count))


def _is_too_late(uow: UnitOfWork, proposal: ProposalRow, summary: ProposalSummary) -> bool:
    """Return whether a changed duty is over, or its substitute can no longer arrive in time."""
    department, now = uow.department, uow.local_now.time()
    problem = Problem(department, summary.start, summary.end, today=uow.today, now=now)
    if any(problem.cutoff.is_frozen(day, duty) for day, duty, _ in summary.changed_assignments):
        return True
    if summary.lost and not summary.changes and summary.kind == ProposalKind.REPAIR:
        return all(problem.cutoff.is_frozen(day, duty) for day, duty, _ in summary.lost)
    started = [
        assignment
        for assignment in summary.changed_assignments
        if problem.cutoff.has_started(assignment.day, assignment.duty)
    ]
    if (
        not started
        or proposal.base_id is None
        or summary.broken
        or summary.kind == ProposalKind.PIN
    ):
        return False  # a chief who breaks a rule or pins someone has the last word
    published = load_span_problem(uow, summary.start, summary.end)
    return any(published.availability.is_too_late(name, day, duty) for day, duty, name in started)
