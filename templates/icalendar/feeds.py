"""iCalendar feeds for one person or a whole department, made from the published versions."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from functools import cache
from operator import attrgetter, itemgetter
from uuid import NAMESPACE_OID, uuid5

from icalendar import Calendar, Timezone, TimezoneStandard, vDuration, vText

from radshift.model.department import Department
from radshift.model.department.absence_overlap import overlaps_duty
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Absence
from radshift.model.problem.work_timeline import WorkInterval
from radshift.model.reporting.partial_shifts import to_partial_shifts
from radshift.model.schedule import Assignment, Schedule, ShiftSegment
from radshift.templates.formatting.phrases import format_part_hours
from radshift.templates.icalendar.feed_size import select_feed_days

_REFRESH_MINUTES = 15
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f]+")
_DTSTAMP_PATTERN = re.compile(rb"\r\nDTSTAMP:\w+")
_CALENDAR_END = b"END:VCALENDAR\r\n"
# What fits on a line after its leading space, in whole characters and whole escapes.
_FOLD_PATTERN = re.compile(rb".{1,74}(?<![\\^])(?![\x80-\xbf])|.{1,74}(?![\x80-\xbf])")
# icalendar takes ten times as long over an event, and a large department's year has 30,000. It
# still escapes the summary, which is the only text from users and the only line that can be long.
_EVENT_TEMPLATE = (
    "BEGIN:VEVENT\r\n"
    "{summary}\r\n"
    "DTSTART{start}\r\n"
    "DTEND{end}\r\n"
    "DTSTAMP{stamp}\r\n"
    "UID:{uid}\r\n"
    "SEQUENCE:{sequence}\r\n"
    "STATUS:{status}\r\n"
    "TRANSP:{transparency}\r\n"
    "X-MICROSOFT-CDO-BUSYSTATUS:{busy}\r\n"
    "END:VEVENT\r\n"
)


@dataclass
class _EventHistory:
    """The current and former assignees of one duty on one day, and its revision count."""

    assignees: list[str] = field(default_factory=list)
    all_assignees: set[str] = field(default_factory=set)
    segments: list[ShiftSegment] = field(default_factory=list)
    revision_count: int = -1


def build_calendar_feed(
    department: Department,
    versions: Iterable[Schedule],
    timeline: Iterable[WorkInterval],
    *,
    key: str,
    now: datetime,
    name: str | None = None,
    identities: Mapping[str, str] = {},
    duty_keys: Mapping[str, str] = {},
    absences: Sequence[Absence] = (),
    withdrawn: Sequence[Absence] = (),
    revisions: Mapping[Assignment, int] = {},
) -> bytes:
    """Return an iCalendar file with one event for each duty and day.

    `versions` come oldest first, and no `name` means everyone. `key`, `identities` and `duty_keys`
    make the events' ids, which so outlive any change of name. `timeline` says who works each event
    and when. `versions`, `absences` and `withdrawn` determine its SEQUENCE, and `revisions` add to
    that for changes that none of them shows.
    """

    def get_identity(person: str) -> str:
        return identities.get(person, person)

    owner = "" if name is None else get_identity(name)
    histories = _build_event_histories(
        versions, lambda person: name is None or get_identity(person) == owner
    )
    active_absences, withdrawn_absences = _group_by_name(absences), _group_by_name(withdrawn)
    format_summary, format_time = cache(_format_summary_line), cache(_format_time_value)
    stamp, events_by_day = _format_time_value(now), defaultdict(list)
    revised, worked_by_event = _sum_by_event(histories, revisions), defaultdict(list)
    for work in timeline:
        if name is None or get_identity(work.name) == owner:
            worked_by_event[work.day, work.duty].append(work)
    for (day, title), history in sorted(histories.items(), key=itemgetter(0)):
        duty = (department.duties_by_name.get(title) or Duty(name=title)).get_version(day)
        active_count = _count_overlapping_absences(
            active_absences, history.all_assignees, duty, day
        )
        withdrawn_count = _count_overlapping_absences(
            withdrawn_absences, history.all_assignees, duty, day
        )
        first, last = get_event_times(department, day, title)
        worked = sorted(worked_by_event.get((day, title), ()), key=attrgetter("start"))
        assignees = _format_assignees(department, worked)
        if name is not None and worked and duty.start is not None:
            first, last = worked[0].start, worked[-1].end
        summary = f"{title}: {', '.join(assignees)}" if assignees and name is None else title
        is_busy = name is not None and assignees and duty.start is not None
        event = _EVENT_TEMPLATE.format(
            # Some calendars show a cancelled event like any other.
            summary=format_summary(summary if assignees else f"Cancelled: {summary}"),
            start=format_time(first),
            end=format_time(last),
            stamp=stamp,
            uid=uuid5(NAMESPACE_OID, repr((key, owner, str(day), duty_keys.get(title, title)))),
            # An absence is one revision and taking it back another, so this never goes down.
            sequence=history.revision_count
            + revised[day, title]
            + active_count
            + 2 * withdrawn_count,
            status="CONFIRMED" if assignees else "CANCELLED",
            transparency="OPAQUE" if is_busy else "TRANSPARENT",
            busy="BUSY" if is_busy else "FREE",
        )
        events_by_day[day].append(event.encode())
    days = select_feed_days(events_by_day, now.astimezone(department.zone).date())
    events = [event for day in days for event in events_by_day[day]]
    if days and days[-1] < max(events_by_day):
        events.append(_create_truncation_event(days[-1] + DAY, stamp, (key, owner)))
    calendar = _create_calendar(department, name)
    if not events:  # RFC 5545 asks for at least one component
        calendar.add_component(_create_utc_timezone())
    return b"".join([calendar.to_ical().removesuffix(_CALENDAR_END), *events, _CALENDAR_END])


def _create_truncation_event(day: date, stamp: str, feed_id: tuple[str, str]) -> bytes:
    """Return an all-day event that tells subscribers why the feed is empty from `day` on."""
    return _EVENT_TEMPLATE.format(
        summary=_format_summary_line("Later duties are published, and appear here nearer the time"),
        start=_format_time_value(day),
        end=_format_time_value(day + DAY),
        stamp=stamp,
        uid=uuid5(NAMESPACE_OID, repr((*feed_id, str(day)))),
        sequence=0,
        status="CONFIRMED",
        transparency="TRANSPARENT",
        busy="FREE",
    ).encode()


def compute_feed_digest(feed: bytes) -> str:
    """Return a hash of `feed` that ignores its DTSTAMP lines."""
    return hashlib.sha256(_DTSTAMP_PATTERN.sub(b"", feed)).hexdigest()


def _format_summary_line(text: str) -> str:
    line = b"SUMMARY:" + vText(_replace_control_characters(text)).to_ical()
    return b"\r\n ".join(_FOLD_PATTERN.findall(line)).decode()


def _format_time_value(when: date) -> str:
    """Return what follows a property's name, for an instant or for a day."""
    if isinstance(when, datetime):
        return f":{when.astimezone(UTC):%Y%m%dT%H%M%SZ}"
    return f";VALUE=DATE:{when:%Y%m%d}"


def _create_calendar(department: Department, name: str | None) -> Calendar:
    title = _replace_control_characters(
        department.name if name is None else f"{department.name}: {name}"
    )
    calendar = Calendar()
    calendar.add("prodid", "-//radshift//schedule//EN")
    calendar.add("version", "2.0")
    calendar.add("method", "PUBLISH")
    calendar.add("name", title)
    calendar.add("x-wr-calname", title)
    refresh = vDuration(timedelta(minutes=_REFRESH_MINUTES))
    calendar.add("refresh-interval", refresh, parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", f"PT{_REFRESH_MINUTES}M")
    return calendar


def _create_utc_timezone() -> Timezone:
    standard = TimezoneStandard()
    standard.add("dtstart", datetime(1970, 1, 1))
    standard.add("tzoffsetfrom", timedelta())
    standard.add("tzoffsetto", timedelta())
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(standard)
    return zone


def _build_event_histories(
    versions: Iterable[Schedule], is_included: Callable[[str], bool]
) -> dict[tuple[date, str], _EventHistory]:
    """Trace each (day, duty) through `versions`, for the people who pass `is_included`."""
    histories: dict[tuple[date, str], _EventHistory] = defaultdict(_EventHistory)
    for version in versions:
        assignees_by_event: dict[tuple[date, str], list[str]] = {
            event_key: [] for event_key in histories if version.start <= event_key[0] <= version.end
        }
        for day, duty, person in version.assignments:
            if is_included(person):
                assignees_by_event.setdefault((day, duty), []).append(person)
        segments = defaultdict(list)
        for segment in sorted(version.stints):
            if is_included(segment.name):
                segments[segment.day, segment.duty].append(segment)
        for event_key, assignees in assignees_by_event.items():
            history, parts = histories[event_key], segments.get(event_key, [])
            assignees.sort()
            if (assignees, parts) != (history.assignees, history.segments):
                history.assignees, history.segments = assignees, parts
                history.all_assignees.update(assignees)
                history.revision_count += 1
    return histories


def _group_by_name(absences: Iterable[Absence]) -> dict[str, list[Absence]]:
    by_name = defaultdict(list)
    for absence in absences:
        by_name[absence.name].append(absence)
    return by_name


def _sum_by_event(
    histories: Mapping[tuple[date, str], _EventHistory], counts: Mapping[Assignment, int]
) -> Counter[tuple[date, str]]:
    """Sum, for each event, the `counts` of its current and former assignees."""
    totals: Counter[tuple[date, str]] = Counter()
    for (day, duty, name), count in counts.items():
        if (history := histories.get((day, duty))) and name in history.all_assignees:
            totals[day, duty] += count
    return totals


def _count_overlapping_absences(
    absences: Mapping[str, list[Absence]], names: Iterable[str], duty: Duty, day: date
) -> int:
    """Count these people's absences that overlap the duty."""
    return sum(
        overlaps_duty(absence, duty, day) for name in names for absence in absences.get(name, ())
    )


def _format_assignees(department: Department, timeline: list[WorkInterval]) -> list[str]:
    """Return the name of each interval of `timeline`, with its hours if it is part of a duty."""
    return [
        work.name
        if work.is_whole
        else " ".join([work.name, *map(format_part_hours, to_partial_shifts(department, [work]))])
        for work in timeline
    ]


def get_event_times(department: Department, day: date, title: str) -> tuple[date, date]:
    """Return a duty's start and end in UTC, or two dates if it has no hours.

    Hours are by the wall clock, so a night across a clock change is an hour off its length.
    """
    duty = department.duties_by_name.get(title)
    if duty is None or duty.get_version(day).start is None:
        return day, day + DAY
    return department.get_interval(day, title)


def _replace_control_characters(text: str) -> str:
    return _CONTROL_CHARACTERS.sub(" ", text)
