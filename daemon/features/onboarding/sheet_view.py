"""Selects the part of a sheet that a page shows, and the corrections that a cell offers."""

from collections import Counter
from typing import NamedTuple

from radshift.config.importers.mapping import build_sheet_patch
from radshift.config.importers.questions import Option
from radshift.config.inference.reading import Reading
from radshift.config.io.sheet import format_column_letters

ROWS_PER_PAGE, COLUMNS_PER_PAGE = 50, 40
TASK_KIND_LABELS = {
    "duty": "Work",
    "rest": "Rest or a day off",
    "leave": "Leave",
    "restriction": "Restriction",
    "ignored": "Ignored",
}
COLUMN_LABELS = {
    "date": "Dates",
    "name": "People",
    "duty": "Tasks",
    "included": "Read",
    "ignored": "Ignored",
    "auto": "As detected",
}
ROW_LABELS = {"ignored": "Ignored", "auto": "As detected"}


class SheetCell(NamedTuple):
    """A cell by its zero-based position, with the `kind` as which it was read."""

    row: int
    column: int
    text: str
    kind: str
    reason: str

    @property
    def address(self) -> str:
        return f"{format_column_letters(self.column)}{self.row + 1}"


class SheetView:
    """The page of the sheet at `sheet_index` that contains the cell at `row` and `column`."""

    def __init__(self, reading: Reading, sheet_index: int, row: int, column: int) -> None:
        self._reading = reading
        self.index = min(max(sheet_index, 0), len(reading.sheets) - 1)
        self._sheet = reading.sheets[self.index]
        self._roles = reading.cell_roles.get(self._sheet.title, {})
        self.row_count = len(self._sheet.rows)
        self.column_count = max(map(len, self._sheet.rows), default=0)
        self.rows = _get_page(row, ROWS_PER_PAGE, self.row_count)
        self.columns = _get_page(column, COLUMNS_PER_PAGE, self.column_count)
        self.letters = [format_column_letters(index) for index in self.columns]
        self.kind_counts = Counter(role.kind for role in self._roles.values())

    def get_cell(self, row: int, column: int) -> SheetCell:
        cells = self._sheet.rows[row] if 0 <= row < self.row_count else ()
        text = str(cells[column]) if 0 <= column < len(cells) else ""
        role = self._roles.get((row, column))
        return SheetCell(row, column, text, *((role.kind, role.reason) if role else ("", "")))

    def find_first_cell(self, kind: str) -> SheetCell:
        return self.get_cell(*min(key for key, role in self._roles.items() if role.kind == kind))

    def list_corrections(self, cell: SheetCell) -> dict[str, list[Option]]:
        """Return the options that change how `cell` is read, by the heading of their group."""
        title, letter = self._sheet.title, format_column_letters(cell.column)
        tasks = [task for task in self._reading.tasks if task in cell.text]
        if cell.text in tasks or (not tasks and cell.kind in ("unread", "ignored")):
            tasks = [cell.text]
        return {
            **{
                f"Every “{task}” is": [
                    Option(label, {"tasks": {task: kind}})
                    for kind, label in TASK_KIND_LABELS.items()
                ]
                for task in tasks[:3]
            },
            f"Column {letter} is": [
                Option(label, build_sheet_patch(title, columns={letter: role}))
                for role, label in COLUMN_LABELS.items()
            ],
            f"Row {cell.row + 1} is": [
                Option(label, build_sheet_patch(title, rows={str(cell.row + 1): role}))
                for role, label in ROW_LABELS.items()
            ],
            "This sheet is": [
                Option("Ignored", build_sheet_patch(title, ignore=True)),
                Option("Read", build_sheet_patch(title, ignore=False)),
            ],
        }


def _get_page(index: int, page_size: int, count: int) -> range:
    """Return the page of `range(count)` that contains `index`, or else the nearest one."""
    start = max(min(index, count - 1), 0) // page_size * page_size
    return range(start, min(start + page_size, count))
