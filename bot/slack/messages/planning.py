"""Slack messages for planning a period and editing a schedule."""

from radshift.bot.slack.blocks import Button, Message, build_footnote, build_message, build_section
from radshift.bot.slack.forms import Form, build_date_input, build_select_input
from radshift.bot.slack.messages.base import Renderers
from radshift.model.department.calendar import format_day, format_day_range
from radshift.model.department.formatting import format_count
from radshift.model.messages.base import hash_name
from radshift.model.messages.home import ShowPending
from radshift.model.messages.leave import OpenLeaveForm, WithdrawRequest
from radshift.model.messages.planning import (
    AcceptBestPlan,
    EditPrompt,
    EditSchedule,
    LeaveBeforePlanning,
    PinRecorded,
    PlanningAnnouncement,
    PlanProgress,
    PlanPrompt,
    RequestPlan,
)
from radshift.model.messages.shift_requests import OpenShiftRequestForm
from radshift.templates.formatting import phrases

PLAN_COUNT_LABELS = {1: "One, the best", **{n: f"{n} clearly different ones" for n in (2, 3, 4)}}
EDIT_ACTION_LABELS = {
    "assign": "Assign, and move nobody else",
    "unassign": "Unassign",
    "pin": "Pin, and re-solve around it",
}


def _render_plan_form(prompt: PlanPrompt) -> Form:
    periods = {start: format_day_range(start, end) for start, end in prompt.unplanned}
    periods |= {start: f"{format_day_range(start, end)}, again" for start, end in prompt.published}
    first = prompt.unplanned[0][0] if prompt.unplanned else None
    inputs = [
        build_select_input("day", "Period", dict(sorted(periods.items())), first),
        build_select_input("count", "Plans", PLAN_COUNT_LABELS, 1),
    ]
    if layers := {
        hash_name(n): f"{n}, {format_day_range(*days)}" for n, days in prompt.layers.items()
    }:
        inputs.insert(1, build_select_input("layer", "Or a layer instead", layers, optional=True))
    return Form("Plan", RequestPlan, "Plan", inputs)


def _render_plan_progress(progress: PlanProgress) -> Message:
    title, best = f"Planning {format_day_range(progress.start, progress.end)}", progress.best
    if best is None:
        return build_message(build_section("No schedule yet.", title=title))
    cost = f", cost {best.objective:,.0f}" if progress.show_cost else ""
    positions = format_count(best.uncovered_count, "place")
    text = f"Best so far, after {best.seconds:.0f} s: {positions} uncovered{cost}."
    use_button = Button("Use this one", AcceptBestPlan(start=progress.start), "primary")
    return build_message(build_section(text, title=title), use_button)


def _render_planning_announcement(plan: PlanningAnnouncement) -> Message:
    when = f"{format_day(plan.due_at.date())} at {plan.due_at:%H:%M}"
    layer = f"{plan.layer} for " if plan.layer else ""
    return build_message(
        f"I plan {layer}{format_day_range(plan.start, plan.end)} on {when}. "
        "Please get your leave and wishes in before then.",
        Button("Ask for leave", OpenLeaveForm()),
        Button("Make a wish", OpenShiftRequestForm()),
    )


def _render_leave_before_planning(leave: LeaveBeforePlanning) -> Message:
    count = format_count(leave.request_count, "request")
    text = f"Decide on {count} for leave before I plan {format_day_range(leave.start, leave.end)}."
    return build_message(text, Button("Show them", ShowPending()))


def _render_edit_form(prompt: EditPrompt) -> Form:
    inputs = [
        build_select_input("action", "What", EDIT_ACTION_LABELS, "assign"),
        build_select_input("person", "Who", prompt.people),
        build_select_input("duty", "Duty", {hash_name(name): name for name in prompt.duties}),
        build_date_input("day", "Day", prompt.today),
        build_select_input(
            "instead_of", "In place of", prompt.people, optional=True, hint="When assigning."
        ),
        build_footnote("You will see what it breaks before anything is published."),
    ]
    return Form("Edit the schedule", EditSchedule, "Preview", inputs)


def _render_pin_recorded(recorded: PinRecorded) -> Message:
    withdraw = Button("Withdraw", WithdrawRequest(request=recorded.request_id))
    return build_message(
        f"{phrases.format_pin(recorded.pin)}. The plan will keep to that.", withdraw
    )


RENDERERS: Renderers = {
    PlanPrompt: _render_plan_form,
    PlanProgress: _render_plan_progress,
    PlanningAnnouncement: _render_planning_announcement,
    LeaveBeforePlanning: _render_leave_before_planning,
    EditPrompt: _render_edit_form,
    PinRecorded: _render_pin_recorded,
}
