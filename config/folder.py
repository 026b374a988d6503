"""Loads a department directory (department.toml and its tables) into the model."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from radshift.config.errors import InvalidInputError, ValidationIssue, ValidationIssues
from radshift.config.io.files import read_bytes
from radshift.config.io.names import NameMatcher
from radshift.config.io.settings import FileSettings
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import Table
from radshift.config.schema.references import References
from radshift.config.schema.sections import Document
from radshift.config.schema.syntax import SETTINGS_FILE, TomlFile
from radshift.config.settings import DaemonSettings
from radshift.config.tables import demand, grids, requests
from radshift.config.tables.sources import (
    find_tables,
    is_config_file,
    is_settings_file,
    match_table_title,
    strip_suffixes,
)
from radshift.config.tables.staff import StaffReader, find_staff_table
from radshift.model.analysis.rule_warnings import find_rule_warnings
from radshift.model.department import Department


@dataclass(frozen=True)
class DepartmentConfig:
    """A parsed department directory: the department, the other settings and the source files."""

    department: Department
    settings: DaemonSettings
    file_settings: FileSettings
    files: Mapping[str, bytes]
    sources: Mapping[str, str]  # the file that holds each table
    notes: tuple[ValidationIssue, ...]  # what was skipped or assumed, and the warnings
    warnings: tuple[ValidationIssue, ...] = ()  # about rules that are redundant or unsatisfiable

    @cached_property
    def name_matcher(self) -> NameMatcher:
        return NameMatcher(self.department.people)

    def find_person(self, text: str) -> str:
        """Return the staff table's spelling of the name `text`, or raise ValueError."""
        return self.name_matcher.resolve_name(text)


def read_config_files(directory: Path) -> dict[str, bytes]:
    """Return the contents of the files in `directory` that `load_config` reads, by name."""
    try:
        paths = sorted(path for path in directory.iterdir() if is_config_file(path.name))
    except OSError as error:
        raise InvalidInputError.from_issue(
            directory,
            f"can't be read as a department's folder ({str(error.strerror).lower()}): check the "
            "path, or make one with `radshift init`",
        ) from None
    return {path.name: read_bytes(path) for path in paths if not path.is_dir()}


def load_folder(directory: Path) -> DepartmentConfig:
    """Load the department in `directory`, or raise `InvalidInputError` with all its issues."""
    return load_config(read_config_files(directory))


def load_config(files: Mapping[str, bytes]) -> DepartmentConfig:
    """Load a department from `files` by name, or raise `InvalidInputError` with all issues."""
    issues = ValidationIssues()
    with issues.collect_errors():
        document = _parse_document(files, issues)
        sheets = find_tables(files, document.file_settings, issues)
        department = _build_department(document, sheets, issues)
        if "staff" not in sheets and all(
            match_table_title(strip_suffixes(file)) != "staff" for file in files
        ):
            issues.add_error(
                "staff.csv", 'is missing: add it, or a workbook with a sheet named "Staff"'
            )
    issues.raise_errors()
    if any(r.is_maximization for r in department.rules) and not sheets.keys() & {
        "revenue",
        "ideal",
    }:
        issues.add_note(
            "revenue.csv", "is missing, so fair_revenue has only imported revenue to share"
        )
    warnings = tuple(
        ValidationIssue(document.toml.format_location((*path, key)), text)
        for path, rule in document.rules.items()
        for key, text in find_rule_warnings(rule, department)
    )
    sources = {table: sheet.file for table, sheet in sheets.items()}
    notes = (*dict.fromkeys(issues.notes), *warnings)
    return DepartmentConfig(
        department, document.settings, document.file_settings, dict(files), sources, notes, warnings
    )


def _parse_document(files: Mapping[str, bytes], issues: ValidationIssues) -> Document:
    """Parse department.toml in `files`. On a syntax error, also add table errors to `issues`."""
    settings_files = sorted(filter(is_settings_file, files))
    if not settings_files:
        raise InvalidInputError.from_issue(
            SETTINGS_FILE, "is missing from the folder: start one with `radshift init`"
        )
    for duplicate in settings_files[1:]:
        issues.add_error(
            duplicate, f"stands beside {settings_files[0]}: keep only the one that is meant"
        )
    try:
        return Document(TomlFile(files[settings_files[0]], issues))
    except InvalidInputError:
        find_tables(files, FileSettings(), issues)
        raise


def _build_department(
    document: Document, sheets: dict[str, Sheet], issues: ValidationIssues
) -> Department:
    """Build the department from the settings in `document` and the tables in `sheets`."""
    references = References(document)
    references.check_duties()
    department = Department(
        name=document.heading.name if document.heading else "",
        people=(),
        duties=tuple(document.duties.values()),
        rules=tuple(document.rules.values()),
        groups=tuple(document.groups.values()),
        timezone=document.heading.timezone if document.heading else "UTC",
        calendar=document.calendar,
        stability=document.stability,
        closure=document.closure,
        handover=document.handover,
        compensation=document.compensation,
        solver=document.solver,
        mri=document.mri,
    )
    if "staff" in sheets:
        with issues.collect_errors():
            department = _add_staff(department, sheets["staff"], references, issues)
    for name, sheet in sheets.items():
        # Without the staff, every name in the other tables would be an issue.
        if name != "staff" and (department.people or name == "demand"):
            with issues.collect_errors():
                department = _add_table(department, name, sheet, references, issues)
    return department


def _add_staff(
    department: Department, sheet: Sheet, references: References, issues: ValidationIssues
) -> Department:
    """Return `department` with the people in `sheet`, and the availability in its date columns."""
    table = find_staff_table(sheet, references.document.file_settings, issues)
    reader = StaffReader(table, references)
    people = tuple(reader.read_people())
    references.check_staff(people, set(reader.columns), sheet.name)
    department = replace(department, people=people)
    with issues.collect_errors():
        if table.parse_date_columns():
            unavailable = grids.read_availability(table, NameMatcher(people))
            department = replace(department, unavailable=frozenset(unavailable))
    return department


def _add_table(
    department: Department,
    name: str,
    sheet: Sheet,
    references: References,
    issues: ValidationIssues,
) -> Department:
    """Return `department` with the contents of the table `name`, other than the staff table."""
    columns = {"requests": requests.COLUMNS, "demand": demand.COLUMNS}.get(name, ("Name",))
    table = Table.from_sheet(sheet, columns, references.document.file_settings, issues)
    people, duties = NameMatcher(department.people), references.duties
    match name:
        case "requests":
            return replace(department, requests=requests.read_requests(table, people, references))
        case "availability":
            unavailable = grids.read_availability(table, people)
            return replace(department, unavailable=department.unavailable | unavailable)
        case "revenue":
            return replace(department, revenue=grids.read_revenue(table, people, duties))
        case "ideal":
            ideal = grids.read_ideal(table, people, duties, department)
            return replace(department, ideal=ideal)
    return replace(department, duties=demand.apply_demand(table, department.duties, duties))
