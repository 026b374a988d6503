"""Reads a table file of any format, which is detected from its content."""

import re
from pathlib import Path

from radshift.config.errors import InvalidInputError
from radshift.config.io import limits
from radshift.config.io.delimited import read_delimited
from radshift.config.io.encodings import decode_text
from radshift.config.io.settings import FileSettings
from radshift.config.io.sheet import Sheet
from radshift.config.io.workbooks import is_workbook, read_workbook

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
# PDF, pictures, gzip, and the web pages that some schedulers export under the name .xls.
_NON_TABLE_SIGNATURE = re.compile(
    rb"%PDF|\x89PNG|\xff\xd8\xff|\x1f\x8b|(?i:\s*<(html|!doctype|\?xml|table))"
)


def read_bytes(path: Path) -> bytes:
    """Return the contents of `path`, or raise `InvalidInputError` if unreadable or too large."""
    try:
        check_file_size(path.name, path.stat().st_size, limits.MAX_FILE_BYTES)
        with path.open("rb") as stream:
            return stream.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InvalidInputError.from_issue(
            path, f"can't be read: {str(error.strerror).lower()}"
        ) from None


def check_file_size(file: str, size: int, max_bytes: int) -> None:
    """Raise `InvalidInputError` for `file` if `size` exceeds `max_bytes`."""
    if size > max_bytes:
        raise InvalidInputError.from_issue(
            file, f"is larger than the limit of {max_bytes // 10**6} MB: split it"
        )


def read_sheets(file: str, data: bytes, file_settings: FileSettings) -> list[Sheet]:
    """Return the non-empty sheets in `data`, a workbook or text file. `file` names it in errors."""
    check_file_size(file, len(data), limits.MAX_FILE_BYTES)
    if is_workbook(data):
        sheets = read_workbook(file, data)
    elif _NON_TABLE_SIGNATURE.match(data):
        raise InvalidInputError.from_issue(
            file, "is no table: open it in a spreadsheet and save it as .xlsx or CSV"
        )
    else:
        sheets = [read_delimited(file, decode_text(file, data, file_settings.encoding))]
    if non_empty := [sheet for sheet in sheets if any(map(any, sheet.rows))]:
        return non_empty
    raise InvalidInputError.from_issue(
        file, "is empty: save it again with its header row, or delete it"
    )
