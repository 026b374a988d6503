"""Coverage risk, and the planner's preference for plans with less of it."""

from dataclasses import replace
from random import Random

import pytest

from radshift.model.analysis.absence_simulation import simulate_full_repair
from radshift.model.analysis.risk import assess_coverage_risk
from radshift.model.checker import check
from radshift.model.department import StabilitySettings
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person, StaffRequest
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.roster.robustness import improve_robustness
from radshift.model.problem import Problem
from radshift.model.solution import Budget, Solution, Status
from radshift.model.solve import solve
from tests.support.builders import (
    build_department,
    build_problem,
    build_rule,
    build_schedule,
    get_day,
    load_example_problem,
)
from tests.support.random_problems import generate_plan, generate_schedule

BUDGET = Budget(600)


def assert_matches_full_repairs(problem, schedule, results):
    for result in results:
        assert result == simulate_full_repair(
            problem.with_published(schedule), result.name, result.day, BUDGET
        )


@pytest.mark.parametrize("seed", range(12))
def test_the_shortcuts_agree_with_full_repairs(seed):
    problem = generate_plan(seed, people=5, duties=2 + seed % 2, days=3, rules=3, soft=0.3)
    problem = replace(
        problem, department=replace(problem.department, stability=StabilitySettings())
    )
    solution = solve(problem, BUDGET)
    if solution.schedule is None:
        problem = replace(problem, department=replace(problem.department, rules=(), requests=()))
        solution = solve(problem, BUDGET)
    results = assess_coverage_risk(problem, solution.schedule, BUDGET).simulations
    assert {(c.day, c.name) for c in results} == {
        (a.day, a.name) for a in solution.schedule.assignments
    }
    assert_matches_full_repairs(problem, solution.schedule, results)


def build_violating_schedule(seed):
    """Return a problem with gap penalties, blocks and late leave, and a random schedule."""
    random = Random(seed)
    problem = generate_plan(seed, people=5, duties=2 + seed % 2, days=4, rules=2, soft=0.2)
    ward = problem.department
    duties = tuple(
        duty.model_copy(update={"gap_penalty": random.choice([None, None, 1, 5])})
        for duty in ward.duties
    )
    blocks = [
        build_rule("link", duties=duties[0].name),
        build_rule("link", on_absence="hand_over"),
        build_rule("same"),
        build_rule("run", min=2),
        build_rule("rest", min=2),
        build_rule("demand", min=3),
    ]
    rules = (*ward.rules, blocks[seed % len(blocks)])
    ward = replace(ward, duties=duties, rules=rules, stability=StabilitySettings())
    problem = replace(problem, department=ward)
    schedule = generate_schedule(random, problem)
    day, name = random.choice(problem.days), random.choice(ward.people).name
    return problem.with_requests(StaffRequest(name, day, day, "leave")), schedule


@pytest.mark.parametrize("seed", [*range(14), 19, 37, 85])
def test_shortcuts_agree_with_full_repairs_of_a_schedule_with_violations(seed):
    problem, schedule = build_violating_schedule(seed)
    results = assess_coverage_risk(problem, schedule, BUDGET).simulations
    assert all(result.is_proven for result in results)
    assert_matches_full_repairs(problem, schedule, results)


@pytest.mark.parametrize("seed", range(6))
def test_shortcuts_agree_with_full_repairs_where_everyone_is_at_their_maximum(seed):
    random, names = Random(seed), ["Ana", "Ben", "Cara", "Dev", "Eli"]
    people = [Person(name, skills=frozenset(random.sample("xyz", 2))) for name in names]
    duties = [
        Duty(name=name, requires=s)
        for name, s in zip(("Day", "Evening", "Night"), "xyz", strict=True)
    ]
    ward = build_department(people, duties, [build_rule("count", per="period", max=3)])
    problem = Problem(ward, get_day(0), get_day(3))
    schedule = solve(problem, BUDGET).schedule
    assert_matches_full_repairs(
        problem, schedule, assess_coverage_risk(problem, schedule, BUDGET).simulations
    )


def test_preexisting_gaps_and_vacated_optional_positions_are_not_weak_points():
    duties = ["Day", Duty(name="Evening", gap_penalty=1), Duty(name="Night", requires="nobody")]
    schedule = build_schedule(Ana="D", Ben="E")
    risk = assess_coverage_risk(
        build_problem(build_department(duties=duties), schedule), schedule, BUDGET
    )
    assert [(result.change_count, result.uncovered_count) for result in risk.simulations] == [
        (1, 1),
        (0, 1),
    ]
    assert risk.lines == [
        "Mon Jan 4: nobody can replace Evening.",
        "1 sick call would be covered by leaving a place open that matters less.",
    ]


def test_on_the_weekly_example_each_size_of_repair_agrees():
    problem = load_example_problem("weekly")
    schedule = solve(problem, BUDGET).schedule
    risk = assess_coverage_risk(problem, schedule, BUDGET)
    assert len(risk.simulations) == len(schedule.assignments) and not risk.unexamined_count
    by_size = {(result.change_count, result.uncovered_count): result for result in risk.simulations}
    assert by_size.keys() >= {(1, 0), (2, 0), (0, 1)}
    assert_matches_full_repairs(problem, schedule, by_size.values())


def test_weak_points_and_the_qualification_that_removes_most():
    people = [
        Person("Ana", skills=frozenset(["heart"])),
        Person("Ben", skills=frozenset(["child"])),
    ]
    duties = [Duty(name="Day", requires="heart"), Duty(name="Night", requires="child", days="tue")]
    schedule = build_schedule(Ana="DDD", Ben=".N.")
    risk = assess_coverage_risk(
        build_problem(build_department([*people, "Cy"], duties), schedule), schedule, BUDGET
    )
    assert risk.weak_points[0].text == "Mon Jan 4: nobody can replace Ana on Day."
    assert risk.lines == [
        "Mon Jan 4: nobody can replace Day.",
        "Tue Jan 5: nobody can replace Day and Night.",
        "Wed Jan 6: nobody can replace Day.",
        "If Cy were qualified for heart, 3 more sick calls could be covered.",
    ]


def test_timeout_reports_the_unexamined_count():
    schedule = build_schedule(Ana="DD")
    risk = assess_coverage_risk(
        build_problem(build_department(), schedule), schedule, Budget(should_stop=lambda: True)
    )
    assert (risk.simulations, risk.lines) == (
        (),
        ["There was no time to look at 2 possible sick calls."],
    )


def test_among_equal_plans_the_part_timer_is_kept_for_last():
    """Once Ben has worked his one day, he can no longer substitute."""
    rules = [build_rule("count", people="Ben", min=1, max=1)]
    early = build_schedule(Ana=".DDD", Ben="D...")
    problem = build_problem(build_department(rules=rules), early)
    first = Solution(Status.OPTIMAL, early, check(problem, early))
    preferred = improve_robustness(problem, first, Deadline.from_budget(Budget(work=1000)))

    def count_weak_points(solution):
        return len(assess_coverage_risk(problem, solution.schedule, BUDGET).weak_points)

    assert preferred.score.levels == first.score.levels
    assert count_weak_points(preferred) < count_weak_points(first) == 3
