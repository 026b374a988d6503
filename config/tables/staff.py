"""Reads the staff table into people."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Literal

from radshift.config.errors import (
    InvalidInputError,
    ValidationIssues,
    quote_text,
)
from radshift.config.io import limits
from radshift.config.io.dates import parse_date_parts
from radshift.config.io.names import build_name_key, normalize_name
from radshift.config.io.settings import FileSettings
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import Row, Table
from radshift.config.io.values import parse_boolean
from radshift.config.io.words import Vocabulary, build_key_set, normalize_key, split_items
from radshift.config.schema.references import References, collect_names
from radshift.config.tables.dated_cells import (
    DatedEntry,
    list_boundaries,
    parse_entries,
    resolve_cell,
)
from radshift.model.department.staff import Person, parse_duty_mix
from radshift.model.spelling import find_closest_match

_MIN_DATED_CELL_LENGTH = 4  # shorter cells, such as the ticks of a wide table, are not parsed
_STANDARD_COLUMNS = ("Name", "Email", "Role", "FTE", "Groups", "Skills", "Aliases", "Start", "End")
PHONE_HEADERS = build_key_set(
    "phone,phone number,telephone,tel,mobile,mobile phone,cell,cell phone"
)
_EMPTY_MARKERS = build_key_set("-,–,—,n/a,none")


def find_staff_table(sheet: Sheet, file_settings: FileSettings, issues: ValidationIssues) -> Table:
    """Return the staff table in `sheet`, or raise `InvalidInputError` if empty or too long."""
    table = Table.from_sheet(sheet, ["Name"], file_settings, issues)
    if len(table.rows) > limits.MAX_PEOPLE:
        raise InvalidInputError.from_issue(
            sheet.name, f"has more than the limit of {limits.MAX_PEOPLE:,} people"
        )
    if not table.rows:
        raise InvalidInputError.from_issue(
            sheet.name, "has no people: add a row for each under the header"
        )
    return table


class StaffReader:
    """Reads people, with the columns, groups and skills that department.toml refers to."""

    def __init__(self, table: Table, references: References) -> None:
        self.table, self.references = table, references
        self.employment_dates = table.create_date_reader("Start", "End")
        self.number_columns = collect_names(references.number_columns)
        self.duty_columns = collect_names(references.duty_columns)
        self.columns = self._find_custom_columns()
        self._list_positions = {table.find_column(column) for column in ("Groups", "Skills")}
        datable = {"FTE", *collect_names(references.columns), *references.labels.words}
        datable -= collect_names(references.mix_columns)
        # The positions of the columns whose entries may have dates.
        self.datable_positions = [
            *(position for position in self._list_positions if position is not None),
            *(position for name, position in self.columns.items() if name in datable),
        ]

    def _find_custom_columns(self) -> dict[str, int]:
        """Return the positions of the department's own columns, as department.toml spells them."""
        table = self.table
        referenced = Vocabulary(
            "column", [*collect_names(self.references.columns), *self.references.labels.words]
        )
        used = [text for text in table.headers if referenced.find_word(text)]
        extra_columns = table.find_extra_columns(_STANDARD_COLUMNS, used)
        extra_columns |= {n: text for n, text in enumerate(table.headers) if text in used}
        columns: dict[str, int] = {}
        for position, text in extra_columns.items():
            name = referenced.find_word(text) or text
            if name in columns and text in used:
                table.check_duplicate_column(columns[name], position)
            elif text in used or not parse_date_parts(text):
                columns.setdefault(name, position)
        if (fte := table.find_column("FTE")) is not None:
            columns["FTE"] = fte
        return columns

    def read_people(self) -> list[Person]:
        people: list[Person] = []
        first_occurrences: dict[str, tuple[Row, Person]] = {}
        for row in self.table.rows:
            if row.parse_required("Name", str) and self._check_unique(
                row, person := self._read_versions(row), first_occurrences
            ):
                people.append(person)
        self._note_name_only_rows()
        return people

    def _read_versions(self, row: Row) -> Person:
        """Return the person in `row`, with a version for each range of days that its cells date."""
        dated_cells = {}
        for position in sorted(self.datable_positions):
            if len(row.get_raw_text(position)) < _MIN_DATED_CELL_LENGTH:
                continue
            entries = row.parse_optional(position, partial(self._parse_cell, row, position))
            if entries is None or any(entry.is_dated for entry in entries):
                dated_cells[position] = entries or []
        if not any(map(row.get_raw_text, dated_cells)):
            return self._read_person(row)
        changes = []
        for day in sorted({date.min}.union(*map(list_boundaries, dated_cells.values()))):
            overrides = tuple(
                (position, resolve_cell(entries, day, is_list=position in self._list_positions))
                for position, entries in dated_cells.items()
            )
            changes.append((day, self._read_person(row._replace(overrides=overrides))))
        return changes[0][1].with_versions(changes)

    def _read_person(self, row: Row) -> Person:
        for column in "Name", "Role", "Groups", "Skills", "Aliases":  # where any text would pass
            if re.fullmatch(r"#([A-Z/0]+[!?]|N/A)", row.get_text(column)):
                row.add_issue(column, "holds a formula without a value: mend it, or type the value")
        if (fte := row.parse_optional("FTE", self._parse_fte)) is None:
            fte = 1.0
        if self.table.has_column("FTE") and not row.get_raw_text("FTE"):
            self.table.issues.add_note(row.format_location("FTE"), "FTE is empty, so 1 is taken")
        cells = {name: row.get_text(n) for name, n in self.columns.items() if row.get_raw_text(n)}
        for name in self.duty_columns & cells.keys():
            cells[name] = row.parse_optional(self.columns[name], self._parse_optional_duty) or ""
        for name in collect_names(self.references.mix_columns) & cells.keys():
            cells[name] = self._read_mix(row, self.columns[name])
        person = Person(
            name=normalize_name(row.get_text("Name")),
            email=row.parse_optional("Email", _parse_email) or "",
            role=row.parse_optional("Role", _parse_role) or "",
            fte=fte,
            groups=self._read_labels(row, "Groups"),
            skills=self._read_labels(row, "Skills") | self._read_flag_columns(row),
            start=row.parse_optional("Start", self.employment_dates.parse_date),
            end=row.parse_optional("End", self.employment_dates.parse_date),
            aliases=tuple(split_items(row.get_raw_text("Aliases"))),
            columns={name: text for name, text in cells.items() if text and name != "FTE"},
            numbers=self._read_numbers(row, cells) | {"FTE": fte},
            phone=_find_phone(cells),
        )
        if person.start and person.end and person.end < person.start:
            row.add_issue("End", f"End is before Start, {person.start}: mend one of them")
        # A duty's `requires` looks only at the person, so derived groups are written in.
        for group in self.references.document.groups.values():
            if group.includes_person(person):
                person = replace(person, groups=person.groups | {group.name})
        return person

    def _parse_cell(self, row: Row, position: int, _: str) -> list[DatedEntry]:
        """Return the entries of a cell, or raise ValueError if it has conflicting values."""
        if position in self._list_positions:
            return parse_entries(row.get_raw_text(position), self.references.labels)
        entries = parse_entries(row.get_raw_text(position))
        if not any(entry.is_dated for entry in entries):
            return entries
        if len({entry[1:] for entry in entries}) < len(entries):
            raise ValueError(
                f"{quote_text(row.get_text(position))} has two values for the same days"
            )
        # In a yes/no column, dates alone mean yes on those days.
        is_flag = any(self.columns.get(word) == position for word in self.references.labels.words)
        return [entry._replace(text=entry.text or "yes" * is_flag) for entry in entries]

    def _parse_fte(self, text: str) -> float:
        fte = self.table.number_reader.parse_amount(text)
        if "%" in self.table.header.get_text("FTE") and fte > 2:
            return fte / 100
        if fte > 2:
            raise ValueError(f"{quote_text(text)} is too much for FTE: write 0.8 or 80%")
        return fte

    def _parse_optional_duty(self, text: str) -> str:
        vocabulary = self.references.duties_and_tags
        return vocabulary.find_word(text) or (
            "" if normalize_key(text) in _EMPTY_MARKERS else vocabulary.resolve_word(text)
        )

    def _read_mix(self, row: Row, column: int) -> str:
        """Return the mix in `column` with canonical duty names. Unknown duties get a note."""
        parts = []
        for text, days in (
            row.parse_optional(column, lambda _: parse_duty_mix(row.get_raw_text(column))) or {}
        ).items():
            try:
                parts.append(f"{self.references.duties.resolve_word(text)}: {days:f}")
            except ValueError as error:
                self.table.issues.add_note(row.format_location(column), str(error))
        return "; ".join(parts)

    def _read_numbers(self, row: Row, cells: dict[str, str]) -> dict[str, float]:
        numbers = {}
        for name in cells.keys() - {"FTE"}:
            if name in self.number_columns:
                numbers[name] = (
                    row.parse_optional(self.columns[name], self.table.number_reader.parse_amount)
                    or 0.0
                )
            elif cells[name][-1:].isdigit():
                with suppress(ValueError):
                    numbers[name] = self.table.number_reader.parse_number(cells[name])
        return numbers

    def _read_flag_columns(self, row: Row) -> set[str]:
        """Return the skills and groups whose yes/no column is set in `row`."""
        return {
            name
            for name in self.references.labels.words.keys() & self.columns.keys()
            if row.parse_optional(self.columns[name], partial(_parse_flag, name))
        }

    def _read_labels(self, row: Row, column: str) -> frozenset[str]:
        vocabulary = self.references.labels
        labels = set()
        for item in split_items(row.get_raw_text(column)):
            for text in [item] if vocabulary.find_word(item) else split_items(item, ",|"):
                if label := vocabulary.find_word(text):
                    labels.add(label)
                elif closest := _find_intended_label(text, vocabulary):
                    row.add_issue(
                        column,
                        f"{quote_text(text)} is not in department.toml: "
                        f'did you mean "{closest}"? '
                        "If not, declare it there with [[group]]",
                    )
                elif normalize_key(text) not in _EMPTY_MARKERS:
                    labels.add(text)
        return frozenset(labels)

    def _check_unique(
        self, row: Row, person: Person, first_occurrences: dict[str, tuple[Row, Person]]
    ) -> bool:
        """Record an error if the name or email of `person` is in `first_occurrences`.

        Return False for a repeated name, in which case the person is dropped.
        """
        # One-word names are ids, which may differ by case alone.
        identity = build_name_key(person.name) if " " in person.name else f"id {person.name}"
        for column, identifier in (("Name", identity), ("Email", person.email)):
            earlier, earlier_person = first_occurrences.setdefault(identifier, (row, person))
            is_namesake = (
                column == "Name"
                and earlier_person.name != person.name
                and earlier_person.email != person.email
            )
            if identifier and earlier != row and not is_namesake:
                row.add_issue(
                    column,
                    f"{quote_text(row.get_text(column) or person.name)} is also in row "
                    f"{earlier.row_index + 1}: delete one, or make them differ",
                )
                return column != "Name"
        return True

    def _note_name_only_rows(self) -> None:
        """Note rows that hold only a name, since a heading would pass for a person."""
        rows = self.table.rows
        name_only_rows = [
            row for row in rows if len({*self.table.sheet.rows[row.row_index]} - {""}) == 1
        ]
        for row in name_only_rows if len(name_only_rows) < len(rows) / 3 else ():
            self.table.issues.add_note(
                row.format_location("Name"),
                f"{quote_text(row.get_text('Name'))} stands alone and is read as a person; "
                "delete the row if it is a heading",
            )


def _find_intended_label(text: str, vocabulary: Vocabulary) -> str | None:
    """Return the word in `vocabulary` of which `text` is a likely typo, or None.

    Labels that differ only in a digit or a single-letter word, like "team-a" and "team-b", are
    distinct.
    """
    closest = find_closest_match(text, vocabulary.words, cutoff=0.8) or ""
    stems = {re.sub(r"\b\w\b|\d+", "", word.lower()) for word in (text, closest)}
    return closest if len(stems) == 2 else None


def _parse_flag(column: str, text: str) -> bool:
    # Under a skill, unlike under a date, an X can only be a tick.
    answer = normalize_key(text) == "x" or (
        False if text in ("-", "–", "—") else parse_boolean(text)
    )
    if answer is None:
        raise ValueError(f"{quote_text(text)} under {column} is neither yes nor no: write 1 or 0")
    return answer


def _parse_email(text: str) -> str:
    if normalize_key(text) in _EMPTY_MARKERS:
        return ""
    if address := re.fullmatch(r"(?:mailto:|[^@]*<)?([^\s@<>;,]+@[^\s@<>;,]+)>?", text):
        return address[1].lower()
    raise ValueError(f"{quote_text(text)} is no email address: write one, or leave it empty")


def _find_phone(cells: dict[str, str]) -> str:
    """Return the first phone number in a row. It stays text, with any extension or remark."""
    numbers = (text for header, text in cells.items() if normalize_key(header) in PHONE_HEADERS)
    return next((" ".join(text.split()) for text in numbers if re.search(r"\d", text)), "")


def _parse_role(text: str) -> Literal["", "chief", "deputy"]:
    """Parse chief or deputy. Any other title is no role, but a likely typo raises ValueError."""
    if normalize_key(text) == "chief":
        return "chief"
    if normalize_key(text) == "deputy":
        return "deputy"
    for word in re.findall(r"\w+", text):
        if closest := find_closest_match(word, ("chief", "deputy"), cutoff=0.75):
            raise ValueError(
                f'{quote_text(text)} is no role: did you mean "{closest}"? '
                "Write that or leave it empty"
            )
    return ""
