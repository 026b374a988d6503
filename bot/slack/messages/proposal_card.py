"""The card of an open proposal. A repair's keeps to a word limit; the rest is one click away."""

import re
from collections.abc import Iterator
from enum import IntEnum
from itertools import groupby

from radshift.bot.slack.blocks import (
    Button,
    Menu,
    Message,
    MessagePart,
    build_footnote,
    build_list,
    build_message,
    build_optional_link,
    build_section,
    truncate_text,
)
from radshift.model.department.calendar import DAY
from radshift.model.department.formatting import format_count, format_list
from radshift.model.messages.base import encode_duty_day
from radshift.model.messages.locums import OpenLocumForm
from radshift.model.messages.proposals import (
    ApproveCoverChoice,
    ApproveProposal,
    AskWhyMoved,
    ChooseAlternative,
    CoverChoices,
    ExcludeMove,
    OpenProposal,
    ProposalDetails,
    ProposalMoves,
    RejectProposal,
    RequestAnotherOption,
    RestartProposal,
    ShowCoverChoices,
    ShowDetails,
    ShowMoves,
)
from radshift.model.messages.repairs import FillGaps
from radshift.model.messages.summary import GapSummary, ProposalKind, ProposalSummary
from radshift.templates.formatting import phrases
from radshift.templates.formatting.proposals import (
    format_brief_move,
    format_choice,
    format_gaps_by_duty,
)

MAX_MOVES_PER_CARD = 6  # with buttons; the rest are listed
MAX_MOVES_PER_BRIEF_CARD = 4
MAX_MOVES_PER_PAGE = 12
MAX_CHOICE_ROWS = 36  # a message holds 50 blocks
LONG_MOVE_LENGTH = 75  # characters, which take three lines on a phone
MAX_ONE_DAY_WORDS, MAX_WORDS = 45, 120


class Detail(IntEnum):
    """How much a card shows. Broken rules, cautions and gaps are shown at every level."""

    MINIMAL = 0  # the choices are only behind "Choose who covers"
    ONE_CHOICE = 1
    BRIEF = 2  # gaps are grouped by duty, moves are shortened, and alternatives are buttons
    NO_LINK = 3  # without the link and older gaps
    NO_NOTES = 4  # without soft rules and the verdict
    FULL = 5


def render_proposal_card(proposal: OpenProposal) -> Message:
    """Return the most detailed card within the word limit. Only a repair has such a limit."""
    summary = proposal.summary.with_short_names()
    max_words = MAX_ONE_DAY_WORDS if summary.is_one_day else MAX_WORDS
    for detail in reversed(Detail):
        card = _build_card(proposal, summary, detail)
        if summary.kind != ProposalKind.REPAIR or count_words(card) <= max_words:
            break
    return card


def render_details(details: ProposalDetails) -> Message:
    return _build_card(details.proposal, details.proposal.summary.with_short_names(), Detail.FULL)


def render_moves_page(page: ProposalMoves) -> Message:
    proposal_id, summary, first = page.id, page.summary.with_short_names(), page.first
    return build_message(
        build_section(title=summary.title),
        *_build_move_rows(proposal_id, summary, first, MAX_MOVES_PER_PAGE),
        _build_exclude_move_menu(proposal_id, summary, first, MAX_MOVES_PER_PAGE),
    )


def render_cover_choices(result: CoverChoices) -> Message:
    """List each position's choices, best first, each with its consequence and a button."""
    choices = list(enumerate(result.summary.with_short_names().choices))[:MAX_CHOICE_ROWS]
    parts: list[MessagePart] = []
    for (day, duty), rows in groupby(choices, key=lambda row: (row[1].day, row[1].duty)):
        parts.append(build_section(title=f"Who covers {phrases.format_duty_on_day(day, duty)}"))
        parts += (
            build_section(format_choice(choice), button=_build_choice_button(result.id, index))
            for index, choice in rows
        )
    return build_message(*parts or ["There is no other choice within the rules."])


def count_words(message: Message) -> int:
    """Return the number of words in the text of `message`, without its controls."""
    texts = (
        element["text"]
        for block in message.blocks
        if block["type"] in ("section", "context")
        for element in block.get("elements") or [block["text"]]
    )
    return sum(bool(re.search(r"\w", word)) for text in texts for word in text.split())


def format_absences(summary: ProposalSummary) -> Iterator[str]:
    for absence in summary.out:
        vacated_duties = {
            duty: None
            for day, duty, name in summary.lost
            if name == absence.name and absence.first - DAY <= day <= absence.last
        }
        yield phrases.format_absence(absence) + (
            f" ({format_list(vacated_duties)})" if vacated_duties else ""
        )


def build_drops_line(summary: ProposalSummary) -> MessagePart:
    """Return "Drops: Admin day" for the positions that the closure order gives up, if any."""
    text = format_gaps_by_duty(summary.dropped_gaps, has_dates=not summary.is_one_day)
    return f"Drops: {text}" if text else None


def _build_card(proposal: OpenProposal, summary: ProposalSummary, detail: Detail) -> Message:
    proposal_id, is_brief = proposal.id, detail <= Detail.BRIEF
    notes = (
        build_list("Soft rules not kept", summary.soft, max_length=700),
        build_list("Weak points", summary.weak_points, max_length=600),
        None if summary.timed_out else build_footnote(summary.verdict),
    )
    link = build_optional_link("See the whole schedule", proposal.url)
    background = {Detail.FULL: (*notes, link), Detail.NO_NOTES: (link,)}.get(detail, ())
    is_urgent = summary.kind == ProposalKind.REPAIR  # so Approve must be on a phone's first screen
    move_texts = [phrases.format_move(change) for change in summary.changes[:MAX_MOVES_PER_CARD]]
    is_crowded = is_brief or (
        is_urgent
        and len(move_texts) > 1
        and sum(map(len, move_texts)) > LONG_MOVE_LENGTH * len(move_texts)
    )
    explain_choices = [
        (move, AskWhyMoved(proposal=proposal_id, move=n)) for n, move in enumerate(move_texts)
    ]
    is_solved = summary.status is not None
    return build_message(
        build_section(summary.reason, title=summary.title),
        _build_absence_list(summary, detail),
        build_section(summary.warning) if summary.warning else None,
        build_list("This breaks", summary.broken, max_length=600),
        *(
            [_build_brief_moves(summary)]
            if is_brief
            else _build_move_rows(
                proposal_id, summary, 0, MAX_MOVES_PER_CARD, has_explain_buttons=not is_crowded
            )
        ),
        build_list(
            "Hand-over, if approved at once",
            phrases.format_handovers(summary.handovers),
            max_length=500,
        ),
        build_list("Booked scanner time", summary.slots),
        build_list("Take note", summary.cautions, max_length=400),
        build_drops_line(summary),
        *_build_gap_lists(summary, detail),
        None if summary.gaps or summary.unfilled or summary.slots else summary.cover,
        build_list("Rules that give way", summary.bent, max_length=400),
        *(() if is_urgent else background),
        Button(
            "Approve anyway" if summary.needs_override else "Approve",
            ApproveProposal(proposal=proposal_id),
            "danger" if summary.needs_override else "primary",
        ),
        Button("Reject", RejectProposal(proposal=proposal_id)),
        *_build_choice_rows(proposal_id, summary, detail),
        *_build_search_buttons(proposal_id, summary),
        _build_locum_button(proposal.summary),
        Menu("Why them?", explain_choices) if is_crowded and is_solved and move_texts else None,
        _build_exclude_move_menu(proposal_id, summary, 0, MAX_MOVES_PER_CARD),
        None
        if detail == Detail.FULL
        else Button(_format_details_label(summary), ShowDetails(proposal=proposal_id)),
        phrases.format_phone_numbers(
            {
                name: number
                for name, number in proposal.phones.items()
                if detail >= Detail.BRIEF or any(c.name == name for c in summary.changes)
            }
        ),
        *(background if is_urgent else ()),
        *_build_alternative_rows(proposal_id, summary, detail),
        _build_older_gaps_note(summary, detail),
    )


def _format_details_label(summary: ProposalSummary) -> str:
    soft_count = format_count(len(summary.soft), "soft rule")
    return f"Details ({soft_count} not kept)" if summary.soft else "Details"


def _build_search_buttons(proposal_id: int, summary: ProposalSummary) -> Iterator[Button]:
    if summary.status is not None:
        yield Button("Another option", RequestAnotherOption(proposal=proposal_id))
    if summary.can_choose_cover:
        yield Button("Choose who covers", ShowCoverChoices(proposal=proposal_id))
    if summary.option and summary.kind == ProposalKind.REPAIR:
        yield Button("Start over", RestartProposal(proposal=proposal_id))


def _build_locum_button(summary: ProposalSummary) -> Button | None:
    """Return a button for the first open position. `summary` must have the duties' full names."""
    gaps = (*summary.uncovered_gaps, *summary.dropped_gaps)
    if not (gaps and summary.can_book_locum):
        return None
    return Button("Book a locum", OpenLocumForm(gap=encode_duty_day(gaps[0].day, gaps[0].duty)))


def _build_absence_list(summary: ProposalSummary, detail: Detail) -> MessagePart:
    """List who is out. A brief card omits their duties, which its other lines show."""
    is_brief = detail <= Detail.BRIEF
    lines = map(phrases.format_absence, summary.out) if is_brief else format_absences(summary)
    return build_list("", lines, max_length=600)


def _build_brief_moves(summary: ProposalSummary) -> MessagePart:
    lines = [
        format_brief_move(change, has_date=not summary.is_one_day)
        for change in summary.changes[:MAX_MOVES_PER_BRIEF_CARD]
    ]
    if (remaining_count := len(summary.changes) - len(lines)) > 0:
        lines.append(f"…and {remaining_count} more")
    return "\n".join(lines) or "Nobody is moved."


def _build_gap_lists(summary: ProposalSummary, detail: Detail) -> Iterator[MessagePart]:
    sections = (
        ("Uncovered", summary.uncovered_gaps, _format_gap_with_candidates, 900),
        ("Backup left open", summary.backup_gaps, phrases.format_gap, 300),
        ("Older gaps that could not be filled", summary.unfilled, _format_gap_with_candidates, 400),
    )
    for title, gaps, format_gap, max_length in sections:
        lines = list(map(format_gap, gaps))
        if gaps and detail <= (Detail.BRIEF if len(gaps) > 1 else Detail.MINIMAL):
            lines = [format_gaps_by_duty(gaps, has_dates=not summary.is_one_day)]
            if len(gaps) == 1 and gaps[0].double_up_refusal:
                lines[0] += f" ({gaps[0].double_up_refusal})"
        yield build_list(title, lines, max_length=max_length)
    if detail == Detail.FULL:
        refused = (gap for gap in summary.dropped_gaps if gap.double_up_refusal)
        yield build_footnote("\n".join(map(_format_gap_with_candidates, refused)))


def _format_gap_with_candidates(gap: GapSummary) -> str:
    if names := format_list(gap.could_double, conjunction="or"):
        return f"{phrases.format_gap(gap)}: {names} could double up"
    return phrases.format_gap(gap) + (
        f" ({gap.double_up_refusal})" if gap.double_up_refusal else ""
    )


def _build_choice_button(proposal_id: int, index: int) -> Button:
    return Button("Publish this", ApproveCoverChoice(proposal=proposal_id, choice=index))


def _build_choice_rows(
    proposal_id: int, summary: ProposalSummary, detail: Detail
) -> Iterator[MessagePart]:
    """Yield the best other outcomes, as many as `detail` has room for."""
    row_count = {Detail.MINIMAL: 0, Detail.ONE_CHOICE: 1}.get(detail)
    for index, choice in summary.other_outcomes[:row_count]:
        text = format_choice(choice, has_soft_rules=detail == Detail.FULL)
        yield build_section(f"Or: {text}", button=_build_choice_button(proposal_id, index))


def _build_older_gaps_note(summary: ProposalSummary, detail: Detail) -> MessagePart:
    """Mention the older gaps that the proposal leaves alone, with a button to fill them."""
    if not (text := summary.older.text) or detail < Detail.NO_NOTES:
        return None
    if summary.older.next_day is None:
        return build_footnote(text)
    fill = FillGaps(day=summary.older.next_day, last=summary.end)
    return build_section(text, button=Button("Fill them too", fill))


def _build_alternative_rows(
    proposal_id: int, summary: ProposalSummary, detail: Detail
) -> Iterator[MessagePart]:
    """Yield the repair alternatives. Choosing one publishes nothing, so a button suffices."""
    is_brief = detail <= Detail.BRIEF
    if is_brief and summary.dropped_gaps and not summary.uncovered_gaps:
        return
    if summary.ways_out:
        yield build_section(title="Ways out")
    for index, alternative in enumerate(summary.ways_out):
        button = Button(alternative.label, ChooseAlternative(proposal=proposal_id, way=index))
        text = truncate_text(alternative.text, 300)
        yield button if is_brief else build_section(text, button=button)


def _build_move_rows(
    proposal_id: int,
    summary: ProposalSummary,
    first: int,
    max_count: int,
    *,
    has_explain_buttons: bool = True,
) -> Iterator[MessagePart]:
    """Yield up to `max_count` moves from index `first`, and a button that shows the rest."""
    if not summary.changes:
        yield None if summary.kind == ProposalKind.PLAN else "Nobody is moved."
        return
    yield build_section(title=format_count(len(summary.changes), "move"))
    for index, change in list(enumerate(summary.changes))[first : first + max_count]:
        explain_button = Button("Why them?", AskWhyMoved(proposal=proposal_id, move=index))
        yield build_section(
            phrases.format_move(change),
            button=explain_button if has_explain_buttons and summary.status else None,
        )
    if remaining := summary.changes[first + max_count :]:
        yield (
            build_list("", map(phrases.format_move, remaining), max_length=2000)
            if first == 0
            else None
        )
        more_button = Button("Show more", ShowMoves(proposal=proposal_id, first=first + max_count))
        yield build_section(f"Go through the other {len(remaining)}", button=more_button)


def _build_exclude_move_menu(
    proposal_id: int, summary: ProposalSummary, first: int, max_count: int
) -> Menu | None:
    choices = [
        (phrases.format_move(change), ExcludeMove(proposal=proposal_id, move=index))
        for index, change in list(enumerate(summary.changes))[first : first + max_count]
    ]
    return Menu("Rule out a move", choices) if choices and summary.status else None
