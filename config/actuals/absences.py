"""Reads and writes absences.csv, which a repair stores next to its schedule.

It lists who was absent and which duties they missed, so that a later check or repair neither
reassigns those duties to them nor makes them compensate.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from radshift.config.errors import ValidationIssues
from radshift.config.folder import DepartmentConfig
from radshift.config.io.files import read_bytes, read_sheets
from radshift.config.io.table import Table
from radshift.config.io.words import Vocabulary
from radshift.config.schedules import SCHEDULE_FILE
from radshift.config.writing.tables import serialize_csv
from radshift.model.department import Department
from radshift.model.department.calendar import DAY
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment

ABSENCES_FILE = "absences.csv"
_COLUMNS = ("Date", "Name", "Duty")
_Row = tuple[date, str, str]


@dataclass(frozen=True)
class RecordedAbsences:
    """The days on which people were out, and the duties that they missed."""

    days: tuple[Absence, ...] = ()
    missed: frozenset[Assignment] = frozenset()


def read_recorded_absences(schedule_path: Path, config: DepartmentConfig) -> RecordedAbsences:
    """Read the absences.csv next to `schedule_path`, if that is a schedule.csv.

    Names and duties are resolved against `config`. Any other schedule has no recorded absences.
    """
    path = schedule_path.with_name(ABSENCES_FILE)
    if schedule_path.name != SCHEDULE_FILE or not path.is_file():
        return RecordedAbsences()
    issues = ValidationIssues()
    sheet = read_sheets(ABSENCES_FILE, read_bytes(path), config.file_settings)[0]
    table = Table.from_sheet(sheet, _COLUMNS, config.file_settings, issues)
    dates, duties = (
        table.create_date_reader("Date"),
        Vocabulary.from_duties(config.department.duties),
    )
    rows = []
    for row in table.rows:
        day, name = (
            row.parse_required("Date", dates.parse_date),
            row.parse_required("Name", config.find_person),
        )
        if day and name:
            rows.append((day, name, row.parse_optional("Duty", duties.resolve_word) or ""))
    issues.raise_errors()
    preceding_nights = _find_preceding_nights(rows, config.department)
    days = (
        Absence(name, day, day)
        for day, name, duty in rows
        if (day, name, duty) not in preceding_nights
    )
    missed = frozenset(Assignment(day, duty, name) for day, name, duty in rows if duty)
    return RecordedAbsences(tuple(dict.fromkeys(days)), missed)


def serialize_absences(problem: Problem) -> bytes:
    """Return absences.csv: a row per missed duty, and per other full day of absence."""
    touched = problem.time_off.absences_by_day
    missed = {
        (day, name, duty)
        for day, duty, name in problem.credit.assignments
        if (name, day) in touched
    }
    days_out = {
        (day, name, "")
        for (name, day), hours in problem.time_off.absence_hours.items()
        if None in hours
    }
    preceding_nights = _find_preceding_nights(missed | days_out, problem.department)
    implied = {(day, name, "") for day, name, _ in missed - preceding_nights}
    return serialize_csv(_COLUMNS, sorted(missed | (days_out - implied)))


def _find_preceding_nights(rows: Collection[_Row], department: Department) -> set[_Row]:
    """Return the overnight duties in `rows` that were missed for an absence on the next day.

    The day on which such a duty starts is not a day of absence.
    """
    absent_days = {(day, name) for day, name, _ in rows}
    nights = (row for row in rows if row[2] in department.overnight_duties)
    return {(day, name, duty) for day, name, duty in nights if (day + DAY, name) in absent_days}
