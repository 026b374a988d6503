"""Reads an export with a mapping, validates the result, and infers a department from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from tzlocal import get_localzone_name

from radshift.config.errors import InvalidInputError, ValidationIssue, quote_text
from radshift.config.folder import load_config
from radshift.config.importers.cell_roles import SheetRoles, assign_cell_roles
from radshift.config.importers.detection import read_entries
from radshift.config.importers.entries import ScheduleEntry
from radshift.config.importers.mapping import (
    MAPPING_FILE,
    ImportMapping,
    TaskKind,
    serialize_mapping,
)
from radshift.config.importers.questions import OpenQuestionsError, Question, extract_questions
from radshift.config.importers.tasks import TASK_KINDS
from radshift.config.inference.directory import Files, infer_config_files
from radshift.config.inference.history import History, build_context, build_history
from radshift.config.inference.review import list_review_questions
from radshift.config.inference.sample import Sample
from radshift.config.inference.staff_lists import StaffList
from radshift.config.inference.validation import find_content_questions
from radshift.config.io.settings import FileSettings, compute_checksum
from radshift.config.io.sheet import Sheet
from radshift.config.schedules import import_schedule

_EMPTY_MAPPING, _NO_STAFF = ImportMapping(), StaffList()


@dataclass(frozen=True)
class Reading:
    """The result of reading a file. It is provisional unless `is_complete`."""

    data: bytes = field(repr=False)
    mapping: ImportMapping  # the given keys, and the detected ones
    settings: FileSettings
    timezone: str
    history: History | None
    blocking_questions: tuple[Question, ...]
    errors: tuple[ValidationIssue, ...]
    sheets: list[Sheet] = field(repr=False)
    cell_roles: Mapping[str, SheetRoles] = field(repr=False)
    tasks: Mapping[str, TaskKind]

    @property
    def is_complete(self) -> bool:
        return not (self.blocking_questions or self.errors)

    @property
    def task_counts(self) -> Mapping[str, int]:
        return self.history.task_counts if self.history else {}

    @cached_property
    def sample(self) -> Sample:
        """The input of the inference. Raise `InvalidInputError` unless `is_complete`."""
        if self.blocking_questions:
            raise OpenQuestionsError(self.blocking_questions)
        if self.errors or not self.history:
            raise InvalidInputError(*self.errors)
        return Sample(self.history, self.mapping.holidays or None)

    @cached_property
    def questions(self) -> tuple[Question, ...]:
        """The blocking questions or, if `is_complete`, those for review."""
        if not self.is_complete:
            return self.blocking_questions
        return tuple(list_review_questions(self.sample, self.mapping, self.timezone))


def read_export(
    file: str,
    data: bytes,
    mapping: ImportMapping = _EMPTY_MAPPING,
    staff: StaffList = _NO_STAFF,
    settings: FileSettings | None = None,
) -> Reading:
    """Read `data` as `mapping` says, and detect what it leaves unset. Bad input raises nothing."""
    settings, timezone = settings or FileSettings(), mapping.timezone or get_local_timezone()
    context = build_context(settings, staff.build_name_matcher(), timezone, mapping)
    entries: list[ScheduleEntry] = []
    errors: tuple[ValidationIssue, ...] = ()
    history = None
    try:
        entries, layout = read_entries(file, data, context)
        history = build_history(file, entries, layout, staff.build_name_matcher(), context)
    except InvalidInputError as error:
        context.questions += extract_questions(error)
        errors = () if context.questions else error.issues
    markers = history.markers if history else {}
    tasks = {t: TASK_KINDS[markers.get(t)] for t in sorted(history.task_counts if history else ())}
    roles = assign_cell_roles(entries, tasks, context)
    if history:
        questions = context.questions or find_content_questions(history, roles, context)
        context.questions, history = questions, replace(history, notes=tuple(context.issues.notes))
    # A task in the mapping counts as decided, so none is added while a question is open.
    detected = {
        "tasks": {} if context.questions else tasks,
        "year": context.mapping.year or context.guessed_year,
    }
    return Reading(
        data,
        context.mapping.apply_patch(detected),
        settings,
        timezone,
        history,
        tuple(context.questions),
        errors,
        context.sheets,
        roles,
        tasks,
    )


def infer_department_files(reading: Reading, staff: StaffList = _NO_STAFF) -> Files:
    """Return a department's files by name. Raise `InvalidInputError` if `reading` is incomplete."""
    settings = reading.mapping.override_settings(reading.settings)
    settings = settings.restrict_dates_to_file(reading.data)
    files = infer_config_files(reading.sample, settings, reading.timezone, staff)
    # These keys are in department.toml from now on, where an edit must take effect.
    moved = dict.fromkeys(("dates", "encoding", "year", "first_day", "timezone", "holidays"))
    mapping = reading.mapping.apply_patch(moved | {"checksum": compute_checksum(reading.data)})
    files |= {MAPPING_FILE: serialize_mapping(mapping).encode()}
    _require_round_trip(reading, files, staff)
    return files


def _require_round_trip(reading: Reading, files: Files, staff: StaffList) -> None:
    """Raise `InvalidInputError` unless `files` load, and then read the same assignments again."""
    try:
        config = load_config(files)
    except InvalidInputError:
        if staff.cells:  # an error in the given staff list is corrected in the new staff.csv
            return
        raise
    history = reading.sample.history
    imported = import_schedule(history.file, reading.data, config).schedule
    if differences := imported.assignments ^ history.assignments:
        day, duty, name = min(differences)
        raise InvalidInputError.from_issue(
            history.file,
            f"has {len(differences):,} assignments that read differently once its people and "
            f"duties are known, such as {quote_text(name)} on {quote_text(duty)} on {day}: "
            "separate the names or tasks in that cell with semicolons",
        )


def get_local_timezone() -> str:
    """Return the name of this computer's time zone, or "UTC" if it has none."""
    try:
        return get_localzone_name() or "UTC"
    except (LookupError, ValueError):
        return "UTC"
