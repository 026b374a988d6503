"""Reads and writes staff cells with dated entries, such as "1; 0.8 from 2027-02-01"."""

import re
from datetime import date
from typing import NamedTuple

from radshift.config.errors import quote_text
from radshift.config.io.dates import VALID_YEARS, parse_date_parts
from radshift.config.io.words import Vocabulary, split_items
from radshift.model.department.calendar import DAY

_DATE = r"\d{4}-\d\d?-\d\d?"
_UNTIL = "until|to|through|thru|till|expires"
_SUFFIX = re.compile(
    rf"""[\s(]* (?:
        (?:\bfrom\s+(?P<first>{_DATE}))? \s* (?:\b(?:{_UNTIL})\s+(?P<last>{_DATE}))?
        | (?:\b(?P<range_first>{_DATE}))? \s*\.\.\s* (?P<range_last>{_DATE})?
    ) \)?$""",
    re.IGNORECASE | re.VERBOSE,
)
# Matches a keyword before a non-ISO date, but not before a time of day in a skill's name.
_KEYWORD = re.compile(r"\b(?:from|until|expires)\s+(?=([^:]+)$)", re.IGNORECASE)
_MAX_SUFFIX_LENGTH = 50  # bounds the regular expression search in an oversized cell


class DatedEntry(NamedTuple):
    """One entry of a cell: a text that holds from `first_day` to `last_day`, both included."""

    text: str
    first_day: date = date.min
    last_day: date = date.max

    @property
    def is_dated(self) -> bool:
        return (self.first_day, self.last_day) != (date.min, date.max)

    def __str__(self) -> str:
        start = f" from {self.first_day}" * (self.first_day != date.min)
        return self.text + start + f" until {self.last_day}" * (self.last_day != date.max)


def parse_entries(cell: str, labels: Vocabulary | None = None) -> list[DatedEntry]:
    """Return the entries of `cell`. Raise ValueError for a date that is invalid or not ISO.

    `labels` are given for a list of skills or groups, where a comma separates unknown words too.
    """
    entries: list[DatedEntry] = []
    for item in split_items(cell):
        entry = DatedEntry(item) if labels and labels.find_word(item) else _parse_entry(item)
        is_whole = labels is None or labels.find_word(entry.text)
        entries += [entry] if is_whole else map(_parse_entry, split_items(item, ",|"))
    return entries


def _parse_entry(item: str) -> DatedEntry:
    match = _SUFFIX.search(item, max(len(item) - _MAX_SUFFIX_LENGTH, 0))
    assert match  # the pattern matches the empty suffix
    first, last = match["first"] or match["range_first"], match["last"] or match["range_last"]
    text = item[: match.start()] if first or last else item
    for keyword in _KEYWORD.finditer(text[-_MAX_SUFFIX_LENGTH:]):
        if parse_date_parts(keyword[1].rstrip(")")):
            raise ValueError(
                f'{quote_text(item)} has a date that cannot be read: write "from 2027-02-01" or '
                '"until 2027-06-30" after the value, and separate entries with ";"'
            )
    entry = DatedEntry(
        text, _parse_date(first) if first else date.min, _parse_date(last) if last else date.max
    )
    if entry.last_day < entry.first_day:
        raise ValueError(f"{quote_text(item)} ends before it starts: swap the two dates")
    return entry


def _parse_date(text: str) -> date:
    parts = parse_date_parts(text)
    if not (day := parts and parts.to_date("month-first")):
        raise ValueError(
            f"{quote_text(text)} is no date from {VALID_YEARS[0]} to {VALID_YEARS[-1]}"
        )
    return day


def list_boundaries(entries: list[DatedEntry]) -> set[date]:
    """Return the days on which one of `entries` starts to hold, or no longer holds."""
    first_days = {entry.first_day for entry in entries} - {date.min}
    return first_days | {entry.last_day + DAY for entry in entries if entry.last_day != date.max}


def resolve_cell(entries: list[DatedEntry], day: date, *, is_list: bool) -> str:
    """Return the undated text of a cell on `day`.

    A list has all entries that hold. Otherwise the one that started last wins, and of those that
    started together, the one that ends first.
    """
    active = [entry for entry in entries if entry.first_day <= day <= entry.last_day]
    if is_list or not active:
        return "; ".join(entry.text for entry in active)
    return max(reversed(active), key=lambda e: (e.first_day, -e.last_day.toordinal())).text


def build_dated_cell(
    old_cell: str, new_cell: str, first_day: date, labels: Vocabulary | None
) -> str:
    """Return a cell that equals `old_cell` before `first_day` and `new_cell` from then on.

    `labels` are as for `parse_entries`.
    """
    old, new = parse_entries(old_cell, labels), parse_entries(new_cell, labels)
    removed, added = [e for e in old if e not in new], [e for e in new if e not in old]
    # A single value needs no end where a new one supersedes it.
    is_superseded = labels is None and bool(added)
    entries = [
        entry._replace(last_day=min(entry.last_day, first_day - DAY))
        if entry in removed and not (is_superseded and entry.first_day < first_day)
        else entry
        for entry in old
    ]
    entries += [entry._replace(first_day=max(entry.first_day, first_day)) for entry in added]
    return "; ".join(str(entry) for entry in entries if entry.first_day <= entry.last_day)
