"""Finds the table within a sheet: its header, and its rows without titles, totals and blanks."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from functools import cached_property
from math import isclose
from typing import NamedTuple, TypeVar

from radshift.config.errors import (
    InvalidInputError,
    ValidationIssues,
    quote_text,
)
from radshift.config.io.calendar_words import parse_weekday
from radshift.config.io.dates import DateReader, parse_date_parts
from radshift.config.io.headers import NAME_PARTS, has_header, is_header
from radshift.config.io.settings import FileSettings
from radshift.config.io.sheet import Sheet
from radshift.config.io.values import NumberReader
from radshift.model.spelling import find_closest_match

T = TypeVar("T")
Column = str | int  # a known column's name, or a position

MAX_HEADER_SEARCH_ROWS = 50  # rows
_SUMMARY = re.compile(
    r"(grand |sub-?)?totals?\b.*|(sum|count|average|mean):?"
    r"|(printed|exported|generated|last updated)\b.*|page \d+( of \d+)?|```\w*",
    re.IGNORECASE,
)


def is_summary(text: str) -> bool:
    """Return whether a cell begins a total or a footer, such as "Total" or "Page 2 of 3"."""
    return bool(_SUMMARY.fullmatch(text))


class Row(NamedTuple):
    """One row of a table. Its cells are found by a known column's name, or by position."""

    table: "Table"
    row_index: int
    overrides: tuple[tuple[int, str], ...] = ()  # (position, text) read in place of those cells

    def get_raw_text(self, column: Column) -> str:
        """Return the cell in `column` with its line breaks, or "" if there is no such column."""
        position = column if isinstance(column, int) else self.table.find_column(column)
        cells = self.table.sheet.rows[self.row_index]
        cell = cells[position] if position is not None and position < len(cells) else ""
        if self.overrides and position is not None:
            cell = dict(self.overrides).get(position, cell)
        if not cell and column == "Name" and self.table.name_parts:
            return " ".join(filter(None, map(self.get_text, self.table.name_parts)))
        return cell

    def get_text(self, column: Column) -> str:
        """Return the cell in `column`, with line breaks replaced by spaces."""
        cell = self.get_raw_text(column)
        return cell.replace("\n", " ") if "\n" in cell else cell

    def find_column(self, column: Column) -> int | None:
        """Return the index of `column`. For a name in two columns, return the first of them."""
        position = self.table.find_column(column)
        if position is None and column == "Name":
            return min(self.table.name_parts, default=None)
        return position

    def format_location(self, column: Column) -> str:
        """Return the location of the cell in `column`, for an error message."""
        return self.table.sheet.format_location(self.row_index, self.find_column(column))

    def add_issue(self, column: Column, text: str) -> None:
        self.table.issues.add_error(self.format_location(column), text)

    def parse_optional(self, column: Column, parse: Callable[[str], T]) -> T | None:
        """Apply `parse` to the cell in `column`. Return None if it is empty or invalid.

        A ValueError from `parse` is recorded as an error.
        """
        try:
            return parse(text) if (text := self.get_text(column)) else None
        except ValueError as error:
            self.add_issue(column, str(error))
            return None

    def parse_required(self, column: Column, parse: Callable[[str], T]) -> T | None:
        """Parse a cell like `parse_optional`, but records an empty one as an issue too."""
        if not self.get_raw_text(column):
            self.add_issue(column, f"{column} is empty: fill it in, or delete the row")
        return self.parse_optional(column, parse)


class Table:
    """The rows of `sheet` below the header in row `header_index`."""

    def __init__(
        self, sheet: Sheet, header_index: int, file_settings: FileSettings, issues: ValidationIssues
    ) -> None:
        self.sheet, self.header_index, self.file_settings, self.issues = (
            sheet,
            header_index,
            file_settings,
            issues,
        )
        self.header = Row(self, header_index)
        self.headers = [
            _get_header_text(sheet, header_index, column)
            for column in range(len(sheet.rows[header_index]))
        ]
        self._positions: dict[Column, int | None] = {}

    @classmethod
    def from_sheet(
        cls,
        sheet: Sheet,
        columns: Sequence[str],
        file_settings: FileSettings,
        issues: ValidationIssues,
    ) -> "Table":
        """Return the table of `sheet`. Raise `InvalidInputError` if it lacks any of `columns`."""
        header_index = find_header_row(sheet, columns)
        table = cls(sheet, header_index, file_settings, issues)
        table.require_columns(columns)
        return table

    def require_columns(self, columns: Iterable[str]) -> None:
        missing = ValidationIssues()
        for column in columns:
            if not self.has_column(column):
                closest = find_closest_match(
                    column, (text for text in self.headers if not is_header(text))
                )
                hint = f'did you mean it by "{closest}"? Rename that' if closest else "add it"
                missing.add_error(
                    self.sheet.format_location(self.header_index),
                    f'the column "{column}" is missing: {hint}',
                )
        missing.raise_errors()

    def has_column(self, column: str) -> bool:
        return self.find_column(column) is not None or (column == "Name" and bool(self.name_parts))

    @cached_property
    def name_parts(self) -> list[int]:
        """The positions of the first and the last name, if it has both. They read as Name."""
        positions = [n for n in map(self.find_column, NAME_PARTS) if n is not None]
        return positions if len(positions) == len(NAME_PARTS) else []

    def find_columns(self, column: str) -> list[int]:
        return [n for n, text in enumerate(self.headers) if is_header(text, column)]

    def find_column(self, column: Column) -> int | None:
        """Return the index of `column`, or None. A duplicate with different values is an error."""
        if isinstance(column, int):
            return column
        if column not in self._positions:
            positions = self.find_columns(column)
            positions = [
                n for n in positions if self.headers[n].lower() == column.lower()
            ] or positions
            self._positions[column] = positions[0] if positions else None
            for duplicate in positions[1:]:
                self.check_duplicate_column(positions[0], duplicate)
        return self._positions[column]

    def check_duplicate_column(self, first: int, second: int) -> None:
        """Record an error unless columns `first` and `second` are equal, as merged cells are."""
        if any(row.get_raw_text(first) != row.get_raw_text(second) for row in self.rows):
            self.header.add_issue(
                second,
                f"{quote_text(self.headers[second])} repeats the column "
                f"{quote_text(self.headers[first])}: rename or delete one",
            )

    def find_extra_columns(
        self, known_columns: Sequence[str], used: Iterable[str] = ()
    ) -> dict[int, str]:
        """Return the headers that are not in `known_columns`, by index.

        A header that resembles a missing known column is an issue, unless it is in `used`.
        """
        known_positions = {n for column in known_columns for n in self.find_columns(column)}
        known_positions.update(self.name_parts if "Name" in known_columns else ())
        missing_columns = [column for column in known_columns if not self.has_column(column)]
        extra_columns = {
            n: text for n, text in enumerate(self.headers) if text and n not in known_positions
        }
        for position, text in extra_columns.items():
            if text not in used and (
                closest := find_closest_match(text, missing_columns, cutoff=0.8)
            ):
                self.header.add_issue(
                    position, f'{quote_text(text)} is no known column: did you mean "{closest}"?'
                )
        return extra_columns

    @cached_property
    def rows(self) -> list[Row]:
        """The rows that hold data."""
        rows = list(self._iterate_data_rows())
        return rows[:-1] if len(rows) > 2 and _is_total_row(rows[-1], rows[:-1]) else rows

    def _iterate_data_rows(self) -> Iterator[Row]:
        header = self.sheet.rows[self.header_index]
        titles = {tuple(cells) for cells in self.sheet.rows[: self.header_index + 1] if any(cells)}
        for row_index in range(self.header_index + 1, len(self.sheet.rows)):
            cells = self.sheet.rows[row_index]
            first = next(filter(None, cells), None)
            if first is None or is_summary(first) or tuple(cells) in titles:
                continue
            if row_index == self.header_index + 1 and (
                _is_subheader(cells, header) or self._has_units_row()
            ):
                continue
            if self.sheet.separator and any(cells[len(header) :]):
                self.issues.add_error(
                    self.sheet.format_location(row_index),
                    "has more cells than the header: put quotes around a value that holds "
                    f"{self.sheet.separator!r}, or give the last column a header",
                )
                continue
            yield Row(self, row_index)

    def _has_units_row(self) -> bool:
        """Return whether the row under the header holds only words, each above a number."""
        cells = enumerate(self.sheet.rows[self.header_index + 1])
        return not Row(self, self.header_index + 1).get_raw_text(0) and all(
            not re.search(r"\d", cell)
            and any(
                re.fullmatch(r"\$?[\d.,]+%?", self.sheet.get_cell(below, column))
                for below in range(
                    self.header_index + 2, self.header_index + MAX_HEADER_SEARCH_ROWS
                )
            )
            for column, cell in cells
            if cell
        )

    @cached_property
    def number_reader(self) -> NumberReader:
        """A reader for numbers, with the decimal mark that this table uses."""
        cells = (cell for row in self.sheet.rows[self.header_index + 1 :] for cell in row)
        return NumberReader(cells, self.file_settings, self.sheet.separator)

    def create_date_reader(self, *columns: Column, is_daily: bool = False) -> DateReader:
        """Return a reader for the dates in `columns`. `is_daily` is as for `DateReader`."""
        positions = [n for n in map(self.find_column, columns) if n is not None]
        cells = ((row.row_index, n) for row in self.rows for n in positions)
        return DateReader(self.sheet, cells, self.file_settings.dates, is_daily)

    def parse_date_columns(self) -> dict[int, date]:
        """Return the date of each column that a date heads, by position."""
        dated = [n for n, text in enumerate(self.headers) if parse_date_parts(text)]
        cells = [
            (self.header_index if self.header.get_raw_text(n) else self.header_index - 1, n)
            for n in dated
        ]
        dates = DateReader(self.sheet, cells, self.file_settings.dates, is_daily=True)
        columns = {}
        for position in dated:
            try:
                columns[position] = dates.parse_date(self.headers[position])
            except ValueError as error:
                self.header.add_issue(position, str(error))
        return columns


def find_header_row(sheet: Sheet, columns: Sequence[str]) -> int:
    """Return the index of the first row with the most of `columns`, then of standard headers."""

    def score_row(row_index: int) -> tuple[int, int, int]:
        cells = sheet.rows[row_index]
        match_count = sum(has_header(cells, column) for column in columns)
        distinct = set(filter(None, cells))
        return match_count, sum(map(is_header, distinct)), min(len(distinct), 3)

    header_index = max(range(min(len(sheet.rows), MAX_HEADER_SEARCH_ROWS)), key=score_row)
    if not any(sheet.rows[header_index]):
        raise InvalidInputError.from_issue(
            sheet.name, f"has no header row with {', '.join(columns)}: add one"
        )
    # A header merged over two rows, or a title such as "Staff" above "Name", ends on the lower.
    first_position = next(
        (n for n, cell in enumerate(sheet.rows[header_index]) if is_header(cell, columns[0])), None
    )
    while first_position is not None and is_header(
        sheet.get_cell(header_index + 1, first_position), columns[0]
    ):
        header_index += 1
    return header_index


def _is_total_row(last: Row, above: list[Row]) -> bool:
    """Return whether every cell of `last` is the sum of its column over the rows `above`."""
    read = last.table.number_reader.parse_number
    try:
        return all(
            isclose(read(cell), sum(read(row.get_raw_text(column) or "0") for row in above))
            for column, cell in enumerate(last.table.sheet.rows[last.row_index])
            if cell
        )
    except ValueError:
        return False


def _is_weekday(text: str) -> bool:
    return (
        bool(re.fullmatch("(?i)[mtwrfs]|mo|tu|we|th|fr|sa|su", text))
        or parse_weekday(text) is not None
    )


def _get_header_text(sheet: Sheet, header_index: int, column: int) -> str:
    """Return the header of `column`, preferring a date directly above or below a weekday."""
    text = sheet.get_cell(header_index, column)
    if not text or _is_weekday(text):
        above, below = (
            sheet.get_cell(header_index - 1, column),
            sheet.get_cell(header_index + 1, column),
        )
        for adjacent in (above, below) if text else (above,):
            if (parts := parse_date_parts(adjacent)) and parts.year:
                return adjacent
    return text.replace("\n", " ")


def _is_subheader(cells: list[str], header: list[str]) -> bool:
    """Return whether `cells` only annotates `header` with weekdays, dates or bracketed units."""
    differing_cells = [
        (cell, above) for cell, above in zip(cells, header, strict=False) if cell not in ("", above)
    ]
    return all(
        re.fullmatch(r"[(\[].*[)\]]", cell)
        or (parse_date_parts(above) and _is_weekday(cell))
        or (parse_date_parts(cell) and _is_weekday(above))
        for cell, above in differing_cells
    )
