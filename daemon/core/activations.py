"""Backup activations (call-ins), as counted by the workload statistics and the pay export."""

from collections.abc import Iterable
from itertools import pairwise

from radshift.daemon.core.declined_moves import load_declined_moves
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.summary import ProposalKind
from radshift.model.problem import Problem
from radshift.model.rules.backups import find_activations
from radshift.model.schedule import Activation, Assignment
from radshift.storage.tables import PeriodRow, ProposalRow, VersionRow


def list_activations(uow: UnitOfWork, periods: Iterable[PeriodRow]) -> list[Activation]:
    """Return the activations in `periods`, sorted, except declined or undone ones."""
    if not uow.department.duties_by_backup:
        return []
    return sorted(
        activation for period in periods for activation in _list_period_activations(uow, period)
    )


def is_planned_or_swapped(uow: UnitOfWork, version: VersionRow) -> bool:
    """Return whether a plan or a swap created `version`.

    Such a version activates no backup, and its changes are not extra work.
    """
    proposal = uow.records.get(ProposalRow, version.proposal_id)
    return proposal is not None and proposal.kind in (ProposalKind.PLAN, ProposalKind.SWAP)


def _list_period_activations(uow: UnitOfWork, period: PeriodRow) -> list[Activation]:
    days, activations = (period.start, period.end), dict[Assignment, Activation]()
    for version_pair in pairwise(uow.records.list_versions(period.start)):
        if not is_planned_or_swapped(uow, version_pair[1]):
            before, after = (uow.load_version(entry.id).schedule for entry in version_pair)
            problem = Problem(uow.department, *days, published=before)
            activations |= {entry.assignment: entry for entry in find_activations(problem, after)}
    if not activations:
        return []
    current = uow.load_version(period.version_id).schedule
    declined = {
        assignment for entry in load_declined_moves(uow, *days) for assignment in entry.assignments
    }
    worked = current.assignments.union(current.segments_by_assignment) - declined
    return [activation for assignment, activation in activations.items() if assignment in worked]
