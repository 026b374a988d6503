"""Reads the optional staff list that accompanies the schedule given to `radshift init`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from radshift.config.errors import ValidationIssues
from radshift.config.io.files import read_sheets
from radshift.config.io.names import NameMatcher, normalize_name
from radshift.config.io.settings import FileSettings
from radshift.config.io.table import Table
from radshift.config.io.words import normalize_key, split_items
from radshift.config.tables import requests
from radshift.config.tables.sources import identify_tables, select_table_sheet
from radshift.config.tables.staff import find_staff_table
from radshift.config.writing.tables import serialize_csv, serialize_sheets
from radshift.model.department.staff import Person

_STANDARD_COLUMNS = ("Name", "Email", "Role", "FTE", "Skills", "Groups", "Aliases", "Start", "End")


@dataclass(frozen=True)
class StaffList:
    """A staff list as it was given, with the other tables of its workbook."""

    cells: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by name and header
    requests: Sequence[Sequence[str]] = ()  # the rows of that sheet of the same workbook
    other_tables: Mapping[str, bytes] = field(default_factory=dict)  # of the same workbook

    def build_name_matcher(self) -> NameMatcher:
        return NameMatcher(
            Person(name, row.get("Email", ""), aliases=tuple(split_items(row.get("Aliases", ""))))
            for name, row in self.cells.items()
        )

    def with_aliases(self, aliases: Mapping[str, Sequence[str]]) -> "StaffList":
        """Return a copy with `aliases`, by name, appended to the Aliases cells."""
        cells = dict(self.cells)
        for name, new_aliases in aliases.items():
            row = cells.get(name, {})
            cells[name] = {
                **row,
                "Aliases": "; ".join([*split_items(row.get("Aliases", "")), *new_aliases]),
            }
        return replace(self, cells=cells)

    def serialize_merged(self, inferred: Mapping[str, Mapping[str, str]]) -> bytes:
        """Return staff.csv. Listed cells override `inferred` ones, but skills and groups are
        united.
        """
        rows = []
        for name in {**self.cells, **inferred}:
            listed_row, inferred_row = self.cells.get(name, {}), inferred.get(name, {})
            lists = {
                header: "; ".join(
                    dict.fromkeys(
                        split_items(f"{listed_row.get(header, '')};{inferred_row.get(header, '')}")
                    )
                )
                for header in ("Groups", "Skills")
            }
            filled = {header: text for header, text in listed_row.items() if text}
            rows.append({**listed_row, **inferred_row, **filled, "Name": name, **lists})
        if any("FTE" in row for row in rows):
            rows = [row | {"FTE": row.get("FTE", "1")} for row in rows]
        headers = dict.fromkeys(["Name", "Email", "Role", *(h for row in rows for h in row)])
        return serialize_csv(headers, ([row.get(header, "") for header in headers] for row in rows))


def read_staff_list(file: str, data: bytes, file_settings: FileSettings) -> StaffList:
    issues = ValidationIssues()
    sheets = read_sheets(file, data, file_settings)
    tables = dict(identify_tables(file, sheets))
    other_sheets = [
        sheet
        for sheet in sheets
        if all(sheet is not table_sheet for table_sheet in tables.values())
    ]
    sheet = tables.pop("staff", None) or select_table_sheet(file, other_sheets or sheets, "staff")
    table = find_staff_table(sheet, file_settings, issues)
    headers = {n: text for n, text in enumerate(table.headers) if text}
    headers |= {
        n: "Max days"
        for n, text in headers.items()
        if normalize_key(text) == normalize_key("Max days")
    }
    headers |= {
        n: column for column in _STANDARD_COLUMNS if (n := table.find_column(column)) is not None
    }
    cells: dict[str, dict[str, str]] = {}
    for row in table.rows:
        if not (name := normalize_name(row.get_text("Name"))) or name in cells:
            row.add_issue("Name", "Name is empty, or stands twice: mend it, or delete the row")
        cells[name] = {header: row.get_raw_text(position) for position, header in headers.items()}
    request_rows = []
    if "requests" in tables:  # they share a file with the leave in the schedule
        requests_table = Table.from_sheet(
            tables.pop("requests"), requests.COLUMNS, file_settings, issues
        )
        requests_table.find_extra_columns(requests.HEADER)
        request_rows = [
            [row.get_raw_text(column) for column in requests.HEADER] for row in requests_table.rows
        ]
    issues.raise_errors()
    return StaffList(cells, request_rows, serialize_sheets(tables))
