"""Slack messages for deciding, explaining and publishing proposals."""

from datetime import date
from itertools import pairwise

from radshift.bot.slack.blocks import (
    Button,
    Message,
    build_footnote,
    build_list,
    build_message,
    build_optional_link,
    build_section,
)
from radshift.bot.slack.messages import proposal_card
from radshift.bot.slack.messages.base import Renderers
from radshift.bot.slack.messages.proposal_card import build_drops_line, format_absences
from radshift.model.department.calendar import format_day, format_day_range
from radshift.model.department.formatting import format_count
from radshift.model.messages.home import ShowPending
from radshift.model.messages.planning import OpenEditForm, RequestPlan
from radshift.model.messages.proposals import (
    ApproveAsStaff,
    CoverChoices,
    DecisionExplanation,
    NoSchedule,
    OpenProposal,
    PlanRevenue,
    ProposalClosed,
    ProposalDetails,
    ProposalMoves,
    ProposalOverdue,
    ProposalRejected,
    PublicProposal,
    SchedulePublished,
    ShowProposal,
)
from radshift.model.messages.repairs import RequestRepair
from radshift.model.messages.summary import ProposalKind
from radshift.templates.formatting import phrases


def _render_public_card(card: PublicProposal) -> Message:
    """Omit what only chiefs may see: the review page, phone numbers and alternatives."""
    summary = card.summary.with_short_names()
    if not card.anyone_may_approve:
        text = "No chief or deputy is in today, and this needs one. Please try to reach them."
        return build_message(
            build_section(text, title=summary.title), build_list("", format_absences(summary))
        )
    invitation = "No chief or deputy is in today, so anyone on the staff may approve this."
    return build_message(
        build_section(f"{summary.reason} {invitation}".strip(), title=summary.title),
        build_list("", format_absences(summary), max_length=600),
        build_list("Moves", map(phrases.format_move, summary.changes), max_length=2500),
        build_list("Booked scanner time", summary.slots),
        build_list("Take note", summary.cautions, max_length=400),
        build_drops_line(summary),
        build_list(
            "Uncovered", map(phrases.format_gap, (*summary.uncovered_gaps, *summary.unfilled))
        ),
        build_list(
            "Backup left open", map(phrases.format_gap, summary.backup_gaps), max_length=300
        ),
        build_list("Rules that give way", summary.bent, max_length=400),
        Button("Approve", ApproveAsStaff(proposal=card.id), "primary"),
        build_footnote(
            "It breaks no hard rule. Your name is recorded, and whoever is moved can say no."
        ),
    )


def _render_proposal_closed(closed: ProposalClosed) -> Message:
    """Replaces the card, without its buttons. Only an approved proposal keeps its moves."""
    summary = closed.summary.with_short_names()
    return build_message(
        build_section(closed.outcome, title=summary.title),
        build_list("", map(phrases.format_absence, summary.out), max_length=400),
        build_list("", map(phrases.format_move, summary.changes)) if closed.is_approved else None,
        build_drops_line(summary) if closed.is_approved else None,
        build_list("Take note", summary.cautions, max_length=400) if closed.is_approved else None,
        build_list("Backup left open", map(phrases.format_gap, summary.backup_gaps), max_length=300)
        if closed.is_approved
        else None,
        phrases.format_phone_numbers(closed.phones),
    )


def _render_proposal_rejected(rejected: ProposalRejected) -> Message:
    proposal_id, summary = rejected.id, rejected.summary
    if summary.kind == ProposalKind.PLAN:
        plan_button = Button("Plan again", RequestPlan(day=summary.start))
        return build_message(
            "Rejected. I will not plan these days again until a chief asks.", plan_button
        )
    repair_buttons = (
        Button("Repair again", RequestRepair(day=summary.start, proposal=proposal_id)),
        Button("Edit by hand", OpenEditForm()),
    )
    if not summary.lost:
        text = "Rejected. The schedule stands as published, even where it has someone on leave."
        return build_message(text, *repair_buttons)
    return build_message(
        "Rejected. The absence stands, and the schedule shows its duties as uncovered.",
        *repair_buttons,
        Button("Offer the gaps", ShowPending()),
    )


def _render_proposal_overdue(overdue: ProposalOverdue) -> Message:
    minutes = int(overdue.waited.total_seconds() // 60)
    waited = (
        format_count(minutes, "minute") if minutes < 120 else format_count(minutes // 60, "hour")
    )
    return build_message(
        build_section(f"{overdue.summary.title} has waited {waited}.", title="Still undecided"),
        build_list("", map(phrases.format_absence, overdue.summary.out), max_length=400),
        "Anyone on the staff may approve it, above."
        if overdue.is_public
        else Button("Show it", ShowProposal(proposal=overdue.id), "primary"),
    )


def _render_plan_revenue(revenue: PlanRevenue) -> Message:
    return build_message(
        build_optional_link("Revenue and preferences in this plan (chiefs only)", revenue.url)
    )


def _render_no_schedule(failure: NoSchedule) -> Message:
    start, vacated = failure.start, sorted(failure.vacated)
    conflicts = (f"{conflict.name}: {conflict.text}" for conflict in failure.conflicts)
    uncovered = (f"{format_day(day)} · {duty}: {name} is out" for day, duty, name in vacated)
    return build_message(
        build_section(
            failure.failure_reason,
            title=f"No {failure.kind} for {format_day_range(start, failure.end)}",
        ),
        build_list("These can't all hold", conflicts, max_length=2500),
        build_list("Not covered", uncovered),
        Button("Plan again", RequestPlan(day=start))
        if failure.kind == ProposalKind.PLAN
        else Button("Repair again", RequestRepair(day=start, proposal=failure.failed_proposal_id)),
        Button("Edit by hand", OpenEditForm()) if vacated else None,
    )


def _render_explanation(explanation: DecisionExplanation) -> Message:
    subject = explanation.about
    title = (
        f"Your wish for {format_day(subject)}"
        if isinstance(subject, date)
        else phrases.format_move(subject)
    )
    return build_message(
        build_section(explanation.headline, title=title),
        build_list("", explanation.reasons, max_length=2800),
    )


def _render_schedule_published(published: SchedulePublished) -> Message:
    summary, number = published.summary.with_short_names(), published.versions[0][1]
    later_numbers = "".join(
        f"From {format_day(start)}, version {later}. "
        for (_, earlier), (start, later) in pairwise(published.versions)
        if later != earlier
    )
    is_trade = summary.kind in (ProposalKind.SWAP, ProposalKind.CLAIM)
    period = format_day_range(summary.start, summary.end)
    state = "is published" if number == 1 or summary.is_addition else "has changed"
    heading = f"The {summary.layer + ' ' if summary.layer else ''}schedule for {period} {state}"
    return build_message(
        build_section(summary.reason if is_trade else "", title=heading),
        build_list("", map(phrases.format_absence, summary.out), max_length=600),
        build_list("Moves", map(phrases.format_move, summary.changes), max_length=2500),
        build_list("Hand-over", phrases.format_handovers(summary.handovers), max_length=500),
        build_list("Booked scanner time", summary.slots, max_length=2500),
        build_drops_line(summary),
        build_list(
            "Uncovered", map(phrases.format_gap, (*summary.uncovered_gaps, *summary.unfilled))
        ),
        build_list(
            "Backup left open", map(phrases.format_gap, summary.backup_gaps), max_length=400
        ),
        build_optional_link("Open the schedule", published.url),
        build_footnote(f"Version {number}. {later_numbers}{published.approval}"),
    )


RENDERERS: Renderers = {
    OpenProposal: proposal_card.render_proposal_card,
    ProposalDetails: proposal_card.render_details,
    CoverChoices: proposal_card.render_cover_choices,
    PublicProposal: _render_public_card,
    ProposalMoves: proposal_card.render_moves_page,
    ProposalClosed: _render_proposal_closed,
    ProposalRejected: _render_proposal_rejected,
    ProposalOverdue: _render_proposal_overdue,
    PlanRevenue: _render_plan_revenue,
    NoSchedule: _render_no_schedule,
    DecisionExplanation: _render_explanation,
    SchedulePublished: _render_schedule_published,
}
