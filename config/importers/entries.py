"""The input and output types of the layout detectors."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, time
from typing import NamedTuple

from radshift.config.errors import ValidationIssues
from radshift.config.importers.mapping import ImportMapping
from radshift.config.importers.questions import Option, Question
from radshift.config.io.settings import FileSettings, Layout
from radshift.config.io.sheet import Sheet

Hours = tuple[time, time]
Position = tuple[int, int]  # zero-based row and column


class SourceCell(NamedTuple):
    """A text of the file, kept with its position so that an issue can point at it."""

    text: str
    sheet: Sheet
    row: int | None = None
    column: int | None = None

    @classmethod
    def from_sheet(cls, sheet: Sheet, row: int, column: int) -> "SourceCell":
        return cls(sheet.get_cell(row, column), sheet, row, column)

    @property
    def location(self) -> str:
        return (
            self.sheet.name
            if self.row is None
            else self.sheet.format_location(self.row, self.column)
        )


class ScheduleEntry(NamedTuple):
    """A day, and the cells that name duties and people. Either may name several, or none."""

    day: date
    duties: SourceCell
    people: SourceCell
    is_list_item: bool = False  # written out on its own, and no cell of a grid
    half_day: str = ""  # such as "AM", where a row or column is for half a day
    hours: Hours | None = None
    email: str = ""


def is_off_leave(entries: Iterable[ScheduleEntry]) -> bool:
    """Return whether "off" means leave in `entries`. It does not in a grid with no empty cell."""
    return any(entry.is_list_item or not entry.duties.text for entry in entries)


@dataclass
class ImportContext:
    """What is known besides the sheet: the settings, the department, and the sheets before."""

    settings: FileSettings
    issues: ValidationIssues = field(default_factory=ValidationIssues)
    is_person: Callable[[str], bool] = lambda _: False
    is_duty: Callable[[str], bool] = lambda _: False
    timezone: str = "UTC"
    day_zero: date | None = None  # where columns are headed 0, 1, 2 and so on
    last_day: date | None = None  # of the sheet before
    guessed_year: int | None = None  # set if only the weekdays determined the year
    listed_names: Collection[str] = ()
    mapping: ImportMapping = field(default_factory=ImportMapping)  # detection adds keys to it
    questions: list[Question] = field(default_factory=list)
    alternative_layouts: list[Option] = field(default_factory=list)
    included_columns: Collection[int] = ()  # of the current sheet, which are no annotations
    sheets: list[Sheet] = field(default_factory=list)  # as they are in the file
    ignored_sheets: dict[str, str] = field(default_factory=dict)  # reasons, by title
    ignored_cells: dict[str, dict[Position, str]] = field(default_factory=lambda: defaultdict(dict))

    def ignore_cells(
        self, sheet: Sheet, reason: str, rows: Iterable[int], columns: Iterable[int] | None = None
    ) -> None:
        """Record `reason` for the cells of `sheet` in `rows`, and in `columns` if given."""
        reasons = self.ignored_cells[sheet.title]
        for row in rows:
            for column in range(len(sheet.rows[row])) if columns is None else columns:
                reasons[sheet.get_source_position(row, column)] = reason

    def ignore_column(self, sheet: Sheet, first_row: int, column: int, reason: str) -> None:
        """Record `reason` for `column` of `sheet` from `first_row` down, and add it as a note."""
        self.issues.add_note(sheet.format_location(first_row, column), reason)
        self.ignore_cells(sheet, reason, range(first_row, len(sheet.rows)), [column])


class LayoutCandidate(NamedTuple):
    """One interpretation of a sheet. `read_entries` is called only on the selected one."""

    layout: Layout
    description: str
    read_entries: Callable[[], Iterable[ScheduleEntry]]
    people: Collection[str] = ()  # the texts that it takes for people
    duties: Collection[str] = ()
    prior: float = 0  # the score from headers and conventions, independent of those texts
    label_columns: Sequence[int] = ()  # set if several columns together name a row's duty
