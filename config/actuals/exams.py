"""Reads a log of MRI exams. No column that could name a patient is read."""

from radshift.config.errors import ValidationIssues, quote_text
from radshift.config.folder import DepartmentConfig
from radshift.config.io.files import read_sheets
from radshift.config.io.table import Table
from radshift.config.io.values import parse_time
from radshift.config.io.words import Vocabulary
from radshift.config.tables.sources import select_table_sheet
from radshift.model.department.duty import get_minute_span
from radshift.model.department.scanners import MriSettings
from radshift.model.mri.exam_rates import Exam

COLUMNS = ("Date", "Scanner", "Category", "Start", "End")
MAX_EXAM_MINUTES = 6 * 60  # minutes


def parse_exams(file: str, data: bytes, config: DepartmentConfig, mri: MriSettings) -> list[Exam]:
    """Parse an exam log, or raise `InvalidInputError` with all of its issues."""
    issues = ValidationIssues()
    sheet = select_table_sheet(file, read_sheets(file, data, config.file_settings), "exams")
    table = Table.from_sheet(sheet, COLUMNS, config.file_settings, issues)
    dates, categories = (
        table.create_date_reader("Date", is_daily=True),
        Vocabulary("category", mri.categories_by_name),
    )
    scanners = Vocabulary("scanner", [scanner.name for scanner in mri.scanners])
    exams = []
    for row in table.rows:
        day, scanner = (
            row.parse_required("Date", dates.parse_date),
            row.parse_required("Scanner", scanners.resolve_word),
        )
        category, technologist_count = (
            row.parse_required("Category", categories.resolve_word),
            row.parse_optional("Technologists", _parse_technologist_count),
        )
        start, end = row.parse_required("Start", parse_time), row.parse_required("End", parse_time)
        if day and scanner and category and start and end:
            start_minute, end_minute = get_minute_span(start, end)
            if end_minute - start_minute > MAX_EXAM_MINUTES:
                row.add_issue("End", "is not within 6 hours after the start: mend one of them")
            exams.append(Exam(day, scanner, start_minute, end_minute, category, technologist_count))
    issues.raise_errors()
    return exams


def _parse_technologist_count(text: str) -> int:
    if text not in map(str, range(1, 10)):
        raise ValueError(f"{quote_text(text)} is no number of technologists: write 1, 2 and so on")
    return int(text)
