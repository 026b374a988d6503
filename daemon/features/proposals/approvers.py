"""Selects who is asked to decide a proposal: chiefs, else deputies, else the channel."""

from radshift.daemon.core.links import get_link_url
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.core.urgency import is_urgent, list_callers, list_people_to_mention
from radshift.daemon.features.proposals.proposal_mapper import (
    ESCALATION_REMINDER_COUNT,
    get_channel_topic,
    get_topic,
    is_escalated,
    load_proposal_spec,
    load_summary,
)
from radshift.model.messages.proposals import OpenProposal, PlanRevenue, PublicProposal
from radshift.model.messages.summary import ProposalKind
from radshift.model.rules.base import Rule
from radshift.storage.states import LinkKind
from radshift.storage.tables import PersonRow, ProposalRow


def can_decide(uow: UnitOfWork, proposal: ProposalRow, actor: PersonRow) -> bool:
    """Return whether `actor` may decide `proposal`.

    A chief always may. A deputy may once it is escalated, or while no chief is present.
    """
    if actor.role == "deputy":
        return is_escalated(proposal) or not uow.authorization.list_present("chief")
    return actor.role == "chief"


def can_anyone_approve(proposal: ProposalRow) -> bool:
    """Return whether `proposal` is a repair that keeps every hard rule.

    Any other proposal needs judgement or is someone's own request, and waits for a chief.
    """
    return proposal.kind == ProposalKind.REPAIR and not load_summary(proposal).broken


def list_current_approvers(uow: UnitOfWork, proposal: ProposalRow) -> list[PersonRow]:
    """Return the present chiefs and deputies who are to decide `proposal` now."""
    return (
        uow.authorization.list_present("chief", "deputy")
        if is_escalated(proposal)
        else uow.authorization.people_in_charge
    )


def request_approval(uow: UnitOfWork, proposal: ProposalRow) -> None:
    """Send `proposal` to its current approvers, unless one of them already has it."""
    people = list_current_approvers(uow, proposal)
    if not people:
        _request_channel_approval(uow, proposal)
    elif not any(uow.notifier.has_message(get_topic(proposal), person) for person in people):
        if not uow.authorization.list_present("chief"):
            proposal.reminder_count = max(proposal.reminder_count, ESCALATION_REMINDER_COUNT)
            if uow.authorization.chiefs:
                uow.notifier.notify(people, "No chief is in today, so this comes to you.")
        elif not is_escalated(proposal) and _repairs_chief_absence(uow, proposal):
            proposal.reminder_count = ESCALATION_REMINDER_COUNT
            uow.notifier.notify(
                uow.authorization.list_present("deputy"),
                "A chief is out, so you may decide this too.",
            )
        send_proposal(uow, proposal, list_current_approvers(uow, proposal))


def _repairs_chief_absence(uow: UnitOfWork, proposal: ProposalRow) -> bool:
    """Return whether `proposal` repairs a chief's absence, which lets deputies decide it."""
    absent_names = {absence.name for absence in load_summary(proposal).out}
    return proposal.kind == ProposalKind.REPAIR and any(
        chief.name in absent_names for chief in uow.authorization.chiefs
    )


def reroute_open_proposals(uow: UnitOfWork) -> None:
    """Send each open proposal whose approvers have all become absent to the next in line."""
    for proposal in uow.list_open_proposals():
        request_approval(uow, proposal)


def _request_channel_approval(uow: UnitOfWork, proposal: ProposalRow) -> None:
    if uow.notifier.has_message(get_channel_topic(proposal)):
        return
    is_open_to_all = can_anyone_approve(proposal)
    card = PublicProposal(proposal.id, load_summary(proposal), anyone_may_approve=is_open_to_all)
    uow.notifier.post_to_channel(
        card,
        topic=get_channel_topic(proposal),
        mentions=list_people_to_mention(uow) if proposal.kind == ProposalKind.REPAIR else (),
    )
    summary = load_summary(proposal)
    is_simple = not summary.gaps and len({change.name for change in summary.changes}) <= 1
    if not (is_open_to_all and is_simple):  # also send it to the absent approvers
        proposal.reminder_count = max(proposal.reminder_count, ESCALATION_REMINDER_COUNT)
        send_proposal(uow, proposal, uow.people.filter_by_role("chief", "deputy"))


def is_urgent_proposal(uow: UnitOfWork, proposal: ProposalRow) -> bool:
    """Return whether `proposal` repairs a duty that is under way or near."""
    return proposal.kind == ProposalKind.REPAIR and is_urgent(uow, proposal.needed_by)


def escalate_to_deputies(uow: UnitOfWork, proposal: ProposalRow, explanation: str) -> None:
    """Let the present deputies decide `proposal`, and send it to them after `explanation`."""
    proposal.reminder_count = ESCALATION_REMINDER_COUNT
    deputies = uow.authorization.list_present("deputy")
    uow.notifier.notify(deputies, explanation)
    send_proposal(uow, proposal, deputies)


def send_proposal(uow: UnitOfWork, proposal: ProposalRow, people: list[PersonRow]) -> None:
    """Send `proposal` to those of `people` who lack it. A plan has its page and revenue link."""
    topic = get_topic(proposal)
    people = [person for person in people if not uow.notifier.has_message(topic, person)]
    attachment = f"proposal {proposal.id}" if proposal.kind == ProposalKind.PLAN else None
    escalation = None
    # Whoever has asked for a proposal is waiting for it, and needs no alert.
    if people and is_urgent_proposal(uow, proposal) and load_proposal_spec(proposal).author is None:
        is_first = not uow.notifier.has_message(topic)
        callers = list_callers(uow, load_summary(proposal)) if is_first else []
        escalation = uow.notifier.start_escalation(people, callers, proposal.id)
    for person in people:
        view = build_proposal_view(uow, proposal, person)
        uow.notifier.notify(person, view, topic, attachment, escalation=escalation)
    if attachment and has_revenue(uow):
        for chief in (person for person in people if person.role == "chief"):
            url = f"{get_link_url(uow, LinkKind.PERSONAL, chief)}/revenue/{proposal.id}"
            uow.notifier.notify(chief, PlanRevenue(url))


def has_revenue(uow: UnitOfWork) -> bool:
    """Return whether the department plans for revenue."""
    return any(rule.uses_revenue for rule in uow.config.department.get_rules(Rule))


def build_proposal_view(uow: UnitOfWork, proposal: ProposalRow, reader: PersonRow) -> OpenProposal:
    """Return the result that shows the open `proposal` to `reader`, with their own link."""
    summary, url = (
        load_summary(proposal),
        f"{get_link_url(uow, LinkKind.REVIEW, reader)}/{proposal.id}",
    )
    return OpenProposal(proposal.id, summary, url, uow.get_phone_numbers(summary.names_to_phone))
