"""Parses dates in common formats. The day/month order is inferred once per file."""

import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from radshift.config.errors import InvalidInputError, quote_text
from radshift.config.io.calendar_words import match_weekdays, parse_month, parse_weekday
from radshift.config.io.settings import DateOrder
from radshift.config.io.sheet import Sheet
from radshift.config.io.words import fold_text
from radshift.model.department.calendar import UNBOUNDED_RANGE

DATE_ORDERS: tuple[DateOrder, ...] = ("month-first", "day-first")
_CLOCK = re.compile(r"[ t]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)?$")
_FILLERS = re.compile(r"(?<=\d)(st|nd|rd|th|er|o)\b|\b(of|de|del|den|feira)\b")
_EXCEL_EPOCH = date(1899, 12, 30)
VALID_YEARS = range(1970, 2200)


class DateParts(NamedTuple):
    """A date's numbers as written. If `is_order_ambiguous`, month and day may be swapped."""

    year: int | None
    month: int
    day: int
    is_order_ambiguous: bool = False
    weekday: int | None = None

    def get_month_and_day(self, order: DateOrder) -> tuple[int, int]:
        swap = self.is_order_ambiguous and order == "day-first"
        return (self.day, self.month) if swap else (self.month, self.day)

    def to_date(self, order: DateOrder) -> date | None:
        """Return the date in the day/month `order`, or None if there is no such date."""
        month, day = self.get_month_and_day(order)
        try:
            return date(self.year, month, day) if self.year and self.year in VALID_YEARS else None
        except (ValueError, OverflowError):
            return None


def _parse_year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


@lru_cache(maxsize=20_000)
def parse_date_parts(text: str) -> DateParts | None:
    """Return the parts of `text` if it looks like a date, whether or not the date exists."""
    normalized = _CLOCK.sub("", fold_text(text[:60]))
    if re.fullmatch(r"[3-7]\d{4}(\.\d+)?", normalized):
        return DateParts(*(_EXCEL_EPOCH + timedelta(int(normalized[:5]))).timetuple()[:3])
    if re.fullmatch(r"20\d{6}", normalized):
        return DateParts(int(normalized[:4]), int(normalized[4:6]), int(normalized[6:]))
    parts = re.findall(r"[0-9]+|[^\W\d]+", _FILLERS.sub("", normalized))
    numbers = [part for part in parts if part.isascii() and part.isdigit()]
    weekday = next((n for n in map(parse_weekday, parts) if n is not None), None)
    words = [part for part in parts if part.isalpha() and parse_weekday(part) is None]
    if words and _is_short_weekday(words, normalized):
        weekdays = match_weekdays(words.pop(0))
        weekday = min(weekdays) if len(weekdays) == 1 else None
    month = parse_month(words[0]) if len(words) == 1 else None
    if month is not None and len(numbers) in (1, 2):
        day, *year = sorted(numbers, key=lambda digits: len(digits) == 4)
        return DateParts(_parse_year(year[0]) if year else None, month, int(day), False, weekday)
    if words or len(numbers) not in (2, 3):
        return None
    first, second, *third = map(int, numbers)
    if third and len(numbers[0]) == 4:
        return DateParts(first, second, third[0], False, weekday)
    return DateParts(_parse_year(numbers[2]) if third else None, first, second, True, weekday)


def _is_short_weekday(words: list[str], text: str) -> bool:
    """Return whether `text` starts with a weekday like "Mo". "Mar" is one only before a month."""
    if not (len(words[0]) > 1 and text.startswith(words[0]) and match_weekdays(words[0])):
        return False
    return not parse_month(words[0]) or len(words) > 1 or bool(re.search(r" \d+[/.]\d", text))


class DateReader:
    """Parses dates in `configured_order`, or else in the day/month order that `cells` imply.

    `is_daily` means that the dates are close together, which helps to infer the order. Raises
    `InvalidInputError` if the order remains ambiguous.
    """

    def __init__(
        self,
        sheet: Sheet,
        cells: Iterable[tuple[int, int]],
        configured_order: DateOrder | None,
        is_daily: bool = False,
    ) -> None:
        self._order: DateOrder = configured_order or _infer_date_order(
            sheet, _find_ambiguous_dates(sheet, cells), is_daily
        )
        self.parse_date: Callable[[str], date] = cache(self._parse_date)

    def parse_range(self, text: str) -> tuple[date, date]:
        """Return the first and last day of a date, or of a range whose ends may be open."""
        first, separator, last = (part.strip() for part in text.partition(".."))
        if not separator or not (first or last):
            return self.parse_date(text), self.parse_date(text)
        days = (
            self.parse_date(first) if first else UNBOUNDED_RANGE[0],
            self.parse_date(last) if last else UNBOUNDED_RANGE[1],
        )
        if days[1] < days[0]:
            raise ValueError(f"{quote_text(text)} ends before it starts: swap the two dates")
        return days

    def _parse_date(self, text: str) -> date:
        """Return the date in `text`, or raise ValueError with the expected format."""
        parts = parse_date_parts(text)
        if parts and parts.year is None:
            raise ValueError(
                f"{quote_text(text)} lacks a day, month or year: write it as 2027-01-31"
            )
        if not parts or not (day := parts.to_date(self._order)):
            order_clause = f" when read {self._order}" if parts and parts.is_order_ambiguous else ""
            raise ValueError(f"{quote_text(text)} is no date{order_clause}: write it as 2027-01-31")
        if parts.weekday not in (None, day.weekday()):
            raise ValueError(f"{quote_text(text)} is a {day:%A}: mend the date or the weekday")
        return day


class _DateCell(NamedTuple):
    location: str
    text: str
    parts: DateParts


def _find_ambiguous_dates(sheet: Sheet, cells: Iterable[tuple[int, int]]) -> list[_DateCell]:
    """Return the distinct order-dependent dates in `cells`, each with any adjacent weekday."""
    date_cells: dict[str, _DateCell] = {}
    for row, column in cells:
        text = sheet.get_cell(row, column)
        if (
            text not in date_cells
            and (parts := parse_date_parts(text))
            and parts.is_order_ambiguous
            and parts.year
        ):
            neighbors = (row, column + 1), (row, column - 1), (row - 1, column), (row + 1, column)
            weekdays = {
                parts.weekday,
                *(parse_weekday(sheet.get_cell(*position)) for position in neighbors),
            } - {None}
            weekday = weekdays.pop() if len(weekdays) == 1 else None
            date_cells[text] = _DateCell(
                sheet.format_location(row, column), text, parts._replace(weekday=weekday)
            )
    return list(date_cells.values())


def _find_order_evidence(date_cells: list[_DateCell]) -> dict[DateOrder, _DateCell]:
    """Returns, for each order, the first date that can only be read that way."""
    evidence: dict[DateOrder, _DateCell] = {}
    for cell in date_cells:
        dates_by_order = {order: day for order in DATE_ORDERS if (day := cell.parts.to_date(order))}
        matching_orders = [
            order for order, day in dates_by_order.items() if day.weekday() == cell.parts.weekday
        ]
        if len(possible := matching_orders or list(dates_by_order)) == 1:
            evidence.setdefault(possible[0], cell)
    return evidence


def _infer_date_order(sheet: Sheet, date_cells: list[_DateCell], is_daily: bool) -> DateOrder:
    """Return the day/month order of `date_cells`, or raise `InvalidInputError` if ambiguous."""
    if (
        len({cell.parts.year for cell in date_cells})
        > 3
        > len({cell.parts.month for cell in date_cells})
    ):
        raise InvalidInputError.from_issue(
            date_cells[0].location,
            f"{quote_text(date_cells[0].text)} may start with its year: write it as 2027-01-31",
        )
    evidence = _find_order_evidence(date_cells)
    if len(evidence) == 2:
        (order, cell), (other_order, other_cell) = evidence.items()
        raise InvalidInputError.from_issue(
            other_cell.location,
            f"{quote_text(other_cell.text)} is {other_order}, "
            f"but {quote_text(cell.text)} ({cell.location})  is {order}: "
            "write them all one way",
        )
    ambiguous = [
        cell for cell in date_cells if len({cell.parts.to_date(order) for order in DATE_ORDERS}) > 1
    ]
    if evidence or not ambiguous:
        return next(iter(evidence), DATE_ORDERS[0])
    if inferred_order := (is_daily and _find_compact_order(date_cells)) or _infer_workbook_order(
        sheet
    ):
        return inferred_order
    raise build_date_order_error(*ambiguous[0])


def build_date_order_error(location: str, text: str, parts: DateParts) -> InvalidInputError:
    """Return the error that asks whether `text` at `location` is day-first or month-first."""
    alternatives = " or ".join(
        f"{day:%B} {day.day}" for o in DATE_ORDERS if (day := parts.to_date(o))
    )
    return InvalidInputError.from_issue(
        location,
        f'{quote_text(text)} could be {alternatives}: set dates = "month-first" or "day-first" in '
        "[files] of department.toml, or write it as 2027-01-31",
    )


def _find_compact_order(date_cells: list[_DateCell]) -> DateOrder | None:
    """Return the order in which three or more dates fall within a fortnight, if any."""
    for order in DATE_ORDERS:
        days = {day for cell in date_cells if (day := cell.parts.to_date(order))}
        if len(days) > 2 and (max(days) - min(days)).days < 14:
            return order
    return None


def _infer_workbook_order(sheet: Sheet) -> DateOrder | None:
    """Return the order that the dates in the workbook of `sheet` imply, if they agree."""
    orders: set[DateOrder] = set()
    for other_sheet in sheet.book:
        cells = ((r, c) for r, row in enumerate(other_sheet.rows) for c in range(len(row)))
        orders.update(_find_order_evidence(_find_ambiguous_dates(other_sheet, cells)))
    return orders.pop() if len(orders) == 1 else None
