"""Reads a schedule in any layout, and writes schedule.csv and the files beside it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from radshift.config.errors import InvalidInputError, ValidationIssue, ValidationIssues
from radshift.config.folder import DepartmentConfig
from radshift.config.importers.detection import read_entries
from radshift.config.importers.entries import ImportContext, ScheduleEntry, SourceCell
from radshift.config.importers.mapping import ImportMapping, load_stored_mapping
from radshift.config.importers.questions import OpenQuestionsError
from radshift.config.importers.tasks import TaskClassifier
from radshift.config.io import limits
from radshift.config.io.files import read_bytes, read_sheets
from radshift.config.io.lists import split_cell
from radshift.config.io.markers import Marker, is_gap
from radshift.config.io.table import Table
from radshift.config.io.values import parse_time
from radshift.config.io.words import Vocabulary, split_items
from radshift.config.writing.files import write_files
from radshift.config.writing.tables import serialize_csv
from radshift.model.schedule import Assignment, Schedule, Slot
from radshift.model.score import Gap

SCHEDULE_FILE, GRID_FILE = "schedule.csv", "grid.csv"
_GRID_COLUMNS = ("Date", "Scanner", "Time", "Category")
_LEAVE = "\0leave"  # sentinel for any leave among a cell's duties


@dataclass(frozen=True)
class ImportedSchedule:
    """A schedule read from a file, with the leave that it shows and what was assumed."""

    schedule: Schedule
    leave: frozenset[tuple[str, date]]  # (name, day) for each task such as VACATION
    notes: tuple[ValidationIssue, ...]
    layout: str  # a description for the user


def read_schedule(path: Path, folder: DepartmentConfig) -> Schedule:
    """Read the schedule at `path`, with the adjacent grid.csv if the department has scanners.

    Raise `InvalidInputError` with all issues, such as a name or duty that is not in `folder`.
    """
    schedule = parse_schedule(path.name, read_bytes(path), folder)
    grid = path.with_name(GRID_FILE)
    if folder.department.mri and grid.is_file():
        return replace(schedule, grid=parse_grid(read_bytes(grid), folder))
    return schedule


def parse_schedule(file: str, data: bytes, config: DepartmentConfig) -> Schedule:
    """Read a schedule from a file's bytes. `file` names it in errors."""
    return import_schedule(file, data, config).schedule


def import_schedule(
    file: str, data: bytes, config: DepartmentConfig, mapping: ImportMapping | None = None
) -> ImportedSchedule:
    """Parse the schedule in `data`, with its leave and notes. `file` names it in errors.

    `mapping` defaults to the department's. Raise `OpenQuestionsError` if it leaves an ambiguity.
    """
    issues = ValidationIssues()
    duties = Vocabulary.from_duties(config.department.duties)
    context = ImportContext(
        config.file_settings,
        issues,
        is_person=lambda text: bool(config.name_matcher.find_matches(text)),
        is_duty=lambda text: bool(duties.find_word(text)),
        timezone=config.department.timezone,
        day_zero=config.department.calendar.cycle_start,
        mapping=mapping or load_stored_mapping(config.files),
    )
    try:
        entries, layout = read_entries(file, data, context)
    except OpenQuestionsError:
        raise
    except InvalidInputError as error:
        raise InvalidInputError(*issues.errors, *error.issues) from None
    if context.questions:
        raise OpenQuestionsError(context.questions)
    classifier = TaskClassifier(entries, config.file_settings, context.mapping.tasks)
    resolver = _Resolver(config, duties, issues, classifier, context.mapping)
    assignments = {
        assignment for entry in entries for assignment in resolver.resolve_assignments(entry)
    }
    issues.raise_errors()
    leave = {assignment for assignment in assignments if assignment.duty == _LEAVE}
    schedule = Schedule(*compute_period(file, entries), frozenset(assignments - leave))
    return ImportedSchedule(
        schedule, frozenset((n, day) for day, _, n in leave), tuple(issues.notes), layout
    )


def compute_period(file: str, entries: list[ScheduleEntry]) -> tuple[date, date]:
    """Return the first and last day of `entries`. Raise `InvalidInputError` if none or too long."""
    if not entries:
        raise InvalidInputError.from_issue(
            file, "holds no days: add rows with a Date, a Duty and a Name"
        )
    days = {entry.day for entry in entries}
    if (max(days) - min(days)).days >= limits.MAX_DAYS:
        raise InvalidInputError.from_issue(
            file,
            f"runs from {min(days)} to {max(days)}, past the limit of {limits.MAX_DAYS:,} days: "
            "look for a mistyped year",
        )
    return min(days), max(days)


@dataclass
class _Resolver:
    """Turns cells into known people and duties. Each distinct text is read and reported once."""

    config: DepartmentConfig
    duties: Vocabulary
    issues: ValidationIssues
    classifier: TaskClassifier
    mapping: ImportMapping
    _cache: dict[tuple[object, ...], list[str] | None] = field(default_factory=dict)

    def resolve_assignments(self, entry: ScheduleEntry) -> list[Assignment]:
        if self.mapping.find_people(entry.people.text) == ():
            return []
        duties = self._parse_cached(entry.duties, self._parse_duties, entry.half_day)
        if duties == [] and entry.duties.text:  # whoever has a task that is left out is not read
            return []
        names = self._parse_cached(entry.people, self._parse_names)
        return [Assignment(entry.day, duty, name) for duty in duties or () for name in names or ()]

    def _parse_cached(
        self, cell: SourceCell, parse: Callable[..., list[str]], *arguments: str
    ) -> list[str] | None:
        cache_key = (parse, cell.text, *arguments)
        if cache_key not in self._cache:
            try:
                self._cache[cache_key] = parse(cell.text, *arguments)
            except ValueError as error:
                self.issues.add_error(cell.location, str(error))
                self._cache[cache_key] = None
        return self._cache[cache_key]

    def _parse_names(self, text: str) -> list[str]:
        people = self.config.name_matcher

        def find_names(part: str) -> tuple[str, ...] | None:
            """Return the names that `part` stands for, or None if it is unknown."""
            mapped = self.mapping.find_people(part)
            if mapped != () and people.find_matches(part):
                return (part,)
            return () if is_gap(part) else mapped

        return [
            people.resolve_name(name)
            for part in split_cell(text, lambda part: find_names(part) is not None)
            if find_names(part) != ()
            for name in find_names(part) or (part,)
        ]

    def _parse_duties(self, text: str, half: str) -> list[str]:
        def resolve_task(part: str) -> str | None:
            if duty := (half and self.duties.find_word(f"{part} {half}")) or self.duties.find_word(
                part
            ):
                return duty
            marker = self.classifier.classify_task(part)
            return None if marker is None else _LEAVE if marker is Marker.LEAVE else ""

        # A duty above "Vacation" is two tasks, though on one line they would name a kind of leave.
        lines = split_items(text, "\n")
        if self.duties.find_word(" ".join(lines)) or not any(map(self.duties.find_word, lines)):
            lines = [text]
        parts = [
            p for line in lines for p in split_cell(line, lambda p: resolve_task(p) is not None)
        ]
        try:
            return [
                resolve_task(part) or self.duties.resolve_word(part)
                for part in parts
                if resolve_task(part) != ""
            ]
        except ValueError as error:
            extra_hint = "Or list it under leave_codes or ignore_tasks in [files]"
            raise ValueError(
                f"{error}{'' if str(error).endswith('?') else '.'} {extra_hint}"
            ) from None


def parse_grid(data: bytes, config: DepartmentConfig) -> frozenset[Slot]:
    """Parse grid.csv in `data`: the exam category of each scanner in each slot."""
    issues = ValidationIssues()
    sheet = read_sheets(GRID_FILE, data, config.file_settings)[0]
    table = Table.from_sheet(sheet, _GRID_COLUMNS, config.file_settings, issues)
    dates = table.create_date_reader("Date", is_daily=True)
    mri = config.department.mri
    scanners = Vocabulary(
        "scanner", (mri_scanner.name for mri_scanner in mri.scanners) if mri else ()
    )
    categories = Vocabulary("category", mri.categories_by_name if mri else ())
    slots = set()
    for row in table.rows:
        day, start_time = (
            row.parse_required("Date", dates.parse_date),
            row.parse_required("Time", parse_time),
        )
        scanner = row.parse_required("Scanner", scanners.resolve_word)
        category = row.parse_required("Category", categories.resolve_word)
        if day and start_time and scanner and category:
            slots.add(Slot(day, scanner, start_time, category))
    issues.raise_errors()
    return frozenset(slots)


def serialize_schedule(schedule: Schedule, gaps: Iterable[Gap] = ()) -> bytes:
    """Return schedule.csv: a row per assignment, and a row without a name per open position."""
    open_positions = [(gap.day, gap.duty, "") for gap in gaps for _ in range(gap.position_count)]
    rows = sorted([*schedule.assignments, *open_positions], key=lambda r: (*r[:2], not r[2], r[2]))
    return serialize_csv(("Date", "Duty", "Name"), rows)


def build_schedule_files(schedule: Schedule, gaps: Iterable[Gap] = ()) -> dict[str, bytes]:
    """Return schedule.csv, and grid.csv if the schedule has a scanner grid, by name."""
    files = {SCHEDULE_FILE: serialize_schedule(schedule, gaps)}
    if schedule.grid:
        slots = (
            (day, s, f"{start_time:%H:%M}", kind)
            for day, s, start_time, kind in sorted(schedule.grid)
        )
        files[GRID_FILE] = serialize_csv(_GRID_COLUMNS, slots)
    return files


def write_schedule(directory: Path, schedule: Schedule, gaps: Iterable[Gap] = ()) -> None:
    """Write `schedule` and `gaps` to schedule.csv in `directory`. Write or remove grid.csv."""
    write_files(directory, build_schedule_files(schedule, gaps), remove=[GRID_FILE])
