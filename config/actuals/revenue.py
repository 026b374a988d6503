"""Parses a table of actual revenue."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from radshift.config.errors import ValidationIssues
from radshift.config.folder import DepartmentConfig
from radshift.config.io.files import read_sheets
from radshift.config.io.table import Table
from radshift.config.io.words import Vocabulary
from radshift.config.tables.sources import select_table_sheet

COLUMNS = ("Date", "Name", "Duty", "Revenue")


class RevenueRecord(NamedTuple):
    """What one person earned on one duty on one day."""

    day: date
    name: str
    duty: str
    amount: float


def parse_actuals(file: str, data: bytes, config: DepartmentConfig) -> list[RevenueRecord]:
    """Parse the revenue table in `data`, summing rows for the same person, duty and day."""
    issues = ValidationIssues()
    sheet = select_table_sheet(file, read_sheets(file, data, config.file_settings), "revenue")
    table = Table.from_sheet(sheet, COLUMNS, config.file_settings, issues)
    dates, duties = (
        table.create_date_reader("Date", is_daily=True),
        Vocabulary.from_duties(config.department.duties),
    )
    totals: dict[tuple[date, str, str], float] = defaultdict(float)
    for row in table.rows:
        day, name = (
            row.parse_required("Date", dates.parse_date),
            row.parse_required("Name", config.find_person),
        )
        duty, amount = (
            row.parse_required("Duty", duties.resolve_word),
            row.parse_required("Revenue", table.number_reader.parse_number),
        )
        if day and name and duty and amount is not None:
            totals[day, name, duty] += amount
    issues.raise_errors()
    return [RevenueRecord(*record_key, amount) for record_key, amount in sorted(totals.items())]
