"""Slack messages for repairs and the moves that they cause."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from radshift.bot.slack.blocks import (
    Block,
    Button,
    Menu,
    Message,
    MessagePart,
    build_footnote,
    build_list,
    build_message,
    build_section,
    build_slack_footnote,
)
from radshift.bot.slack.messages.base import Renderers
from radshift.config.io.reply_redaction import REDACTION_MARK
from radshift.model.department.calendar import format_day, format_day_range
from radshift.model.department.formatting import format_dates, format_list
from radshift.model.messages.absences import OpenAbsenceForm
from radshift.model.messages.planning import OpenEditForm
from radshift.model.messages.proposals import AskWhyMoved
from radshift.model.messages.repairs import (
    AcceptDeclinedMove,
    ChatIgnored,
    ConfirmMove,
    DeclineMove,
    DutyHoursChange,
    HoursChanged,
    MoveDeclined,
    MovesUnconfirmed,
    MoveUnconfirmed,
    PersonMoved,
    ReplyForwarded,
    ScheduleDisrupted,
    SubstituteReplied,
)
from radshift.model.messages.rota import ShowPerson
from radshift.model.score import Violation
from radshift.templates.formatting import phrases


def _render_schedule_disrupted(disrupted: ScheduleDisrupted) -> Message:
    gaps = (
        phrases.format_open_position(gap.day, gap.label, gap.position_count)
        for gap in disrupted.gaps
    )
    return build_message(
        build_section(disrupted.cause, title="The published schedule no longer holds"),
        build_list("This breaks", _format_violations(disrupted.violations)),
        build_list("Uncovered", gaps, max_length=400),
        "If moves within the rules can mend it, a repair of just that follows.",
        Button("Edit by hand", OpenEditForm()),
    )


def _render_hours_changed(hours: HoursChanged) -> Message:
    zone = f"The department's time zone is now {hours.new_zone}, not {hours.old_zone}."
    return build_message(
        build_section(
            zone if hours.new_zone != hours.old_zone else "", title="Your hours have changed"
        ),
        build_list("", map(_format_hours_change, hours.changes), max_length=2500),
        Button("Show my week", ShowPerson()),
    )


def _format_violations(violations: Sequence[Violation]) -> Iterator[str]:
    """Yield one line per rule and people first, so that a truncated list still names all."""
    first_violations = {
        (violation.rule, violation.people): violation for violation in reversed(violations)
    }
    ordered = sorted(
        violations,
        key=lambda violation: first_violations[violation.rule, violation.people] is not violation,
    )
    yield from dict.fromkeys(f"{violation.rule}: {violation.text}" for violation in ordered)


def _format_hours_change(change: DutyHoursChange) -> str:
    old, new = (
        f"{start:%H:%M} to {end:%H:%M}" if start and end else "all day"
        for start, end in (change.old_hours, change.new_hours)
    )
    hours = f"is now {new}, not {old}" if new != old else f"is {new} in that zone"
    return f"{change.duty} {hours}. You have it on {format_dates(change.days)}."


def _render_chat_ignored(_: ChatIgnored) -> Message:
    return build_message(
        "I don't read messages, so nothing was recorded. If you are out, type /sick or press the "
        "button. Everything else is on my Home tab.",
        Button("I am out", OpenAbsenceForm(), "primary"),
    )


MAX_ROWS_WITH_BUTTONS = 10
MAX_MENU_CHOICES = 100
PRIVACY_NOTE = "Words that could be about someone's health are never kept or passed on."


def _render_person_moved(moved: PersonMoved) -> Message:
    changes, move_id = moved.changes.values(), moved.unconfirmed_move_id
    lines = [f"{format_day(c.day)}: {phrases.format_duty_change(c)}" for c in changes]
    new_days = sorted({change.day for change in changes if {*change.after} - {*change.before}})
    activation_text = "You are called in from backup." if moved.is_activated else ""
    rows = []
    for line, index in zip(lines[:MAX_ROWS_WITH_BUTTONS], moved.changes, strict=False):
        button = Button("Why me?", AskWhyMoved(proposal=moved.proposal_id, move=index))
        rows.append(build_section(line, button=button if moved.is_explainable else None))
    return build_message(
        build_section(activation_text, title="Your schedule has changed"),
        build_list("", map(phrases.format_absence, moved.absences), max_length=300),
        *rows,
        build_list("", lines[MAX_ROWS_WITH_BUTTONS:], max_length=2500),
        build_list("Hand-over", phrases.format_handovers(moved.handovers), max_length=500),
        *(_build_response_controls(move_id, new_days) if move_id else ()),
    )


def _build_response_controls(move_id: int, new_days: Sequence[date]) -> Iterator[MessagePart]:
    """Yield the controls that answer a move. One without `new_days` can't be declined."""
    yield Button("Got it", ConfirmMove(move=move_id), "primary")
    if new_days:
        yield Button("I can't", DeclineMove(move=move_id))
    if len(new_days) > 1:
        days = new_days[:MAX_MENU_CHOICES]
        yield Menu("Not on…", [(format_day(d), DeclineMove(move=move_id, day=d)) for d in days])
    yield build_slack_footnote(
        "A reply here reaches the chiefs. You need give no reason: I pass on only words about "
        "coming, travel and time, and keep nothing else."
    )


def _render_move_declined(result: MoveDeclined) -> Message:
    return build_message(
        result.text, Button("I can after all", AcceptDeclinedMove(move=result.move_id))
    )


def _render_substitute_replied(reply: SubstituteReplied) -> Message:
    move = reply.move
    about = f"{move.name} has replied about the change to {format_day_range(move.first, move.last)}"
    is_unredacted = reply.text and REDACTION_MARK not in reply.text
    return build_message(
        f'{about}: "{reply.text}"' if reply.text else f"{about}. Please get in touch.",
        phrases.format_phone_numbers({move.name: move.phone}) if move.phone else None,
        build_footnote(
            ("" if is_unredacted else f"{PRIVACY_NOTE} ")
            + "A reply changes nothing in the schedule."
        ),
    )


def _render_reply_forwarded(reply: ReplyForwarded) -> Message:
    recipients = format_list(reply.recipient_names) or "the channel"
    is_unredacted = reply.text and REDACTION_MARK not in reply.text
    quotation = f'I have told {recipients}: "{reply.text}"'
    return build_message(
        quotation
        if reply.text
        else f"I have told {recipients} that you replied, but not what you wrote.",
        "Nothing has changed yet. Press a button to answer, or type /sick if you are out.",
        Button("Got it", ConfirmMove(move=reply.move_id), "primary"),
        Button("I can't", DeclineMove(move=reply.move_id)),
        None if is_unredacted else build_footnote(PRIVACY_NOTE),
    )


def _render_move_reminder(move: MoveUnconfirmed) -> Message:
    return build_message(
        f"Have you seen the change to your {format_day_range(move.first, move.last)}?",
        Button("Got it", ConfirmMove(move=move.id), "primary"),
        Button("I can't", DeclineMove(move=move.id)),
        Button("Show my week", ShowPerson()),
    )


def _render_unconfirmed_moves(result: MovesUnconfirmed) -> Message:
    return build_message(build_unconfirmed_list(result.moves, max_length=2000))


def build_unconfirmed_list(moves: Iterable[MoveUnconfirmed], max_length: int = 900) -> Block | None:
    """Lists who has not confirmed a move, with the number on which to call them."""
    lines = (
        f"{move.name} ({format_day_range(move.first, move.last)})"
        + (move.phone and f", {move.phone}")
        for move in moves
    )
    return build_list("Moved, and not confirmed yet", lines, max_length=max_length)


RENDERERS: Renderers = {
    ScheduleDisrupted: _render_schedule_disrupted,
    HoursChanged: _render_hours_changed,
    ChatIgnored: _render_chat_ignored,
    PersonMoved: _render_person_moved,
    MoveDeclined: _render_move_declined,
    SubstituteReplied: _render_substitute_replied,
    ReplyForwarded: _render_reply_forwarded,
    MoveUnconfirmed: _render_move_reminder,
    MovesUnconfirmed: _render_unconfirmed_moves,
}
