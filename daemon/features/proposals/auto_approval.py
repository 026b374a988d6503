"""Decides which proposals a department's [approval] settings approve automatically."""

from radshift.config.settings import ApprovalSettings
from radshift.daemon.core.proposal_specs import ProposalSpec, RepairSpec, SwapSpec
from radshift.model.messages.summary import ProposalSummary
from radshift.model.problem import RepairScope


def can_auto_approve(
    policy: ApprovalSettings, spec: ProposalSpec, summary: ProposalSummary
) -> bool:
    """Return whether `policy` approves a clean swap, a small clean repair or an activation."""
    if not isinstance(spec, RepairSpec):
        return isinstance(spec, SwapSpec) and policy.clean_swaps and summary.is_violation_free
    is_requested = spec.author is not None or spec.scope == RepairScope.EVERYTHING
    if is_requested or summary.work_gaps:  # older gaps are not among these
        return False
    is_small = policy.automatic_moves > 0 and len(summary.changes) <= policy.automatic_moves
    is_clean = summary.is_violation_free and not summary.cautions
    return (is_small and is_clean) or (policy.automatic_backup and _moves_only_backups(summary))


def can_activate_backups(
    policy: ApprovalSettings, spec: ProposalSpec, summary: ProposalSummary
) -> bool:
    """Return whether `policy` approves a repair's backup activations ahead of its other moves."""
    return policy.automatic_backup and spec.author is None and bool(summary.activations)


def _moves_only_backups(summary: ProposalSummary) -> bool:
    """Return whether all moves are backup activations. Exceeding a fair share is allowed."""
    activated = {(activation.day, activation.name) for activation in summary.activations}
    moved = {(change.day, change.name) for change in summary.changes}
    return bool(activated) and activated == moved and not (summary.broken or summary.slots)
