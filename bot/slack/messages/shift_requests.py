"""Slack messages for shift requests and preferences."""

from radshift.bot.slack.blocks import (
    Button,
    Menu,
    Message,
    build_list,
    build_message,
    build_section,
)
from radshift.bot.slack.forms import Form, build_date_range_inputs, build_select_input
from radshift.bot.slack.messages.base import Renderers
from radshift.bot.slack.messages.repairs import MAX_MENU_CHOICES, MAX_ROWS_WITH_BUTTONS
from radshift.model.department.calendar import format_day
from radshift.model.messages.base import hash_name
from radshift.model.messages.shift_requests import (
    AskWhyRequestUnmet,
    PreferencesPrompt,
    PreferencesSaved,
    SetPreferences,
    ShiftRequestPrompt,
    ShiftRequestsUnmet,
    SubmitShiftRequest,
)


def _render_shift_request_form(prompt: ShiftRequestPrompt) -> Form:
    duties = {hash_name(duty): duty for duty in prompt.duties}
    inputs = [
        build_select_input(
            "kind", "I would like", {"avoid": "not to work", "want": "to work"}, "avoid"
        ),
        build_select_input("duty", "Duty", duties, optional=True, hint="Empty means any work."),
        *build_date_range_inputs(None),
    ]
    return Form("Make a wish", SubmitShiftRequest, "Wish", inputs)


def _render_preferences_form(prompt: PreferencesPrompt) -> Form:
    inputs = []
    for key, options, current in prompt.fields:
        labels = {hash_name(option): option for option in options}
        inputs.append(
            build_select_input(
                hash_name(key), key, labels, current and hash_name(current), optional=True
            )
        )
    return Form("My preferences", SetPreferences, "Save", inputs)


def _render_preferences_saved(saved: PreferencesSaved) -> Message:
    lines = (f"{key}: {value}" for key, value in saved.values.items())
    return build_message(
        "Your preferences are saved, and count from the next plan.", build_list("", lines)
    )


def _render_unmet_shift_requests(unmet: ShiftRequestsUnmet) -> Message:
    shift_requests = unmet.shift_requests
    remaining = shift_requests[MAX_ROWS_WITH_BUTTONS:]
    days = list(dict.fromkeys(shift_request.day for shift_request in remaining))[:MAX_MENU_CHOICES]
    return build_message(
        build_section(title="The new schedule does not meet every wish of yours"),
        *(
            build_section(
                shift_request.text,
                button=Button("Why not?", AskWhyRequestUnmet(day=shift_request.day)),
            )
            for shift_request in shift_requests[:MAX_ROWS_WITH_BUTTONS]
        ),
        build_list("", (shift_request.text for shift_request in remaining)),
        Menu("Why not on…", [(format_day(day), AskWhyRequestUnmet(day=day)) for day in days])
        if days
        else None,
    )


RENDERERS: Renderers = {
    ShiftRequestPrompt: _render_shift_request_form,
    PreferencesPrompt: _render_preferences_form,
    PreferencesSaved: _render_preferences_saved,
    ShiftRequestsUnmet: _render_unmet_shift_requests,
}
