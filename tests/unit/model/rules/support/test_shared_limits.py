"""The `RuleContext` data that constraints and checks share, against hand-computed cases.

An error here makes both agree on a wrong result, so test_agreement.py cannot find it. Day 0 is
Monday, January 4, 2027. test_quota.py covers the limits of a count under leave.
"""

from datetime import time

import pytest

from radshift.model.department.calendar import Calendar
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.kinds.count import Quota
from radshift.model.rules.kinds.link import find_linked_days
from radshift.model.rules.support.context import RuleContext
from tests.support.builders import (
    MONDAY,
    build_department,
    build_request,
    build_rule,
    build_schedule,
    get_day,
)

DAY_DUTY = frozenset(["Day"])


def to_day_indices(days):
    return [(value - MONDAY).days for value in days]


def build_context(department, first, last, **overrides):
    return RuleContext(Problem(department, get_day(first), get_day(last), **overrides))


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        # The period is Thursday 3 to Monday 28, which is February 1. Weeks start on Mondays.
        ({"per": "week"}, [(3, 6), (7, 13), (14, 20), (21, 27), (28, 28)]),
        ({"per": "month"}, [(3, 27), (28, 28)]),
        ({"per": "period"}, [(3, 28)]),
        # Blocks of 14 days start on days 0, 14 and 28.
        ({"per": "block"}, [(3, 13), (14, 27), (28, 28)]),
        # Each two weeks in a row, of the five that the period touches.
        ({"per": "week", "rolling": 2}, [(3, 13), (7, 20), (14, 27), (21, 28)]),
        # The last week has no known Saturday, so it has nothing to count.
        ({"per": "week", "days": "sat"}, [(5, 5), (12, 12), (19, 19), (26, 26)]),
    ],
)
def test_the_known_days_of_each_window_of_a_count(settings, expected):
    count = build_rule("count", max=1, **settings)
    department = build_department(rules=[count], calendar=Calendar(cycle_start=MONDAY))
    windows = build_context(department, 3, 28).compute_once(Quota, count).windows
    assert [
        tuple(to_day_indices([w.scheduled_days[0], w.scheduled_days[-1]])) for w in windows
    ] == expected


def test_a_weekend_across_two_months_counts_once_in_the_month_of_its_saturday():
    # Saturday, July 31 is day 208: 27 more days of January, then 28 + 31 + 30 + 31 + 30 + 31.
    count = build_rule("count", unit="weekends", per="month", max=1)
    july, august = (
        build_context(build_department(rules=[count]), 203, 216).compute_once(Quota, count).windows
    )
    assert (to_day_indices(july.scheduled_days), to_day_indices(august.scheduled_days)) == (
        [208, 209],
        [215, 216],
    )


@pytest.mark.parametrize(
    ("unit", "expected"),
    [
        ("shifts", {"Day": 1, "Night": 1, "Call": 1}),
        # No times is a working day of 8; 19:00 to 07:30 is 12.5; `hours` overrides the times.
        ("hours", {"Day": 8, "Night": 12.5, "Call": 4}),
        ("effort", {"Day": 1, "Night": 2, "Call": 1}),
    ],
)
def test_what_each_duty_adds_to_a_count(unit, expected):
    night = Duty(name="Night", start=time(19), end=time(7, 30), effort=2)
    call = Duty(name="Call", start=time(17), end=time(8), hours=4)
    count = build_rule("count", unit=unit, max=1)
    department = build_department(duties=["Day", night, call], rules=[count])
    assert build_context(department, 0, 6).compute_once(Quota, count).weights == expected


def test_a_limit_from_a_staff_column_is_scaled_outwards_by_fte():
    # At 0.6, a least of 4 is 2.4 and a most of 7 is 4.2. Ben's cell is empty: he has no most.
    people = [Person("Ana", fte=0.6, numbers={"Most": 7}), Person("Ben")]
    count = build_rule("count", min=4, max="Most", scale_by_fte=True)
    quota = build_context(build_department(people, rules=[count]), 0, 6).compute_once(Quota, count)
    assert [quota.get_limits(person) for person in people] == [[(2, 5)], [(4, float("inf"))]]


def test_the_last_weight_that_names_a_duty_or_a_day_holds():
    equalize = build_rule(
        "equalize",
        spread=1,
        except_days="thu",
        weights={"late": 2, "Night": 3},
        day_weights={"weekend": 2, "sun": 4},
    )
    duties = ["Day", Duty(name="Evening", tags="late"), Duty(name="Night", tags="late")]
    problem = Problem(build_department(duties=duties, rules=[equalize]), get_day(3), get_day(6))
    assert equalize.get_duty_weights(problem.department) == {"Day": 1, "Evening": 2, "Night": 3}
    assert equalize.list_workload_weights(problem, problem.days)[0].by_day == {
        get_day(4): 1,
        get_day(5): 2,
        get_day(6): 4,
    }


def test_carried_surplus_is_weighted_work_minus_fte_share():
    # Ana worked Friday and Saturday, 1 + 2; Ben a night on Sunday, 3 x 2. Of those 9, Ana owed
    # two thirds and Ben, at half time, one third: so she is 3 behind, and he 3 ahead.
    equalize = build_rule(
        "equalize", spread=1, weights={"Night": 3}, day_weights={"weekend": 2}, scale_by_fte=True
    )
    department = build_department(["Ana", Person("Ben", fte=0.5)], ["Day", "Night"], [equalize])
    history = build_schedule(-3, Ana="DD.", Ben="..N")
    balances = build_context(department, 0, 6, neighbours=(history,)).get_carried_balances(equalize)
    assert {name: balance.surplus for name, balance in balances.items()} == {"Ana": -3, "Ben": 3}


@pytest.mark.parametrize(
    ("duty", "expected"),
    [
        (Duty(name="Day"), [4, 5, 11]),  # Sunday 13 is past the period, so 12 is tied to nothing
        (Duty(name="Day", except_days=get_day(4)), [5, 11]),  # closed on the first Friday
    ],
)
def test_the_days_that_a_link_ties_to_the_next(duty, expected):
    link = build_rule("link", days=["fri", "sat", "sun"])
    department = build_department(duties=[duty], rules=[link])
    assert (
        to_day_indices(
            build_context(department, 0, 12).compute_once(find_linked_days, link, DAY_DUTY)
        )
        == expected
    )


@pytest.mark.parametrize(("on_absence", "expected"), [("resume", [0, 3]), ("hand_over", [0, 2, 3])])
def test_started_block_is_split_around_assignees_leave(on_absence, expected):
    # Ana has Monday to Friday and is on leave on Wednesday 2, so Tuesday 1 is never tied to it.
    # If she resumes, Wednesday is not tied to Thursday either; a stand-in who keeps the rest is.
    link = build_rule("link", days="weekdays", on_absence=on_absence)
    department = build_department(rules=[link], requests=[build_request("Ana", "leave", 2)])
    in_progress = build_context(
        department, 0, 4, published=build_schedule(Ana="DDDDD"), today=get_day(1)
    )
    assert to_day_indices(in_progress.compute_once(find_linked_days, link, DAY_DUTY)) == expected
