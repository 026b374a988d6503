"""Infers the year of dates that are written without one, and notes the source."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise
from pathlib import PurePath
from typing import NamedTuple

from radshift.config.errors import InvalidInputError, quote_text
from radshift.config.importers.day_labels import Title, parse_title
from radshift.config.importers.entries import ImportContext, SourceCell

_YEAR_HINT = "set year = {} in [files] of department.toml, with the year of the first date"


class PartialDate(NamedTuple):
    """A month and a day, with the year if it is written, and the weekdays that it may be."""

    cell: SourceCell
    year: int | None
    month: int
    day: int
    weekdays: frozenset[int]
    year_offset: int = 0  # how many years it lies after the first date

    def to_date(self, first_year: int) -> date | None:
        """Return the date if the first date is in `first_year`, or None if there is no such day."""
        try:
            return date(self.year or first_year + self.year_offset, self.month, self.day)
        except (ValueError, OverflowError):
            return None


def resolve_years(
    partial_dates: Sequence[PartialDate],
    titles: Sequence[Title],
    context: ImportContext,
    is_ordered: bool,
) -> list[date | None]:
    """Return each of `partial_dates` with its year, or None if there is no such day.

    Raise `InvalidInputError` if neither `titles` nor `context` nor the weekdays determine the year.
    """
    offsets = (
        _compute_ordered_offsets(partial_dates)
        if is_ordered
        else _compute_unordered_offsets(partial_dates)
    )
    partial_dates = [
        partial_date._replace(year_offset=n)
        for partial_date, n in zip(partial_dates, offsets, strict=True)
    ]
    explicit_years = [
        partial_date.year - partial_date.year_offset
        for partial_date in partial_dates
        if partial_date.year
    ]
    start = (
        explicit_years[0] if explicit_years else _infer_first_year(partial_dates, titles, context)
    )
    days = [partial_date.to_date(start) for partial_date in partial_dates]
    for partial_date, day in zip(partial_dates, days, strict=True):
        if day and partial_date.weekdays and day.weekday() not in partial_date.weekdays:
            text = f"{day} is a {day:%A}: mend the date, its weekday or the title"
            context.issues.add_error(partial_date.cell.location, text)
    return days


def _compute_ordered_offsets(partial_dates: Sequence[PartialDate]) -> list[int]:
    """Return the year offset of each of `partial_dates`, assuming that neighbors are close."""
    offsets = [0]
    for partial_date, next_date in pairwise(partial_dates):
        offsets.append(
            offsets[-1]
            + (partial_date.month - next_date.month > 6)
            - (next_date.month - partial_date.month > 9)
        )
    return offsets


def _compute_unordered_offsets(partial_dates: Sequence[PartialDate]) -> list[int]:
    """Return the year offsets of unordered dates, which start after the widest gap in months."""
    months = sorted({partial_date.month for partial_date in partial_dates})
    gaps = {b: (b - a) % 12 for a, b in pairwise([months[-1], *months])}
    first = max(months, key=lambda month: (gaps[month], month == partial_dates[0].month))
    return [int(partial_date.month < first) for partial_date in partial_dates]


def _infer_first_year(
    partial_dates: Sequence[PartialDate], titles: Sequence[Title], context: ImportContext
) -> int:
    def matches_weekdays(year: int) -> bool:
        days = ((partial_date, partial_date.to_date(year)) for partial_date in partial_dates)
        weekday_matches = [
            day.weekday() in partial_date.weekdays
            for partial_date, day in days
            if day and partial_date.weekdays
        ]
        return sum(weekday_matches) >= 0.8 * len(weekday_matches)

    cell = partial_dates[0].cell
    hints = list(_iterate_year_hints(partial_dates, titles, context))
    for year, source in hints:
        if matches_weekdays(year):
            context.issues.add_note(
                cell.location, f"the dates have no year: {year} is from {source}"
            )
            return year
    now = date.today().year
    nearby = sorted(range(now - 9, now + 3), key=lambda year: abs(year - now))
    matching_years = (
        list(filter(matches_weekdays, nearby))
        if any(partial_date.weekdays for partial_date in partial_dates)
        else []
    )
    if hints or not matching_years:
        reason = (
            f", and its weekday does not fit {hints[0][0]}, from {hints[0][1]}" if hints else ""
        )
        hint = _YEAR_HINT.format(matching_years[0] if matching_years else now)
        raise InvalidInputError.from_issue(
            cell.location, f"{quote_text(cell.text)} has no year{reason}: {hint}"
        )
    context.guessed_year = context.guessed_year or matching_years[0]
    context.issues.add_note(
        cell.location,
        f"the dates have no year: {matching_years[0]} is the nearest in which the weekdays fit. "
        "--year chooses another",
    )
    return matching_years[0]


def _iterate_year_hints(
    partial_dates: Sequence[PartialDate], titles: Sequence[Title], context: ImportContext
) -> Iterator[tuple[int, str]]:
    """Yield `(year, source)` for each candidate year of the first date, most reliable first."""
    for title in titles:
        for year in _list_years_from_title(title, partial_dates):
            yield year, f"the title {quote_text(title.text)}"
    if context.last_day:
        soonest = context.last_day - timedelta(62)
        yield soonest.year + (partial_dates[0].month < soonest.month), "the sheet before"
    if context.settings.year:
        yield context.settings.year, "--year, or year in [files]"
    name = parse_title(PurePath(partial_dates[0].cell.sheet.file).stem)
    for year in _list_years_from_title(name, partial_dates):
        yield year, "the file's name"


def _list_years_from_title(title: Title, partial_dates: Sequence[PartialDate]) -> list[int]:
    if not title.years:
        return []
    year, month = title.years[0], partial_dates[0].month
    if title.months:  # "January 2027" may begin in December, and "December 2026" be for January
        title_month = title.months[0]
        if len(title.years) == 1 and title.months[-1] < title_month:
            year -= 1
        return [year + (title_month - month > 9) - (month - title_month > 9)]
    later = [partial_date for partial_date in partial_dates if partial_date.year_offset]
    if not later:
        return [year + (len(set(title.years)) > 1 and month < 7)]  # an academic year
    mostly_later = len(later) > 0.75 * len(partial_dates) and len(title.years) == 1
    return [year - 1, year] if mostly_later else [year, year - 1]
