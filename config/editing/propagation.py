"""Propagates the rename or removal of a duty or person to the settings and tables.

Workbooks are never rewritten: in them, a former name is resolved as an alias.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from radshift.config.editing.csv_text import CsvText
from radshift.config.editing.toml_text import parse_settings_file, set_toml_values
from radshift.config.errors import InvalidInputError, ValidationIssues
from radshift.config.folder import DepartmentConfig
from radshift.config.io.files import TEXT_SUFFIXES
from radshift.config.io.lists import split_cell
from radshift.config.io.names import normalize_name
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import Table
from radshift.config.io.words import Vocabulary
from radshift.config.renames import detect_duty_renames, needs_name_as_tag, rename_duties_in_cell
from radshift.config.schema.references import NameUse, References, collect_names
from radshift.config.schema.sections import Document
from radshift.config.schema.syntax import KeyPath
from radshift.config.tables import demand, requests
from radshift.config.tables.sources import find_tables, is_settings_file
from radshift.config.tables.staff import find_staff_table
from radshift.model.department.settings import wrap_single_value

Files = Mapping[str, bytes]
Renames = Mapping[str, str | None]  # the new name by the old, or None for one that is removed
_Cell = tuple[int, int, str | None]  # a row, a column, and new text or None to delete the row


def propagate_renames(
    old: DepartmentConfig, files: Files, duties: Renames, people: Renames
) -> Files:
    """Return `files`, an edit of `old`, with the references to `duties` and `people` updated.

    A removed name leaves the lists that have other names, and its rows leave the text tables.
    """
    if not duties and not people:
        return files
    document = Document(parse_settings_file(files))
    references = References(document)
    tags = {tag for duty in document.duties.values() for tag in duty.tags}
    labels = {label for person in old.department.people for label in person.groups | person.skills}
    values = [
        *_update_settings(document, references.duty_uses, _exclude_names(duties, tags)),
        *_update_settings(document, references.selected_people, _exclude_names(people, labels)),
    ]
    updated = set_toml_values(files, values)
    for table_name, sheet in find_tables(files, old.file_settings, ValidationIssues()).items():
        if sheet.separator and (
            cells := list(_update_table(old, references, table_name, sheet, duties, people))
        ):
            updated[sheet.file] = _write_cells(old, sheet, files[sheet.file], cells)
    return updated


def record_former_names(old: DepartmentConfig, files: Files, duties: Mapping[str, str]) -> Files:
    """Return `files` with each renamed duty's old name among its aliases.

    It becomes a tag too if it is one of other duties, or if it made the duty a night or a call.
    """
    entries = parse_settings_file(files).data.get("duty", ())
    tags = {tag for duty in old.department.duties for tag in duty.tags}
    tags |= {
        n for n, new in duties.items() if needs_name_as_tag(old.department.duties_by_name[n], new)
    }
    old_names = {name: old_name for old_name, name in duties.items()}
    values: list[tuple[KeyPath, object]] = []
    for index, entry in enumerate(entries):
        if old_name := old_names.get(entry.get("name")):
            for key in ("aliases", "tags") if old_name in tags else ("aliases",):
                value_in_file = _list_items(entry.get(key, ()))
                if old_name not in value_in_file:
                    retained = [
                        item for item in value_in_file if key == "tags" or item != entry["name"]
                    ]
                    values.append((("duty", index, key), [*retained, old_name]))
    return set_toml_values(files, values)


def complete_renames(old: DepartmentConfig, files: Files) -> Files:
    """Return `files`, edited by hand since `old`, with each rename carried into its references.

    They are returned unchanged if nothing refers to an old name, or if they can't be parsed.
    """
    if not any(map(is_settings_file, files)):
        return files
    with suppress(InvalidInputError):
        document = Document(parse_settings_file(files))
        if document.toml.issues.errors:
            return files
        new_duties = list(document.duties.values())
        renames = detect_duty_renames(old.department.duties, new_duties)
        duties = _exclude_names(renames, {duty.name for duty in new_duties})
        updated = propagate_renames(old, files, duties, _detect_person_renames(old, files))
        has_workbook = not all(
            file.lower().endswith(TEXT_SUFFIXES) for file in old.sources.values()
        )
        needs_tag = any(
            needs_name_as_tag(old.department.duties_by_name[n], duties[n]) for n in duties
        )
        if updated != files or has_workbook or needs_tag:
            return record_former_names(old, updated, duties)
    return files


def _detect_person_renames(old: DepartmentConfig, files: Files) -> dict[str, str]:
    """Map old to new names, for people in `old` whose email has another name in `files`."""
    issues = ValidationIssues()
    if not (sheet := find_tables(files, old.file_settings, issues).get("staff")):
        return {}
    rows = find_staff_table(sheet, old.file_settings, issues).rows
    emails = {
        normalize_name(row.get_text("Name")): row.get_text("Email").casefold() for row in rows
    }
    added = {
        email: name for name, email in emails.items() if name not in old.department.people_by_name
    }
    return {
        person.name: added[person.email.casefold()]
        for person in old.department.people
        if person.name not in emails and person.email and person.email.casefold() in added
    }


def _exclude_names(renames: Mapping[str, Any], excluded: set[str]) -> dict[str, Any]:
    return {old_name: name for old_name, name in renames.items() if old_name not in excluded}


def _list_items(value: object) -> list[Any]:
    items: Any = wrap_single_value(value)
    return list(items)


def _update_settings(
    document: Document, uses: list[NameUse], renames: Renames
) -> Iterator[tuple[KeyPath, object]]:
    """Yield the path and new value of each of `uses` in `renames`. None means deletion."""
    for path in dict.fromkeys(use.path for use in uses if use.name in renames):
        if path[0] == "mri":
            continue
        section: Any = document.toml.data
        for step in path[:-1]:
            section = section[step]
        value_in_file = section.get(path[-1], [])
        if isinstance(value_in_file, dict):
            mapped = ((renames.get(name, name), value) for name, value in value_in_file.items())
            yield path, {name: value for name, value in mapped if name}
            continue
        items = _list_items(value_in_file)
        is_pattern = path[-1] == "pattern"
        # An emptied selector would select everything, and a shorter pattern would shift its days.
        may_delete = not is_pattern and (
            path[-1] == "alongside"
            or path[0] == "closure"
            or any(renames.get(item, item) for item in items)
        )
        for index, item in reversed(list(enumerate(items))):
            text = _rename_pattern(item, renames) if is_pattern else renames.get(item, item)
            if text != item and (text or may_delete):
                yield (*path, index) if isinstance(value_in_file, list) else path, text


def _rename_pattern(line: str, renames: Renames) -> str:
    """Apply `renames` to `line`, a template pattern whose days are separated by commas."""
    words = ((word, word.strip()) for word in line.split(","))
    return ",".join(word.replace(name, renames.get(name) or name) for word, name in words)


def _update_table(
    old: DepartmentConfig,
    references: References,
    table_name: str,
    sheet: Sheet,
    duties: Renames,
    people: Renames,
) -> Iterator[_Cell]:
    """Yield an edit for each cell of `sheet` that names one of `duties` or `people`."""
    columns = {"requests": requests.COLUMNS, "demand": demand.COLUMNS}.get(table_name, ("Name",))
    table = Table.from_sheet(sheet, columns, old.file_settings, ValidationIssues())
    find_duty = cache(Vocabulary.from_duties(old.department.duties).find_word)
    if people and table_name not in ("staff", "demand"):
        for row in table.rows:
            name, position = (
                row.parse_optional("Name", old.find_person) or "",
                table.find_column("Name"),
            )
            if name in people and (position is not None or not people[name]):
                yield row.row_index, position or 0, people[name]
    if (position := table.find_column("Duty")) is not None and table_name in ("requests", "demand"):
        for row in table.rows:
            if (duty := find_duty(row.get_text(position)) or "") in duties:
                yield row.row_index, position, duties[duty]
    rows, positions = table.rows, list(table.find_extra_columns(["Name"]))
    if table_name == "revenue":
        rows = [table.header]
    elif table_name == "staff":
        headers = Vocabulary(
            "column", collect_names(references.duty_columns + references.mix_columns)
        )
        positions = [
            index for index, header in enumerate(table.headers) if headers.find_word(header)
        ]
    elif table_name != "ideal":
        return
    renamed = {old_name: name for old_name, name in duties.items() if name}
    for row in rows if renamed else ():
        for position in positions:
            if (
                text := _rename_cell(row.get_raw_text(position), find_duty, renamed)
            ) != row.get_raw_text(position):
                yield row.row_index, position, text


def _rename_cell(
    text: str, find_duty: Callable[[str], str | None], renames: Mapping[str, str]
) -> str:
    """Apply `renames` to `text`: a duty in any spelling, a list of duties, or a mix."""
    with suppress(ValueError):
        parts = split_cell(text, lambda part: bool(find_duty(part)))
        new_parts = [renames.get(find_duty(part) or "", part) for part in parts]
        if new_parts != parts:
            return "; ".join(new_parts)
    return rename_duties_in_cell(text, renames)


def _write_cells(old: DepartmentConfig, sheet: Sheet, data: bytes, cells: list[_Cell]) -> bytes:
    csv_text = CsvText(sheet, data, old.file_settings.encoding)
    for row, column, text in cells:
        if text is not None:
            csv_text.set_cell(row, column, text)
    deleted = {row for row, _, text in cells if text is None}
    csv_text.rows = [line for row, line in enumerate(csv_text.rows) if row not in deleted]
    return csv_text.to_bytes()
