"""Tables as the bytes of CSV files."""

import csv
import io
from collections.abc import Iterable, Mapping

from radshift.config.io.delimited import escape_formula
from radshift.config.io.sheet import Sheet


def serialize_csv(header: Iterable[str], rows: Iterable[Iterable[object]]) -> bytes:
    """Return `header` and `rows` as CSV bytes, with formula-like text escaped."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in (header, *rows):
        writer.writerow(escape_formula(cell) if isinstance(cell, str) else cell for cell in row)
    return text.getvalue().encode()


def serialize_sheets(tables: Mapping[str, Sheet]) -> dict[str, bytes]:
    """Return sheets as CSV files, each named after its table."""
    return {f"{table}.csv": serialize_csv(s.rows[0], s.rows[1:]) for table, s in tables.items()}
