"""When hard rules clash, the answer names a minimal set of them, with people and dates."""

from dataclasses import replace

import pytest

from radshift.model.department.duty import Duty
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.roster.conflict import find_conflict
from radshift.model.problem import Problem
from radshift.model.solution import Budget, Status
from radshift.model.solve import is_feasible, solve
from tests.support.builders import (
    build_department,
    build_request,
    build_rule,
    build_schedule,
    get_day,
    load_example_problem,
)
from tests.support.random_problems import generate_plan

DUTIES = ["Day", "Night", Duty(name="Call", requires="neuro", days="mon")]
BYSTANDERS = [build_request("Cy", "leave", 3), build_request("Cy", "pin", 4, duty="Night")]


def build_pin(name, number, duty="Day"):
    return build_request(name, "pin", number, duty=duty)


def solve_for_conflict(requests=(), rules=(), duties=DUTIES, **more):
    rules = [build_rule("run", "No long runs", max=4), *rules]
    small_department = build_department("Ana Ben Cy", duties, rules, [*BYSTANDERS, *requests])
    solution = solve(Problem(small_department, get_day(0), get_day(6), **more))
    assert solution.status == Status.INFEASIBLE
    return solution.conflict


@pytest.mark.parametrize(
    ("requests", "texts"),
    [
        (
            [build_pin("Ana", 1), build_request("Ana", "leave", 0, 2)],
            ["Ana is on leave on Tue Jan 5.", "Ana is pinned to Day on Tue Jan 5."],
        ),
        (
            [build_pin("Ana", 0, "Call")],
            ["Ana is pinned to Call on Mon Jan 4.", "Ana is not qualified for Call."],
        ),
        (
            [build_pin("Ana", 1), build_pin("Ben", 1)],
            [
                "Ana is pinned to Day on Tue Jan 5.",
                "Ben is pinned to Day on Tue Jan 5.",
                "Day has only 1 place on Tue Jan 5.",
            ],
        ),
    ],
)
def test_the_ordinary_slips(requests, texts):
    assert [clash.text for clash in solve_for_conflict(requests)] == texts


def test_two_pins_on_one_day():
    clashes = solve_for_conflict([build_pin("Ana", 1), build_pin("Ana", 1, "Night")])
    assert [clash.name for clash in clashes] == ["Pin", "Pin", "One duty at a time"]
    assert {(clash.people, clash.days) for clash in clashes} == {(("Ana",), (get_day(1),))}


def test_more_minimum_days_than_positions():
    clashes = {
        c.name: c
        for c in solve_for_conflict(rules=[build_rule("count", "Three days", duties="Day", min=3)])
    }
    assert clashes.keys() == {"Three days", "Cover"}
    assert clashes["Three days"].people == ("Ana", "Ben", "Cy")
    assert clashes["Cover"].text == "Day has only 7 places on Mon Jan 4 to Sun Jan 10."


def test_a_rule_that_no_choice_can_meet_still_has_its_person_and_dates():
    (clash,) = solve_for_conflict(rules=[build_rule("count", people="Ana", duties="Float", min=1)])
    assert (clash.name, clash.people, clash.days[0]) == ("The rule", ("Ana",), get_day(0))


def test_a_conflict_that_only_whole_numbers_show():
    rules = [
        build_rule("link", "Pairs", people="Ana", duties="Day", days=["sat", "sun"]),
        build_rule("count", "One", people="Ana", duties="Day", days="weekend", min=1, max=1),
    ]
    assert {clash.name for clash in solve_for_conflict(rules=rules)} == {"Pairs", "One"}


def test_new_leave_or_a_new_pin_in_a_repair():
    published = build_schedule(Ana="DD.DD..", Ben="NN.N..N", Cy="..D.NDD")
    repair = {"published": published, "today": get_day(0)}
    clashes = solve_for_conflict([build_request("Cy", "leave", 4)], **repair)
    assert [clash.name for clash in clashes] == ["Leave", "Pin"]
    enough = build_rule("count", "Enough", people="Ana", min=4)
    clashes = solve_for_conflict([build_request("Ana", "leave", 0, 3)], [enough], **repair)
    assert {clash.name for clash in clashes} == {"Leave", "Enough", "One duty at a time"}


def test_a_conflict_in_a_quarter_is_narrowed_to_its_weekend():
    problem = load_example_problem("interventional")
    first, second = (person.name for person in problem.department.people[1:3])
    problem = problem.with_requests(build_pin(first, 32, "Call"), build_pin(second, 34, "Call"))
    clashes = solve(problem, Budget(120)).conflict
    names = ["Cover", "One person takes the whole Call weekend", "Pin", "Pin"]
    assert sorted(clash.name for clash in clashes) == names
    assert {when for clash in clashes for when in clash.days} == {
        get_day(32),
        get_day(33),
        get_day(34),
    }


def test_without_time_it_says_so_and_blames_nothing_in_particular():
    problem = load_example_problem("hospitalists")
    rules = (*problem.department.rules, build_rule("count", "Too many", min=45))
    problem = replace(problem, department=replace(problem.department, rules=rules))
    (clash,) = find_conflict(
        problem, Deadline.from_budget(Budget(should_stop=lambda: True, seconds=0))
    )
    assert clash.name == "Not narrowed down" and '"Too many"' in clash.text


def test_on_random_departments_the_named_rules_suffice_and_each_is_needed():
    def with_only(problem, names):
        rules = tuple(rule for rule in problem.department.rules if rule.name in names)
        return replace(problem, department=replace(problem.department, rules=rules))

    problems = (generate_plan(seed, people=3, days=5, rules=5, soft=0) for seed in range(40))
    problems = (
        replace(p, absences=(), department=replace(p.department, requests=()))
        for p in problems
        if all(not person.start and not person.end for person in p.department.people)
    )
    clashing = [problem for problem in problems if is_feasible(problem, 60) is False]
    assert len(clashing) > 5
    for problem in clashing:
        actual = {clash.name for clash in find_conflict(problem, Deadline.from_budget(Budget(120)))}
        names = {name for name in actual if name.startswith("Rule")}
        assert is_feasible(with_only(problem, names), 60) is False
        for name in names:
            # Without it the others hold, or clash only with something else that is always on.
            rest = solve(with_only(problem, names - {name}), Budget(120)).conflict
            assert not rest or not {clash.name for clash in rest} <= actual
