"""Classifies an upload as a table, a schedule or revenue, and lists what it would change."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PurePath

from radshift.config.actuals.revenue import COLUMNS as ACTUALS_COLUMNS
from radshift.config.actuals.revenue import RevenueRecord, parse_actuals
from radshift.config.errors import InvalidInputError, ValidationIssue, ValidationIssues
from radshift.config.folder import DepartmentConfig, load_config
from radshift.config.importers.detection import is_schedule
from radshift.config.io.dates import parse_date_parts
from radshift.config.io.files import WORKBOOK_SUFFIXES, read_sheets
from radshift.config.io.headers import is_header
from radshift.config.io.markers import is_leave, is_off
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import MAX_HEADER_SEARCH_ROWS, Table, find_header_row
from radshift.config.io.values import parse_boolean
from radshift.config.io.words import Vocabulary, normalize_key
from radshift.config.io.workbooks import is_workbook
from radshift.config.schedules import import_schedule
from radshift.config.schema.syntax import SETTINGS_FILE
from radshift.config.tables.sources import (
    TABLE_TITLES,
    identify_tables,
    is_settings_file,
    match_table_title,
    strip_suffixes,
)
from radshift.config.uploads.differences import describe_differences
from radshift.config.writing.tables import serialize_sheets
from radshift.model.schedule import Schedule

_STAFF_ONLY = ("Email", "Role", "FTE", "Groups", "Skills")


@dataclass(frozen=True)
class InspectedUpload:
    """The contents of an uploaded file, and the configuration files with it applied."""

    tables: tuple[str, ...]  # table names, or one of "settings", "schedule" and "actuals"
    files: Mapping[str, bytes]  # all configuration files, with the upload applied
    changes: tuple[str, ...] = ()  # sentences, which never hold revenue
    notes: tuple[ValidationIssue, ...] = ()
    schedule: Schedule | None = None
    actuals: list[RevenueRecord] = field(default_factory=list)


def inspect_upload(config: DepartmentConfig, file: str, data: bytes) -> InspectedUpload:
    """Return what the upload `data` would change in `config`, without applying it.

    Raise `InvalidInputError` if the result would not load.
    """
    file = PurePath(file.replace("\\", "/")).name
    if is_settings_file(file):
        other_files = {
            name: old for name, old in config.files.items() if not is_settings_file(name)
        }
        return _inspect_changed_files(config, ("settings",), other_files | {SETTINGS_FILE: data})
    sheets = read_sheets(file, data, config.file_settings)
    kinds = [_classify_sheet(sheet, config) for sheet in sheets]
    titled_sheets = {table: sheet for sheet in sheets if (table := match_table_title(sheet.title))}
    if "actuals" in kinds and len(titled_sheets) <= 1:
        actuals = parse_actuals(file, data, config)
        days = sorted(actual.day for actual in actuals)
        span = [f"Actual revenue: {len(days):,} figures, {days[0]} to {days[-1]}."] if days else []
        return InspectedUpload(("actuals",), config.files, tuple(span), actuals=actuals)
    if (
        "schedule" in kinds
        and not match_table_title(strip_suffixes(file))
        and "staff" not in titled_sheets
    ):
        imported = import_schedule(file, data, config)
        return InspectedUpload(("schedule",), config.files, (), imported.notes, imported.schedule)
    tables = dict(identify_tables(file, sheets)) or _identify_by_content(file, sheets, kinds)
    return _inspect_changed_files(
        config, tuple(tables), _replace_tables(config, tables, file, data)
    )


def _inspect_changed_files(
    config: DepartmentConfig, tables: tuple[str, ...], files: dict[str, bytes]
) -> InspectedUpload:
    new = load_config(files)
    changes = [*describe_differences(config.department, new.department)]
    if (new.settings, new.file_settings) != (config.settings, config.file_settings):
        changes.append("The settings for planning, Slack or reading files change.")
    notes = tuple(note for note in new.notes if note not in config.notes)
    return InspectedUpload(tables, files, tuple(changes), notes)


def _identify_by_content(
    file: str, sheets: list[Sheet], kinds: list[str | None]
) -> dict[str, Sheet]:
    classified = [(kind, sheet) for kind, sheet in zip(kinds, sheets, strict=True) if kind]
    if not classified or len(dict(classified)) < len(classified):
        raise InvalidInputError.from_issue(
            file,
            "could be more than one table, or none: name the file or its sheet schedule or one of "
            f"{', '.join(TABLE_TITLES)}, and keep its header row",
        )
    return dict(classified)


def _classify_sheet(sheet: Sheet, config: DepartmentConfig) -> str | None:
    """Return the table type that the header and cells of `sheet` indicate, or None."""
    if not any(is_header(cell) for row in sheet.rows[:MAX_HEADER_SEARCH_ROWS] for cell in row):
        return "schedule" if is_schedule(sheet, config.file_settings) else None
    table = Table(
        sheet,
        find_header_row(sheet, ("Name", "Date", "Duty")),
        config.file_settings,
        ValidationIssues(),
    )
    duties = Vocabulary.from_duties(config.department.duties)
    if all(map(table.has_column, ACTUALS_COLUMNS)):
        return "actuals"
    if table.has_column("Need"):
        return "demand"
    if (
        table.has_column("Kind")
        and table.has_column("From")
        and (table.has_column("To") or not table.has_column("Duty"))
    ):
        return "requests"
    if is_schedule(sheet, config.file_settings):
        cells = set(_iterate_dated_cells(table))
        if (
            not cells
            or any(map(duties.find_word, cells))
            or not all(_is_availability_value(c, config) for c in cells)
        ):
            return "schedule"
        return "staff" if any(map(table.has_column, _STAFF_ONLY[1:])) else "availability"
    if any(map(table.has_column, _STAFF_ONLY)):
        return "staff"
    extra_headers = [text for text in table.headers if text and not is_header(text)]
    if (
        extra_headers
        and sum(text.lower().removeprefix("day ").isdigit() for text in extra_headers)
        > len(extra_headers) / 2
    ):
        return "ideal"
    if sum(bool(duties.find_word(text)) for text in extra_headers) > len(extra_headers) / 2:
        return "revenue"
    return "staff" if table.has_column("Last name") else None


def _iterate_dated_cells(table: Table) -> Iterator[str]:
    dated = [n for n, text in enumerate(table.headers) if parse_date_parts(text)]
    return (row.get_text(n) for row in table.rows for n in dated if row.get_raw_text(n))


def _is_availability_value(text: str, config: DepartmentConfig) -> bool:
    """Return whether a cell belongs in an availability grid."""
    is_boolean = parse_boolean(text) is not None or normalize_key(text) == "x"
    return is_boolean or is_leave(text, config.file_settings) or is_off(text)


def _replace_tables(
    config: DepartmentConfig, tables: dict[str, Sheet], file: str, data: bytes
) -> dict[str, bytes]:
    """Return the files of `config`, with `data` replacing the files that held `tables`."""
    replaced = {config.sources[table] for table in tables if table in config.sources}
    files = {name: old for name, old in config.files.items() if name not in replaced}
    # A replaced workbook may hold further tables, which live on as files of their own.
    for old in replaced:
        sheets = read_sheets(old, config.files[old], config.file_settings)
        files |= serialize_sheets(
            {t: s for t, s in identify_tables(old, sheets) if t not in tables}
        )
    suffix = PurePath(file).suffix.lower()
    if not is_workbook(data):
        return files | {f"{next(iter(tables))}.csv": data}
    name = f"{next(iter(tables))}{suffix if suffix in WORKBOOK_SUFFIXES else '.xlsx'}"
    sheets = next(iter(tables.values())).book
    has_table_titles = all(
        match_table_title(sheet.title) == table for table, sheet in tables.items()
    )
    return files | (
        {name: data} if has_table_titles or len(sheets) == 1 else serialize_sheets(tables)
    )
