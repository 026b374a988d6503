"""Reminds approvers of undecided proposals, and escalates them."""

from dataclasses import replace
from datetime import datetime, timedelta

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.core.urgency import list_people_to_mention
from radshift.daemon.features.proposals import approvers, lifecycle
from radshift.daemon.features.proposals.proposal_mapper import (
    ESCALATION_REMINDER_COUNT,
    is_escalated,
    load_summary,
)
from radshift.daemon.features.proposals.staleness import revalidate_proposal
from radshift.model.messages.proposals import ProposalOverdue
from radshift.model.messages.summary import ProposalKind
from radshift.storage.states import ProposalState
from radshift.storage.tables import ProposalRow

MIN_REMINDER_DELAY = timedelta(minutes=5)
MIN_ESCALATED_REMINDER_DELAY = timedelta(minutes=30)


def send_proposal_reminders(uow: UnitOfWork) -> None:
    """Regenerate the open proposals that are stale, and send the reminders that are due.

    The first reminder goes to the chiefs, the second escalates to the deputies, and later ones go
    to both. People who are absent or on leave are skipped.
    """
    reminded = set()
    for proposal in uow.list_open_proposals():
        if proposal.state != ProposalState.OPEN:
            continue
        if not revalidate_proposal(uow, proposal):
            lifecycle.regenerate_proposal(uow, proposal, "things have changed since it was made")
            continue
        approvers.request_approval(uow, proposal)
        due = _get_next_reminder_time(uow, proposal)
        if due is None or uow.now < due:
            continue
        proposal.reminder_count, proposal.reminded_at = proposal.reminder_count + 1, uow.now
        people = uow.authorization.people_in_charge
        if proposal.reminder_count == ESCALATION_REMINDER_COUNT:
            explanation = "No chief has decided this yet, so you may."
            approvers.escalate_to_deputies(uow, proposal, explanation)
        elif proposal.reminder_count > ESCALATION_REMINDER_COUNT:
            people = approvers.list_current_approvers(uow, proposal)
        # Several plans for one period are one decision.
        decision = proposal.start if proposal.kind == ProposalKind.PLAN else proposal.id
        if decision not in reminded:
            reminded.add(decision)
            waited = uow.now - proposal.created_at
            reminder = ProposalOverdue(proposal.id, load_summary(proposal), waited)
            is_urgent = approvers.is_urgent_proposal(uow, proposal)
            uow.notifier.send_reminder(people, reminder, is_urgent=is_urgent)
            if not people and approvers.can_anyone_approve(proposal):
                uow.notifier.post_to_channel(
                    replace(reminder, is_public=True), mentions=list_people_to_mention(uow)
                )


def _get_next_reminder_time(uow: UnitOfWork, proposal: ProposalRow) -> datetime | None:
    """Return when the next reminder is due, or None if too little time is left for another.

    The delay is a quarter of the time left, up to the department's limit, or half of the time left
    once `proposal` is escalated.
    """
    time_left = proposal.needed_by - proposal.reminded_at
    if is_escalated(proposal):
        return (
            proposal.reminded_at + time_left / 2
            if time_left / 2 >= MIN_ESCALATED_REMINDER_DELAY
            else None
        )
    max_delay = timedelta(minutes=uow.settings.approval.chase_minutes)
    return proposal.reminded_at + max(MIN_REMINDER_DELAY, min(time_left / 4, max_delay))
