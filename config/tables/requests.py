"""The requests table: leave, pins and shift requests."""

import re
from collections.abc import Iterable
from datetime import date, time
from typing import Literal

from radshift.config.errors import InvalidInputError, quote_text, suggest_correction
from radshift.config.io import limits
from radshift.config.io.dates import DateReader
from radshift.config.io.markers import is_leave
from radshift.config.io.names import NameMatcher
from radshift.config.io.settings import FileSettings
from radshift.config.io.table import Row, Table
from radshift.config.io.token_values import PARTS_OF_DAY
from radshift.config.io.values import parse_time
from radshift.config.io.words import normalize_key
from radshift.config.schema.references import References
from radshift.config.writing.tables import serialize_csv
from radshift.model.department.calendar import DAY, FULL_WEEKDAYS, UNBOUNDED_RANGE
from radshift.model.department.staff import StaffRequest

COLUMNS = ("Name", "From", "Kind")
HEADER = ("Name", "From", "To", "Kind", "Duty", "Weight")
EVERY, TIME_OF_DAY = "Every", "Time of day"
RequestKind = Literal["leave", "pin", "never", "want", "avoid"]
_KINDS: tuple[RequestKind, ...] = ("leave", "pin", "never", "want", "avoid")
_RANGE = re.compile(r"[-\u2013]|\bto\b")


def read_requests(
    table: Table, people: NameMatcher, references: References
) -> tuple[StaffRequest, ...]:
    """Return the leave, pins and wishes in `table`, with names resolved by `people`."""
    table.find_extra_columns((*HEADER, EVERY, TIME_OF_DAY))
    if normalize_key(table.header.get_text("From")) != "date":
        table.require_columns(["To"])
    dates = table.create_date_reader("From", "To")
    requests = []
    for row in table.rows:
        name = row.parse_required("Name", people.resolve_name)
        weekdays = row.parse_optional(EVERY, _parse_weekdays) or frozenset()
        span = _parse_span(row, dates)
        if span and not weekdays and _is_open_ended(span):
            weekdays = frozenset(range(7))  # a standing request, whose days are never all listed
        kind = row.parse_required("Kind", lambda text: _parse_kind(text, table.file_settings))
        duty = _parse_duty(row, kind, references)
        weight = row.parse_optional("Weight", table.number_reader.parse_amount)
        hours = row.parse_optional(TIME_OF_DAY, _parse_hours)
        if hours and kind == "pin":
            row.add_issue(TIME_OF_DAY, "a pin is to a whole duty: empty this cell")
        if name and span and kind:
            weight = 1.0 if weight is None else weight
            requests.append(StaffRequest(name, *span, kind, duty, weight, hours, weekdays))
    dated = (request for request in requests if not request.weekdays)
    if (
        sum((request.last - request.first).days + 1 for request in dated)
        > limits.MAX_REQUESTED_DAYS
    ):
        raise InvalidInputError.from_issue(
            table.sheet.name,
            f"covers more than the limit of {limits.MAX_REQUESTED_DAYS:,} days: delete old rows",
        )
    return tuple(requests)


def _parse_span(row: Row, dates: DateReader) -> tuple[date, date] | None:
    """Parse a request's first and last day. A weekly request may omit either."""
    is_weekly = bool(row.get_raw_text(EVERY))
    span = (row.parse_optional if is_weekly else row.parse_required)("From", dates.parse_range)
    if not (span := span or (UNBOUNDED_RANGE if is_weekly else None)):
        row.parse_optional("To", dates.parse_date)
        return None
    first, last = span
    last = row.parse_optional("To", dates.parse_date) or (
        UNBOUNDED_RANGE[1] if is_weekly and first == last else last
    )
    if last < first:
        row.add_issue("To", f"To, {last}, is before From, {first}: mend one of them")
    elif (
        not (is_weekly or _is_open_ended((first, last))) and (last - first).days >= limits.MAX_DAYS
    ):
        row.add_issue("To", f"{first} to {last} is past the limit of {limits.MAX_DAYS:,} days")
    else:
        return first, last
    return None


def _is_open_ended(span: tuple[date, date]) -> bool:
    return span[0] == UNBOUNDED_RANGE[0] or span[1] == UNBOUNDED_RANGE[1]


def _parse_weekdays(text: str) -> frozenset[int]:
    """Parse days of the week such as "Tue", "Mondays and Fridays" or "Mon-Wed"."""
    days: set[int] = set()
    for part in filter(str.strip, re.split(r"[,;/&+]|\band\b", text.lower())):
        ends = [_parse_weekday(word) for word in _RANGE.split(part, maxsplit=1)]
        days.update((ends[0] + n) % 7 for n in range((ends[-1] - ends[0]) % 7 + 1))
    return frozenset(days or [_parse_weekday(text)])


def _parse_weekday(text: str) -> int:
    word = text.strip(" .").removesuffix("s")
    for index, name in enumerate(FULL_WEEKDAYS):
        if len(word) >= 2 and name.startswith(word):
            return index
    raise ValueError(
        f'{quote_text(text)} is no day of the week: write "Tue", "Mon, Fri" or "Mon-Wed"'
    )


def _parse_hours(text: str) -> tuple[time, time] | None:
    """Parse a part of the day such as "morning" or "08:00-12:00". Return None for all day."""
    word = text.lower().removesuffix("s")
    if word in PARTS_OF_DAY or word == "all day":
        return PARTS_OF_DAY.get(word)
    if len(ends := _RANGE.split(text)) != 2:
        hint = 'write morning, afternoon, evening, or hours such as "08:00-12:00"'
        raise ValueError(f"{quote_text(text)} is no time of day: {hint}")
    start, end = (parse_time(time_text.strip()) for time_text in ends)
    if end <= start and end != time(0) and end.hour + 12 > start.hour and start.hour < 12:
        raise ValueError(f"{quote_text(text)} ends before it starts: write the afternoon as 13:00")
    return start, end


def _parse_kind(text: str, file_settings: FileSettings) -> RequestKind:
    for kind in _KINDS:
        if normalize_key(text) == kind:
            return kind
    if is_leave(text, file_settings):
        return "leave"
    raise ValueError(
        f"{quote_text(text)} is no kind of request: {suggest_correction(text, _KINDS)}"
    )


def _parse_duty(row: Row, kind: RequestKind | None, references: References) -> str:
    if kind == "pin":
        return row.parse_required("Duty", references.duties.resolve_word) or ""
    if kind == "leave" and row.get_raw_text("Duty"):
        row.add_issue("Duty", 'leave is from all duties: empty this cell, or make the Kind "avoid"')
        return ""
    return row.parse_optional("Duty", references.duties_and_tags.resolve_word) or ""


def serialize_requests(rows: Iterable[Iterable[object]]) -> bytes:
    return serialize_csv(HEADER, rows)


def serialize_leave(days: Iterable[tuple[str, date]]) -> bytes:
    """Return a requests.csv with leave on these (name, day) pairs."""
    return serialize_requests(build_leave_rows(days))


def build_leave_rows(days: Iterable[tuple[str, date]]) -> list[tuple[object, ...]]:
    return [(*day_range, "leave", "", "") for day_range in merge_day_ranges(days)]


def merge_day_ranges(days: Iterable[tuple[str, date]]) -> list[tuple[str, date, date]]:
    """Merge each person's consecutive `days` into `(name, first, last)` ranges."""
    ranges: list[tuple[str, date, date]] = []
    for name, day in sorted(days):
        if ranges and ranges[-1][::2] == (name, day - DAY):
            ranges[-1] = name, ranges[-1][1], day
        else:
            ranges.append((name, day, day))
    return ranges
