"""Finds the rows of a sheet that label columns with days, and the rows that belong under each."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby, pairwise

from radshift.config.errors import quote_text
from radshift.config.importers.day_labels import (
    WEEK_PATTERN,
    DayLabel,
    LabelPrecision,
    Title,
    is_day_sequence,
    parse_day_label,
    parse_month_label,
    parse_title,
)
from radshift.config.importers.days import DayCell, expand_sparse_dates, find_titles, read_days
from radshift.config.importers.entries import ImportContext, SourceCell
from radshift.config.importers.sheet_annotations import (
    is_appendix_header,
    is_numeric,
    is_timestamp,
    parse_half_day,
    parse_weekday_sequence,
)
from radshift.config.io.calendar_words import parse_month
from radshift.config.io.dates import parse_date_parts
from radshift.config.io.headers import has_header
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import MAX_HEADER_SEARCH_ROWS, is_summary

Labels = dict[int, DayLabel]  # by column


@dataclass
class DayRowBlock:
    """A row of days, such as one week of a calendar, with the rows under it."""

    header_index: int
    labels: Labels
    spans: dict[int, range]  # the columns of each day, by its first
    body: list[int]
    titles: tuple[Title, ...]
    weekdays: dict[int, frozenset[int]]
    halves: dict[int, str]  # "AM" or "PM", by column
    has_starts: bool  # whether the row above has the first days, and this one the last


@dataclass
class DayRows:
    """A sheet whose days run across, in one block or in many below one another."""

    sheet: Sheet
    blocks: list[DayRowBlock]
    precision: LabelPrecision
    appendix_index: int | None  # the row where a legend or staff list begins

    @property
    def first_column(self) -> int:
        return min(min(block.spans) for block in self.blocks)

    def _find_undated_columns(self) -> dict[int, int]:
        """Return the first row of each column that holds words outside any day."""
        undated_columns: dict[int, int] = {}
        left = self.first_column
        for block in self.blocks:
            dated = {column for span in block.spans.values() for column in span}
            for row in block.body:
                for column, text in enumerate(self.sheet.rows[row][left:], left):
                    if text and column not in dated and not is_numeric([text]):
                        undated_columns.setdefault(column, row)
        return undated_columns

    def resolve_days(self, context: ImportContext) -> dict[tuple[int, int], list[date]]:
        """Return the days of each label by `(row, column)`, and add notes on skipped content."""
        if self.appendix_index is not None:
            text = "from here on it is a legend or a staff list, which is passed over"
            context.issues.add_note(self.sheet.format_location(self.appendix_index), text)
            context.ignore_cells(self.sheet, text, range(self.appendix_index, len(self.sheet.rows)))
        for column, row in self._find_undated_columns().items():
            text = "this column has no day above it, and is passed over"
            context.ignore_column(self.sheet, row, column, text)
        block_columns = [(block, column) for block in self.blocks for column in block.spans]
        keys = [(block.header_index, column) for block, column in block_columns]
        if context.day_zero and self.sheet.get_cell(*keys[0]) == "0":
            return {
                position: self._resolve_day_offset(position, context.day_zero, context)
                for position in keys
            }
        cells = [
            DayCell(
                self._get_label_cell(block, column),
                block.weekdays.get(column, frozenset()),
                block.titles if column == min(block.spans) else (),
            )
            for block, column in block_columns
        ]
        days, header_index = read_days(cells, context), self.blocks[0].header_index
        heading = " ".join(
            text
            for row in self.sheet.rows[max(0, header_index - 1) : header_index + 1]
            for text in row
        )
        days = expand_sparse_dates(days, heading, self.sheet.format_location(header_index), context)
        return dict(zip(keys, days, strict=True))

    def _resolve_day_offset(
        self, position: tuple[int, int], day_zero: date, context: ImportContext
    ) -> list[date]:
        """Return `day_zero` plus the number in the header at `position`, or [] with an error."""
        if _is_count(text := self.sheet.get_cell(*position)):
            return [day_zero + timedelta(int(text))]
        hint = "mend it, or delete the column"
        context.issues.add_error(
            self.sheet.format_location(*position), f"{quote_text(text)} is no day's number: {hint}"
        )
        return []

    def _get_label_cell(self, block: DayRowBlock, column: int) -> SourceCell:
        """Return the label of `column` in `block`, as a range if the row above has start dates."""
        cell = SourceCell.from_sheet(self.sheet, block.header_index, column)
        first = (
            self.sheet.get_cell(block.header_index - 1, column) if block.has_starts else cell.text
        )
        return cell if first == cell.text else cell._replace(text=f"{first} - {cell.text}")


def find_day_rows(sheet: Sheet, context: ImportContext) -> DayRows | None:
    """Return the blocks of `sheet` under its most precise rows of day labels, or None."""
    labels_by_row = {n: labels for n, labels in enumerate(map(_parse_labels, sheet.rows)) if labels}
    counted = _find_zero_based_header(sheet) if context.day_zero else {}
    for precision in sorted(LabelPrecision, reverse=True):
        rows = {
            n: row_labels
            for n, labels in labels_by_row.items()
            if (
                row_labels := {
                    c: label for c, label in labels.items() if label.precision is precision
                }
            )
        }
        header_rows = {
            n: row_labels
            for n, row_labels in rows.items()
            if _is_day_header(sheet.rows[n], row_labels, precision)
            and not _are_months(sheet, n, labels_by_row)
        }
        if precision is LabelPrecision.NUMBER and counted:
            return _build_blocks(sheet, counted, LabelPrecision.DATE)
        if header_rows and min(header_rows) < MAX_HEADER_SEARCH_ROWS:
            # Shift codes such as M, T and S may fall in the order of weekdays.
            if precision is LabelPrecision.WEEKDAY:
                header_rows = {
                    n: row_labels
                    for n, row_labels in header_rows.items()
                    if row_labels == header_rows[min(header_rows)]
                }
            partial_weeks = {
                n: row_labels
                for n, row_labels in rows.items()
                if _is_short_week(sheet, n, row_labels, header_rows)
            }
            return _build_blocks(
                sheet, dict(sorted((header_rows | partial_weeks).items())), precision
            )
    return None


def _parse_labels(cells: list[str]) -> Labels:
    """Return the day labels in `cells` by column. A merged cell counts once."""
    return {
        n: label
        for n, text in enumerate(cells)
        if text and (label := parse_day_label(text))
        if not n or text != cells[n - 1] or (len(text) == 1 and text.isalpha())
    }


def _is_count(text: str) -> bool:
    return text.isdecimal() and len(text) < 5


def _find_zero_based_header(sheet: Sheet) -> dict[int, Labels]:
    """Return the header row that numbers the days 0, 1, 2 and so on, if there is one."""
    for header_index, cells in enumerate(sheet.rows[:MAX_HEADER_SEARCH_ROWS]):
        if "0" in cells and (has_header(cells, "Name") or has_header(cells, "Duty")):
            numbered = (n for n, text in enumerate(cells) if _is_count(text))
            return {header_index: dict.fromkeys(numbered, DayLabel(LabelPrecision.NUMBER))}
    return {}


def _is_day_header(cells: list[str], labels: Labels, precision: LabelPrecision) -> bool:
    """Return whether `cells` is a header of days, and not a data row with a few `labels`."""
    if is_summary(next(filter(None, cells))):
        return False
    distinct = list(dict.fromkeys(labels.values()))
    other_texts = {text for text in cells[min(labels) :] if text} - {cells[n] for n in labels}
    if all(label.has_year for label in distinct):
        if has_header(cells, "Name") or has_header(cells, "Duty"):
            return min(labels) > 0
        return len(distinct) > (1 if not other_texts and not cells[0] else max(2, len(other_texts)))
    return len(distinct) > max(2, len(other_texts)) and is_day_sequence(list(labels.values()))


def _are_months(sheet: Sheet, row: int, labels_by_row: dict[int, Labels]) -> bool:
    """Return whether the dates in `row` are months, with their days in a row below."""
    below = max(len(labels_by_row.get(row + n, ())) for n in (1, 2))
    return below > 2 * len(labels_by_row[row]) and all(
        parse_month_label(sheet.get_cell(row, n)) for n in labels_by_row[row]
    )


def _is_short_week(sheet: Sheet, row: int, labels: Labels, header_rows: dict[int, Labels]) -> bool:
    """Return whether `row` has only the one or two days of a calendar's first or last week."""
    if row in header_rows or len(labels) > 2:
        return False
    widest_labels = max(header_rows.values(), key=len)
    cells, left = sheet.rows[row], min(min(row_labels) for row_labels in header_rows.values())
    filled = set(filter(None, cells[left:]))
    if filled != {cells[n] for n in labels} or labels.keys() - widest_labels.keys():
        return False
    label = next(iter(labels.values()))
    if label.precision is LabelPrecision.NUMBER:
        return len(widest_labels) <= 7 and (
            label.number > 26 or (label.number == 1 and min(labels) > left)
        )
    is_title = (row < min(header_rows) and min(labels) == left) or len(set(cells)) == 1
    return (
        label.precision is LabelPrecision.DATE
        and not is_title
        and (label.has_year or len(widest_labels) <= 7)
    )


def _build_blocks(
    sheet: Sheet, header_rows: dict[int, Labels], precision: LabelPrecision
) -> DayRows:
    steps = [b - a for labels in header_rows.values() for a, b in pairwise(labels)]
    width = max(set(steps), key=steps.count, default=1)
    blocks: list[DayRowBlock] = []
    appendix, titles_from = None, 0
    weekdays: dict[int, frozenset[int]] = {}
    for (header_index, labels), end in zip(
        header_rows.items(), [*list(header_rows)[1:], len(sheet.rows)], strict=True
    ):
        if _has_starts(header_rows, header_index + 1):
            continue
        labels = _add_mistyped_labels(sheet.rows[header_index], labels, width)
        ends = [*list(labels)[1:], max(labels) + width]
        spans = {a: range(a, min(b, a + width)) for a, b in zip(labels, ends, strict=True)}
        if len(labels) > 7:  # a calendar names its weekdays once, a grid each time
            weekdays = {}
        for row in (
            (header_index - 1, header_index + 1) if precision > LabelPrecision.WEEKDAY else ()
        ):
            columns = range(min(labels), max(labels) + 1) if len(labels) > 7 else None
            if weekday_labels := _parse_weekday_row(
                sheet, row, columns or range(len(sheet.rows[header_index])), labels
            ):
                weekdays = weekday_labels
                break
        corner = sheet.rows[header_index][: min(labels)]
        titles = find_titles([*sheet.rows[titles_from:header_index], corner])
        block = DayRowBlock(
            header_index,
            labels,
            spans,
            [],
            titles,
            weekdays,
            {},
            _has_starts(header_rows, header_index),
        )
        appendix = _populate_block(block, sheet, end)
        if blocks and _is_continuation(sheet, blocks[-1], block):
            blocks[-1].body += block.body
        else:
            blocks.append(block)
        titles_from = 1 + max(block.body, default=header_index)
    return DayRows(sheet, blocks, precision, appendix)


def _has_starts(header_rows: dict[int, Labels], header_index: int) -> bool:
    """Return whether row `header_index` has end dates directly under a row of start dates."""
    above, row_labels = header_rows.get(header_index - 1, {}), header_rows.get(header_index, {})
    return (
        bool(row_labels)
        and above.keys() == row_labels.keys()
        and all(label.first for label in row_labels.values())
    )


def _is_continuation(sheet: Sheet, before: DayRowBlock, block: DayRowBlock) -> bool:
    """Return whether `block` has the same days as `before` with new rows, after a page break."""
    if block.titles or block.labels != before.labels:
        return False
    previous_labels, current_labels = (
        {text for row in source.body for text in sheet.rows[row][: min(source.labels)] if text}
        for source in (before, block)
    )
    return (
        bool(previous_labels and current_labels)
        and len(previous_labels & current_labels) < len(current_labels) / 4
        and not is_numeric(current_labels)
    )


def _add_mistyped_labels(cells: list[str], labels: Labels, width: int) -> Labels:
    """Return `labels` plus the unparsable `cells` among them, so that those are reported."""
    between = (n for a, b in pairwise(labels) for n in range(a + width, b, width))
    adjacent = (n for n in (min(labels) - width, max(labels) + width) if 0 < n < len(cells))
    mistyped = [
        n for n in between if cells[n] and not is_summary(cells[n]) and cells[n] != cells[n - 1]
    ]
    mistyped += [n for n in adjacent if parse_date_parts(cells[n])]
    return dict(sorted((dict.fromkeys(mistyped, DayLabel(LabelPrecision.DATE)) | labels).items()))


def _parse_weekday_row(
    sheet: Sheet, row: int, columns: range, labels: Labels
) -> dict[int, frozenset[int]]:
    """Return the weekdays in `row` by column, if they are in sequence and align with `labels`."""
    weekday_labels = {
        n: label for n in columns if (label := parse_day_label(sheet.get_cell(row, n)))
    }
    if not parse_weekday_sequence([sheet.get_cell(row, n) for n in labels]):
        return {}
    weekday_labels = {
        n: label for n, label in weekday_labels.items() if label.precision is LabelPrecision.WEEKDAY
    }
    runs = [label for label, _ in groupby(weekday_labels.values())]
    # Alone, "Mar" is a month and no French Tuesday.
    is_word = all(len(sheet.get_cell(row, n)) > 2 for n in weekday_labels) and bool(
        weekday_labels.keys() & labels
    )
    is_word &= len(weekday_labels) >= min(2, len(labels))
    return (
        {n: label.weekdays for n, label in weekday_labels.items()}
        if is_word or is_day_sequence(runs)
        else {}
    )


def _populate_block(block: DayRowBlock, sheet: Sheet, end: int) -> int | None:
    """Fill `block` from the rows before `end`. Return the first row of an appendix, if any."""
    columns = [n for span in block.spans.values() for n in span]
    for row in range(block.header_index + 1, end):
        cells = sheet.rows[row]
        first = next(filter(None, cells), None)
        if first is None or is_summary(first) or is_timestamp(" ".join(cells)):
            continue
        if is_appendix_header(cells) or (block.body and _is_tally_header(sheet, row, columns)):
            return row
        texts = [sheet.get_cell(row, n) for n in columns]
        is_next_to_header = row in (block.header_index + 1, end - 1)
        if is_next_to_header and _is_weekday_row(sheet, row, block):
            continue
        if not block.body and len(columns) > len(block.spans) and all(map(parse_half_day, texts)):
            block.halves = dict(zip(columns, texts, strict=True))
        elif not _is_title(sheet, row):
            block.body.append(row)
    return None


def _is_tally_header(sheet: Sheet, row: int, columns: list[int]) -> bool:
    """Return whether `row` is the header of a separate table of counts at the end of `sheet`."""

    def list_texts(row: int) -> list[str]:
        return [text for n in columns if (text := sheet.get_cell(row, n))]

    if any(sheet.rows[row - 1]) or sheet.get_cell(row, 0) or is_numeric(list_texts(row)):
        return False
    later_rows = range(row + 1, len(sheet.rows))
    return is_numeric(list_texts(row + 1)) and all(
        is_numeric(list_texts(n) or ["0"]) for n in later_rows
    )


def _is_weekday_row(sheet: Sheet, row: int, block: DayRowBlock) -> bool:
    """Return whether `row` holds only the weekdays of the days in `block`."""
    everywhere = range(len(sheet.rows[row]))
    labels = {n: label for n, label in _parse_labels(sheet.rows[row]).items() if n in block.labels}
    enough = len(labels) >= min(3, len(block.labels))
    other_texts = {sheet.get_cell(row, n) for n in block.labels} - {
        sheet.get_cell(row, n) for n in labels
    }
    return (
        enough and other_texts <= {""} and bool(_parse_weekday_row(sheet, row, everywhere, labels))
    )


def _is_title(sheet: Sheet, row: int) -> bool:
    """Return whether `row` is a title such as "April 2027", and not a person named April."""
    filled = list(dict.fromkeys(filter(None, sheet.rows[row])))
    if all(parse_month_label(text) and parse_title(text).years for text in filled):
        return True
    if len(filled) > 2:
        return False
    is_only_cell = len(filled) == 1 and sheet.get_cell(row, 0) == filled[0]
    if is_only_cell and (re.match(rf"(?i){WEEK_PATTERN}\b", filled[0]) or parse_month(filled[0])):
        return True
    titles = find_titles([sheet.rows[row]])
    return any(title.years and (title.months or title.day) for title in titles)
