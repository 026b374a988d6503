"""The tables with a row for each person: availability, revenue and the ideal cycle."""

import re
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache, partial
from itertools import combinations
from typing import TypeVar

from radshift.config.errors import InvalidInputError, quote_text
from radshift.config.io.lists import split_cell
from radshift.config.io.markers import is_leave, is_off
from radshift.config.io.names import NameMatcher
from radshift.config.io.settings import FileSettings
from radshift.config.io.table import Row, Table
from radshift.config.io.values import parse_boolean
from radshift.config.io.words import Vocabulary, normalize_key
from radshift.model.department import Department
from radshift.model.spelling import find_closest_match

T = TypeVar("T")


def _iterate_person_rows(table: Table, people: NameMatcher) -> Iterator[tuple[str, Row]]:
    """Yield each row with its person's name, and record unknown or repeated names."""
    first_rows: dict[str, Row] = {}
    for row in table.rows:
        if name := row.parse_required("Name", people.resolve_name):
            if (earlier := first_rows.setdefault(name, row)) == row:
                yield name, row
            else:
                text = f"{name} is also in row {earlier.row_index + 1}: keep one of them"
                row.add_issue("Name", text)


def _deduplicate_columns(table: Table, columns: Mapping[int, T], description: str) -> dict[int, T]:
    """Keep the first of `columns` for each value, and record an error if a later one differs.

    Raise `InvalidInputError`, with `description` of the expected header, if there is no column.
    """
    if not columns:
        raise InvalidInputError.from_issue(
            table.sheet.format_location(table.header_index),
            f"no column is headed by {description}: add them",
        )
    first: dict[T, int] = {}
    for position, meaning in columns.items():
        if first.setdefault(meaning, position) != position:
            table.check_duplicate_column(first[meaning], position)
    return {position: meaning for meaning, position in first.items()}


def _note_skipped_column(table: Table, position: int, description: str) -> None:
    text = f"the column {quote_text(table.headers[position])} is no {description} and is not read"
    table.issues.add_note(table.header.format_location(position), text)


def read_availability(table: Table, people: NameMatcher) -> set[tuple[str, date]]:
    """Return the (name, day) pairs on which someone is not available."""
    days = _deduplicate_columns(table, table.parse_date_columns(), "a date such as 2027-01-31")
    for position in range(min(days), max(days)):
        if position not in days and any(row.get_raw_text(position) for row in table.rows):
            _note_skipped_column(table, position, "date")
    parse_availability = cache(partial(_parse_availability, file_settings=table.file_settings))
    unavailable, blanks, any_available = set(), [], False
    for name, row in _iterate_person_rows(table, people):
        for position, day in days.items():
            if not row.get_raw_text(position):
                blanks.append((row, position, name, day))
            elif (answer := row.parse_optional(position, parse_availability)) is False:
                unavailable.add((name, day))
            elif answer:
                any_available = True
    blank_means = table.file_settings.blank_means
    # Where only the available days are marked, an empty cell may well be a day away.
    if blanks and not blank_means and any_available and not unavailable:
        row, position, *_ = blanks[0]
        row.add_issue(
            position,
            "an empty cell could mean available or away: fill it in, or set "
            'blank_means = "available" or "away" in [files]',
        )
    return unavailable | {(name, day) for *_, name, day in blanks if blank_means == "away"}


def _parse_availability(text: str, file_settings: FileSettings) -> bool:
    if is_leave(text, file_settings):
        return False
    if normalize_key(text) in ("x", "×", "✗"):
        if not file_settings.x_means:
            raise ValueError(
                'an X could mean available or away: set x_means = "available" or "away" in [files]'
            )
        return file_settings.x_means == "available"
    if (answer := normalize_key(text) == "available" or parse_boolean(text)) is None:
        raise ValueError(
            f"{quote_text(text)} is neither 1, 0 nor a known leave code: mend it, or add it to "
            "leave_codes in [files]"
        )
    return answer


def read_revenue(
    table: Table, people: NameMatcher, duties: Vocabulary
) -> dict[tuple[str, str] | tuple[str, str, int], float]:
    """Return the expected revenue, by name and duty."""
    extra_columns = table.find_extra_columns(["Name"])
    columns = {n: duty for n, text in extra_columns.items() if (duty := duties.find_word(text))}
    for position in sorted(extra_columns.keys() - columns.keys()):
        if closest := find_closest_match(
            extra_columns[position], duties.words.keys() - columns.values(), cutoff=0.7
        ):
            table.header.add_issue(
                position,
                f'{quote_text(extra_columns[position])} is no duty: did you mean "{closest}"?',
            )
        else:
            _note_skipped_column(table, position, "duty")
    columns = _deduplicate_columns(table, columns, "a duty")
    revenue: dict[tuple[str, str] | tuple[str, str, int], float] = {}
    for name, row in _iterate_person_rows(table, people):
        for position, duty in columns.items():
            if not is_off(row.get_text(position).lstrip("$ ")) and row.get_raw_text(position):
                revenue[name, duty] = (
                    row.parse_optional(position, table.number_reader.parse_amount) or 0.0
                )
    if missing_names := sorted(set(people.names) - {entry[0] for entry in revenue}):
        table.issues.add_note(
            table.sheet.name, f"has nothing for {', '.join(missing_names)}, so 0 is taken"
        )
    return revenue


def read_ideal(
    table: Table, people: NameMatcher, duties: Vocabulary, department: Department
) -> dict[tuple[str, int], tuple[str, ...]]:
    """Return each person's preferred duties, by name and day of the cycle."""
    cycle_days = department.calendar.cycle_days

    def parse_duties(text: str) -> tuple[str, ...]:
        duty_texts = split_cell(text, lambda part: bool(duties.find_word(part))) or [text]
        return tuple(dict.fromkeys(map(duties.resolve_word, duty_texts)))

    columns = {}
    for position, text in table.find_extra_columns(["Name"]).items():
        if not (number := re.fullmatch(r"(?i)(?:day ?)?([0-9]{1,9})(?:[.,]0+)?", text)):
            _note_skipped_column(table, position, "day of the cycle")
        elif 1 <= int(number[1]) <= cycle_days:
            columns[position] = int(number[1])
        else:
            table.header.add_issue(
                position,
                f"the cycle has days 1 to {cycle_days}, not {number[1]}: mend the header, or "
                "cycle_days in [calendar]",
            )
    columns = _deduplicate_columns(table, columns, "a day of the cycle such as 1")
    ideal = {}
    for name, row in _iterate_person_rows(table, people):
        for position, day in columns.items():
            has_preference = duties.find_word(row.get_text(position)) or not is_off(
                row.get_text(position)
            )
            if has_preference and (preferred := row.parse_optional(position, parse_duties)):
                ideal[name, day] = preferred
                for first_duty, second_duty in combinations(preferred, 2):
                    if second_duty not in department.compatible_duties[first_duty]:
                        table.issues.add_note(
                            row.format_location(position),
                            f"nobody can hold both {first_duty} and {second_duty}, "
                            "so one wish is never met: remove one, "
                            f"or give {first_duty} alongside = {quote_text(second_duty)}",
                        )
    return ideal
