"""Opens a department's tables for editing, and edits their rows by column name."""

from collections.abc import Mapping, Sequence

from radshift.config.editing.csv_text import CsvText
from radshift.config.errors import ValidationIssues
from radshift.config.folder import DepartmentConfig
from radshift.config.io.headers import SPELLINGS
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import Table
from radshift.config.io.words import normalize_key
from radshift.config.tables.sources import find_tables
from radshift.config.tables.staff import find_staff_table
from radshift.config.writing.tables import serialize_csv


def find_sheet(config: DepartmentConfig, table_name: str) -> Sheet | None:
    """Return the sheet of the table `table_name`, and parse only the file that holds it."""
    if (file := config.sources.get(table_name)) is None:
        return None
    sheets = find_tables({file: config.files[file]}, config.file_settings, ValidationIssues())
    return sheets[table_name]


def open_staff_table(config: DepartmentConfig) -> Table:
    sheet = find_sheet(config, "staff")
    assert sheet  # every valid configuration has one
    return find_staff_table(sheet, config.file_settings, ValidationIssues())


def find_column_index(table: Table, column: str) -> int | None:
    """Return the index of a standard `column` by any of its spellings, or of a custom one."""
    if column in SPELLINGS:
        return table.find_column(column)
    keys = [normalize_key(header) for header in table.headers]
    return keys.index(normalize_key(column)) if normalize_key(column) in keys else None


def open_text_table(
    config: DepartmentConfig, table_name: str, header: Sequence[str]
) -> Table | None:
    """Return the table `table_name`, or None if it is in a workbook, which forms never write.

    A missing table is returned empty, with the columns in `header`.
    """
    issues = ValidationIssues()
    sheet = find_sheet(config, table_name)
    if sheet is None:
        files = {f"{table_name}.csv": serialize_csv(header, [])}
        sheet = find_tables(files, config.file_settings, issues)[table_name]
    if not sheet.separator:
        return None
    return Table.from_sheet(sheet, header[:2], config.file_settings, issues)


class TableEditor:
    """Collects edits of a delimited `table`. Row indexes stay those of the original sheet."""

    def __init__(self, config: DepartmentConfig, table: Table) -> None:
        self._config, self._table = config, table
        data = config.files.get(table.sheet.file) or serialize_csv(table.headers, [])
        self._text = CsvText(table.sheet, data, config.file_settings.encoding)
        self._added_columns: dict[str, int] = {}
        self._new_rows: list[Mapping[str, str]] = []

    def set_cell(self, row_index: int, column: str, text: str) -> None:
        """Set a cell. A `column` that the table lacks is appended."""
        self._text.set_cell(row_index, self._get_column_index(column), text)

    def delete_row(self, row_index: int) -> None:
        self._text.rows[row_index] = ""

    def append_row(self, cells: Mapping[str, str]) -> None:
        self._new_rows.append(cells)

    def build_files(self) -> dict[str, bytes]:
        """Return the department's files with the edited table. Call it once, after all edits."""
        table = self._table
        end_index = (table.rows[-1].row_index if table.rows else table.header_index) + 1
        for row_index, cells in enumerate(self._new_rows, end_index):
            self._text.insert_row(row_index, len(table.headers))
            for column, text in cells.items():
                self.set_cell(row_index, column, text)
        return {**self._config.files, table.sheet.file: self._text.to_bytes()}

    def _get_column_index(self, column: str) -> int:
        if (index := find_column_index(self._table, column)) is not None:
            return index
        if column not in self._added_columns:
            index = self._added_columns[column] = len(self._table.headers) + len(
                self._added_columns
            )
            self._text.set_cell(self._table.header_index, index, column)
        return self._added_columns[column]
