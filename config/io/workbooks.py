"""Reads xlsx, xls and ods workbooks into sheets of text."""

import io
import zlib
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile

from radshift.config.errors import InvalidInputError
from radshift.config.io.prescan import SheetScan, prescan_workbook
from radshift.config.io.sheet import ExactText, Sheet, check_sheet_size
from radshift.config.io.words import normalize_whitespace

Values = Iterable[Iterable[object]]
FAILED_FORMULA = "#FORMULA!"  # the text of a cell whose formula failed or was never calculated


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(file: str, data: bytes) -> list[Sheet]:
    """Return every sheet in `data`, or raise `InvalidInputError` if corrupt or encrypted."""
    book: list[Sheet] = []
    format_cell = lru_cache(maxsize=None, typed=True)(_format_cell)
    try:
        for title, values, scan in (
            _read_zipped_workbook if data.startswith(b"PK") else _read_xls_workbook
        )(file, data):
            rows = [list(map(format_cell, row)) for row in values]
            _fill_error_and_merged_cells(file, rows, scan)
            book.append(
                Sheet(file, normalize_whitespace(title), rows, book=book, is_hidden=scan.is_hidden)
            )
    except (InvalidInputError, KeyboardInterrupt):
        raise
    except _get_corruption_errors() as error:
        raise InvalidInputError.from_issue(
            file,
            "is damaged, locked with a password, or no workbook: open it and save it again as "
            ".xlsx without a password",
        ) from error
    except BaseException as error:  # a panic in the Rust reader is no Exception
        raise InvalidInputError.from_issue(
            file,
            f"could not be read, because the workbook reader failed with {type(error).__name__} "
            f"({error}): save the table as CSV",
        ) from error
    return book


def _get_corruption_errors() -> tuple[type[Exception], ...]:
    """Return the exceptions that indicate a corrupt or encrypted file, not a reader defect."""
    from python_calamine import PasswordError, XmlError, ZipError
    from xlrd import XLRDError
    from xlrd.compdoc import CompDocError

    archive_errors = BadZipFile, zlib.error, EOFError, ExpatError
    return *archive_errors, PasswordError, XmlError, ZipError, XLRDError, CompDocError


def _read_zipped_workbook(file: str, data: bytes) -> Iterator[tuple[str, Values, SheetScan]]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    scans = prescan_workbook(file, data)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for metadata in workbook.sheets_metadata:
        title = metadata.name
        scans[title].is_hidden = metadata.visible != SheetVisibleEnum.Visible
        sheet = workbook.get_sheet_by_name(title, load_merged_cells=False)
        yield title, sheet.to_python(skip_empty_area=False), scans[title]


def _read_xls_workbook(file: str, data: bytes) -> Iterator[tuple[str, Values, SheetScan]]:
    """Yield the sheets of xls `data`. xlrd is sparse and reports errors, so needs no prescan."""
    import xlrd

    workbook = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def convert_value(kind: int, stored: Any) -> object:
        if kind == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(stored, workbook.datemode)
            return moment if stored >= 1 else moment.time()
        return FAILED_FORMULA if kind == xlrd.XL_CELL_ERROR else stored

    cell_count = 0
    for sheet in workbook.sheets():
        cell_count += sum(map(sheet.row_len, range(sheet.nrows)))
        check_sheet_size(file, cells=cell_count)
        rows = (
            map(convert_value, sheet.row_types(n), sheet.row_values(n)) for n in range(sheet.nrows)
        )
        merged = [
            ((top, left), (bottom_end - 1, right_end - 1))
            for top, bottom_end, left, right_end in sheet.merged_cells
        ]
        yield sheet.name, rows, SheetScan(merged=merged, is_hidden=bool(sheet.visibility))


def _fill_error_and_merged_cells(file: str, rows: list[list[str]], scan: SheetScan) -> None:
    """Write the failed formulas and merged cells of `scan` into `rows`, which lacks them."""
    for row, column in scan.errors:
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = FAILED_FORMULA
    filled_count = 0
    for (top, left), (bottom, right) in scan.merged:
        if top < len(rows) and left < len(rows[top]):
            for cells in rows[top : bottom + 1]:
                width = len(cells[left : right + 1])
                cells[left : right + 1] = [rows[top][left]] * width
                filled_count += width
            check_sheet_size(file, cells=filled_count)


def _format_cell(value: object) -> str:
    match value:
        case bool():
            return "TRUE" if value else "FALSE"
        case int() | float():
            return ExactText(f"{value:.15g}")
        case datetime():
            return value.isoformat(" ", "minutes").removesuffix(" 00:00")
        case date():
            return value.isoformat()
        case time():
            return value.isoformat("minutes")
        case timedelta():
            return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return normalize_whitespace(str(value))
