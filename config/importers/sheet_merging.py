"""Combines the entries of a workbook's sheets, which may add up or be versions of each other."""

import re
from collections import defaultdict
from datetime import date
from itertools import combinations

from radshift.config.importers.entries import ImportContext, ScheduleEntry
from radshift.config.importers.mapping import build_sheet_patch
from radshift.config.importers.questions import Option, Question

DayPairs = dict[date, set[tuple[str, str]]]  # the (duty, people) texts of each day


def merge_sheets(
    file: str, entries_by_title: dict[str, list[ScheduleEntry]], context: ImportContext
) -> list[ScheduleEntry]:
    """Return the entries of all sheets. Add a question if two differ on the same day and duty."""
    if len(entries_by_title) == 1:
        return next(iter(entries_by_title.values()))
    pairs = {title: _index_pairs(entries) for title, entries in entries_by_title.items()}
    are_pages = all(re.fullmatch(r"(?i)page ?\d+", title) for title in pairs)
    if not (context.mapping.add_sheets or are_pages):
        for first, second in combinations(pairs, 2):
            if day := _find_conflict(pairs[first], pairs[second]):
                context.questions.append(_build_question(file, first, second, day, pairs))
                break
    merged: list[ScheduleEntry] = []
    earlier: set[tuple[date, str, str]] = set()
    for entries in entries_by_title.values():
        keys = [(entry.day, entry.duties.text, entry.people.text) for entry in entries]
        merged += (entry for entry, key in zip(entries, keys, strict=True) if key not in earlier)
        earlier.update(keys)
    return merged


def _index_pairs(entries: list[ScheduleEntry]) -> DayPairs:
    pairs: DayPairs = defaultdict(set)
    for entry in entries:
        if entry.duties.text and entry.people.text:
            pairs[entry.day].add((entry.duties.text, entry.people.text))
    return pairs


def _find_conflict(first: DayPairs, second: DayPairs) -> date | None:
    """Return the first day on which two sheets that share a duty differ, or None."""
    days = sorted(first.keys() & second.keys())
    duties, other_duties = ({d for day in days for d, _ in pairs[day]} for pairs in (first, second))
    if duties.isdisjoint(other_duties):
        return None
    return next((day for day in days if first[day] != second[day]), None)


def _build_question(
    file: str, first: str, second: str, day: date, pairs: dict[str, DayPairs]
) -> Question:
    people, other_people = (
        {name for day_pairs in pairs[title].values() for _, name in day_pairs}
        for title in (first, second)
    )
    versions = [
        Option(f'Read "{kept}" and ignore "{dropped}"', build_sheet_patch(dropped, ignore=True))
        for kept, dropped in ((second, first), (first, second))
    ]
    prefixes = {title: {"duty_prefix": title} for title in pairs}
    units = [
        Option(
            "Read all sheets, each with its own duties, named after the sheet",
            {"add_sheets": True, "sheets": prefixes},
        ),
        Option("Read all sheets as parts of one schedule", {"add_sheets": True}),
    ]
    return Question(
        file,
        f'the sheets "{first}" and "{second}" both hold a schedule for the same days, and differ '
        f"on {day}. Which should be read?",
        (*units, *versions) if people.isdisjoint(other_people) else (*versions, *units),
    )
