"""Slack messages for offering and claiming open shifts."""

from radshift.bot.slack.blocks import Button, Message, build_message, build_section
from radshift.bot.slack.messages.base import Renderers
from radshift.model.department.formatting import format_list
from radshift.model.messages.open_shifts import ClaimShift, OfferSent, ShiftToClaim, WithdrawOffer
from radshift.templates.formatting import phrases


def _render_shift_to_claim(shift: ShiftToClaim) -> Message:
    added, removed = (
        phrases.format_assignments(shift.trade.add),
        phrases.format_assignments(shift.trade.remove),
    )
    terms = f"You would work {added}" + (f" in place of {removed}." if removed else ".")
    title = f"Open shift: {phrases.format_duty_on_day(shift.day, shift.duty)}"
    return build_message(
        build_section(f"{terms} The first to claim it gets it.", title=title),
        Button("Claim it", ClaimShift(offer=shift.offer_id), "primary"),
    )


def _render_offer_sent(sent: OfferSent) -> Message:
    return build_message(
        f"I have offered {phrases.format_duty_on_day(sent.day, sent.duty)} "
        f"to {format_list(sent.names, max_items=12)}.",
        Button("Withdraw the offer", WithdrawOffer(offer=sent.offer_id)),
    )


RENDERERS: Renderers = {
    ShiftToClaim: _render_shift_to_claim,
    OfferSent: _render_offer_sent,
}
