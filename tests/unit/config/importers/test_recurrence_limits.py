"""A calendar file's recurrences are refused before they can take unbounded time or memory."""

from datetime import date

import pytest

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_folder
from radshift.config.schedules import parse_schedule
from tests.support.harness import WARD

MONTH_DAYS = ",".join(map(str, range(1, 32)))


def parse_calendar(rule, event_count=1, end="20270101T170000", timezone=""):
    events = "".join(
        f"BEGIN:VEVENT\nUID:u{index}\nSUMMARY:Body: Ben Ode\nDTSTART:20270101T080000\n"
        f"DTEND:{end}\nRRULE:{rule}\nEND:VEVENT\n"
        for index in range(event_count)
    )
    text = f"BEGIN:VCALENDAR\nVERSION:2.0\n{timezone}{events}END:VCALENDAR\n"
    return parse_schedule("schedule.ics", text.encode(), load_folder(WARD))


@pytest.mark.parametrize(
    ("rule", "event_count", "expected_message"),
    [
        ("FREQ=DAILY;INTERVAL=0;UNTIL=20270131T000000", 1, "INTERVAL=0, which must be at least 1"),
        ("FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30", 5, "matches no day"),
        ("FREQ=WEEKLY;BYDAY=MO;BYSETPOS=2;COUNT=3", 1, "matches no day"),
        ("FREQ=DAILY;INTERVAL=7;BYDAY=MO", 1, "matches no day"),
        (f"FREQ=MONTHLY;UNTIL=20361231T000000;BYMONTHDAY={MONTH_DAYS}", 500, "200,000 events"),
        ("FREQ=DAILY;BYMONTH=2;BYMONTHDAY=29;BYDAY=SU", 500, "2,000,000 days of events"),
    ],
    ids=["zero_interval", "no_day", "no_position", "no_weekday", "too_many", "too_sparse"],
)
def test_unbounded_recurrence_is_refused(rule, event_count, expected_message):
    with pytest.raises(InvalidInputError, match=expected_message):
        parse_calendar(rule, event_count)


def test_long_occurrences_count_by_their_days():
    with pytest.raises(InvalidInputError, match="2,000,000 days of events"):
        parse_calendar("FREQ=DAILY;COUNT=3000", 5, end="20270701T170000")


def test_time_zone_rule_is_validated():
    timezone = (
        "BEGIN:VTIMEZONE\nTZID:Clinic\nBEGIN:STANDARD\nDTSTART:16010101T020000\n"
        "TZOFFSETFROM:-0500\nTZOFFSETTO:-0600\nRRULE:FREQ=YEARLY;INTERVAL=0\n"
        "END:STANDARD\nEND:VTIMEZONE\n"
    )
    with pytest.raises(InvalidInputError, match="INTERVAL=0"):
        parse_calendar("FREQ=DAILY;COUNT=2", timezone=timezone)


def test_ordinary_recurrence_is_expanded():
    schedule = parse_calendar("FREQ=MONTHLY;BYDAY=FR;BYSETPOS=1;COUNT=3")
    expected_days = [date(2027, 1, 1), date(2027, 2, 5), date(2027, 3, 5)]
    assert sorted(assignment.day for assignment in schedule.assignments) == expected_days
