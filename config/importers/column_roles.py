"""Applies a mapping's `columns` and `rows` to a sheet, before its layout is read."""

import re
from dataclasses import replace

from radshift.config.importers.day_labels import LabelPrecision, parse_day_label
from radshift.config.importers.entries import ImportContext
from radshift.config.importers.mapping import SheetMapping
from radshift.config.io.headers import is_header
from radshift.config.io.sheet import Origin, Sheet, format_column_letters
from radshift.config.io.table import MAX_HEADER_SEARCH_ROWS
from radshift.config.io.words import normalize_key

IGNORED_BY_MAPPING = "the mapping ignores it"
_MIN_DAYS_ACROSS = 3  # day labels in one row, from which the row is a grid's header


def find_header_index(sheet: Sheet) -> int | None:
    """Return the row of day labels, or else the last row of several texts above any date."""
    header_index = None
    for index, cells in enumerate(sheet.rows[:MAX_HEADER_SEARCH_ROWS]):
        texts = set(cells) - {""}
        labels = [label for label in map(parse_day_label, texts) if label]
        if len(labels) >= max(_MIN_DAYS_ACROSS, len(texts) / 2):
            return index
        if len(texts) > 1:
            if any(label.precision is LabelPrecision.DATE for label in labels):
                break
            header_index = index
    return header_index


def get_column_key(sheet: Sheet, column: int) -> str:
    """Return the key of `column` in a mapping: its header if that is unique, else its letters."""
    index = find_header_index(sheet)
    header = "" if index is None else sheet.get_cell(index, column)
    is_usable = len(header) > 2 and not parse_day_label(header)
    if is_usable and find_columns(sheet, header) == [column]:
        return header
    return format_column_letters(column)


def find_columns(sheet: Sheet, key: str) -> list[int]:
    """Return the indexes of the columns that `key` denotes, as column letters or as a header."""
    top_rows = sheet.rows[:MAX_HEADER_SEARCH_ROWS]
    if re.fullmatch("[A-Z]{1,2}", key):
        width = max(map(len, top_rows))
        if columns := [n for n in range(width) if format_column_letters(n) == key]:
            return columns
    matches = (
        [n for n, text in enumerate(cells) if normalize_key(text) == normalize_key(key)]
        for cells in top_rows
    )
    return next(filter(None, matches), [])


def apply_roles(sheet: Sheet, mapping: SheetMapping, context: ImportContext) -> Sheet:
    """Return `sheet` with ignored cells emptied, and with standard headers on labelled columns."""
    roles = {n: role for key, role in mapping.columns.items() for n in find_columns(sheet, key)}
    context.included_columns = {n for n, role in roles.items() if role == "included"}
    ignored_rows = {key for key, role in mapping.rows.items() if role == "ignored"}
    if not roles and not ignored_rows:
        return sheet
    rows = [list(cells) for cells in sheet.rows]
    ignored_columns = [n for n, role in roles.items() if role == "ignored"]
    for column in ignored_columns:
        context.ignore_cells(sheet, IGNORED_BY_MAPPING, range(len(rows)), [column])
        text = f'the column "{get_column_key(sheet, column)}" is ignored, as the mapping says'
        context.issues.add_note(sheet.name, text)
    for index, cells in enumerate(rows):
        label = next(filter(None, cells), "")
        if str(index + 1) in ignored_rows or (label in ignored_rows and not label.isdecimal()):
            context.ignore_cells(sheet, IGNORED_BY_MAPPING, [index])
            context.issues.add_note(sheet.format_location(index), "is ignored, as the mapping says")
            cells[:] = [""] * len(cells)
        for column in ignored_columns:
            cells[column : column + 1] = [""] * (column < len(cells))
    header_index = find_header_index(replace(sheet, rows=rows))
    if header_index is None and {"date", "duty", "name"} <= set(roles.values()):
        width = max(map(len, rows))
        origins = [Origin([max(n, 0)], range(width)) for n in range(-1, len(rows))]
        sheet, rows, header_index = replace(sheet, origins=origins), [[""] * width, *rows], 0
    for role in ("date", "duty", "name"):
        if columns := sorted(n for n in roles if roles[n] == role):
            start = 0 if header_index is None else header_index + 1
            _join_columns(rows[start:], columns, fills_down=role == "duty")
            if header_index is not None:
                _set_header(rows[header_index], columns, role.title())
    return replace(sheet, rows=rows)


def _join_columns(rows: list[list[str]], columns: list[int], fills_down: bool) -> None:
    """Join `columns` into the last of them. If `fills_down`, a group's label carries down."""
    *outer_columns, last = columns
    labels = dict.fromkeys(outer_columns, "")
    for cells in rows if outer_columns else ():
        cells += [""] * (last + 1 - len(cells))
        has_label = any(cells[n] for n in columns)
        for column in outer_columns:
            labels[column] = cells[column] or (labels[column] if fills_down else "")
            cells[column] = ""
        if has_label:
            cells[last] = " ".join(dict.fromkeys(filter(None, (*labels.values(), cells[last]))))


def _set_header(cells: list[str], columns: list[int], header: str) -> None:
    """Make the last of `columns` the only one in the row `cells` whose header means `header`."""
    cells += [""] * (columns[-1] + 1 - len(cells))
    cells[:] = ["" if n in columns or is_header(t, header) else t for n, t in enumerate(cells)]
    cells[columns[-1]] = header
