"""Planning one layer: later layers stay feasible, and lower bounds wait for their duties."""

from dataclasses import replace

import pytest

from radshift.model.checker import check
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.engine.roster import layers
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.builders import (
    build_department,
    build_request,
    build_rule,
    compute_forced_levels,
    get_day,
)


@pytest.mark.parametrize("max_whole_choices", [0, 8_000])
def test_call_does_not_put_both_mammographers_on_rest(monkeypatch, max_whole_choices):
    monkeypatch.setattr(layers, "PARAMS", layers.LayerParams(max_whole_choices))
    mammographers = [Person(name, skills=frozenset({"Mammo"})) for name in ("Ana", "Ben")]
    department = build_department(
        [*mammographers, *map(Person, ("Cara", "Dev", "Eli", "Fay", "Gus"))],
        [Duty(name="Night", need=2), Duty(name="Mammo", requires=("Mammo",))],
        [build_rule("rest_after", duties=("Night",), days_off=1)],
        [build_request(name, "want", 2, duty="Night") for name in ("Ana", "Ben")],
    )
    problem = Problem(department, get_day(0), get_day(6))
    call = solve(problem.as_layer({"Night"}, None), Budget(10))
    assert {a.duty for a in call.schedule.assignments} == {"Night"} and not call.score.gaps
    assert len({"Ana", "Ben"}.intersection(call.schedule.people_on("Night", get_day(2)))) == 1

    week = solve(problem.as_layer({"Night", "Mammo"}, call.schedule), Budget(10)).schedule
    assert call.schedule.assignments < week.assignments
    assert check(problem, week).valid and not check(problem, week).gaps


@pytest.mark.parametrize(
    "rule",
    [
        build_rule("count", per="week", min=3, max=7),
        build_rule("demand", min=2),
        build_rule("run", min=2),
        build_rule("conditional", duties=("Night",), offset=1, then="Day"),
        build_rule("link", days=("weekend",), same_duty=False),
    ],
    ids=lambda rule: type(rule).__name__,
)
def test_a_lower_bound_waits_for_the_unplanned_duties(rule):
    department = build_department("Ana Ben Cara", ["Night", "Day"], [rule])
    whole = Problem(department, get_day(0), get_day(6))
    problem = whole.as_layer({"Night"}, None)
    plain = replace(problem, department=replace(department, rules=()))
    names = ["Ana", "Ben", "Cara"] * 3
    pins = [build_request(names[index], "pin", index, duty="Night") for index in range(7)]
    call = Schedule(whole.start, whole.end, plain.with_requests(*pins).requests.pins)
    assert not check(whole, call).valid
    score = check(problem, call)
    assert not any(score.levels) and not score.gaps
    assert not any(compute_forced_levels(problem, call)[1])


def test_an_upper_bound_holds_while_duties_are_unplanned():
    rule = build_rule("count", per="week", min=1, max=3)
    department = build_department("Ana Ben", ["Night", "Day"], [rule])
    problem = Problem(department, get_day(0), get_day(6)).as_layer({"Night"}, None)
    assert solve(problem, Budget(10)).score.uncovered_count == 1
