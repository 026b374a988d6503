"""Detects a grid with a row per day or week, and a column per duty or person."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from itertools import groupby

from radshift.config.errors import quote_text
from radshift.config.importers import pairs
from radshift.config.importers.day_labels import (
    LabelPrecision,
    is_day_sequence,
    parse_day_label,
    parse_month_label,
    parse_title,
)
from radshift.config.importers.days import (
    EMPTY_DATE_MESSAGE,
    DayCell,
    expand_sparse_dates,
    find_titles,
    read_days,
)
from radshift.config.importers.entries import (
    ImportContext,
    LayoutCandidate,
    ScheduleEntry,
    SourceCell,
)
from radshift.config.importers.evidence import WEIGHTS
from radshift.config.importers.sheet_annotations import (
    is_appendix_header,
    is_note_heading,
    is_numeric,
    parse_half_day,
    parse_weekday_sequence,
)
from radshift.config.io import limits
from radshift.config.io.calendar_words import parse_month, parse_weekday
from radshift.config.io.headers import is_header
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import MAX_HEADER_SEARCH_ROWS, Table, is_summary
from radshift.config.io.words import build_key_set, normalize_key
from radshift.model.department.calendar import list_days

_OCCASIONS = build_key_set("holiday,holidays,event,events,feiertag")
_MAX_LEADING_COLUMNS = 8  # columns searched for the dates


@dataclass
class DayColumn:
    """A column of days, and the header row above its first."""

    sheet: Sheet
    header_index: int
    column: int
    precision: LabelPrecision


def find_day_column(sheet: Sheet) -> DayColumn | None:
    """Return the leftmost column with the most precise day labels under a header, or None."""
    candidates = (
        _detect_day_column(sheet, n, precision)
        for precision in reversed(LabelPrecision)
        for n in range(_MAX_LEADING_COLUMNS)
    )
    return next(filter(None, candidates), None)


def _detect_day_column(sheet: Sheet, column: int, precision: LabelPrecision) -> DayColumn | None:
    filled = {
        row: parse_day_label(text)
        for row, cells in enumerate(sheet.rows[: 8 * MAX_HEADER_SEARCH_ROWS])
        if (text := sheet.get_cell(row, column)) and not is_summary(next(filter(None, cells)))
    }
    labels = {
        row: label
        for row, label in filled.items()
        if label and label.precision is precision and not label.trailing_text
    }
    for first in (row for row in labels if row < MAX_HEADER_SEARCH_ROWS):
        headers = (row for row in reversed(range(first)) if _is_header_row(sheet, row, column))
        if (header_index := next(headers, None)) is None:
            continue
        day_labels = [label for row, label in labels.items() if row >= first]
        dense = len(day_labels) >= 0.6 * sum(row >= first for row in filled)
        if dense and (all(label.has_year for label in day_labels) or is_day_sequence(day_labels)):
            return DayColumn(sheet, header_index, column, precision)
        break
    return None


def _is_header_row(sheet: Sheet, row: int, column: int) -> bool:
    """Return whether `row` can be the header of the day `column`: other headers and no date."""
    cells = sheet.rows[row]
    header_text = sheet.get_cell(row, column)
    is_headed = is_header(header_text, "Date") or is_note_heading(header_text)
    other_headers = set(cells if is_headed else cells[column + 1 :]) - {"", header_text}
    dated = (label := parse_day_label(header_text)) and label.first
    return (
        bool(other_headers)
        and not (dated or header_text == "0")
        and not is_summary(next(filter(None, cells)))
    )


def detect_layouts(day_column: DayColumn, context: ImportContext) -> list[LayoutCandidate]:
    """Return the candidate layouts of the sheet as a grid, or as a calendar if weekdays head it."""
    header_indexes = _find_header_rows(day_column)
    ends = [*header_indexes[1:], len(day_column.sheet.rows)]
    grids = [
        _DownGrid(replace(day_column, header_index=header_index), end, context)
        for header_index, end in zip(header_indexes, ends, strict=True)
    ]
    names = list(
        dict.fromkeys(
            header_cell.text for grid in grids for header_cell, _ in grid.headers.values()
        )
    )
    cells = dict.fromkeys(text for grid in grids for n in grid.headers for text in grid.texts[n])
    is_tally = day_column.precision < LabelPrecision.DATE and is_numeric(cells)
    if not names or not grids[0].is_grid() or is_tally:
        return []

    def read_entries(by_person: bool) -> Iterator[ScheduleEntry]:
        for grid in grids:
            for entry in grid.read_entries(by_person):
                context.last_day = entry.day
                yield entry

    def iterate_weekday_cells() -> Iterator[pairs.DatedCell]:
        return (cell for grid in grids for cell in grid.iterate_weekday_cells())

    weekdays = [parse_weekday(text) is not None for text in names]
    if sum(weekdays) > 2:
        description = "a calendar with a row for each week"
        usable = all(weekdays) and day_column.precision is LabelPrecision.DATE
        subject = pairs.find_calendar_subject(day_column.sheet, day_column.header_index)
        return (
            pairs.detect_layouts(description, cells, iterate_weekday_cells, subject, context)
            if usable
            else []
        )
    description, custom = "a grid with the days down and a {} over each column", WEIGHTS.convention
    return [
        LayoutCandidate(
            "duty-columns",
            description.format("duty"),
            partial(read_entries, False),
            cells,
            names,
            custom,
        ),
        LayoutCandidate(
            "person-columns",
            description.format("person"),
            partial(read_entries, True),
            names,
            cells,
            -custom,
        ),
    ]


def _find_header_rows(day_column: DayColumn) -> list[int]:
    """Return the indexes of the header row and of each later header with different columns."""
    sheet, header_indexes = day_column.sheet, [day_column.header_index]
    heads = set(
        map(
            normalize_key,
            filter(None, sheet.rows[day_column.header_index][day_column.column + 1 :]),
        )
    )
    for row in range(day_column.header_index + 1, len(sheet.rows)):
        cells = sheet.rows[row]
        is_other = cells != sheet.rows[header_indexes[-1]] and not parse_day_label(
            sheet.get_cell(row, day_column.column)
        )
        if is_other and len(heads.intersection(map(normalize_key, cells))) >= max(
            1, len(heads) / 2
        ):
            header_indexes.append(row)
    return header_indexes


class _DownGrid:
    """The rows under one header, with the role of each column.

    A column holds days, weekdays, half days, last days, assignments (`headers`), or annotations
    such as notes and counts (`ignored_columns`).
    """

    def __init__(self, day_column: DayColumn, end: int, context: ImportContext) -> None:
        self.sheet = replace(day_column.sheet, rows=day_column.sheet.rows[:end])
        self.header_index, self.column = day_column.header_index, day_column.column
        self.context, self.precision = context, day_column.precision
        self.rows = list(self._iterate_day_rows())
        self.texts = {
            n: dict.fromkeys(filter(None, (self.sheet.get_cell(row, n) for row in self.rows)))
            for n in range(max(map(len, self.sheet.rows[self.header_index :])))
        }
        remaining = [n for n in self.texts if not self._is_day_column(n)]
        self.weekday_column = next(filter(self._is_weekday_column, remaining), None)
        self.half_day_column = next(
            (n for n in remaining if self._matches_all(n, parse_half_day)), None
        )
        self.date_columns = [
            n for n in remaining if self._matches_all(n, _is_date) and n > self.column
        ]
        self.last_day_column = self.column + 1 if self.column + 1 in self.date_columns else None
        remaining = [
            n
            for n in remaining
            if n not in (self.weekday_column, self.half_day_column, *self.date_columns)
        ]
        side_columns = self._find_side_table_columns()
        self.ignored_columns = [
            n
            for n in remaining
            if n not in context.included_columns and (n in side_columns or self._is_annotation(n))
        ]
        used = [
            n
            for n in remaining
            if n not in self.ignored_columns and (self.texts[n] or self._get_header(n))
        ]
        self.headers = self._build_headers(used)

    def _iterate_day_rows(self) -> Iterator[int]:
        """Yield the rows of days, without the titles of months between them."""
        for row in Table(
            self.sheet, self.header_index, self.context.settings, self.context.issues
        ).rows:
            cells, text = self.sheet.rows[row.row_index], row.get_raw_text(self.column)
            if is_appendix_header(cells):
                return
            is_day = (label := parse_day_label(text)) and label.precision is self.precision
            is_title = len(set(cells) - {""}) == 1 and (cells[0] or text)
            if is_day or not is_title:
                yield row.row_index

    def _is_day_column(self, column: int) -> bool:
        """Return whether `column` is the day column, or a copy of it in a wide table."""
        cell = self.sheet.get_cell
        return all(cell(row, column) == cell(row, self.column) for row in self.rows)

    def _matches_all(self, column: int, test: Callable[[str], object]) -> bool:
        return bool(self.texts[column]) and all(map(test, self.texts[column]))

    def _is_weekday_column(self, column: int) -> bool:
        texts = list(self.texts[column])
        has_weekday_names = all(parse_weekday(text) is not None for text in texts)
        is_adjacent = abs(column - self.column) == 1 and not self.context.is_duty(
            self._get_header(column)
        )
        unheaded = len(texts) > 4 or not self._get_header(column)
        return bool(texts) and (
            has_weekday_names or (is_adjacent and unheaded and bool(parse_weekday_sequence(texts)))
        )

    def _get_header(self, column: int) -> str:
        return self.sheet.get_cell(self.header_index, column).replace("\n", " ")

    def _find_side_table_columns(self) -> list[int]:
        """Return the columns of a tally or a phone list, which an empty column sets apart."""
        right = [n for n in self.texts if n > self.column]
        groups = groupby(right, lambda n: bool(self.texts[n] or self._get_header(n)))
        side_columns = []
        for columns in [list(group) for is_used, group in groups if is_used][1:]:
            filled = sum(bool(self.sheet.get_cell(row, columns[0])) for row in self.rows)
            has_unique_values = filled == len(self.texts[columns[0]]) != len(self.rows)
            if has_unique_values and any(is_numeric(self.texts[n]) for n in columns):
                side_columns += columns
        return side_columns

    def _is_annotation(self, column: int) -> bool:
        """Return whether `column` holds totals, notes, occasions or phone numbers."""
        header, texts = self._get_header(column), self.texts[column]
        if self.context.is_duty(header) or self.context.is_person(header):
            return False
        if is_summary(header) or is_note_heading(header) or self._is_weekday_column(column):
            return True
        if normalize_key(header) in _OCCASIONS:  # "Holiday" may also head those who are away
            return all(
                texts.keys().isdisjoint(column_texts)
                for n, column_texts in self.texts.items()
                if n != column
            )
        if column < self.column:
            later = [
                column_texts
                for n, column_texts in self.texts.items()
                if n > self.column and column_texts
            ]
            return bool(later) and all(
                texts.keys().isdisjoint(column_texts) for column_texts in later
            )
        has_text_columns = any(
            column_texts and not is_numeric(column_texts)
            for n, column_texts in self.texts.items()
            if n > self.column
        )
        return has_text_columns and self._matches_all(
            column, lambda text: re.fullmatch(r"[\d\s.,()+x/;&-]*\d", text)
        )

    def _build_headers(self, columns: list[int]) -> dict[int, tuple[SourceCell, str]]:
        """Return the header cell and half day of each of `columns`.

        A repeated header, such as "AM" or "Call", is qualified with the text in the row above.
        """
        texts = [self._get_header(n) for n in columns]
        heads, over = {}, [""]
        for column in self.texts:
            over.append(self.sheet.get_cell(self.header_index - 1, column) or over[-1])
        for column, text in zip(columns, texts, strict=True):
            above, half = over[column + 1], ""
            if parse_half_day(text) and above and texts.count(text) > 1:
                text, half = above, text
            elif (
                above
                and texts.count(text) > 1
                and len(set(self.sheet.rows[self.header_index - 1])) > 2
            ):
                text = f"{above} {text}"
            heads[column] = SourceCell(text, self.sheet, self.header_index, column), half
        return heads

    def is_grid(self) -> bool:
        """Rule out two look-alikes: a long list that lacks a column, and a year on one page."""
        headers = {n: header_cell.text for n, (header_cell, _) in self.headers.items()}
        by_month = self.precision < LabelPrecision.DATE and all(
            map(parse_month_label, headers.values())
        )
        if self.date_columns not in ([], [self.last_day_column]) or by_month:
            return False
        if self.context.settings.layout in ("duty-columns", "person-columns"):
            return True
        list_columns = ("Name", "Duty", "Last name")
        return all(
            any(
                self.texts[n].keys() & self.texts[other_column]
                for other_column in headers
                if other_column != n
            )
            for n, text in headers.items()
            if any(is_header(text, column) for column in list_columns)
            and not self.context.is_duty(text)
        )

    def read_entries(self, by_person: bool) -> Iterator[ScheduleEntry]:
        issues = self.context.issues
        for column in self.ignored_columns:
            if self.texts[column] and not self._is_weekday_column(column):
                text = f"the column {quote_text(self._get_header(column))} is passed over"
                self.context.ignore_column(self.sheet, self.header_index, column, text)
        for header_cell, _ in self.headers.values():
            if not header_cell.text:
                issues.add_error(
                    header_cell.location, "this column has no header: give it one, or delete it"
                )
        for row, days in self._iterate_dated_rows():
            row_half = (
                ""
                if self.half_day_column is None
                else self.sheet.get_cell(row, self.half_day_column)
            )
            for column, (header_cell, half) in self.headers.items():
                cell = SourceCell.from_sheet(self.sheet, row, column)
                if cell.text and not days and self.precision is LabelPrecision.NUMBER:
                    issues.add_error(cell.location, "the month has no such day: empty this cell")
                duties, people = (cell, header_cell) if by_person else (header_cell, cell)
                yield from (
                    ScheduleEntry(day, duties, people, half_day=half or row_half) for day in days
                )

    def iterate_weekday_cells(self) -> Iterator[pairs.DatedCell]:
        """Yield each cell with its day, where the rows are weeks and the columns weekdays."""
        for row, days in self._iterate_dated_rows():
            for column, (header_cell, _) in self.headers.items() if days else ():
                later = ((parse_weekday(header_cell.text) or 0) - days[0].weekday()) % 7
                cell = SourceCell.from_sheet(self.sheet, row, column)
                yield pairs.DatedCell(days[0] + timedelta(later), cell)

    def _read_column_days(self, column: int) -> dict[int, list[date]]:
        """Return the days in each non-empty cell of `column`, by row index."""
        rows = [row for row in self.rows if self.sheet.get_cell(row, column)]
        weekdays = None
        if self.weekday_column is not None and column == self.column:
            weekdays = parse_weekday_sequence(
                [self.sheet.get_cell(row, self.weekday_column) for row in rows]
            )
        earlier = (
            r
            for r in reversed(range(self.header_index))
            if parse_day_label(self.sheet.get_cell(r, column))
        )
        above = next((r + 1 for r in earlier if len(set(self.sheet.rows[r])) > 2), 0)
        day_row_indexes, cells = set(self.rows), []
        for n, row in enumerate(rows):
            start = max((r + 1 for r in range(above, row) if r in day_row_indexes), default=above)
            titles = find_titles(self.sheet.rows[start:row])
            month = self.sheet.get_cell(row, column - 1)
            if parse_month(month) and column - 1 != self.weekday_column:
                titles = (parse_title(month), *titles)
            cell = SourceCell.from_sheet(self.sheet, row, column)
            cells.append(DayCell(cell, weekdays[n] if weekdays else frozenset(), titles))
            above = row + 1
        return dict(zip(rows, read_days(cells, self.context), strict=True))

    def _iterate_dated_rows(self) -> Iterator[tuple[int, list[date]]]:
        """Yield each row with its days. An empty date repeats the one above, as if merged."""
        issues, firsts = self.context.issues, self._read_column_days(self.column)
        lasts = {} if self.last_day_column is None else self._read_column_days(self.last_day_column)
        heading = (
            self._get_header(self.column),
            self.sheet.format_location(self.header_index, self.column),
        )
        if not lasts:
            expanded = expand_sparse_dates(list(firsts.values()), *heading, self.context)
            firsts = dict(zip(firsts, expanded, strict=True))
        days = None
        for row in self.rows:
            days = firsts.get(row, days)
            if days is None:
                issues.add_error(self.sheet.format_location(row, self.column), EMPTY_DATE_MESSAGE)
                continue
            weekday_text = (
                "" if self.weekday_column is None else self.sheet.get_cell(row, self.weekday_column)
            )
            if days and parse_weekday(weekday_text) not in (None, days[0].weekday()):
                text = f"{days[0]} is a {days[0]:%A}, not {weekday_text}: mend one of them"
                issues.add_error(self.sheet.format_location(row, self.weekday_column), text)
            if len(days) == 1 and lasts.get(row):
                last = lasts[row][0]
                if not 0 <= (last - days[0]).days < limits.MAX_RANGE_DAYS:
                    text = "this date is before its start or far after it: mend it"
                    issues.add_error(self.sheet.format_location(row, self.last_day_column), text)
                    continue
                days = list_days(days[0], last)
            yield row, days


def _is_date(text: str) -> bool:
    return bool(
        (label := parse_day_label(text)) and label.first and (label.has_year or "-" not in text)
    )
