"""The Slack form for booking outside help."""

from radshift.bot.slack.forms import Form, build_date_input, build_select_input
from radshift.bot.slack.messages.base import Renderers
from radshift.model.messages.base import encode_duty_day
from radshift.model.messages.locums import BookLocum, LocumPrompt
from radshift.templates.formatting.phrases import format_duty_on_day


def _render_locum_form(prompt: LocumPrompt) -> Form:
    positions = {
        encode_duty_day(gap.day, gap.duty): format_duty_on_day(gap.day, gap.duty)
        for gap in prompt.gaps
    }
    hint = "Books each day until then on which this duty is open. Leave it empty for one day."
    inputs = [
        build_select_input("gap", "Open position", positions, prompt.selected_gap),
        build_select_input("person", "Locum", prompt.locums, next(iter(prompt.locums))),
        build_date_input("last", "Last day", optional=True, hint=hint),
    ]
    return Form("Book a locum", BookLocum, "Book", inputs)


RENDERERS: Renderers = {LocumPrompt: _render_locum_form}
