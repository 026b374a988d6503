"""Runs the command that a button carries. As in Slack, the dispatcher checks the role."""

from typing import get_origin

from flask import abort, render_template, request
from werkzeug import Response

from radshift.daemon.web.desk.blueprint import (
    STAFF_ROLES,
    Route,
    dispatch_command,
    get_return_url,
    redirect_with_notice,
)
from radshift.model.messages.access import EndSession, RevokeBoardLink
from radshift.model.messages.base import Command
from radshift.model.messages.drafts import ApproveWithoutEdits, PlanHasEdits
from radshift.model.messages.leave import DecideLeave, EndLeave, WaitlistLeave, WithdrawRequest
from radshift.model.messages.leave_rounds import AdjustRound, AllocateRound, CancelRound
from radshift.model.messages.locums import BookLocum
from radshift.model.messages.open_shifts import OfferShift, WithdrawOffer
from radshift.model.messages.planning import RequestPlan, UndoLastChange
from radshift.model.messages.proposals import (
    ApproveCoverChoice,
    ApproveProposal,
    ChooseAlternative,
    ExcludeMove,
    RejectProposal,
    RequestAnotherOption,
    RestartProposal,
    ShowCoverChoices,
)
from radshift.model.messages.registry import COMMAND_TYPES
from radshift.model.messages.repairs import AcceptDeclinedMove, ConfirmMove, DeclineMove, FillGaps
from radshift.model.messages.swaps import AcceptSwap, DeclineSwap, OfferSwap, WithdrawSwap

# The commands that have a button, and the default confirmation of each.
CONFIRMATIONS: dict[type[Command], str] = {
    ApproveProposal: "Approved and published. Everyone who is moved will be told.",
    ApproveWithoutEdits: "Approved and published as proposed. The edits stay as a draft.",
    RejectProposal: "Rejected. The schedule stands as published.",
    RequestAnotherOption: "Looking for another option.",
    RestartProposal: "Starting over.",
    ExcludeMove: "Looking for an option without that move.",
    ChooseAlternative: "That way out is now the proposal.",
    ShowCoverChoices: "The choices are on the proposal.",
    ApproveCoverChoice: "Published. Everyone who is moved will be told.",
    RequestPlan: "Planning has begun.",
    FillGaps: "Looking for people to fill the gaps.",
    OfferShift: "It is being offered to everyone who could take it.",
    BookLocum: "The locum is booked.",
    WithdrawOffer: "The offer is withdrawn.",
    UndoLastChange: "Taking back the last change is now a proposal.",
    DecideLeave: "Decided. They will be told.",
    WaitlistLeave: "It is on the waiting list.",
    AllocateRound: "Allocating.",
    AdjustRound: "Saved.",
    CancelRound: "The round is cancelled.",
    WithdrawRequest: "Withdrawn.",
    EndLeave: "The leave is changed.",
    OfferSwap: "Your colleague is being asked.",
    AcceptSwap: "You have accepted the swap.",
    DeclineSwap: "You have declined the swap.",
    WithdrawSwap: "The swap is withdrawn.",
    ConfirmMove: "Confirmed.",
    DeclineMove: "Your no is on record.",
    AcceptDeclinedMove: "The duty is yours again.",
    EndSession: "That browser is signed out.",
    RevokeBoardLink: "The old link no longer works.",
}


def handle_button(name: str) -> str | Response:
    command_type = COMMAND_TYPES.get(name)
    if command_type is None or command_type not in CONFIRMATIONS:
        abort(404)
    result = dispatch_command(command_type.model_validate(parse_form_fields(command_type)))
    if isinstance(result, PlanHasEdits):
        return render_template("plan_has_edits.html", warning=result, return_url=get_return_url())
    notice = result if isinstance(result, str) else CONFIRMATIONS[command_type]
    return redirect_with_notice(notice, get_return_url())


def parse_form_fields(command_type: type[Command]) -> dict[str, object]:
    """Return what the request's form gives for a command's fields. An empty one is left out."""
    form = request.form
    return {
        name: form.getlist(name) if get_origin(field.annotation) is tuple else form[name]
        for name, field in command_type.model_fields.items()
        if form.get(name)
    }


BUTTON_ROUTE = Route("/do/<name>", handle_button, STAFF_ROLES, methods=("POST",))
