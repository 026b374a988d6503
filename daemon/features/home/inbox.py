"""Builds the inbox: the pending decisions, each with its impact on coverage."""

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.home.handlers import show_pending
from radshift.daemon.features.leave.queries import list_assessed_leave
from radshift.daemon.features.proposals import approvers
from radshift.daemon.features.proposals.open_trades import list_open_swaps
from radshift.daemon.features.swaps.handlers import build_swap_view
from radshift.model.department.calendar import format_day_range
from radshift.model.messages.home import ShowPending
from radshift.storage.states import SwapState
from radshift.storage.tables import PersonRow, ProposalRow
from radshift.templates.html.desk.view_models import Inbox


def build_inbox(uow: UnitOfWork, actor: PersonRow) -> Inbox:
    """Return what `actor`, a chief or deputy, may decide now, and what is still in progress."""
    pending = show_pending(ShowPending(), uow, actor)
    proposals = [
        uow.records.get_required(ProposalRow, proposal_id) for proposal_id in pending.proposals
    ]
    proposals.sort(key=lambda proposal: proposal.needed_by)
    return Inbox(
        proposals=[approvers.build_proposal_view(uow, proposal, actor) for proposal in proposals],
        leave=list_assessed_leave(uow, actor),
        swaps=[
            build_swap_view(uow, row)
            for row in list_open_swaps(uow)
            if row.state == SwapState.ASKED
        ],
        solving=[
            f"{spec.kind.heading}, {format_day_range(spec.start, spec.end)}"
            for spec in uow.list_queued_specs()
        ],
        overview=pending.overview,
    )
