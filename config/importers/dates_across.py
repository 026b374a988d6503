"""Detects a grid with a column per day, and a row per person or duty."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

from radshift.config.errors import quote_text
from radshift.config.importers.day_labels import WEEK_PATTERN, LabelPrecision, parse_month_label
from radshift.config.importers.day_rows import DayRowBlock, DayRows
from radshift.config.importers.entries import (
    ImportContext,
    LayoutCandidate,
    ScheduleEntry,
    SourceCell,
)
from radshift.config.importers.evidence import WEIGHTS, score_as_people
from radshift.config.importers.sheet_annotations import is_note_heading, is_numeric, parse_half_day
from radshift.config.io.headers import NAME_PARTS, is_header
from radshift.config.io.words import build_key_set, normalize_key

_TICKS = build_key_set("x,1,y,yes,✓,✔")


def detect_layouts(day_rows: DayRows, context: ImportContext) -> list[LayoutCandidate]:
    """Return both candidate layouts of `day_rows` as a grid, if a column labels its rows."""
    sheet, top = day_rows.sheet, day_rows.blocks[0].header_index
    rows = [row for block in day_rows.blocks for row in block.body]
    leading = {
        n: dict.fromkeys(filter(None, (sheet.get_cell(row, n) for row in rows)))
        for n in range(day_rows.first_column)
    }

    def find_headed_columns(column: str) -> list[int]:
        header_rows = (top, top - 1, top + 1)
        return [
            n
            for n in leading
            if any(is_header(sheet.get_cell(row, n), column) for row in header_rows)
        ]

    halves = [n for n, texts in leading.items() if texts and all(map(parse_half_day, texts))]
    text_columns = [n for n, texts in leading.items() if texts and not _are_counts(list(texts))]
    text_columns = [n for n in text_columns if n not in halves] or text_columns
    parts = [columns[0] for columns in map(find_headed_columns, NAME_PARTS) if columns]
    if len(parts) == 2 and not find_headed_columns("Name"):
        label, prior = parts, WEIGHTS.header
    elif columns := find_headed_columns("Name") or [
        n for n in find_headed_columns("Duty") if n in text_columns
    ]:
        label, prior = columns[:1], WEIGHTS.header * (1 if find_headed_columns("Name") else -1)
    elif text_columns:
        maximum = max(len(leading[n]) for n in text_columns)
        varied = [n for n in text_columns if len(leading[n]) > 0.8 * maximum]
        label, prior = [max(varied, key=lambda n: abs(score_as_people(leading[n], context)))], 0
    else:
        return []
    half = next((n for n in halves if n not in label), None)
    grid = _AcrossGrid(
        day_rows, context, label, half, [n for n in text_columns if n not in (*label, half)]
    )
    labels = dict.fromkeys(filter(None, (grid.get_row_label(row).text for row in rows)))
    cells = dict.fromkeys(text for texts in grid.texts_by_row.values() for text in texts if text)
    by_month = any(
        sum(map(bool, map(parse_month_label, t))) > max(len(t) / 2, 1) for t in leading.values()
    )
    if day_rows.precision < LabelPrecision.DATE and (is_numeric(cells) or by_month):
        return []  # a tally, or months whose rows could not be told apart
    if (
        prior > 0
        and find_headed_columns("Duty")
        and cells
        and all(normalize_key(text) in _TICKS for text in cells)
    ):
        description = "a grid with the days across and a tick for a person and a duty"
        ticked = _AcrossGrid(day_rows, context, label, half, [])
        return [
            LayoutCandidate(
                "person-rows",
                description,
                partial(ticked.read_ticks, find_headed_columns("Duty")[0]),
            )
        ]
    description = "a grid with the days across and a {} on each row"
    return [
        LayoutCandidate(
            "person-rows",
            description.format("person"),
            partial(grid.read_entries, True),
            labels,
            cells,
            prior,
        ),
        LayoutCandidate(
            "duty-rows",
            description.format("duty"),
            partial(grid.read_entries, False),
            cells,
            labels,
            -prior,
            grid.find_joined_label_columns(),
        ),
    ]


def _are_counts(texts: list[str]) -> bool:
    """Return whether `texts` are row numbers or week numbers."""
    return all(re.fullmatch(rf"(?i)({WEEK_PATTERN}\.? ?)?[\d.,%]+", text) for text in texts)


@dataclass
class _AcrossGrid:
    """Reads the rows under the days, once it is known which columns label them."""

    day_rows: DayRows
    context: ImportContext
    label_columns: list[int]  # one column, or those of the first and the last name
    half_day_column: int | None  # the column that says AM or PM
    unused_columns: list[int]  # the other columns of words before the days

    def get_row_label(self, row: int) -> SourceCell:
        sheet = self.day_rows.sheet
        text = " ".join(filter(None, (sheet.get_cell(row, n) for n in self.label_columns)))
        return SourceCell(text, sheet, row, min(self.label_columns))

    def find_joined_label_columns(self) -> list[int]:
        """Return all label columns if the unused ones tell rows with the same label apart."""
        columns, sheet = sorted([*self.label_columns, *self.unused_columns]), self.day_rows.sheet
        labels, distinct = dict.fromkeys(columns, ""), set()
        for row in self.day_rows.blocks[0].body if self.unused_columns else ():
            if any(self.texts_by_row[row]):
                labels = {n: sheet.get_cell(row, n) or labels[n] for n in columns}
                distinct.add((labels[self.label_columns[0]], *labels.values()))
        return columns if len(distinct) > len({label for label, *_ in distinct}) else []

    @cached_property
    def texts_by_row(self) -> dict[int, list[str]]:
        """The texts in the day columns, by row index."""
        return {
            row: [
                self.day_rows.sheet.get_cell(row, n) for span in block.spans.values() for n in span
            ]
            for block in self.day_rows.blocks
            for row in block.body
        }

    def read_entries(self, by_person: bool) -> Iterator[ScheduleEntry]:
        sheet, issues = self.day_rows.sheet, self.context.issues
        days_under = self.day_rows.resolve_days(self.context)
        for column in self.unused_columns:
            text = "this column is passed over, as another labels the rows"
            self.context.ignore_column(sheet, self.day_rows.blocks[0].header_index, column, text)
        for block, row, head in self._iterate_labelled_rows(by_person):
            row_half = (
                "" if self.half_day_column is None else sheet.get_cell(row, self.half_day_column)
            )
            for first, span in block.spans.items():
                days = days_under[block.header_index, first]
                for column in span:
                    cell, half = (
                        SourceCell.from_sheet(sheet, row, column),
                        block.halves.get(column, row_half),
                    )
                    if cell.text and not days and self.day_rows.precision is LabelPrecision.NUMBER:
                        issues.add_error(
                            cell.location, "the month has no such day: empty this cell"
                        )
                    duties, people = (cell, head) if by_person else (head, cell)
                    for day in days:
                        yield ScheduleEntry(day, duties, people, half_day=half)

    def read_ticks(self, column: int) -> Iterator[ScheduleEntry]:
        """Yield the entries of a grid of check marks, whose rows name their duty in `column`."""
        for entry in self.read_entries(by_person=True):
            duty = SourceCell.from_sheet(self.day_rows.sheet, entry.duties.row or 0, column)
            yield entry._replace(duties=duty) if entry.duties.text else entry

    def _iterate_labelled_rows(
        self, by_person: bool
    ) -> Iterator[tuple[DayRowBlock, int, SourceCell]]:
        """Yield each row with its block and label. An empty label repeats the one above."""
        issues, blocks = self.context.issues, self.day_rows.blocks
        unlabelled_rows = [row for row in self._filled_rows if not self.get_row_label(row).text]
        # One such row among several people is more likely to have lost its name.
        continues = not by_person or len(unlabelled_rows) > 1 or len(blocks[0].body) == 2
        if by_person and unlabelled_rows and continues:
            text = (
                f"{len(unlabelled_rows):,} rows without a name are read as more of the person above"
            )
            issues.add_note(self.get_row_label(unlabelled_rows[0]).location, text)
        for block in blocks:
            head = None
            for row in block.body:
                row_label, texts = self.get_row_label(row), self.texts_by_row[row]
                if row_label.text and self._is_annotation(row_label.text, texts):
                    text = f"the row {quote_text(row_label.text)} is passed over"
                    issues.add_note(row_label.location, text)
                    self.context.ignore_cells(self.day_rows.sheet, text, [row])
                    continue
                head = row_label if row_label.text else head if continues else None
                if head and (row_label.text or any(texts)):
                    yield block, row, head
                elif any(texts):
                    column_name = "Name" if by_person else "Duty"
                    issues.add_error(
                        row_label.location, f"{column_name} is empty: fill it in, or delete the row"
                    )

    def _is_annotation(self, label: str, texts: list[str]) -> bool:
        """Return whether the row with `label` and `texts` is a heading, a remark or a count."""
        if self.context.is_person(label) or self.context.is_duty(label):
            return False
        if not any(texts):
            is_heading = label.isupper() and len(label) > 4 and not self._has_capital_labels
            return is_heading or bool(re.search(r"[:=*]", label)) or len(label.split()) > 5
        is_count = all(map(str.isdecimal, texts)) and self._codes.isdisjoint(texts)
        is_merged = len(texts) > 1 and set(texts) == {label}
        return is_note_heading(label) or is_merged or (is_count and bool(self._codes))

    @cached_property
    def _filled_rows(self) -> list[int]:
        return [row for row, texts in self.texts_by_row.items() if any(texts)]

    @cached_property
    def _has_capital_labels(self) -> bool:
        """Whether a row with something in it has a label in capitals, as headings have."""
        return any(self.get_row_label(row).text.isupper() for row in self._filled_rows)

    @cached_property
    def _codes(self) -> set[str]:
        """The distinct texts of the rows that are not purely numeric."""
        rows = self.texts_by_row.values()
        return {t for texts in rows if not "".join(["0", *texts]).isdecimal() for t in texts}
