"""Detects calendars: weeks stacked vertically, with each day's assignments under its date."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from radshift.config.errors import quote_text
from radshift.config.importers import pairs
from radshift.config.importers.day_rows import DayRowBlock, DayRows
from radshift.config.importers.entries import (
    ImportContext,
    LayoutCandidate,
    ScheduleEntry,
    SourceCell,
)
from radshift.config.importers.sheet_annotations import is_numeric
from radshift.config.io.headers import is_header


def detect_layouts(day_rows: DayRows, context: ImportContext) -> list[LayoutCandidate]:
    """Return the candidate layouts of a week calendar (two columns a day) or a wall calendar."""
    day_rows = _strip_appendix(day_rows)
    sides: list[dict[str, None]] = [{}, {}]
    paired_count = single_count = 0
    for _, _, (left, right) in _iterate_cell_pairs(day_rows):
        is_pair = bool(left.text and right.text and left.text != right.text)
        paired_count, single_count = (
            paired_count + is_pair,
            single_count + (not is_pair and bool(left.text or right.text)),
        )
        if is_pair:
            sides[0][left.text] = sides[1][right.text] = None
    if paired_count > single_count / 4 and not any(map(is_numeric, sides)):
        description = "a week calendar with a {} and a {} under each date"
        read, (left_side, right_side) = partial(_read_week_calendar, day_rows, context), sides
        return [
            LayoutCandidate(
                "name-then-duty",
                description.format("name", "duty"),
                partial(read, False),
                left_side,
                right_side,
            ),
            LayoutCandidate(
                "duty-then-name",
                description.format("duty", "name"),
                partial(read, True),
                right_side,
                left_side,
            ),
        ]
    texts = dict.fromkeys(cell.text for _, _, cell in _iterate_cells(day_rows) if cell.text)
    if is_numeric(texts):
        return []
    subject = pairs.find_calendar_subject(day_rows.sheet, day_rows.blocks[0].header_index)
    cells = partial(_iterate_dated_cells, day_rows, context)
    return pairs.detect_layouts("a wall calendar", texts, cells, subject, context)


def _strip_appendix(day_rows: DayRows) -> DayRows:
    """Truncate the last week at an empty row, unless an earlier week also has empty rows."""
    *weeks, last = day_rows.blocks
    rows = last.body
    gap = next((n for n in range(1, len(rows)) if not any(day_rows.sheet.rows[rows[n] - 1])), None)
    if gap is None or not weeks or not all(map(_is_unbroken, weeks)):
        return day_rows
    return replace(
        day_rows, blocks=[*weeks, replace(last, body=rows[:gap])], appendix_index=rows[gap]
    )


def _is_unbroken(block: DayRowBlock) -> bool:
    return not block.body or block.body[-1] - block.body[0] < len(block.body)


def _iterate_cell_pairs(
    day_rows: DayRows,
) -> Iterator[tuple[DayRowBlock, int, tuple[SourceCell, SourceCell]]]:
    """Yield the first two cells under each day that has several columns, day by day."""
    for block in day_rows.blocks:
        if all(len(span) > 1 for span in block.spans.values()):
            rows = block.body
            for first in block.spans:
                for row in rows:
                    left, right = (
                        SourceCell.from_sheet(day_rows.sheet, row, first + n) for n in (0, 1)
                    )
                    if not (row == rows[0] and is_header(left.text) and is_header(right.text)):
                        yield block, first, (left, right)


def _read_week_calendar(
    day_rows: DayRows, context: ImportContext, duty_first: bool
) -> Iterator[ScheduleEntry]:
    """Yield an entry per pair of cells. If `duty_first`, an empty duty repeats the one above."""
    days = day_rows.resolve_days(context)
    above: dict[tuple[int, int], SourceCell] = {}
    for block, first, pair in _iterate_cell_pairs(day_rows):
        (duty, name), position = pair[:: 1 if duty_first else -1], (block.header_index, first)
        if duty_first and name.text and not duty.text:
            duty = above.get(position, duty)
        if duty.text and duty.text != name.text:
            above[position] = duty
            yield from (ScheduleEntry(day, duty, name, is_list_item=True) for day in days[position])
        elif name.text:
            text = f"{quote_text(name.text)} is passed over, as it is not a name beside a duty"
            context.issues.add_note(name.location, text)


def _iterate_cells(day_rows: DayRows) -> Iterator[tuple[DayRowBlock, int, SourceCell]]:
    """Yield the cells under each day, starting with any text after the day number."""
    for block in day_rows.blocks:
        for first, span in block.spans.items():
            yield (
                block,
                first,
                SourceCell(
                    block.labels[first].trailing_text, day_rows.sheet, block.header_index, first
                ),
            )
            for row in block.body:
                cells = (SourceCell.from_sheet(day_rows.sheet, row, column) for column in span)
                for cell in {cell.text: cell for cell in cells if cell.text}.values():
                    yield block, first, cell


def _iterate_dated_cells(day_rows: DayRows, context: ImportContext) -> Iterator[pairs.DatedCell]:
    """Yield each non-empty cell of `day_rows` with its day. An invalid day is an error."""
    days = day_rows.resolve_days(context)
    for block, first, cell in _iterate_cells(day_rows):
        if cell.text:
            if not days[block.header_index, first]:
                context.issues.add_error(
                    cell.location, "this stands under no real date: mend that, or empty it"
                )
            yield from (pairs.DatedCell(day, cell) for day in days[block.header_index, first])
