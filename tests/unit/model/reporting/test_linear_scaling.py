"""Work grows linearly with the input. The tests count function calls, which is repeatable."""

import cProfile

import pytest

from radshift.model.department.duty import Duty
from radshift.model.reporting.duty_hours import compute_duty_hours
from tests.support.builders import build_department, build_problem, build_rule, build_schedule


def count_calls(function, *arguments):
    with cProfile.Profile() as profile:
        function(*arguments)
    return sum(entry.callcount for entry in profile.getstats())


@pytest.mark.parametrize(
    "limit",
    [
        build_rule("hours", max=80, average_over=4),
        build_rule("free_time", hours=24, every=7),
        build_rule("rest_after", hours=10),
        build_rule("count", per="day", rolling=3, max=1),
    ],
    ids=lambda limit: type(limit).__name__,
)
def test_duty_hours_call_count_is_linear_in_the_day_count(limit):
    ward = build_department("Ana", [Duty(name="Day", start="08:00", end="17:00")], [limit])
    schedules = (build_schedule(Ana="DDD.D.." * week_count) for week_count in (20, 80))
    small, large = (
        count_calls(compute_duty_hours, build_problem(ward, schedule), schedule)
        for schedule in schedules
    )
    assert large < 4.5 * small
