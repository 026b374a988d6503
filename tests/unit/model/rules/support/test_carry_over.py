"""Rules look back across the start of a period, and shares are carried forward."""

from collections import Counter

import pytest

from radshift.model.checker import check
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.support.carry_over import compute_carried_balances
from radshift.model.solve import solve
from tests.support.builders import (
    build_assignment,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    format_roster_line,
    get_day,
)


@pytest.mark.parametrize(
    ("settings", "history", "blameless", "worse"),
    [
        ({"max": 2}, "DDD", "....", "..D."),
        ({"min": 6}, "...", "DDDD", "DD.D"),
        ({"max": 0, "unit": "weekends", "rolling": 2}, "D...", "....", "..DD"),
    ],
)
def test_a_schedule_is_not_blamed_for_what_history_alone_broke(settings, history, blameless, worse):
    department = build_department(
        "Ana", [build_optional_duty("Day")], [build_rule("count", per="week", **settings)]
    )
    before = (build_schedule(3 - len(history), Ana=history),)
    problem = Problem(department, get_day(3), get_day(6), neighbours=before)
    score = check(problem, build_schedule(3, Ana=blameless))
    assert score.valid and score.inherited
    assert not check(problem, build_schedule(3, Ana=worse)).valid
    assert solve(problem).score.valid


def test_a_run_begun_last_period_is_finished():
    department = build_department(
        rules=[build_rule("run", min=3)], requests=[build_request("Ana", "avoid", 0, 4)]
    )
    problem = Problem(
        department, get_day(0), get_day(4), neighbours=(build_schedule(-2, Ana=".D"),)
    )
    assert format_roster_line(solve(problem).schedule, "Ana") == "DD..."


def plan_year_of_weekends(carry):
    """Planned a month at a time: four weekends for three people, of whom Ana would rather not."""
    equalize = build_rule("equalize", spread=1, carry=carry)
    shift_requests = [
        build_request("Ana", "avoid", 0, 364, weight=2),
        build_request("Ben", "avoid", 0, 364),
    ]
    department = build_department(
        "Ana Ben Cy", [Duty(name="Call", days="sun")], [equalize], shift_requests
    )
    schedules = []
    for first in range(0, 336, 28):
        problem = Problem(
            department, get_day(first), get_day(first) + 27 * DAY, neighbours=tuple(schedules)
        )
        schedules.append(solve(problem).schedule)
    return Counter(name for schedule in schedules for _, _, name in schedule.assignments)


def test_shares_are_fair_over_a_year_only_because_they_carry():
    assert plan_year_of_weekends(carry=True) == {"Ana": 16, "Ben": 16, "Cy": 16}
    assert plan_year_of_weekends(carry=False) == {"Ana": 12, "Ben": 12, "Cy": 24}


def test_a_newcomer_starts_level_and_nobody_pays_back_an_illness():
    equalize = build_rule("equalize", spread=1)
    department = build_department(["Ana", "Ben", Person("Cy", start=get_day(0))], rules=[equalize])
    history = build_schedule(-4, Ana="DDD.", Ben="...D")
    missed = frozenset([build_assignment(-2, "Day", "Ben")])
    problem = build_problem(
        department, build_schedule(Ana="."), neighbours=(history,), missed=missed
    )
    balances = compute_carried_balances(problem, equalize)
    assert {name: balance.surplus for name, balance in balances.items()} == {
        "Ana": 0.5,
        "Ben": -0.5,
    }
