"""Feeds are written with icalendar and read back here with vobject."""

from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

import pytest
import vobject

from radshift.model.department.duty import Duty
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_timeline
from radshift.model.schedule import Assignment, Schedule
from radshift.templates.icalendar.feeds import build_calendar_feed
from tests.support.report_factories import (
    HOSTILE_STRINGS,
    MON,
    TUE,
    WED,
    build_repaired_week,
    build_small_week,
)

NOW = datetime(2027, 1, 12, 12, tzinfo=UTC)
DEPARTMENT, PUBLISHED = build_small_week()[0].department, build_small_week()[1]
REPAIRED = build_repaired_week()[1]


def build_events(versions, department=DEPARTMENT, key="riverside", **options):
    timeline, absences = [], tuple(options.get("absences", ()))
    for current in {version.start: version for version in versions}.values():
        problem = Problem(department, current.start, current.end, absences=absences, today=date.max)
        timeline += build_timeline(problem, current)
    feed = build_calendar_feed(department, versions, timeline, key=key, now=NOW, **options)
    assert max(map(len, feed.split(b"\r\n"))) <= 75
    return vobject.readOne(feed.decode(), validate=True).contents.get("vevent", [])


def list_day_events(day, versions, **options):
    """Summary, status and sequence of the day's events."""
    return [
        (event.summary.value, event.status.value, int(event.sequence.value))
        for event in build_events(versions, **options)
        if event.dtstart.value.timetuple()[:3] == day.timetuple()[:3]
    ]


def collect_uids(versions, **options):
    return {event.uid.value for event in build_events(versions, **options)}


def test_a_move_cancels_one_event_and_adds_another():
    assert list_day_events(TUE, [PUBLISHED], name="Bo") == [("CT", "CONFIRMED", 0)]
    moved = [("Cancelled: CT", "CANCELLED", 1), ("MRI", "CONFIRMED", 0)]
    assert list_day_events(TUE, [PUBLISHED, REPAIRED], name="Bo") == moved
    assert list_day_events(MON, [PUBLISHED, REPAIRED], name="Bo") == [("CT", "CONFIRMED", 0)]
    assert (
        len(collect_uids([PUBLISHED, REPAIRED], name="Bo") - collect_uids([PUBLISHED], name="Bo"))
        == 1
    )


def test_an_undo_brings_the_same_event_back():
    undone = [("CT", "CONFIRMED", 2), ("Cancelled: MRI", "CANCELLED", 1)]
    assert list_day_events(TUE, [PUBLISHED, REPAIRED, PUBLISHED], name="Bo") == undone


def test_an_absence_cancels_at_once_and_the_sequence_never_goes_down():
    absences = [Absence("Cy", TUE, WED)]
    assert list_day_events(TUE, [PUBLISHED], name="Cy", absences=absences) == [
        ("Cancelled: MRI", "CANCELLED", 1)
    ]
    assert list_day_events(TUE, [PUBLISHED], name="Cy", withdrawn=absences) == [
        ("MRI", "CONFIRMED", 2)
    ]
    assert list_day_events(TUE, [PUBLISHED, REPAIRED], name="Cy", absences=absences)[0][1:] == (
        "CANCELLED",
        2,
    )


def test_an_afternoon_out_leaves_the_morning():
    absences = [Absence("Cy", TUE, TUE, (time(12), time(18)))]
    assert list_day_events(TUE, [PUBLISHED], name="Cy", absences=absences) == [
        ("MRI", "CONFIRMED", 0)
    ]


def test_department_feed_names_assignees_and_is_transparent():
    expected = [("CT: Ann, Di", "CONFIRMED", 1), ("MRI: Bo", "CONFIRMED", 1)]
    assert list_day_events(TUE, [PUBLISHED, REPAIRED]) == expected
    assert {event.transp.value for event in build_events([PUBLISHED])} == {"TRANSPARENT"}


def test_a_later_period_cancels_nothing_of_an_earlier_one():
    later = Schedule(date(2027, 1, 18), date(2027, 1, 24))
    assert {event.status.value for event in build_events([PUBLISHED, later])} == {"CONFIRMED"}


def test_ids_differ_between_feeds_and_survive_a_change_of_name():
    feeds = [{"name": "Ann"}, {"name": "Bo"}, {}, {"key": "lakeside"}]
    assert (
        len(set().union(*(collect_uids([PUBLISHED], **feed) for feed in feeds))) == 5 + 5 + 10 + 10
    )
    assignments = (
        assignment._replace(name="Anne")
        for assignment in PUBLISHED.assignments
        if assignment.name == "Ann"
    )
    renamed = replace(PUBLISHED, assignments=frozenset(assignments))
    before = collect_uids([PUBLISHED], name="Ann", identities={"Ann": "7"})
    assert collect_uids([renamed], name="Anne", identities={"Anne": "7"}) == before


def test_a_duty_without_hours_is_all_day_and_does_not_block_it():
    event = build_events([PUBLISHED], name="Ann")[0]
    assert (event.dtstart.value, event.dtend.value, event.transp.value) == (MON, TUE, "TRANSPARENT")


@pytest.mark.parametrize(
    ("day", "start", "end", "utc", "hours"),
    [
        (date(2027, 1, 12), time(19), time(7), "2027-01-13T01:00Z", 12),
        (date(2027, 7, 12), time(19), time(7), "2027-07-13T00:00Z", 12),
        (date(2027, 3, 13), time(19), time(7), "2027-03-14T01:00Z", 11),
        (date(2027, 11, 6), time(19), time(7), "2027-11-07T00:00Z", 13),
        (date(2027, 12, 31), time(7), time(7), "2027-12-31T13:00Z", 24),
        (date(2027, 3, 14), time(2, 30), time(3), "2027-03-14T08:30Z", 0.5),
    ],
)
def test_hours_are_right_past_midnight_and_across_daylight_saving(day, start, end, utc, hours):
    department = replace(DEPARTMENT, duties=(Duty(name="Night", start=start, end=end),))
    night = Schedule(day, day, frozenset([Assignment(day, "Night", "Ann")]))
    (event,) = build_events([night], department, name="Ann")
    assert event.dtstart.value == datetime.fromisoformat(utc)
    assert event.dtend.value - event.dtstart.value == timedelta(hours=hours)
    assert event.transp.value == "OPAQUE"


@pytest.mark.parametrize(
    "text", [*HOSTILE_STRINGS, "a; b, c\\d: é" * 9, "CT\r\nEND:VEVENT\r\nBEGIN:VEVENT"]
)
def test_hostile_text_stays_text(text):
    schedule = Schedule(MON, MON, frozenset([Assignment(MON, text, text)]))
    (event,) = build_events([schedule], replace(DEPARTMENT, name=text), name=text)
    assert event.summary.value == text.replace("\r\n", " ")


def test_a_calendar_with_no_events_still_has_a_component():
    feed = build_calendar_feed(DEPARTMENT, [], [], key="riverside", now=NOW, name="Bo")
    calendar = vobject.readOne(feed.decode(), validate=True)
    assert [part.name for part in calendar.components()] == ["VTIMEZONE"]


def test_large_feed_keeps_the_days_nearest_to_today():
    days = [NOW.date() + timedelta(offset) for offset in range(-35, 120)]
    duties = tuple(Duty(name=f"Duty {index}") for index in range(50))
    assignments = frozenset(Assignment(day, duty.name, "Ann") for day in days for duty in duties)
    department = replace(DEPARTMENT, duties=duties, rules=())
    schedule = Schedule(days[0], days[-1], assignments)
    feed = build_calendar_feed(department, [schedule], [], key="riverside", now=NOW)
    assert 850_000 < len(feed) < 1_000_000
    counts = [feed.count(f"DTSTART;VALUE=DATE:{day:%Y%m%d}".encode()) for day in days]
    assert set(counts[35 - 7 : 35 + 45]) == {50}
    assert sorted(set(counts)) == [0, 1, 50] and counts[0] == counts[-1] == 0
    assert b"SUMMARY:Later duties are published" in feed.rpartition(b"BEGIN:VEVENT")[2]
