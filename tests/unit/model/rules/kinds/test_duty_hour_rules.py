"""The clock-time rules against an hourly count, in a week with a daylight saving change."""

from datetime import UTC, date, datetime, time, timedelta
from itertools import groupby, pairwise
from random import Random
from zoneinfo import ZoneInfo

import pytest

from radshift.model.checker import check
from radshift.model.department.calendar import DAY
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Level
from tests.support.builders import (
    build_department,
    build_optional_duty,
    build_rule,
    compute_forced_levels,
)

ZONE = ZoneInfo("America/Chicago")
TIMES = {"Early": (7, 15), "Day": (8, 17), "Late": (15, 23), "Night": (20, 32), "Call": (8, 32)}
DUTIES = [
    build_optional_duty(name, start=time(a), end=time(b % 24)) for name, (a, b) in TIMES.items()
]
DAYS = 6


def get_epoch_hour(day, hours):
    local = datetime.combine(day, time(), ZONE) + timedelta(hours=hours)
    return int(local.astimezone(UTC).timestamp() // 3600)


def generate_line(seed):
    """A schedule for Ana, and her hours at work as ranges."""
    random = Random(seed)
    first = random.choice([date(2027, 3, 11), date(2027, 11, 4)])
    assigned, work = set(), []
    for day in (first + number * DAY for number in range(DAYS)):
        duty = random.choice([*TIMES, None])
        if duty and (not work or get_epoch_hour(day, TIMES[duty][0]) >= work[-1].stop + 2):
            assigned.add(Assignment(day, duty, "Ana"))
            work.append(range(*(get_epoch_hour(day, hours) for hours in TIMES[duty])))
    return Schedule(first, first + (DAYS - 1) * DAY, frozenset(assigned)), work


def is_satisfied(schedule, kind, **settings):
    department = build_department("Ana", DUTIES, [build_rule(kind, **settings)], timezone=ZONE.key)
    problem = Problem(department, schedule.start, schedule.end)
    is_valid = not check(problem, schedule).levels[Level.HARD]
    assert is_valid == (compute_forced_levels(problem, schedule)[1] is not None)
    return is_valid


@pytest.mark.parametrize("seed", range(12))
def test_each_limit_binds_exactly_where_a_count_by_the_hour_says(seed):
    schedule, work = generate_line(seed)
    busy = {hour for shift in work for hour in shift}
    span = range(get_epoch_hour(schedule.start, 0), get_epoch_hour(schedule.end, 24))

    maximum = max(len(busy.intersection(range(start, start + 60))) for start in span)
    assert is_satisfied(schedule, "hours", window=60, max=maximum)
    assert not is_satisfied(schedule, "hours", window=60, max=maximum - 1)

    minimum = min(later.start - earlier.stop for earlier, later in pairwise(work))
    assert is_satisfied(schedule, "rest_after", hours=minimum)
    assert not is_satisfied(schedule, "rest_after", hours=minimum + 1)

    longest = max(
        len(list(run)) for at_work, run in groupby(span, busy.__contains__) if not at_work
    )
    assert is_satisfied(schedule, "free_time", every=DAYS, hours=longest)
    assert not is_satisfied(schedule, "free_time", every=DAYS, hours=longest + 1)
