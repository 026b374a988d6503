"""Passes an unreceived message on: to the next channel, then to the next person and the caller."""

from datetime import timedelta

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.approvers import escalate_to_deputies
from radshift.daemon.features.proposals.proposal_mapper import is_escalated
from radshift.model.messages.routes import DESK, SLACK
from radshift.storage.states import OutboxState, ProposalState
from radshift.storage.tables import EscalationRow, OutboxRow, ProposalRow

URGENT_DELIVERY_TIMEOUT = timedelta(seconds=30)
UNCONFIGURED_CHANNEL_TIMEOUT = timedelta(days=3)


def escalate_message(uow: UnitOfWork, row: OutboxRow) -> bool:
    """Queue `row` on its recipient's next channel, once. Return False if they have none.

    If it is urgent and reaches none of its recipients, the next people are notified.
    """
    if uow.notifier.forward_message(row):
        return True
    escalation, row.escalation_id = uow.records.get(EscalationRow, row.escalation_id), None
    if escalation is None or row.person_id is None:
        return False
    proposal = uow.records.get(ProposalRow, escalation.proposal_id)
    if proposal and proposal.state != ProposalState.OPEN:
        return False
    is_exhausted = uow.notifier.mark_unreachable(escalation, uow.people.by_id[row.person_id])
    if is_exhausted and proposal and not is_escalated(proposal):
        escalate_to_deputies(uow, proposal, "I can't reach a chief, so you may decide this.")
    return False


def escalate_stalled_messages(uow: UnitOfWork) -> None:
    """Escalate urgent messages that a channel delays, and those whose channel was removed."""
    is_waiting = OutboxRow.state == OutboxState.WAITING
    is_late = OutboxRow.created_at <= uow.now - URGENT_DELIVERY_TIMEOUT
    for row in uow.records.find_rows(
        OutboxRow, is_waiting, is_late, OutboxRow.escalation_id.is_not(None)
    ):
        escalate_message(uow, row)
    is_unconfigured = OutboxRow.channel_name.not_in([SLACK, DESK, *uow.row.channel_names])
    for row in uow.records.find_rows(OutboxRow, is_waiting, is_unconfigured):
        is_expired = uow.now - row.created_at > UNCONFIGURED_CHANNEL_TIMEOUT
        if row.replaces_id or escalate_message(uow, row) or is_expired:
            row.state, row.error = OutboxState.FAILED, "channel_not_configured"
