"""Slack messages for leave rounds. Bidding and review happen on the desk."""

from radshift.bot.slack.blocks import Button, Message, build_list, build_message, build_section
from radshift.bot.slack.messages.base import Renderers
from radshift.model.analysis.leave.bids import Bid, format_round_title
from radshift.model.department.calendar import format_day, format_day_range
from radshift.model.messages.access import OpenDesk
from radshift.model.messages.leave_rounds import RoundInvitation, RoundPublished, RoundToReview

DESK_BUTTON = Button("Open the desk", OpenDesk())


def _render_invitation(invitation: RoundInvitation) -> Message:
    prefix = (
        "You have no choices yet in the" if invitation.is_reminder else "Bidding is open in the"
    )
    return build_message(
        f"{prefix} {format_round_title(invitation.first, invitation.last)}. Rank your choices by "
        f"the end of {format_day(invitation.deadline)}, under Rounds on the desk.",
        DESK_BUTTON,
    )


def _render_review(review: RoundToReview) -> Message:
    return build_message(
        f"The {format_round_title(review.first, review.last)} awaits your review, under Rounds on "
        f"the desk. {review.summary}",
        DESK_BUTTON,
    )


def _render_published(published: RoundPublished) -> Message:
    granted = [_format_bid(bid) for bid, is_granted, _ in published.outcomes if is_granted]
    missed = [
        f"{_format_bid(bid)}. {conflict}"
        for bid, is_granted, conflict in published.outcomes
        if not is_granted
    ]
    title = f"Your result in the {format_round_title(published.first, published.last)}"
    return build_message(
        build_section(title=title),
        build_list("Granted", granted) if granted else "None of your choices was granted.",
        build_list("Not granted", missed, max_length=2500) if missed else None,
        DESK_BUTTON,
    )


def _format_bid(bid: Bid) -> str:
    return f"Choice {bid.rank}: {format_day_range(bid.first, bid.last)}"


RENDERERS: Renderers = {
    RoundInvitation: _render_invitation,
    RoundToReview: _render_review,
    RoundPublished: _render_published,
}
