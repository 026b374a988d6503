"""Parses the lines of a calendar, which name a duty and a person, or only one of them."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from datetime import date
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from radshift.config.errors import quote_text
from radshift.config.importers.entries import (
    Hours,
    ImportContext,
    LayoutCandidate,
    ScheduleEntry,
    SourceCell,
)
from radshift.config.importers.evidence import score_as_people
from radshift.config.importers.questions import OpenQuestionsError, Question
from radshift.config.importers.sheet_annotations import is_timestamp
from radshift.config.io.calendar_words import parse_month
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import is_summary
from radshift.config.io.words import build_key_set, normalize_key, split_items


class DatedCell(NamedTuple):
    """A calendar's cell or event, on one of its days."""

    day: date
    cell: SourceCell
    hours: Hours | None = None


Cells = Callable[[], Iterable[DatedCell]]

_SEPARATORS = (r"(?<!\d):|:(?!\d)", r" [-–—=|@] ", r" ?[(\[](?=[^()]*[)\]]$)", r"(?<!\d)[-–](?!\d)")
_TITLE_STOP_WORDS = build_key_set(
    "schedule,calendar,rota,roster,shifts,feed,export,for,my,qgenda,amion,sheet,page,basic,ical"
)
_MIN_NAME_SCORE = 0.3


def find_calendar_subject(sheet: Sheet, header_index: int) -> SourceCell:
    """Return the person or duty that a calendar is for, from its title, sheet or file name."""
    rows = (set(cells) - {""} for cells in sheet.rows[:header_index])
    single_cell_texts = (min(texts) for texts in rows if len(texts) == 1)
    above = [text for text in single_cell_texts if not (is_summary(text) or is_timestamp(text))]
    titles = (*above, sheet.title, PurePath(sheet.file).stem)
    return SourceCell(next(filter(None, map(extract_subject, titles)), ""), sheet)


def extract_subject(title: str) -> str:
    """Return "Ann Lee" for "Ann Lee's schedule, March 2027"."""
    words = re.split(r"[\s_]+|(?<=[a-z])-(?=[a-z])", re.sub(r"['’]s\b", "", title))
    dated = any(re.search(r"\d", word) for word in words)
    subject_words = (
        word
        for word in words
        if re.fullmatch(r"[^\W\d][^\d]*", word)
        and normalize_key(word.strip(",")) not in _TITLE_STOP_WORDS
        if not (parse_month(word) and (dated or len(words) == 1))
    )
    return " ".join(subject_words).strip(",: ")


def _split_line(line: str, separator: str, last: bool = False) -> tuple[str, str] | None:
    """Split `line` at the first `separator`, or the final one if `last`. None if there is none."""
    matches = list(re.finditer(separator, line))
    if not matches:
        return None
    match = matches[-1 if last else 0]
    right = line[match.end() :].strip()
    return line[: match.start()].strip(), right[:-1] if match[0].strip() in ("(", "[") else right


def detect_layouts(
    description: str,
    texts: Collection[str],
    cells: Cells,
    subject: SourceCell,
    context: ImportContext,
) -> list[LayoutCandidate]:
    """Return the candidate layouts of a calendar whose cells hold `texts`."""
    lines = list(dict.fromkeys(line for text in texts for line in split_items(text, "\n")))
    mapping = context.mapping.get_sheet_mapping(subject.sheet.title)
    subject = subject._replace(text=mapping.subject or subject.text)
    is_chosen = mapping.subject or context.settings.layout in ("one-person", "one-duty")
    is_single = bool(is_chosen) and not any(
        map(context.is_person, (part for line in lines for part in split_items(line, ":(-–")))
    )
    for separator in () if is_single else _SEPARATORS:
        divided = [pair for line in lines if (pair := _split_line(line, separator))]
        if len(divided) > len(lines) / 2 and not all(map(context.is_duty, lines)):
            left, right = (dict.fromkeys(filter(None, side)) for side in zip(*divided, strict=True))
            has_names = (
                max(score_as_people(side, context) for side in (left, right)) > _MIN_NAME_SCORE
            )
            # "Night - ER" in one person's calendar is a duty, and no duty and name.
            is_personal = score_as_people([subject.text], context) > _MIN_NAME_SCORE
            # In "East wing (EW)" one side is a code for the other, since neither varies alone.
            is_code = len(left) == len(right) == len(divided) > 1 and all(
                code.isupper() and code[0] == name[:1] for name, code in divided
            )
            if is_code and subject.text and not context.settings.layout:
                is_single = True
                break
            if (
                has_names
                or not is_personal
                or context.settings.layout in ("duty-then-name", "name-then-duty")
            ):
                read = partial(_read_paired_entries, cells, separator, context)
                return [
                    LayoutCandidate(
                        "duty-then-name", description, partial(read, right, True), right, left
                    ),
                    LayoutCandidate(
                        "name-then-duty", description, partial(read, left, False), left, right
                    ),
                ]
    scores = [score_as_people([line], context) for line in lines[:300]]
    is_mixed = (
        min(sum(n > _MIN_NAME_SCORE for n in scores), sum(n <= -1 for n in scores))
        > len(scores) / 4
    )
    if not lines or (is_mixed and not is_single) or not (subject.text or is_single):
        return []
    if not subject.text:
        raise build_subject_error(subject.sheet, "has no title. Which person or duty is it for?")
    read_alone = partial(_read_single_subject_entries, cells, subject, context)
    return [
        LayoutCandidate(
            "one-person",
            f"{description} for one person",
            partial(read_alone, True),
            [subject.text],
            lines,
        ),
        LayoutCandidate(
            "one-duty",
            f"{description} for one duty",
            partial(read_alone, False),
            lines,
            [subject.text],
        ),
    ]


def build_subject_error(
    sheet: Sheet, question: str, example: str = "Ann Lee"
) -> OpenQuestionsError:
    """Return the error that asks `question`, whose answer is the `subject` of `sheet`."""
    path = ("sheets", sheet.title, "subject") if sheet.title else ("subject",)
    section = f' under [sheets."{sheet.title}"]' if sheet.title else ""
    text = f'{question} (In the mapping: subject = "{example}"{section}.)'
    return OpenQuestionsError([Question(sheet.name, text, input_key=(path,))])


def _read_paired_entries(
    cells: Cells, separator: str, context: ImportContext, people: Collection[str], duty_first: bool
) -> Iterator[ScheduleEntry]:
    """Yield an entry per line of `cells`. If `duty_first`, a lone name takes the duty above."""
    above: dict[date, SourceCell] = {}
    for day, cell, hours in cells():
        for line in split_items(cell.text, "\n"):
            if pair := _split_line(line, separator, last=duty_first):
                duty, name = (cell._replace(text=text) for text in pair[:: 1 if duty_first else -1])
                above[day] = duty
                yield ScheduleEntry(day, duty, name, is_list_item=True, hours=hours)
            elif duty_first and day in above and (line in people or context.is_person(line)):
                yield ScheduleEntry(
                    day, above[day], cell._replace(text=line), is_list_item=True, hours=hours
                )
            elif line.isdecimal():
                context.issues.add_error(
                    cell.location, f"{line} looks like a day, out of turn: mend it"
                )
            else:
                text = f"{quote_text(line)} is passed over, as it is not a duty with a name"
                context.issues.add_note(cell.location, text)


def _read_single_subject_entries(
    cells: Cells, subject: SourceCell, context: ImportContext, is_person: bool
) -> Iterator[ScheduleEntry]:
    """Yield the entries of a calendar for one `subject`: a person if `is_person`, else a duty."""
    predicate = "is for" if is_person else "is of the duty"
    text = (
        f"the calendar {predicate} {quote_text(subject.text)}, "
        "going by its title or the file's name"
    )
    if not context.mapping.get_sheet_mapping(subject.sheet.title).subject:
        context.issues.add_note(subject.location, text)
    for day, cell, hours in cells():
        duties, people = (cell, subject) if is_person else (subject, cell)
        if cell.text:
            yield ScheduleEntry(day, duties, people, is_list_item=True, hours=hours)
