"""Turns a sheet's day labels into dates, with the help of its titles and the file's name."""

import re
from calendar import monthrange
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise
from pathlib import PurePath
from statistics import median_low
from typing import NamedTuple

from radshift.config.errors import InvalidInputError, quote_text
from radshift.config.importers.day_labels import (
    WEEK_PATTERN,
    DayLabel,
    LabelPrecision,
    Title,
    parse_day_label,
    parse_title,
)
from radshift.config.importers.entries import ImportContext, SourceCell
from radshift.config.importers.sheet_annotations import is_timestamp
from radshift.config.importers.years import PartialDate, resolve_years
from radshift.config.io import limits
from radshift.config.io.calendar_words import parse_month
from radshift.config.io.dates import DATE_ORDERS, DateParts, DateReader, build_date_order_error
from radshift.config.io.settings import DateOrder
from radshift.config.io.table import is_summary
from radshift.config.io.words import split_words
from radshift.model.department.calendar import list_days

EMPTY_DATE_MESSAGE = "the date is empty: fill it in, or delete the row"


class UndatedSheetError(InvalidInputError):
    """Raised for a sheet that has only weekdays or day numbers, and nothing to date them by."""


class DayCell(NamedTuple):
    """A cell that should label a day, with the weekdays and the titles that go with it."""

    cell: SourceCell
    weekdays: frozenset[int] = frozenset()  # what a row or column of weekdays beside it allows
    titles: tuple[Title, ...] = ()  # those since the cell before, the nearest first

    @property
    def label(self) -> DayLabel | None:
        return parse_day_label(self.cell.text)


def find_titles(rows: Sequence[list[str]]) -> tuple[Title, ...]:
    """Return the titles in `rows` that name a month, year or day, from the last row upwards."""
    lines = (dict.fromkeys(filter(None, cells)) for cells in reversed(rows))
    texts = (_extract_title(list(line)) for line in lines if line)
    return tuple(filter(_has_date_information, map(parse_title, texts)))


def _extract_title(cells: list[str]) -> str:
    """Return the title text in `cells`. "April Swift" or "mar." among headers is not a title."""
    if is_summary(cells[0]) or is_timestamp(" ".join(cells)):
        return ""
    if len(cells) <= 2 or all(map(parse_month, cells[1:])):
        return " ".join(cells)
    return " ".join(
        t for n, t in enumerate(cells) if parse_title(t).years or (not n and parse_month(t))
    )


def _has_date_information(title: Title) -> bool:
    return bool(title.months or title.years or title.day)


def read_days(
    cells: Sequence[DayCell], context: ImportContext, is_ordered: bool = True
) -> list[list[date]]:
    """Return the days that each of `cells` denotes. An invalid cell gets [] and an error.

    Unless `is_ordered`, the dates may be in any order, but must lie within one year.
    """
    if not cells:
        return []
    labels = [day_cell.label for day_cell in cells]
    if all(_is_complete_date(label) for label in labels if label):
        return list(_read_complete_dates(cells, context))
    sheet = cells[0].cell.sheet
    titles = (*cells[0].titles, *filter(_has_date_information, [parse_title(sheet.title)]))
    cells = [cells[0]._replace(titles=titles), *cells[1:]]
    precision = max(label.precision for label in labels if label)
    usable = {}
    for n, (day_cell, label) in enumerate(zip(cells, labels, strict=True)):
        if (
            label and label.precision is precision
        ):  # a weekday in the label goes before one beside it
            usable[n] = day_cell._replace(weekdays=label.weekdays or day_cell.weekdays)
        else:
            context.issues.add_error(day_cell.cell.location, _format_date_error(day_cell.cell))
    if precision is LabelPrecision.WEEKDAY:
        day_lists = list(_resolve_weekdays(list(usable.values()), context))
    elif precision is LabelPrecision.NUMBER:
        partial = list(_resolve_day_numbers(list(usable.values()), context))
        day_lists = [
            [day] if day else [] for day in resolve_years(partial, titles, context, is_ordered)
        ]
    else:
        day_lists = list(_resolve_dates(list(usable.values()), titles, context, is_ordered))
    by_position = dict(zip(usable, day_lists, strict=True))
    return [by_position.get(n, []) for n in range(len(cells))]


def expand_sparse_dates(
    day_lists: list[list[date]], heading: str, location: str, context: ImportContext
) -> list[list[date]]:
    """Expand single dates in `day_lists` that are a week or more apart into periods.

    `heading` determines the length, such as seven days for "Week of". A note at `location` reports
    it.
    """
    firsts = sorted({days[0] for days in day_lists if len(days) == 1})
    gaps = [(b - a).days for a, b in pairwise(firsts)]
    if not gaps or min(gaps) < 7:
        return day_lists
    words, length_description = " ".join(split_words(heading)), "one day"
    lengths = dict.fromkeys(firsts, 1)
    if len(gaps) > 1 and all(day.day == 1 for day in firsts):
        lengths, length_description = (
            {day: monthrange(day.year, day.month)[1] for day in firsts},
            "its month",
        )
    elif "weekend" in words:
        lengths, length_description = (
            {day: 7 - day.weekday() for day in firsts},
            "the days up to Sunday",
        )
    elif re.search(rf"\b({WEEK_PATTERN}|w c)\b", words):
        lengths, length_description = dict.fromkeys(firsts, 7), "seven days"
    elif "block" in words.split() and max(gaps) < limits.MAX_RANGE_DAYS:
        lengths = dict(zip(firsts, [*gaps, median_low(gaps)], strict=True))
        length_description = "the days up to the next"
    context.issues.add_note(
        location,
        f"the dates are a week or more apart, and each is read as {length_description}: "
        "for another length, write ranges such as 3/1/2027 - 3/5/2027",
    )
    return [
        list_days(d[0], d[0] + timedelta(lengths[d[0]] - 1)) if len(d) == 1 else d
        for d in day_lists
    ]


def _is_complete_date(label: DayLabel) -> bool:
    return label.has_year and not label.last and not label.trailing_text


def _format_date_error(cell: SourceCell) -> str:
    return (
        f"{quote_text(cell.text)} is no date: write it as 2027-01-31"
        if cell.text
        else EMPTY_DATE_MESSAGE
    )


def _read_complete_dates(cells: Sequence[DayCell], context: ImportContext) -> Iterator[list[date]]:
    positions = ((day_cell.cell.row or 0, day_cell.cell.column or 0) for day_cell in cells)
    reader = DateReader(cells[0].cell.sheet, positions, context.settings.dates, is_daily=True)
    for day_cell in cells:
        try:
            yield [reader.parse_date(day_cell.cell.text.replace("\n", " "))]
        except ValueError as error:
            context.issues.add_error(day_cell.cell.location, str(error))
            yield []


def _infer_date_order(
    parsed_cells: Sequence[tuple[SourceCell, DateParts]], context: ImportContext
) -> DateOrder:
    """Return the day/month order that makes more of `parsed_cells` valid dates.

    On a tie, return the only order that puts two dates within a week, or raise `InvalidInputError`.
    """
    ambiguous = {
        p._replace(year=p.year or 2000): cell for cell, p in parsed_cells if p.is_order_ambiguous
    }
    if context.settings.dates or not ambiguous:
        return context.settings.dates or DATE_ORDERS[0]
    days = {
        order: sorted(filter(None, (p.to_date(order) for p in ambiguous))) for order in DATE_ORDERS
    }
    first, second = days.values()
    if len(first) != len(second) or all(p.month == p.day for p in ambiguous):
        return max(DATE_ORDERS, key=lambda order: len(days[order]))
    gaps = {
        o: min((b - a for a, b in pairwise(days[o])), default=timedelta.max) for o in DATE_ORDERS
    }
    close = [order for order, gap in gaps.items() if gap.days <= 7]
    if len(close) == 1:
        return close[0]
    parts, cell = next(pair for pair in ambiguous.items() if pair[0].month != pair[0].day)
    raise build_date_order_error(cell.location, cell.text, parts)


def _resolve_dates(
    cells: Sequence[DayCell], titles: Sequence[Title], context: ImportContext, is_ordered: bool
) -> Iterator[list[date]]:
    """Yield the days of each date or range in `cells`. A missing year comes from `titles`."""
    labelled = [
        (day_cell, label, label.first)
        for day_cell in cells
        if (label := day_cell.label) and label.first
    ]
    ends = [
        (day_cell.cell, p) for day_cell, label, first in labelled for p in (first, label.last) if p
    ]
    order = _infer_date_order(ends, context)
    partial = []
    for day_cell, label, first in labelled:
        start, year = first.get_month_and_day(order), first.year
        if not year and label.last and label.last.year:
            year = label.last.year - (label.last.get_month_and_day(order) < start)
        partial.append(PartialDate(day_cell.cell, year, *start, day_cell.weekdays))
    firsts = resolve_years(partial, titles, context, is_ordered)
    for (day_cell, label, _), day in zip(labelled, firsts, strict=True):
        last = day
        if day and label.last:
            wraps = label.last.get_month_and_day(order) < (day.month, day.day)
            last = label.last._replace(year=label.last.year or day.year + wraps).to_date(order)
        if day and last and 0 <= (last - day).days < limits.MAX_RANGE_DAYS:
            yield list_days(day, last)
        else:
            context.issues.add_error(day_cell.cell.location, _format_date_error(day_cell.cell))
            yield []


def _parse_file_title(cell: SourceCell) -> Title:
    return parse_title(PurePath(cell.sheet.file).stem)


def _build_undated_error(cell: SourceCell, label_type: str) -> InvalidInputError:
    text = (
        f"the days have only {label_type}, and no title says when they are: add a title such as "
        '"March 1, 2027" above them, or set first_day = 2027-03-01 in [files] of department.toml'
    )
    return UndatedSheetError.from_issue(cell.location, text)


def _resolve_day_numbers(cells: Sequence[DayCell], context: ImportContext) -> Iterator[PartialDate]:
    """Yield each day number in `cells` with its title's month, advancing when numbers restart."""
    numbers = [label.number for day_cell in cells if (label := day_cell.label)]
    year, month = None, 0
    for n, day_cell in enumerate(cells):
        month_titles = [title for title in day_cell.titles if title.months]
        title = max(month_titles, key=lambda title: bool(title.years), default=None)
        if not month and not title and _parse_file_title(day_cell.cell).months:
            title = _parse_file_title(day_cell.cell)
            context.issues.add_note(
                day_cell.cell.location, "the month is taken from the file's name"
            )
        if title:
            years = (
                candidate.years[0]
                for candidate in (title, *day_cell.titles)
                if len(candidate.years) == 1
            )
            year, month = next(years, None), title.months[0]
            # A calendar's first week may begin in the month before.
            restarts = 1 in numbers[n + 1 : n + 7] and not any(
                later.titles for later in cells[n + 1 : n + 7]
            )
            month -= len(title.months) == 1 and not title.day and restarts
        elif month:
            month += numbers[n] < numbers[n - 1] - 20
        elif first := context.settings.first_day:
            year, month = first.year, first.month
            context.issues.add_note(
                day_cell.cell.location, f"the month is that of first_day, {first}"
            )
        else:
            raise _build_undated_error(day_cell.cell, "numbers")
        year, month = year and year + (month - 1) // 12, (month - 1) % 12 + 1
        yield PartialDate(day_cell.cell, year, month, numbers[n], day_cell.weekdays)


def _resolve_weekdays(cells: Sequence[DayCell], context: ImportContext) -> Iterator[list[date]]:
    """Yield the date of each weekday in `cells`. A week without a title follows the previous."""
    day = None
    for day_cell in cells:
        title = next((title for title in day_cell.titles if title.day), None)
        if title and title.day:
            start = _resolve_title_day(day_cell, title.day, context, day)
        elif day:
            start = day + timedelta(1)
        elif context.settings.first_day:
            start = context.settings.first_day
            context.issues.add_note(
                day_cell.cell.location, f"the weeks are counted from first_day, {start}"
            )
        elif file_day := _parse_file_title(day_cell.cell).day:
            start = _resolve_title_day(day_cell, file_day, context, day)
            context.issues.add_note(
                day_cell.cell.location, f"the weeks are counted from {start}, the file's name"
            )
        else:
            raise _build_undated_error(day_cell.cell, "weekdays")
        # A title may give a day in the middle of its week, or the Sunday before a Monday.
        shifts = (0, 1, *range(-1, -6, -1)) if title else range(7)
        day = next(d for n in shifts if (d := start + timedelta(n)).weekday() in day_cell.weekdays)
        yield [day]


def _resolve_title_day(
    day_cell: DayCell, parts: DateParts, context: ImportContext, before: date | None
) -> date:
    """Return the title date `parts`, preferring the order that matches `day_cell`'s weekday.

    `before` is the previous resolved day, which supplies a missing year.
    """
    matching_orders = [
        o for o in DATE_ORDERS if (day := parts.to_date(o)) and day.weekday() in day_cell.weekdays
    ]
    is_unambiguous = len(matching_orders) == 1 and not context.settings.dates
    order = (
        matching_orders[0]
        if is_unambiguous
        else _infer_date_order([(day_cell.cell, parts)], context)
    )
    month, number = parts.get_month_and_day(order)
    year = parts.year or (before.year + (month < before.month - 6) if before else None)
    partial = PartialDate(
        day_cell.cell, year, month, number, frozenset() if year else day_cell.weekdays
    )
    if day := resolve_years([partial], day_cell.titles, context, True)[0]:
        return day
    raise InvalidInputError.from_issue(
        day_cell.cell.location, "the title above holds no real date: write it as 2027-01-31"
    )
