from datetime import UTC, date, datetime
from itertools import islice, pairwise
from zoneinfo import ZoneInfo

import pytest
from pydantic import ValidationError

from radshift.config.settings import DaemonSettings, PlanningSettings
from radshift.daemon.core.cadence import Cadence
from radshift.model.department.calendar import DAY, Calendar


def build_cadence(**planning):
    calendar = Calendar(cycle_start=date(2027, 1, 4))
    return Cadence(PlanningSettings(**planning), calendar, ZoneInfo("America/Chicago"))


@pytest.mark.parametrize(
    ("planning", "day", "first", "last"),
    [
        ({}, "2027-01-01", "2026-12-28", "2027-01-03"),
        ({"week_starts": "Sunday"}, "2027-01-03", "2027-01-03", "2027-01-09"),
        ({"every": "block"}, "2027-01-03", "2026-12-21", "2027-01-03"),
        ({"every": "block", "blocks": 7}, "2027-04-11", "2027-01-04", "2027-04-11"),
        ({"every": "month"}, "2028-02-10", "2028-02-01", "2028-02-29"),
        ({"every": "quarter"}, "2026-12-31", "2026-10-01", "2026-12-31"),
    ],
)
def test_periods_hold_their_day_and_leave_no_day_out(planning, day, first, last):
    periods = list(
        islice(build_cadence(**planning).iterate_periods_from(date.fromisoformat(day)), 30)
    )
    assert tuple(map(str, periods[0])) == (first, last)
    assert all(earlier.end + DAY == later.start for earlier, later in pairwise(periods))


@pytest.mark.parametrize(
    ("planning", "day", "due"),
    [
        ({}, "2027-03-15", "2027-03-12 18:00"),  # the clocks go forward on the 14th
        ({}, "2027-03-22", "2027-03-19 17:00"),
        ({}, "2027-01-04", "2027-01-01 18:00"),
        ({"day": "sun", "at": "2:30"}, "2027-03-15", "2027-03-14 08:30"),  # an hour that is skipped
        ({"day": "sun", "at": "1:30"}, "2027-11-08", "2027-11-07 06:30"),  # and one that repeats
        ({"every": "quarter", "days_ahead": 14}, "2027-04-01", "2027-03-12 18:00"),
        ({"every": "month"}, "2027-01-01", "2026-12-25 18:00"),  # never on the first day itself
    ],
)
def test_when_a_period_is_due(planning, day, due):
    cadence = build_cadence(**planning)
    period = cadence.get_period(date.fromisoformat(day))
    assert cadence.get_planning_time(period) == datetime.fromisoformat(due).replace(tzinfo=UTC)


@pytest.mark.parametrize(
    "settings",
    [
        {"planning": {"at": 12}},
        {"planning": {"day": "frida"}},
        {"slack": {"channel": "two words"}},
        {"web": {"url": "rota.example.org"}},
    ],
)
def test_settings_that_would_be_misread_are_refused(settings):
    with pytest.raises(ValidationError):
        DaemonSettings(**settings)
