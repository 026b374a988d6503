"""Slack messages for scanner closures."""

from radshift.bot.slack.blocks import Button, Message, build_message
from radshift.bot.slack.forms import (
    Form,
    build_date_range_inputs,
    build_select_input,
    build_time_input,
)
from radshift.bot.slack.messages.base import Renderers
from radshift.model.messages.base import hash_name
from radshift.model.messages.scanners import (
    ClosurePrompt,
    RecordedClosure,
    ReportClosure,
    WithdrawClosure,
)


def _render_closure_form(prompt: ClosurePrompt) -> Form:
    inputs = [
        build_select_input(
            "scanner", "Scanner", {hash_name(name): name for name in prompt.scanners}
        ),
        *build_date_range_inputs(prompt.today),
        build_time_input("since", "From", "Empty means from when it opens."),
        build_time_input("until", "Until", "Empty means until it closes."),
    ]
    return Form("Scanner down", ReportClosure, "Report", inputs)


def _render_closure_recorded(closure: RecordedClosure) -> Message:
    withdraw_button = Button("Take it back", WithdrawClosure(closure=closure.id))
    return build_message(f"Recorded: {closure.text}.", withdraw_button)


RENDERERS: Renderers = {
    ClosurePrompt: _render_closure_form,
    RecordedClosure: _render_closure_recorded,
}
