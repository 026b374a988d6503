"""Rearranges months that are side by side, or one per row of a year's page, into a vertical stack.

The layout detectors then read the result like any other sheet. Issues cite the original cells.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from radshift.config.importers.day_labels import (
    DayLabel,
    LabelPrecision,
    is_day_sequence,
    parse_day_label,
    parse_month_label,
    parse_title,
)
from radshift.config.importers.days import find_titles
from radshift.config.importers.sheet_annotations import is_appendix_header, is_numeric
from radshift.config.io.calendar_words import match_weekdays
from radshift.config.io.headers import is_header
from radshift.config.io.sheet import Origin, Sheet
from radshift.config.io.table import MAX_HEADER_SEARCH_ROWS

_MIN_DAY_COUNT = 3  # in a row, that show labels to be days and not counts


class _Part(NamedTuple):
    """One of the tables on a sheet: the cell that names its month, if any, and its rows."""

    title: tuple[int, int] | None
    lines: list[Origin]


def stack_months(sheet: Sheet) -> Sheet:
    """Return `sheet` with its months stacked vertically, or unchanged if it needs no stacking."""
    for header_index, cells in enumerate(sheet.rows[:MAX_HEADER_SEARCH_ROWS]):
        for find in (
            (_split_by_month_titles, _split_by_month_column, _split_by_repeated_header)
            if any(cells)
            else ()
        ):
            if (parts := find(sheet, header_index)) and all(
                _has_days(sheet, part) for part in parts
            ):
                return _join_parts(sheet, header_index, parts)
    return sheet


def _join_parts(sheet: Sheet, header_index: int, parts: list[_Part]) -> Sheet:
    """Return `sheet` with `parts` stacked vertically, each under its title."""
    months = [parse_month_label(sheet.get_cell(*part.title)) if part.title else 0 for part in parts]
    if len(set(months)) == len(months):  # they may run down the page first, and then across
        order = sorted(range(len(parts)), key=lambda n: (months[n] - months[0]) % 12)
        parts = [parts[n] for n in order]
    first = min(header_index, parts[0].lines[0].rows[0])
    end = 1 + max(line.rows[-1] for part in parts for line in part.lines)

    def iterate_whole_rows(rows: range) -> Iterator[tuple[Origin, list[str]]]:
        return ((Origin([n], range(len(sheet.rows[n]) or 1)), sheet.rows[n]) for n in rows)

    lines = list(iterate_whole_rows(range(first)))
    if (corner := parse_title(sheet.get_cell(header_index, 0))).years and not corner.months:
        lines.append((Origin([header_index], [0]), [corner.text]))
    for title, origins in parts:
        if title:
            text = sheet.get_cell(*title)
            date = parse_title(text).day  # as a spreadsheet keeps a cell that shows only the month
            text = f"{date.year}-{date.month:02}" if date else text
            lines.append((Origin([title[0]], [title[1]]), [text]))
        lines += ((line, _get_texts(sheet, line)) for line in origins)
    lines += iterate_whole_rows(range(end, len(sheet.rows)))
    return replace(sheet, rows=[row for _, row in lines], origins=[line for line, _ in lines])


def _split_by_month_titles(sheet: Sheet, header_index: int) -> list[_Part]:
    """Return the tables under the month titles in row `header_index` and in later rows."""
    if len(first := _find_month_columns(sheet.rows[header_index])) < 2:
        return []
    end = _find_table_end(sheet, header_index)
    bands = {
        row: matched_columns
        for row in range(header_index, end)
        if (matched_columns := _find_month_columns(sheet.rows[row]))
    }
    rows = range(header_index + 1, [*bands, end][1])
    # A title may be centered over its table. Columns left of the first table are shared by all.
    indent = _measure_indent(sheet, rows, first)
    shared = list(range(first[0] - indent))
    if any(sheet.get_cell(row, n) for row in rows for n in shared) and any(
        _are_days(sheet.rows[row][first[0] :]) for row in rows[:2]
    ):
        return []  # one long grid
    parts = []
    for (row, titles), below in zip(bands.items(), [*bands, end][1:], strict=True):
        rows = range(row + 1, below)
        lefts = [len(shared), *(column - indent for column in titles[1:])]
        for title, columns in zip(titles, _find_column_spans(sheet, rows, lefts), strict=True):
            parts.append(_Part((row, title), _build_origins(sheet, rows, [*shared, *columns])))
    return parts


def _split_by_month_column(sheet: Sheet, header_index: int) -> list[_Part]:
    """Return a table per month, if all months share the day numbers in row `header_index`."""
    first = next(
        (n for n, text in enumerate(sheet.rows[header_index]) if _parse_dated_label(text)), 0
    )
    next_rows = range(len(sheet.rows))[header_index + 1 : header_index + 4]
    start = next((row for row in next_rows if any(sheet.rows[row][:first])), header_index)
    column = next((n for n in range(first) if parse_month_label(sheet.get_cell(start, n))), None)
    if column is None or parse_month_label(sheet.get_cell(header_index, column)):
        return []
    if not _are_days(sheet.rows[header_index][first:]) or _parse_dated_label(
        sheet.get_cell(start + 1, first)
    ):
        return []
    rows = [
        row for row in range(start, _find_table_end(sheet, header_index)) if any(sheet.rows[row])
    ]
    while len(rows) > 1 and set(sheet.rows[rows[-1]]) <= {"", sheet.get_cell(rows[-1], column)}:
        rows.pop()  # a footer, or a month not yet filled in

    def is_heading(row: int) -> bool:
        """Return whether `row` has no assignments, so that its month is a heading."""
        return all(map(match_weekdays, filter(None, sheet.rows[row][first:])))

    is_shared = is_heading(start) and not parse_month_label(sheet.get_cell(start + 1, column))
    columns = [
        n for n in range(max(map(len, sheet.rows[header_index:]))) if n != column or is_shared
    ]
    # Behind names, the months start again for each person. Otherwise that is the next year.
    is_second = not is_numeric([sheet.get_cell(start, n) for n in range(column)] or ["0"])
    parts: dict[tuple[str, int], _Part] = {}
    month = "", 0
    for row in rows:
        text = sheet.get_cell(row, column)
        is_label = is_shared and not (parse_month_label(text) and is_heading(row))
        if text not in ("", month[0]) and not is_label:
            if not parse_month_label(text):
                return []
            month = text, 0 if is_second else row
        part = parts.setdefault(month, _Part((row, column), [Origin([header_index], columns)]))
        part.lines.append(Origin([row], columns))
    return list(parts.values()) if len(parts) > 1 else []


def _split_by_repeated_header(sheet: Sheet, header_index: int) -> list[_Part]:
    """Return the side-by-side tables under a header that repeats in row `header_index`."""
    cells = sheet.rows[header_index]
    starts = _find_repeated_headers(cells) or _find_repeated_day_columns(sheet, header_index)
    if len(starts) < 2 or any(
        sum(map(bool, map(_parse_dated_label, row))) > 1 for row in sheet.rows[:header_index]
    ):
        return []  # a week calendar repeats its headers, or a duty named "Day", under each date
    end = _find_table_end(sheet, header_index)
    indent = _measure_indent(sheet, range(header_index, end), starts)
    spans = _find_column_spans(
        sheet, range(header_index, end), [start - indent for start in starts]
    )
    first = header_index
    while first and all(any(sheet.get_cell(first - 1, n) for n in span) for span in spans):
        first -= 1
    columns = {tuple(sheet.get_cell(row, n) for row in range(header_index, end)) for n in starts}
    is_same_days = len(columns) == 1 and _parse_dated_label(
        sheet.get_cell(header_index + 1, starts[0])
    )
    if is_same_days and not find_titles(sheet.rows[first:header_index]):
        return []  # one wide table that shows its days again
    return [_Part(None, [Origin([row], span) for row in range(first, end)]) for span in spans]


def _find_repeated_headers(cells: list[str]) -> list[int]:
    """Return the columns in which the first header of `cells`, such as "Date", repeats."""
    head = next(filter(None, cells))
    if not any(is_header(head, column) for column in ("Date", "Day", "Name", "Duty")):
        return []
    matched_columns = [
        n for n, text in enumerate(cells) if text == head and (not n or cells[n - 1] != head)
    ]
    return matched_columns if len(matched_columns) > 1 else []


def _find_repeated_day_columns(sheet: Sheet, header_index: int) -> list[int]:
    """Return the first column of each side-by-side table, found by its repeated days.

    Either days run down under equal headers, or they run across after equal row labels.
    """
    cells, rows = (
        sheet.rows[header_index],
        range(header_index + 1, header_index + MAX_HEADER_SEARCH_ROWS),
    )
    before = [n for n in range(len(cells) - 1) if cells[n + 1] and not parse_day_label(cells[n])]
    if across := [n for n in before if _are_days(cells[n + 1 : n + 1 + _MIN_DAY_COUNT])]:
        labels = [{sheet.get_cell(row, n) for row in rows} - {""} for n in across]
        return (
            across
            if all(not labels[0].isdisjoint(column_labels) for column_labels in labels)
            else []
        )
    headed = (
        n
        for n in before
        if _parse_dated_label(sheet.get_cell(header_index + 1, n))
        and not parse_day_label(cells[n + 1])
    )
    down = [n for n in headed if _are_days([sheet.get_cell(row, n) for row in rows])]
    return down if len({cells[n + 1] for n in down}) == 1 else []


def _find_month_columns(cells: list[str]) -> list[int]:
    """Return the columns of the months in `cells`, if it has only months and a corner cell."""
    firsts = [n for n, text in enumerate(cells) if text and (not n or text != cells[n - 1])]
    if len(firsts) > 2 and not parse_month_label(cells[firsts[0]]):
        del firsts[0]
    is_titles = all(parse_month_label(cells[n]) for n in firsts)
    return firsts if is_titles and len({cells[n] for n in firsts}) == len(firsts) else []


def _find_table_end(sheet: Sheet, header_index: int) -> int:
    rows = range(header_index + 1, len(sheet.rows))
    return next((row for row in rows if is_appendix_header(sheet.rows[row][:3])), len(sheet.rows))


def _measure_indent(sheet: Sheet, rows: range, columns: list[int]) -> int:
    """Return how many columns to the left of each of `columns` belong to its table."""
    first_column, second_column, *_ = columns
    maximum = min(first_column, second_column - first_column - 1)
    return next(
        (
            n
            for n in range(maximum)
            if not _are_columns_alike(sheet, rows, first_column - n - 1, second_column - n - 1)
        ),
        maximum,
    )


def _are_columns_alike(sheet: Sheet, rows: range, column: int, other_column: int) -> bool:
    """Return whether `column` and `other_column` have the same role in their tables."""
    texts, other_texts = (
        [text for row in rows if (text := sheet.get_cell(row, n))] for n in (column, other_column)
    )
    if not (texts and other_texts):
        return texts == other_texts
    return not set(texts).isdisjoint(other_texts) or bool(
        _parse_dated_label(texts[0]) and _parse_dated_label(other_texts[0])
    )


def _find_column_spans(sheet: Sheet, rows: range, lefts: list[int]) -> list[range]:
    """Return the columns of each table that starts at `lefts`, without trailing empty ones."""
    used = sorted({n for row in rows for n, text in enumerate(sheet.rows[row]) if text})
    return [
        range(left, 1 + max((n for n in used if left <= n < right), default=left))
        for left, right in pairwise([*lefts, max(used, default=0) + 1])
    ]


def _build_origins(sheet: Sheet, rows: range, columns: Sequence[int]) -> list[Origin]:
    """Return the origin of each row of a table, transposed if its days run down with no header."""
    down = [Origin(rows, [column]) for column in columns]
    leading = (_get_texts(sheet, line) for line in down[:3])
    if any(_are_days(texts) and texts[0] for texts in leading):
        return [line for line in down if any(_get_texts(sheet, line))]
    return [Origin([row], columns) for row in rows]


def _get_texts(sheet: Sheet, line: Origin) -> list[str]:
    return [sheet.get_cell(row, column) for row in line.rows for column in line.columns]


def _parse_dated_label(text: str) -> DayLabel | None:
    return (
        label
        if (label := parse_day_label(text)) and label.precision > LabelPrecision.WEEKDAY
        else None
    )


def _are_days(texts: Sequence[str]) -> bool:
    """Return whether `texts` start with at least `_MIN_DAY_COUNT` days in sequence."""
    labels = [_parse_dated_label(text) for text, _ in groupby(filter(None, texts[:50]))][:7]
    days = list(filter(None, labels))
    return len(days) == len(labels) >= _MIN_DAY_COUNT and is_day_sequence(days)


def _has_days(sheet: Sheet, part: _Part) -> bool:
    """Return whether `part` has day labels. If its title is a date, it needs 28 day numbers."""
    is_date = bool(part.title and _parse_dated_label(sheet.get_cell(*part.title)))
    labels = {
        _parse_dated_label(text)
        for line in part.lines[:MAX_HEADER_SEARCH_ROWS]
        for text in _get_texts(sheet, line)
    }
    days = [label for label in labels if label and not (is_date and label.first)]
    return len(days) >= (28 if is_date else 1)
