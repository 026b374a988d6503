"""Slack messages for requesting, deciding and withdrawing leave."""

from radshift.bot.slack.blocks import (
    Block,
    Button,
    Message,
    build_footnote,
    build_list,
    build_message,
    build_section,
)
from radshift.bot.slack.forms import (
    Form,
    build_date_input,
    build_date_range_inputs,
    build_select_input,
)
from radshift.bot.slack.messages.absences import DAY_PART_LABELS
from radshift.bot.slack.messages.base import Renderers
from radshift.model.department.formatting import format_count
from radshift.model.messages.absences import ResumeDuties
from radshift.model.messages.leave import (
    DecideLeave,
    EndLeave,
    EndLeavePrompt,
    LeaveEnded,
    LeaveGranted,
    LeaveHasRoom,
    LeavePrompt,
    LeaveReminder,
    LeaveToDecide,
    OpenEndLeaveForm,
    RequestLeave,
    RequestRecorded,
    ShowLeave,
    StaffRequestView,
    WaitlistLeave,
    WithdrawRequest,
)
from radshift.templates.formatting.phrases import format_duty_on_day

MAX_REMINDER_REQUESTS = 10  # in one reminder
HALF_DAY_LABELS = {half: DAY_PART_LABELS[half] for half in ("morning", "afternoon")}


def build_pending_leave_row(request: StaffRequestView) -> Block:
    """Return one row of a list of undecided leave, with a button that opens the request."""
    button = Button("Show it", ShowLeave(request=request.id))
    return build_section(f"{request.name} asks for {request.text}", button=button)


def build_withdraw_button(request: StaffRequestView) -> Button:
    return Button("Withdraw", WithdrawRequest(request=request.id))


def _render_leave_form(_: LeavePrompt) -> Form:
    hint = build_footnote(
        "A chief decides. If you are ill, use /sick instead: that needs no approval."
    )
    half = build_select_input(
        "half", "Half day", HALF_DAY_LABELS, optional=True, hint="Empty means whole days."
    )
    return Form("Ask for leave", RequestLeave, "Ask", [*build_date_range_inputs(None), half, hint])


def _render_request_recorded(recorded: RequestRecorded) -> Message:
    request = recorded.request
    if request.kind == "leave":
        text = f"I have asked the chiefs for your {request.text}."
        return build_message(
            " ".join([text, *recorded.allowance_notes]), build_withdraw_button(request)
        )
    return build_message(
        f"Noted: {request.text}. The plan will meet it if it can.", build_withdraw_button(request)
    )


def _render_leave_to_decide(leave: LeaveToDecide) -> Message:
    request, corrects_past = leave.request, leave.past_correction is not None
    grant = DecideLeave(
        request=request.id,
        grant=True,
        corrects_past=corrects_past,
        warnings_checksum=leave.warnings_checksum,
    )
    buttons = [
        Button("Grant and correct pay" if corrects_past else "Grant", grant, "primary"),
        Button("Decline", DecideLeave(request=request.id, grant=False)),
    ]
    if leave.warnings_checksum and not request.is_waitlisted:
        buttons.append(Button("Add to waiting list", WaitlistLeave(request=request.id)))
    verb = "is on the waiting list for" if request.is_waitlisted else "asks for"
    return build_message(
        build_section(title=f"{request.name} {verb} {request.text}"),
        build_list("", dict.fromkeys(leave.effects), max_length=2500),
        leave.past_correction,
        *buttons,
    )


def _render_has_room(notice: LeaveHasRoom) -> Message:
    return build_message(
        f"There is now room for your {notice.request.text}, so I have asked the chiefs again. "
        "Withdraw it if you no longer want it.",
        build_withdraw_button(notice.request),
    )


def _render_granted(granted: LeaveGranted) -> Message:
    command = OpenEndLeaveForm(request=granted.request.id)
    return build_message(granted.text, Button("Revoke or shorten", command))


def _render_end_form(prompt: EndLeavePrompt) -> Form:
    choices = {leave.id: f"{leave.name}: {leave.text}" for leave in prompt.choices}
    hint = "Empty revokes all the days that are not yet taken."
    inputs = [
        build_select_input("request", "Leave", choices, prompt.selected_id),
        build_date_input("last", "New last day", optional=True, hint=hint),
    ]
    return Form("Revoke or shorten leave", EndLeave, "Save", inputs)


def _render_ended(ended: LeaveEnded) -> Message:
    if not ended.restorable_assignments:
        return build_message(ended.text)
    duties = (format_duty_on_day(day, duty) for day, duty, _ in ended.restorable_assignments)
    command = ResumeDuties(person=ended.person_id, request=ended.withdrawn.id)
    return build_message(
        ended.text,
        build_list("These duties were taken off, and can be had again", duties),
        Button("Take the duties back", command, "primary"),
    )


def _render_leave_reminder(reminder: LeaveReminder) -> Message:
    title = f"Still undecided: {format_count(len(reminder.requests), 'request')} for leave"
    return build_message(
        build_section(title=title),
        *map(build_pending_leave_row, reminder.requests[:MAX_REMINDER_REQUESTS]),
    )


RENDERERS: Renderers = {
    LeavePrompt: _render_leave_form,
    RequestRecorded: _render_request_recorded,
    LeaveToDecide: _render_leave_to_decide,
    LeaveHasRoom: _render_has_room,
    LeaveGranted: _render_granted,
    EndLeavePrompt: _render_end_form,
    LeaveEnded: _render_ended,
    LeaveReminder: _render_leave_reminder,
}
