"""Takes remarks such as "(am)", "for Lee" and "?" out of the cells that name people and duties."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import date

from radshift.config.errors import quote_text
from radshift.config.importers.entries import ImportContext, ScheduleEntry, SourceCell
from radshift.config.io.markers import is_gap, is_outside_help
from radshift.config.io.names import build_name_key
from radshift.config.io.words import split_items, split_words

_BRACKET = re.compile(r" ?[(\[]([^()\[\]]*)[)\]]")
_SUBSTITUTION = (
    r"(?:for|covering(?: for)?|instead of|in place of|swap(?:ped)?(?: with)?|fur|für|pour)"
)
_WHEN = r"(?:am|pm|a\.m\.|p\.m\.|(?:until|till|til|from|after|before) [\dn][\w:. ]*)"
_REMARK = re.compile(
    rf"(?i){_SUBSTITUTION} .+|{_WHEN}|[\d:apm ]+[-–][\d:apm ]+|\?+"
    r"|tbc|maybe|tentative|half day|remote"
)
_TRAILING = re.compile(
    rf"(?<=\w) (?:(?i:{_SUBSTITUTION}) [^;\n/&]+|(?:am|pm)\b|(?i:until|till) \d\S*)"
)
_UNCERTAINTY_MARK = re.compile(r" ?(?:\(\?+\)|[?*]+)(?=$|[\s;/,&])")
_DITTO = re.compile(r"(?i)[\"“”„″〃↓→]+|''|-?\"-|ditto|dito")
_MIN_BANNER_CELLS = 3  # duties, from which one text over them all is a banner
_UNDECIDED = re.compile(r"\w (?:or|->|→|=>) \w")


def strip_remarks(entries: list[ScheduleEntry], context: ImportContext) -> Iterator[ScheduleEntry]:
    """Yield `entries` without remarks, and add a note to `context` for each changed text."""
    people = {entry.people.text for entry in entries}
    plain_name_keys = {
        build_name_key(name) for text in people for name in split_items(text) if "(" not in name
    }
    tasks = {entry.duties.text for entry in entries}

    def is_name(text: str) -> bool:
        return context.is_person(text) or build_name_key(text) in plain_name_keys

    banners = _find_banners(entries)

    def strip_people(text: str) -> str:
        if context.is_person(text) or context.mapping.find_people(text) is not None:
            return text
        if text in banners:
            return ""
        if _UNDECIDED.search(text):
            raise ValueError(f"{quote_text(text)} leaves open who works: keep one name")
        stripped = [
            line if context.is_person(line) else _strip_name_remarks(line, is_name)
            for line in split_items(text)
        ]
        return text if stripped == split_items(text) else "; ".join(filter(None, stripped))

    def strip_duties(text: str) -> str:
        if context.is_duty(text):
            return text
        stripped = re.sub(rf"(?i) ?\({_SUBSTITUTION} [^()]*\)", "", _UNCERTAINTY_MARK.sub("", text))
        if context.is_duty(shorter := _BRACKET.sub(_drop_remark, stripped)):
            return shorter
        return (
            stripped
            if stripped in tasks or context.is_duty(stripped) or "?" in text or "(" in text
            else text
        )

    shorten_people, shorten_duties = (
        _build_cell_shortener(strip_people, context),
        _build_cell_shortener(strip_duties, context),
    )
    for entry in entries:
        people_cell, duties_cell = shorten_people(entry.people), shorten_duties(entry.duties)
        is_unchanged = people_cell is entry.people and duties_cell is entry.duties
        yield entry if is_unchanged else entry._replace(people=people_cell, duties=duties_cell)


def _find_banners(entries: list[ScheduleEntry]) -> set[str]:
    """Return the texts that fill all cells of a day and name no person.

    Such a text contains "weekend" or "holiday", or occurs on one day only, like "Christmas".
    """
    texts, cells = defaultdict(set), Counter[date]()
    for entry in entries:
        if not entry.is_list_item:
            texts[entry.day].add(entry.people.text)
            cells[entry.day] += 1
    uniform_days = {
        day
        for day, day_texts in texts.items()
        if len(day_texts) == 1 and cells[day] >= _MIN_BANNER_CELLS
    }
    times = Counter(text for day in uniform_days for text in texts[day])
    regular_texts = {text for day in texts.keys() - uniform_days for text in texts[day]}
    return {
        text
        for text in (times.keys() - regular_texts if regular_texts else ())
        if times[text] == 1 or not {"weekend", "holiday"}.isdisjoint(split_words(text))
        if not (is_gap(text) or is_outside_help(text))
    }


def _build_cell_shortener(
    shorten: Callable[[str], str], context: ImportContext
) -> Callable[[SourceCell], SourceCell]:
    """Return a function that applies `shorten` to a cell, and reports each distinct text once."""
    shortened_texts: dict[str, str] = {}

    def shorten_cell(cell: SourceCell) -> SourceCell:
        if cell.text not in shortened_texts:
            try:
                if _DITTO.fullmatch(cell.text):
                    raise ValueError("this is a ditto mark: write out what each stands for")
                shortened_texts[cell.text] = stripped = (
                    shorten(cell.text) if len(cell.text) < 1000 else cell.text
                )
                if stripped != cell.text:
                    result = quote_text(stripped) if stripped else "empty"
                    context.issues.add_note(
                        cell.location, f"{quote_text(cell.text)} is read as {result}"
                    )
            except ValueError as error:
                shortened_texts[cell.text] = ""
                context.issues.add_error(cell.location, str(error))
        return (
            cell
            if shortened_texts[cell.text] == cell.text
            else cell._replace(text=shortened_texts[cell.text])
        )

    return shorten_cell


def _drop_remark(bracket: re.Match[str]) -> str:
    return "" if _REMARK.fullmatch(bracket[1]) else bracket[0]


def _strip_name_remarks(line: str, is_name: Callable[[str], bool]) -> str:
    """Return "Ann; Bo" for the `line` "Ann (am) Bo (pm)". Brackets that identify a person stay."""

    def replace_bracket(bracket: re.Match[str]) -> str:
        before = re.split(r"[)\]/&]", line[: bracket.start()])[-1].strip()
        words = split_words(before)
        repeats = all(
            any(w.startswith(prefix) for w in words) for prefix in split_words(bracket[1])
        )
        is_remark = _REMARK.fullmatch(bracket[1]) or (is_name(before) and not repeats)
        return ";" if is_remark else bracket[0]

    stripped = _TRAILING.sub(";", _BRACKET.sub(replace_bracket, _UNCERTAINTY_MARK.sub("", line)))
    return (
        line
        if stripped == line
        else "; ".join(filter(None, (p.strip(" ,/&+") for p in split_items(stripped))))
    )
