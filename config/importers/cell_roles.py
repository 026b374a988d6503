"""Accounts for every non-empty cell of a sheet, independently of its layout."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from radshift.config.importers.day_labels import parse_day_label, parse_month_label
from radshift.config.importers.entries import ImportContext, Position, ScheduleEntry
from radshift.config.importers.sheet_annotations import parse_half_day
from radshift.config.importers.tasks import split_tasks
from radshift.config.io.calendar_words import match_weekdays
from radshift.config.io.headers import is_header
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import is_summary

_TIME = re.compile(r"(?i)\d\d?:?\d\d(:\d\d)?( ?[ap]m)?")


class CellRole(NamedTuple):
    """How a cell was read: date, heading, person, a task kind, ignored or unread."""

    kind: str
    reason: str = ""


SheetRoles = dict[Position, CellRole]


def assign_cell_roles(
    entries: Sequence[ScheduleEntry], task_kinds: Mapping[str, str], context: ImportContext
) -> dict[str, SheetRoles]:
    """Return the role of each non-empty cell in `context.sheets`, by sheet title and position."""
    roles: dict[str, SheetRoles] = defaultdict(dict)
    row_texts: dict[tuple[str, int], dict[str, CellRole]] = defaultdict(dict)
    person, date = CellRole("person"), CellRole("date")
    task_roles: dict[str, CellRole] = {}
    for entry in entries:
        if entry.duties.text not in task_roles:
            kinds = [task_kinds.get(task, "duty") for task in split_tasks(entry)] or ["duty"]
            task_roles[entry.duties.text] = CellRole("duty" if "duty" in kinds else kinds[0])
        for cell, role in ((entry.people, person), (entry.duties, task_roles[entry.duties.text])):
            if cell.row is None:
                continue
            row, column = cell.sheet.get_source_position(cell.row, cell.column or 0)
            if cell.column is not None:
                roles[cell.sheet.title][row, column] = role
            texts = row_texts[cell.sheet.title, row]
            texts[cell.text], texts[entry.email] = role, person
            if entry.hours:
                texts["\0hours"] = date
    return {
        sheet.title: _complete_roles(sheet, roles[sheet.title], row_texts, context)
        for sheet in context.sheets
    }


def _complete_roles(
    sheet: Sheet,
    read_roles: SheetRoles,
    row_texts: Mapping[tuple[str, int], Mapping[str, CellRole]],
    context: ImportContext,
) -> SheetRoles:
    """Return `read_roles` with a role for every other non-empty cell of `sheet`."""
    first_row = min((row for title, row in row_texts if title == sheet.title), default=0)
    headings = {text for cells in sheet.rows[:first_row] for text in cells}
    reasons, roles = context.ignored_cells[sheet.title], {}
    for row, cells in enumerate(sheet.rows):
        texts = row_texts.get((sheet.title, row), {})
        is_total = is_summary(next(filter(None, cells), ""))
        for column, text in enumerate(cells):
            if not text:
                continue
            if (row, column) in read_roles:
                role = read_roles[row, column]
                if role.kind == "person" and context.mapping.find_people(text) == ():
                    role = CellRole("ignored", "the mapping says that it names nobody")
            elif reason := reasons.get((row, column)) or context.ignored_sheets.get(sheet.title):
                role = CellRole("ignored", reason)
            elif is_total:
                role = CellRole("ignored", "it is a total or a footer")
            elif _is_date_part(text) or ("\0hours" in texts and _TIME.fullmatch(text)):
                role = CellRole("date")
            elif part_of := next((r for whole, r in texts.items() if text in whole), None):
                role = part_of  # such as a first name, or one of several label columns
            elif text in headings or (row == first_row and (is_header(text) or column == 0)):
                role = CellRole("heading")
            else:
                role = CellRole("unread", "it is not part of an assignment")
            roles[row, column] = role
    return roles


def _is_date_part(text: str) -> bool:
    label = parse_day_label(text)
    return bool(label or parse_month_label(text) or match_weekdays(text) or parse_half_day(text))
