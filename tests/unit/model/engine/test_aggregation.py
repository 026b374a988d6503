"""Interchangeable duties are planned as one, with the same optimum."""

from dataclasses import replace
from random import Random

import pytest

from radshift.model.checker import check
from radshift.model.department.duty import Duty
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.engine.roster.aggregation import find_duty_classes
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.schedule import Assignment, Schedule
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.support.builders import (
    build_department,
    build_request,
    build_rule,
    get_day,
    load_example_problem,
)

NAMES = ["Ana", "Ben", "Cy", "Di", "Ed"]


def build_problem(rules=(), requests=(), previous=(), penalty=None, **team_settings):
    """Return six days of two teams. `previous` has the (duty, name) pairs of the day before."""
    teams = [Duty(name=name, tags=["team"], **team_settings) for name in ("Red", "Blue")]
    rules = [build_rule("same", penalty=penalty), build_rule("run", max=3), *rules]
    history = Schedule(
        get_day(-1), get_day(-1), frozenset(Assignment(get_day(-1), *p) for p in previous)
    )
    staff = build_department(" ".join(NAMES), [*teams, Duty(name="Desk")], rules, requests)
    return Problem(staff, get_day(0), get_day(5), neighbours=(history,))


def list_classes(problem):
    return [[duty.name for duty in duties] for duties in find_duty_classes(problem)]


def test_hospitalists_has_a_day_class_and_a_night_class():
    expected = [[f"Day {number}" for number in range(1, 11)], ["Night 1", "Night 2"]]
    assert list_classes(load_example_problem("hospitalists")) == expected


@pytest.mark.parametrize("seed", range(6))
def test_optimum_matches_the_unaggregated_mip(seed):
    random = Random(seed)
    requests = [
        build_request(name, random.choice(["avoid", "want"]), random.randrange(6), duty=word)
        for name in NAMES
        for word in ("", "team", "Desk")
    ]
    problem = build_problem(
        requests=requests,
        previous=zip(("Blue", "Red"), random.sample(NAMES, 2), strict=True),
        penalty=random.choice([None, 2]),
        need=random.choice([1, 2]),
        gap_penalty=5,
    )
    assert list_classes(problem) == [["Red", "Blue"]]
    expected = LexicographicSolver(
        build_program(Cells.from_problem(problem)), Deadline.from_budget(Budget(600))
    ).solve()
    solution = solve(problem, Budget(600))
    assert solution.status == expected.status == Status.OPTIMAL
    assert solution.score.levels == check(problem, expected.schedule).levels
    assert solution.bound == solution.score.objective


@pytest.mark.parametrize(
    "problem",
    [
        build_problem(rules=[build_rule("count", duties="Red", max=1)]),
        build_problem(rules=[build_rule("conditional", duties="Desk", then_not="Blue")]),
        build_problem(rules=[build_rule("link", duties="team", days=["mon", "wed"])]),
        build_problem(requests=[build_request("Ana", "pin", 2, duty="Blue")]),
        build_problem(previous=[("Red", "Ana"), ("Red", "Ben")]),
        build_problem(alongside=["team"]),
        build_problem(max=2),
        replace(build_problem(), neighbours=(Schedule(get_day(6), get_day(7)),)),
    ],
)
def test_duties_that_something_distinguishes_are_not_merged(problem):
    assert list_classes(problem) == []
