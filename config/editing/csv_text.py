"""Edits cells and rows of a delimited file, and preserves the text of all other rows."""

import csv
import io
from contextlib import suppress

from radshift.config.io.delimited import escape_formula
from radshift.config.io.encodings import decode_text
from radshift.config.io.sheet import Sheet


class CsvText:
    """The rows of a delimited file as text, indexed like `Sheet.rows`."""

    def __init__(self, sheet: Sheet, data: bytes, encoding: str | None) -> None:
        text = decode_text(sheet.file, data, encoding)
        self._separator = sheet.separator
        self._encoding = _select_output_encoding(data, text, encoding)
        self._line_ending = "\r\n" if "\r\n" in text else "\n"
        lines = io.StringIO(text.replace("\r\r\n", "\n"), newline="").readlines()
        reader = csv.reader(lines, delimiter=self._separator, skipinitialspace=True)
        row_ends = [0, *(reader.line_num for _ in reader)]
        self.rows = [
            "".join(lines[row_ends[n] : row_ends[n + 1]]) for n in range(len(row_ends) - 1)
        ]
        if not self.rows[-1].endswith(("\n", "\r")):
            self.rows[-1] += self._line_ending

    def set_cell(self, row: int, column: int, text: str) -> None:
        lines = io.StringIO(self.rows[row], newline="")
        cells = next(csv.reader(lines, delimiter=self._separator, skipinitialspace=True), [])
        cells += [""] * (column + 1 - len(cells))
        cells[column] = escape_formula(text)
        buffer = io.StringIO()
        csv.writer(buffer, delimiter=self._separator, lineterminator=self._line_ending).writerow(
            cells
        )
        self.rows[row] = buffer.getvalue()

    def insert_row(self, row: int, width: int) -> None:
        self.rows.insert(row, self._separator * (width - 1) + self._line_ending)

    def to_bytes(self) -> bytes:
        with suppress(UnicodeEncodeError):
            return "".join(self.rows).encode(self._encoding)
        return "".join(self.rows).encode("utf-8-sig")


def _select_output_encoding(data: bytes, text: str, declared: str | None) -> str:
    """Return UTF-8 or `declared` if it encodes `text` to `data`, or else UTF-8 with a BOM.

    Excel needs the byte order mark to recognize UTF-8.
    """
    candidates = ("utf-8", declared or "utf-8")
    return next(
        (encoding for encoding in candidates if text.encode(encoding, "replace") == data),
        "utf-8-sig",
    )
