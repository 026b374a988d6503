"""Renders a notice as a Slack message or form, with the renderers that each feature lists."""

from radshift.bot.slack.blocks import (
    Block,
    Button,
    Message,
    build_header,
    build_message,
    build_section,
)
from radshift.bot.slack.forms import Form
from radshift.bot.slack.messages import (
    absences,
    access,
    drafts,
    leave,
    leave_rounds,
    locums,
    open_shifts,
    planning,
    proposals,
    repairs,
    rota,
    scanners,
    setup,
    shift_requests,
    swaps,
)
from radshift.bot.slack.messages.base import Renderers
from radshift.model.messages.base import Notice, PrerenderedMessage
from radshift.model.messages.departments import CombinedAnswer, DepartmentAnswer, DepartmentChoice

MAX_COMBINED_ANSWERS = 2  # departments whose answers to a query fit into one message


def render_notice(notice: Notice) -> Message | Form:
    """Return `notice` as Slack shows it. Raises `KeyError` if its type is not in `RENDERERS`."""
    return build_message(notice) if isinstance(notice, str) else RENDERERS[type(notice)](notice)


def render_message(notice: Notice) -> Message:
    """Render `notice` where no form can be opened, as in a channel or on the Home tab."""
    message = render_notice(notice)
    assert isinstance(message, Message), f"{type(notice).__name__} is a form"
    return message


def _render_prerendered(message: PrerenderedMessage) -> Message:
    return Message(tuple(message.blocks))


def _render_department_answer(answer: DepartmentAnswer) -> Message | Form:
    return render_notice(answer.notice).bind_to_department(answer.key)


def _render_combined_answer(combined: CombinedAnswer) -> Message:
    # A confirmation of something recorded is never left out.
    max_count = None if combined.command.writes else MAX_COMBINED_ANSWERS
    blocks: list[Block] = []
    for answer in combined.answers[:max_count]:
        blocks += [build_header(answer.name), *render_message(answer).blocks]
    return build_message(*blocks).bind_to_department("")


def _render_department_choice(choice: DepartmentChoice) -> Message:
    blocks = [build_section("For which department?")]
    for key, name in choice.names.items():
        blocks += build_message(Button(name, choice.command)).bind_to_department(key).blocks
    return build_message(*blocks).bind_to_department("")


RENDERERS: Renderers = {
    PrerenderedMessage: _render_prerendered,
    DepartmentAnswer: _render_department_answer,
    CombinedAnswer: _render_combined_answer,
    DepartmentChoice: _render_department_choice,
    **absences.RENDERERS,
    **access.RENDERERS,
    **drafts.RENDERERS,
    **leave.RENDERERS,
    **leave_rounds.RENDERERS,
    **locums.RENDERERS,
    **open_shifts.RENDERERS,
    **planning.RENDERERS,
    **proposals.RENDERERS,
    **repairs.RENDERERS,
    **rota.RENDERERS,
    **scanners.RENDERERS,
    **setup.RENDERERS,
    **shift_requests.RENDERERS,
    **swaps.RENDERERS,
}
