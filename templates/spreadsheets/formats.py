"""CSV and xlsx that Excel opens correctly, and in which text is never parsed as a formula."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from io import BytesIO, StringIO
from typing import Any

from xlsxwriter import Workbook

CellValue = str | float | date | None
CellStyle = Mapping[str, object]

HEADER_ROW = 3  # of a sheet with a title
_HEADER_STYLE = {"bold": True, "bg_color": "#EEF2F1", "bottom": 1}
_EDITABLE_NOTE = "Edit this sheet and load it again. Put ; between two duties in a day."
_LOCKED_NOTE = "For reading only: make changes on the Schedule sheet."
_PLAIN_STYLE: CellStyle = {}
_FORMULA_PREFIXES = ("=", "+", "-", "@")


def encode_csv(rows: Iterable[Sequence[CellValue]]) -> bytes:
    """Return a CSV file with a byte order mark, without which Excel misreads accents."""
    text = StringIO()
    csv.writer(text).writerows([_escape_csv_value(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _escape_csv_value(value: CellValue) -> CellValue:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_PREFIXES):
        return f"'{value}"
    return value


class ExcelWorkbook:
    """A workbook in memory. Its sheets print on landscape pages."""

    def __init__(self) -> None:
        self._data = BytesIO()
        self._book = Workbook(self._data, {"in_memory": True, "remove_timezone": True})
        self._formats: dict[tuple[object, ...], Any] = {}

    def add_sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_footer("&RPage &P of &N")
        return sheet

    def write_cell(
        self, sheet: Any, row: int, column: int, value: CellValue, style: CellStyle = _PLAIN_STYLE
    ) -> None:
        """Write a cell as a date, a number or a text, and never as a formula."""
        if isinstance(value, date):
            pattern = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
            date_format = self._get_format({"num_format": pattern, "align": "left", **style})
            sheet.write_datetime(row, column, value, date_format)
        elif isinstance(value, int | float):
            sheet.write_number(row, column, value, self._get_format(style))
        else:
            # The text format keeps it text also after someone edits the cell.
            text_format = self._get_format({"num_format": "@", **style})
            if not value:
                sheet.write_blank(row, column, None, text_format)
            elif value.startswith("<r>"):  # XlsxWriter would take it whole for its own markup
                sheet.write_rich_string(row, column, value[0], value[1], value[2:], text_format)
            else:
                sheet.write_string(row, column, value, text_format)

    def add_table(self, name: str, rows: Sequence[Sequence[CellValue]]) -> Any:
        """Add a sheet of rows, whose header stays in view and has filters."""
        sheet = self.add_sheet(name)
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                self.write_cell(sheet, row, column, value, _PLAIN_STYLE if row else _HEADER_STYLE)
        for column, values in enumerate(zip(*rows, strict=True)):
            sheet.set_column(column, column, compute_column_width(map(str, values), 80))
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        return sheet

    def add_titled_sheet(
        self, name: str, title: str, header: Iterable[CellValue], *, locked: bool
    ) -> Any:
        """Add a sheet with a title, a note on editing it, and the header in `HEADER_ROW`."""
        sheet = self.add_sheet(name)
        self.write_cell(sheet, 0, 0, title, {"bold": True, "font_size": 14})
        self.write_cell(sheet, 1, 0, _LOCKED_NOTE if locked else _EDITABLE_NOTE)
        for column, value in enumerate(header):
            style = (
                _HEADER_STYLE | {"num_format": "ddd mmm d"}
                if isinstance(value, date)
                else _HEADER_STYLE
            )
            self.write_cell(sheet, HEADER_ROW, column, value, style)
        sheet.repeat_rows(HEADER_ROW)
        if locked:
            sheet.protect(options={"format_columns": True, "format_rows": True})
        return sheet

    def close(self) -> bytes:
        """Finish the workbook, and return the xlsx file."""
        self._book.close()
        return self._data.getvalue()

    def _get_format(self, style: CellStyle) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(dict(style))
        return self._formats[key]


def compute_column_width(texts: Iterable[str], max_width: int) -> int:
    """Return a column's width in characters, with room for a filter's arrow."""
    return min(max_width, max(12, max(map(len, texts), default=0) + 3))
