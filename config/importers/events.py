"""Imports iCalendar files (.ics), including recurring, overnight and multi-day events."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from pathlib import PurePath
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from radshift.config.errors import InvalidInputError, quote_text
from radshift.config.importers import pairs
from radshift.config.importers.entries import (
    Hours,
    ImportContext,
    LayoutCandidate,
    ScheduleEntry,
    SourceCell,
)
from radshift.config.importers.evidence import score_as_people
from radshift.config.importers.recurrence_limits import (
    get_day,
    get_property_values,
    require_bounded_expansion,
    require_event_count,
    validate_rules,
)
from radshift.config.io import limits
from radshift.config.io.encodings import decode_text
from radshift.config.io.files import check_file_size
from radshift.config.io.sheet import Sheet
from radshift.config.io.words import normalize_whitespace
from radshift.model.department.calendar import list_days

_DESCRIPTION = "a calendar file"
_UNBOUNDED_RECURRENCE_SPAN = timedelta(364)  # how far an event is followed that repeats without end


class _Event(NamedTuple):
    summary: str
    days: list[date]
    hours: Hours | None
    attendees: list[str]


def is_calendar_file(data: bytes) -> bool:
    return b"BEGIN:VCALENDAR" in data[:100].replace(b"\0", b"").upper()


def detect_layouts(file: str, data: bytes, context: ImportContext) -> list[LayoutCandidate]:
    """Return the candidate layouts of a calendar file: by attendees, event titles or owner."""
    check_file_size(file, len(data), limits.MAX_FILE_BYTES)
    text = decode_text(file, data, context.settings.encoding)
    text = re.sub(r"(?<! ) +\n(?![ \t])", "\n", re.sub(r"\r\n?", "\n", text))  # as editors leave it
    try:
        name, events = _read_events(file, text, context)
    except InvalidInputError:
        raise
    except Exception as error:  # the parsers raise many kinds for a damaged file
        raise InvalidInputError.from_issue(
            file, "is a damaged calendar file, or cut short: export it again"
        ) from error
    source = Sheet(file, "", [])
    cells = {event.summary: SourceCell(event.summary, source) for event in events}
    subjects = filter(None, map(pairs.extract_subject, (name, PurePath(file).stem)))
    subject = max(subjects, key=lambda text: context.is_person(text), default="")

    def iterate_dated_cells() -> Iterator[pairs.DatedCell]:
        for event in events:
            yield from (
                pairs.DatedCell(day, cells[event.summary], event.hours) for day in event.days
            )

    def iterate_attendee_entries() -> Iterator[ScheduleEntry]:
        for summary, days, hours, attendees in events:
            people = SourceCell("; ".join(attendees), source)
            yield from (
                ScheduleEntry(day, cells[summary], people, True, hours=hours) for day in days
            )

    if sum(bool(event.attendees) for event in events) > len(events) / 2:
        return [LayoutCandidate("list", f"{_DESCRIPTION} with attendees", iterate_attendee_entries)]
    candidates = pairs.detect_layouts(
        _DESCRIPTION, cells, iterate_dated_cells, SourceCell(subject, source), context
    )
    has_no_names = (
        max((score_as_people(candidate.people, context) for candidate in candidates), default=-1)
        < 0
    )
    if (
        has_no_names
        and not context.mapping.subject
        and context.settings.layout not in [candidate.layout for candidate in candidates]
    ):
        raise pairs.build_subject_error(
            source, "is a calendar file that names nobody. Whose is it?"
        )
    return candidates


def _read_events(file: str, text: str, context: ImportContext) -> tuple[str, list[_Event]]:
    """Return the calendar's name, and each occurrence of an event that is not cancelled."""
    import icalendar
    import recurring_ical_events

    require_event_count(file, text.count("BEGIN:VEVENT"))
    calendar: Any = icalendar.Calendar.from_ical(text.strip().encode())
    components = calendar.walk("VEVENT")
    if not components:
        raise InvalidInputError.from_issue(
            file, "is a calendar file without events: export it again"
        )
    for event in components:
        if "DTSTART" not in event or any(
            re.match("DT[SE]|RR|EXD|DUR", e[0] or "") for e in event.errors
        ):
            title = quote_text(event.get("SUMMARY", ""))
            raise InvalidInputError.from_issue(
                file, f"the event {title} has no readable dates: export it again"
            )
    validate_rules(file, calendar)
    _separate_shared_uids(file, components, context)
    first, last = _compute_period(file, components, context)
    require_bounded_expansion(file, components, last)
    occurrences = recurring_ical_events.of(calendar).between(first, last + timedelta(1))
    active = (item for item in occurrences if str(item.get("STATUS", "")).upper() != "CANCELLED")
    return normalize_whitespace(str(calendar.get("X-WR-CALNAME", ""))), [
        _parse_event(file, e, context) for e in active
    ]


def _separate_shared_uids(file: str, events: list[Any], context: ImportContext) -> None:
    """Give distinct UIDs to `events` that share one, unless a higher SEQUENCE supersedes them."""
    by_uid = defaultdict(list)
    for event in events:
        if "RECURRENCE-ID" not in event:
            by_uid[str(event.get("UID", ""))].append(event)
    for uid, group in by_uid.items():
        sequence = max(int(event.get("SEQUENCE", 0)) for event in group)
        latest = [event for event in group if not uid or int(event.get("SEQUENCE", 0)) == sequence]
        if len(latest) < len(group):
            title = quote_text(latest[0].get("SUMMARY", ""))
            text = f"{len(group) - len(latest)} earlier versions of the event {title} are not read"
            context.issues.add_note(file, text)
        # The recurring event keeps the UID, to which its moved occurrences refer.
        latest.sort(key=lambda event: "RRULE" not in event)
        for index, event in enumerate(latest[1:]):
            event["UID"] = f"{uid}\0{index}"


def _compute_period(file: str, events: list[Any], context: ImportContext) -> tuple[date, date]:
    """Return the first and last day between which to expand the recurrences of `events`."""
    starts = [get_day(event["DTSTART"].dt) for event in events]
    ends, endless = list(starts), []
    for event, start in zip(events, starts, strict=True):
        ends += [
            get_day(recurrence_date.dt)
            for date_list in get_property_values(event, "RDATE")
            for recurrence_date in date_list.dts
        ]
        for rule in get_property_values(event, "RRULE"):
            step = {"DAILY": 1, "WEEKLY": 7, "MONTHLY": 31, "YEARLY": 366}[rule["FREQ"][0]]
            if "UNTIL" in rule:
                ends.append(get_day(rule["UNTIL"][0]))
            elif "COUNT" in rule:
                span = 7 * step * rule["COUNT"][0] * rule.get("INTERVAL", [1])[0]
                ends.append(start + timedelta(min(span, limits.MAX_DAYS)))
            else:
                endless.append(start)
                ends.append(start + _UNBOUNDED_RECURRENCE_SPAN)
    first, last = min(starts), min(max(ends), min(starts) + timedelta(limits.MAX_DAYS + 1))
    if endless:
        last = max(*starts, min(endless) + _UNBOUNDED_RECURRENCE_SPAN)
        last = min(last, first + timedelta(limits.MAX_DAYS + 1))
        context.issues.add_note(file, f"events that repeat without end are read up to {last}")
        return first - timedelta(1), last
    return first - timedelta(1), max(last, *starts) + timedelta(1)


def _parse_event(file: str, event: Any, context: ImportContext) -> _Event:
    """Return `event` with the days on which it starts. A night excludes the following morning."""
    summary = " ".join(normalize_whitespace(str(event.get("SUMMARY", ""))).split())
    start, end = (_to_local_time(file, event[name].dt, context) for name in ("DTSTART", "DTEND"))
    first, last, hours = get_day(start), get_day(end) - timedelta(1), None
    if isinstance(start, datetime) and isinstance(end, datetime):
        hours = (start.time(), end.time()) if end > start else None
        last += timedelta(end.time() > max(start.time(), time(12)))
    if (last - first).days >= limits.MAX_RANGE_DAYS:
        raise InvalidInputError.from_issue(
            file, f"the event {quote_text(summary)} on {first} lasts too long: shorten it"
        )
    attendees = [
        normalize_whitespace(str(attendee.params.get("CN") or re.sub("(?i)^mailto:", "", attendee)))
        for attendee in get_property_values(event, "ATTENDEE")
        if attendee.params.get("PARTSTAT") != "DECLINED" and attendee.params.get("CUTYPE") != "ROOM"
    ]
    return _Event(summary, list_days(first, max(first, last)), hours, attendees)


def _to_local_time(file: str, moment: date, context: ImportContext) -> date:
    """Convert a UTC `moment` to `context.timezone`. Any other value is returned unchanged."""
    if not isinstance(moment, datetime) or moment.tzname() != "UTC":
        return moment
    text = f"its times are in UTC, and are read in the time zone {context.timezone}"
    if (file, text) not in context.issues.notes:
        context.issues.add_note(file, text)
    return moment.astimezone(ZoneInfo(context.timezone))
