"""The common form of every file that is read: rows of text cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from radshift.config.io import limits


class ExactText(str):
    """A workbook's number cell, whose point is known to be a decimal point."""


class Origin(NamedTuple):
    """The source of a rearranged row: one row or one column of the file."""

    rows: Sequence[int]
    columns: Sequence[int]

    def get_source_cell(self, column: int) -> tuple[int, int]:
        """Return the row and column in the file of the cell at index `column`."""
        row, column = (indexes[min(column, len(indexes) - 1)] for indexes in self)
        return row, column


@dataclass(frozen=True)
class Sheet:
    """A text file or one sheet of a workbook. `book` holds all the sheets of that workbook."""

    file: str
    title: str  # empty for a text file
    rows: list[list[str]]
    separator: str = ""  # of a text file
    book: list["Sheet"] = field(default_factory=list, repr=False, compare=False)
    origins: Sequence[Origin] = field(default=(), repr=False)  # of each row, if any was moved
    is_hidden: bool = False

    @property
    def name(self) -> str:
        return f'{self.file}, sheet "{self.title}"' if self.title else self.file

    def get_source_position(self, row: int, column: int) -> tuple[int, int]:
        """Return the row and column that the cell at `row` and `column` has in the file."""
        if not self.origins:
            return row, column
        return self.origins[min(row, len(self.origins) - 1)].get_source_cell(column)

    def format_location(self, row: int, column: int | None = None) -> str:
        """Return the spreadsheet notation for the zero-based `row` and, if given, `column`."""
        row, source_column = self.get_source_position(row, column or 0)
        if column is None:
            return f"{self.name}, row {row + 1}"
        return f"{self.name}, cell {format_column_letters(source_column)}{row + 1}"

    def get_cell(self, row: int, column: int) -> str:
        """Return the text at the zero-based `row` and `column`, or "" if out of bounds."""
        is_in_bounds = 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row])
        return self.rows[row][column] if is_in_bounds else ""


def format_column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (format_column_letters(before - 1) if before else "") + chr(ord("A") + last)


def check_sheet_size(location: str, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """Raise `InvalidInputError` at `location` if `rows`, `columns` or `cells` is over its limit."""
    hint = "delete what lies outside the table, or split it"
    limits.check_limit(location, rows, limits.MAX_ROWS, "rows", hint)
    limits.check_limit(location, columns, limits.MAX_COLUMNS, "columns", hint)
    limits.check_limit(location, cells, limits.MAX_CELLS, "cells", hint)
