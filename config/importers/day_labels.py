"""Parses the texts that label days: dates, ranges, day numbers, weekdays and titles."""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from radshift.config.io.calendar_words import match_weekdays, parse_month
from radshift.config.io.dates import VALID_YEARS, DateParts, parse_date_parts
from radshift.config.io.sheet import ExactText
from radshift.config.io.words import fold_text

WEEK_PATTERN = r"(?:week|wk|woche|kw|semaine|semana|settimana|vecka|uge|uke)"
_WEEK_PREFIX = re.compile(
    rf"(?:{WEEK_PATTERN}(?: \d\d?[:,]| of| beginning| starting| commencing| du| del| vom)?|w/c):? "
)
_DASH = re.compile(r" - | ?[–—] ?| (?:to|through|thru|bis|au|al|t/m) ")
_MONTH_THEN_DAYS = re.compile(r"([^\W\d]+\.?) (\d\d?) ?[-–] ?(\d\d?)((?:,? \d{4})?)")
_DAYS_THEN_MONTH = re.compile(r"(\d\d?)\.? ?[-–] ?(\d\d?)(\.? [^\W\d].*|\.\d\d?\.\d*)")
_NUMBER = re.compile(r"(?:([^\W\d]+)[.,]?\s*)?(\d\d?)(?:st|nd|rd|th|\.)?(?:\s*([^\W\d]+)\.?)?")
_DATE_IN_TITLE = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{2,4}|\d\d?(?:st|nd|rd|th|\.)? [^\W\d]{3,},? \d{4}"
    r"|[^\W\d]{3,}\.? \d\d?(?:st|nd|rd|th)?\b(?:(?: ?[-–] ?\d\d?)?,? \d{4})?"
    r"|\d\d?\.? [^\W\d]{3,}|\d\d?/\d\d?"
)


class LabelPrecision(IntEnum):
    """How precisely a label identifies its day."""

    WEEKDAY = 1
    NUMBER = 2
    DATE = 3


class DayLabel(NamedTuple):
    """A possibly incomplete day, or range of days, parsed from a cell."""

    precision: LabelPrecision
    first: DateParts | None = None
    last: DateParts | None = None
    number: int = 0
    weekdays: frozenset[int] = frozenset()
    trailing_text: str = ""  # what a wall calendar has in the same cell

    @property
    def has_year(self) -> bool:
        return bool(self.first and self.first.year)


def _parse_date(text: str) -> DateParts | None:
    """Parse `text` as a date. Without a year it must be a possible day: "7-15", not "19-23"."""
    parsed = parse_date_parts(text)
    if not parsed or parsed.year in VALID_YEARS:
        return parsed
    leap = parsed._replace(year=2000)
    return (
        parsed
        if not parsed.year and (leap.to_date("day-first") or leap.to_date("month-first"))
        else None
    )


def _split_range(text: str) -> list[str]:
    if match := _MONTH_THEN_DAYS.fullmatch(text):
        return [f"{match[1]} {day}{match[4]}" for day in (match[2], match[3])]
    if match := _DAYS_THEN_MONTH.fullmatch(text):
        return [f"{day}{match[3]}" for day in (match[1], match[2])]
    return ends if len(ends := _DASH.split(text)) == 2 else text.split("-")


@lru_cache(maxsize=50_000, typed=True)
def parse_day_label(text: str) -> DayLabel | None:
    """Parse `text` as a date, range, day number or weekday, or return None."""
    if not text or (isinstance(text, ExactText) and re.fullmatch(r"\d\d?\.\d+", text)):
        return None
    if len(text) <= 60 and (label := _parse_whole_label(fold_text(text).replace("\n", " "))):
        return label
    head, _, rest = text.partition("\n")
    if rest and (label := parse_day_label(head)) and label.precision > LabelPrecision.WEEKDAY:
        return label._replace(trailing_text="\n".join(filter(None, (label.trailing_text, rest))))
    if match := re.fullmatch(r"([1-9]|[12]\d|3[01])[.:]? (?:- )?([^\W\d].*)", text):
        return DayLabel(LabelPrecision.NUMBER, number=int(match[1]), trailing_text=match[2])
    return None


def _parse_whole_label(text: str) -> DayLabel | None:
    if weekdays := match_weekdays(text):
        return DayLabel(LabelPrecision.WEEKDAY, weekdays=weekdays)
    if not re.search(r"\d", text):
        return None
    if prefix := _WEEK_PREFIX.match(text):
        text = text[prefix.end() :]
    if len(ends := _split_range(text)) == 2 and all(parsed := [_parse_date(end) for end in ends]):
        return DayLabel(LabelPrecision.DATE, parsed[0], parsed[1])
    if parts := _parse_date(text):
        label_weekdays = frozenset(() if parts.weekday is None else (parts.weekday,))
        return DayLabel(LabelPrecision.DATE, parts, weekdays=label_weekdays)
    if not prefix and (match := _NUMBER.fullmatch(text)) and 0 < int(match[2]) <= 31:
        word = match[1] or match[3] or ""
        if not word or (match_weekdays(word) and (len(word) > 1 or " " in text)):
            return DayLabel(
                LabelPrecision.NUMBER, number=int(match[2]), weekdays=match_weekdays(word)
            )
    return None


def is_day_sequence(labels: Sequence[DayLabel]) -> bool:
    """Return whether at least 75% of `labels` follow their predecessor as days or weeks do."""
    steps = [
        _is_successor(previous, current)
        for previous, current in pairwise(labels)
        if previous != current
    ]
    return bool(steps) and sum(steps) >= 0.75 * len(steps)


def _is_successor(previous: DayLabel, current: DayLabel) -> bool:
    if previous.first and current.first:
        for order in "month-first", "day-first":
            a, b = (
                parts._replace(year=2000).to_date(order)
                for parts in (previous.first, current.first)
            )
            if a and b and 0 < (b - a).days % 366 <= 31:
                return True
        return False
    if previous.precision is LabelPrecision.NUMBER:
        return current.number - previous.number in (1, 3) or (
            previous.number > 25 and current.number < 4
        )
    return any((day + 1) % 7 in current.weekdays for day in previous.weekdays)


class Title(NamedTuple):
    """The date information in a title, sheet name or file name."""

    text: str
    months: tuple[int, ...]
    years: tuple[int, ...]
    day: DateParts | None


@lru_cache(maxsize=1000)
def parse_title(text: str) -> Title:
    """Find the months, the years and the first date in a text such as "Call, March 2027"."""
    normalized = fold_text(text[:300]).replace("_", " ")
    starts = (match.start() for match in re.finditer(r"\b\w", normalized))
    date_texts = (
        match[0] for offset in starts if (match := _DATE_IN_TITLE.match(normalized, offset))
    )
    day = next(
        (
            label.first
            for date_text in date_texts
            if (label := parse_day_label(date_text)) and label.first
        ),
        None,
    )
    years = [int(year) for year in re.findall(r"(?<!\d)(?:199|20[0-6])\d(?!\d)", normalized)]
    months = [month for word in re.findall(r"[^\W\d]+", normalized) if (month := parse_month(word))]
    if day and day.year and not years:
        years = [day.year]
    if not months and day and not day.is_order_ambiguous:
        months = [day.month]
    elif not months and not day and years:
        numeric = re.search(r"\d{4}[-./ ](0\d|1[0-2])\b|\b(0?[1-9]|1[0-2])[-./]\d{4}", normalized)
        months = [int(numeric[1] or numeric[2])] if numeric else []
    if not months and (short_year := re.search(r"\b(20\d\d)[-/–](\d\d)\b(?!-)", normalized)):
        years += [int(short_year[1]) + 1] * (int(short_year[2]) == int(short_year[1]) % 100 + 1)
    if (
        not years
        and (short_year := re.fullmatch(r"[^\W\d]+[ '-]+([2-4]\d)", normalized))
        and months
    ):
        years, day = [2000 + int(short_year[1])], None  # a sheet named "Mar 27"
    return Title(text, tuple(filter(None, months)), tuple(years), day)


def parse_month_label(text: str) -> int:
    """Return the month, 1 to 12, of `text` such as "March 2027" or a first of the month, or 0."""
    title = parse_title(text)
    is_named = parse_month(text) or (title.years and len(title.months) == 1)
    return title.months[0] if is_named and (not title.day or title.day.day == 1) else 0
