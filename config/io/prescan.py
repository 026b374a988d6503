"""Scans a zipped workbook's XML as a stream, before the workbook is loaded.

The reader allocates each sheet as a full rectangle, so a tiny file with one far cell could exhaust
memory. It also shows a failed formula as an empty cell, which would be a silent misread.
"""

import io
import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from radshift.config.errors import InvalidInputError
from radshift.config.io import limits
from radshift.config.io.sheet import check_sheet_size

Cell = tuple[int, int]
Attributes = dict[str, str]


@dataclass
class SheetScan:
    """A sheet's size, its failed formulas and its merged cells."""

    errors: set[Cell] = field(default_factory=set)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    is_hidden: bool = False
    row_count: int = 0
    column_count: int = 0
    character_count: int = 0  # a text stored once may fill a million cells

    def extend_to(self, file: str, row_count: int, column_count: int) -> None:
        """Grow to at least `row_count` by `column_count`.

        Raise `InvalidInputError` over a limit.
        """
        if row_count > self.row_count or column_count > self.column_count:
            self.row_count, self.column_count = (
                max(row_count, self.row_count),
                max(column_count, self.column_count),
            )
            check_sheet_size(
                file,
                rows=self.row_count,
                columns=self.column_count,
                cells=self.row_count * self.column_count,
            )


def prescan_workbook(file: str, data: bytes) -> dict[str, SheetScan]:
    """Scan each sheet of xlsx or ods `data`, by title. Raise `InvalidInputError` if too large."""
    with ZipFile(io.BytesIO(data)) as archive:
        _check_unpacked_size(file, sum(member.file_size for member in archive.infolist()))
        if "content.xml" in archive.namelist():
            walker = _OdsWalker(file)
            _parse_member(archive, "content.xml", walker.handle_start_tag, walker.handle_text)
            scans = walker.scans
        else:
            scans, lengths = {}, _read_shared_string_lengths(archive)
            for title, member in _find_sheet_members(archive).items():
                sheet = _XlsxWalker(file, lengths)
                _parse_member(archive, member, sheet.handle_start_tag, sheet.handle_text)
                scans[title] = sheet.scan
    _check_unpacked_size(file, sum(scan.character_count for scan in scans.values()))
    check_sheet_size(file, cells=sum(scan.row_count * scan.column_count for scan in scans.values()))
    return scans


def _check_unpacked_size(file: str, size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        raise InvalidInputError.from_issue(
            file,
            f"unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES // 10**6} MB: copy the "
            "table to a new workbook, or save it as CSV",
        )


@cache
def _strip_namespace(name: str) -> str:
    return name.rpartition(":")[2]


def _parse_member(
    archive: ZipFile,
    member: str,
    handle_start_tag: Callable[[str, Attributes], None],
    handle_text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.CharacterDataHandler = handle_start_tag, handle_text
    if member not in archive.NameToInfo:
        raise BadZipFile(f"the archive has no member {member}")
    with archive.open(member) as stream:
        parser.ParseFile(stream)


def _find_elements(archive: ZipFile, member: str, tag: str) -> list[Attributes]:
    elements = []

    def handle_start_tag(name: str, attributes: Attributes) -> None:
        if _strip_namespace(name) == tag:
            elements.append({_strip_namespace(key): value for key, value in attributes.items()})

    _parse_member(archive, member, handle_start_tag)
    return elements


def _read_shared_string_lengths(archive: ZipFile) -> list[int]:
    """Return the length of each string in an xlsx file's shared string table."""
    lengths: list[int] = []

    def handle_start_tag(name: str, _: Attributes) -> None:
        if _strip_namespace(name) == "si":
            lengths.append(0)

    def handle_text(characters: str) -> None:
        if lengths:
            lengths[-1] += len(characters)

    for member in archive.namelist():
        if member.lower() == "xl/sharedstrings.xml":
            _parse_member(archive, member, handle_start_tag, handle_text)
    return lengths


def _find_sheet_members(archive: ZipFile) -> dict[str, str]:
    """Return the archive member that holds each sheet, by title."""
    links = _find_elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    members = {link["Id"]: posixpath.join("/xl", link["Target"])[1:] for link in links}
    sheets = _find_elements(archive, "xl/workbook.xml", "sheet")
    return {sheet["name"]: members[sheet["id"]] for sheet in sheets}


@cache
def _parse_column_letters(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def _parse_cell_references(text: str) -> list[Cell]:
    """Return the zero-based row and column of each reference in `text`, such as "A1:C2"."""
    references = re.findall(r"([A-Z]{1,9})(\d+)", text.upper())
    return [(int(digits) - 1, _parse_column_letters(letters)) for letters, digits in references]


class _XlsxWalker:
    """Expat handlers that scan one sheet of an xlsx file."""

    def __init__(self, file: str, shared_lengths: list[int]) -> None:
        self.file, self.shared_lengths, self.scan = file, shared_lengths, SheetScan()
        self.row = self.column = -1
        self.tag = self.kind = ""
        self.is_in_extensions = False

    def handle_text(self, characters: str) -> None:
        if self.tag != "v" or self.kind == "e":
            return
        self.scan.errors.discard((self.row, self.column))
        if self.kind == "s" and characters.strip().isdecimal():
            self.scan.character_count += self.shared_lengths[int(characters)]

    def handle_start_tag(self, name: str, attributes: Attributes) -> None:
        tag = self.tag = _strip_namespace(name)
        if tag in ("extLst", "row", "c"):  # extensions reuse tags such as "f"
            self.is_in_extensions = tag == "extLst"
        if self.is_in_extensions and tag != "mergeCell":
            self.tag = ""
            return
        if tag == "c":
            self.kind = attributes.get("t", "")
            if cells := _parse_cell_references(attributes.get("r", "")):
                self.row, self.column = cells[0]
            else:
                self.column += 1
        elif tag in ("v", "is", "f"):
            self.scan.extend_to(self.file, self.row + 1, self.column + 1)
            # A formula counts as failed until its saved value is seen. Only text may be empty.
            if self.kind == "e" or (tag == "f" and self.kind not in ("str", "inlineStr")):
                self.scan.errors.add((self.row, self.column))
        elif tag == "mergeCell" and (cells := _parse_cell_references(attributes.get("ref", ""))):
            self.scan.merged.append((cells[0], cells[-1]))
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1


class _OdsWalker:
    """Expat handlers that scan all the sheets of an ods file."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.scans: dict[str, SheetScan] = {}
        self.scan = SheetScan()
        self.row = self.next_row = self.column = self.repeats = 0

    def handle_text(self, characters: str) -> None:
        self.scan.character_count += len(characters) * self.repeats

    def handle_start_tag(self, name: str, attributes: Attributes) -> None:
        if name == "table:table":
            self.scan = self.scans[attributes.get("table:name", "")] = SheetScan()
            self.next_row = 0
        elif name == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(attributes.get("table:number-rows-repeated", 1))
        elif name in ("table:table-cell", "table:covered-table-cell"):
            cell = self.row, self.column
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            self.repeats = (self.next_row - self.row) * (self.column - cell[1])
            if any(key.startswith("office:") for key in attributes):
                self.scan.extend_to(self.file, self.next_row, self.column)
            else:
                self.repeats = 0
            if attributes.get("calcext:value-type") == "error":
                self.scan.errors.add(cell)
            extra_rows = int(attributes.get("table:number-rows-spanned", 1)) - 1
            extra_columns = int(attributes.get("table:number-columns-spanned", 1)) - 1
            if extra_rows or extra_columns:
                self.scan.merged.append((cell, (cell[0] + extra_rows, cell[1] + extra_columns)))
