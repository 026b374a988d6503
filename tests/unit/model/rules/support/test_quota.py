"""How leave, absence and the edges of a period change what a count asks."""

from datetime import time

import pytest

from radshift.model.checker import check
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.kinds.count import Quota
from radshift.model.solve import solve
from tests.support.builders import (
    build_absence,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    format_roster_line,
    get_day,
)

WEEKDAYS = [build_optional_duty("Day", days="weekdays")]


def compute_limits(person="Ana", requests=(), absences=(), last=6, **settings):
    count = build_rule("count", **{"per": "week", "min": 4, "max": 5, **settings})
    department = build_department([person], WEEKDAYS, [count], requests)
    problem = Problem(department, get_day(0), get_day(last), absences=absences)
    return Quota(problem, count).get_limits(department.people[0])


@pytest.mark.parametrize(
    ("on_leave", "expected"), [("keep", (4, 5)), ("cap", (3, 5)), ("deduct", (2, 3))]
)
def test_leave_from_thursday_to_sunday(on_leave, expected):
    assert compute_limits(requests=[build_request("Ana", "leave", 3, 6)], on_leave=on_leave) == [
        expected
    ]


def test_absence_and_unemployment_lower_every_minimum():
    assert compute_limits(absences=(build_absence("Ana", 0, 2),)) == [(2, 5)]
    assert compute_limits(Person("Ana", start=get_day(3))) == [(2, 5)]


def test_days_not_yet_planned_may_still_meet_a_minimum():
    assert compute_limits(last=2) == [(2, 5)]


def test_scaling_by_fte_leaves_a_whole_number_to_aim_for():
    assert compute_limits(Person("Ana", fte=0.5), min=5, scale_by_fte=True) == [(2, 3)]


def test_an_afternoon_out_excuses_someone_who_must_have_a_duty_every_day():
    everyone = build_rule("count", unit="days", per="day", min=1, on_leave="cap")
    absence = build_absence("Ana", 1, hours=(time(12), time(18)))
    problem = Problem(
        build_department("Ana", WEEKDAYS, [everyone]), get_day(0), get_day(2), absences=(absence,)
    )
    assert format_roster_line(solve(problem).schedule, "Ana") == "D.D"


def test_a_week_that_the_period_cuts_still_counts_in_a_rolling_window():
    alternate = build_rule("count", unit="weekends", per="week", rolling=2, max=1)
    schedule = build_schedule(3, Ana="..D......D" + "." * 15)
    assert not check(
        build_problem(build_department("Ana", [build_optional_duty("Day")], [alternate]), schedule),
        schedule,
    ).valid


def test_link_skips_day_on_which_duty_is_closed():
    department = build_department(
        duties=[Duty(name="Day", except_days=[get_day(0)])],
        rules=[build_rule("link", days="weekdays")],
    )
    solution = solve(Problem(department, get_day(0), get_day(4)))
    assert sorted(
        format_roster_line(solution.schedule, name) for name in department.people_by_name
    ) == [".....", ".DDDD"]
