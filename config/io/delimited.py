"""Reads text files with commas, semicolons, tabs or bars between the cells."""

import csv
import io
import re
from collections import Counter
from functools import lru_cache
from itertools import islice

from radshift.config.errors import InvalidInputError
from radshift.config.io.headers import is_header
from radshift.config.io.sheet import Sheet, check_sheet_size
from radshift.config.io.words import normalize_whitespace

# Written before a cell that a spreadsheet would otherwise run as a formula.
_FORMULA_ESCAPE = re.compile(r"'(?='*[=+\-@])")


def escape_formula(text: str) -> str:
    """Prefix `text` with an apostrophe if a spreadsheet would evaluate it as a formula."""
    return f"'{text}" if _FORMULA_ESCAPE.match(f"'{text}") else text


def read_delimited(file: str, text: str) -> Sheet:
    """Parse `text` into a sheet, with its declared separator or else the best-scoring one."""
    text = text.replace("\r\r\n", "\n")
    declared = re.match(r'"?sep=(.)"?\s', text)
    separator = (
        declared[1]
        if declared
        else max(",;\t|", key=lambda candidate: _score_separator(text, candidate))
    )
    check_sheet_size(
        file, rows=max(text.count("\n"), text.count("\r")), cells=text.count(separator)
    )
    clean = lru_cache(maxsize=None)(_clean_cell)  # equal cells share one string
    # The reader takes in everything after a quote that is never closed, this last line too.
    reader = csv.reader(
        io.StringIO(f"{text}\nend", newline=None), delimiter=separator, skipinitialspace=True
    )
    rows: list[list[str]] = []
    try:
        for row in reader:
            check_sheet_size(file, columns=len(row))
            rows.append([clean(cell) for cell in row])
        are_quotes_closed = rows.pop() == ["end"]
    except csv.Error:
        are_quotes_closed = False
    if not are_quotes_closed:
        raise InvalidInputError.from_issue(
            f"{file}, row {len(rows) + 1}",
            'a cell opens a quote (") and never closes it, or is far too long: mend that cell',
        )
    return Sheet(file, "", [[], *rows[1:]] if declared else rows, separator)


def _clean_cell(cell: str) -> str:
    text = normalize_whitespace(cell)
    return text[1:] if _FORMULA_ESCAPE.match(text) else text


def _score_separator(text: str, separator: str) -> tuple[int, float, int]:
    """Score `separator` on the start of `text`: by known headers, then by equal row widths."""
    start = io.StringIO(text[:100_000], newline=None)
    rows = list(islice(csv.reader(start, delimiter=separator, skipinitialspace=True), 60))
    headers = max((sum(is_header(cell) for cell in row) for row in rows), default=0)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    count, width = max(((count, width) for width, count in widths.items()), default=(0, 0))
    return headers, count / max(len(rows), 1), width
