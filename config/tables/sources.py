"""Determines which file or sheet of a department directory holds which table."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import PurePath

from radshift.config.errors import InvalidInputError, ValidationIssues
from radshift.config.io.files import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, read_sheets
from radshift.config.io.headers import is_header
from radshift.config.io.settings import FileSettings
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import MAX_HEADER_SEARCH_ROWS
from radshift.config.io.words import build_key_set, normalize_key
from radshift.config.schema.syntax import MAPPING_FILE, SETTINGS_FILE
from radshift.model.spelling import find_closest_match

TABLE_TITLES = {
    "staff": build_key_set("staff,staff list,people"),
    "requests": build_key_set("requests,request,leave,time off"),
    "availability": build_key_set("availability"),
    "revenue": build_key_set("revenue,revenues"),
    "ideal": build_key_set("ideal,ideal week,ideal weeks"),
    "demand": build_key_set("demand"),
}


def match_table_title(title: str) -> str | None:
    """Return the table that the file or sheet `title` denotes, or None."""
    return next(
        (table for table, titles in TABLE_TITLES.items() if normalize_key(title) in titles), None
    )


def strip_suffixes(file: str) -> str:
    """Return `file` without table suffixes. Windows hides them, which causes staff.csv.csv."""
    path = PurePath(file)
    return (
        strip_suffixes(path.stem)
        if path.suffix.lower() in TEXT_SUFFIXES + WORKBOOK_SUFFIXES
        else file
    )


def is_settings_file(file: str) -> bool:
    """Return whether a file is department.toml."""
    return strip_suffixes(file).lower() == SETTINGS_FILE


@lru_cache(4096)  # the daemon polls every directory every few seconds
def is_config_file(file: str) -> bool:
    """Return whether `file` is loaded, or is named so like a table that it gets a note."""
    suffix = PurePath(file).suffix.lower()
    if file.startswith((".", "~")):
        return False
    return (
        is_settings_file(file)
        or file == MAPPING_FILE
        or suffix in WORKBOOK_SUFFIXES
        or (suffix in TEXT_SUFFIXES and bool(_find_similar_table(strip_suffixes(file))))
    )


def _find_similar_table(title: str) -> str | None:
    """Return the table whose name `title` equals, contains or resembles, or None."""
    contained = next((table for table in TABLE_TITLES if table in title.lower()), None)
    return (
        match_table_title(title)
        or contained
        or find_closest_match(title, TABLE_TITLES, cutoff=0.75)
    )


def identify_tables(file: str, sheets: list[Sheet]) -> list[tuple[str, Sheet]]:
    """Return `(table, sheet)` pairs for `sheets`, by sheet title or else by the name of `file`."""
    titled_sheets = [
        (table, sheet) for sheet in sheets if (table := match_table_title(sheet.title))
    ]
    table = match_table_title(strip_suffixes(file))
    if table and all(table != named_table for named_table, _ in titled_sheets):
        other_sheets = [sheet for sheet in sheets if not match_table_title(sheet.title)] or sheets
        selected = select_table_sheet(file, other_sheets, table)
        return [(table, selected), *(pair for pair in titled_sheets if pair[1] is not selected)]
    return titled_sheets


def select_table_sheet(file: str, sheets: list[Sheet], table: str) -> Sheet:
    """Return the one of `sheets` with a standard header, or else the first.

    Raise `InvalidInputError`, asking to name a sheet `table`, if several have one.
    """
    sheets_with_header = [
        sheet
        for sheet in sheets
        if any(is_header(cell) for row in sheet.rows[:MAX_HEADER_SEARCH_ROWS] for cell in row)
    ]
    if len(sheets_with_header) > 1:
        alternatives = " or ".join(f'"{sheet.title}"' for sheet in sheets_with_header)
        raise InvalidInputError.from_issue(
            file, f'the sheet {alternatives} could be meant: name the right one "{table}"'
        )
    return (sheets_with_header or sheets)[0]


def find_tables(
    files: Mapping[str, bytes], file_settings: FileSettings, issues: ValidationIssues
) -> dict[str, Sheet]:
    """Return each table's sheet in `files`. Add duplicate or misnamed tables to `issues`."""
    tables: dict[str, Sheet] = {}
    unread: dict[str, str] = {}
    for file in sorted(files):
        if is_settings_file(file) or file == MAPPING_FILE or not is_config_file(file):
            continue
        if file.lower().endswith(TEXT_SUFFIXES) and not match_table_title(strip_suffixes(file)):
            unread[file] = strip_suffixes(file)
            continue
        # An issue counts also in a file that is not named as a table, since it may hold one.
        with issues.collect_errors():
            sheets = read_sheets(file, files[file], file_settings)
            identified = identify_tables(file, sheets)
            for table, sheet in identified:
                if tables.setdefault(table, sheet) is not sheet:
                    issues.add_error(
                        sheet.name,
                        f"holds the {table} table, as does {tables[table].name}: remove one",
                    )
            unused_sheets = [
                sheet
                for sheet in sheets
                if all(sheet is not table_sheet for _, table_sheet in identified)
            ]
            unread |= {sheet.name: sheet.title for sheet in unused_sheets}
            unread |= {} if identified else {file: strip_suffixes(file)}
    for location, title in unread.items():
        if similar_table := _find_similar_table(title):
            report = (
                issues.add_note
                if similar_table in tables or "actual" in title.lower()
                else issues.add_error
            )
            report(
                location,
                f'is not read under this name: did you mean "{similar_table}"? If so, rename it',
            )
    return tables
