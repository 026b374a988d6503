"""Backup call, on cases worked out by hand and against brute force."""

from collections import Counter
from dataclasses import replace
from datetime import time
from random import Random

import pytest

from radshift.model.checker import check
from radshift.model.department import StabilitySettings
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem, RepairScope
from radshift.model.rules.gaps import build_repair_target
from radshift.model.schedule import Activation
from radshift.model.score import Level
from radshift.model.solve import solve
from tests.support.builders import (
    build_absence,
    build_department,
    build_problem,
    build_rule,
    build_schedule,
    compute_forced_levels,
    format_roster_line,
    get_day,
)
from tests.support.exact_solving import build_approximation, find_enumerable_problem, solve_exactly
from tests.support.random_problems import generate_plan, generate_repair, generate_schedule

FIRST = Duty(name="Call", backup_for="Day")
SECOND = Duty(name="Float", backup_for="Day", backup_order=2)
PUBLISHED = build_schedule(Ana="D", Ben="C", Cy="F", Dee=".")
WARD = build_department("Ana Ben Cy Dee", ["Day", SECOND, FIRST])


def solve_repair(*absences, ward=WARD, published=PUBLISHED, **overrides):
    problem = build_problem(ward, published, published=published, absences=absences, **overrides)
    return problem, solve(problem)


def format_lines(solution):
    return " ".join(
        format_roster_line(solution.schedule, name) for name in ("Ana", "Ben", "Cy", "Dee")
    )


@pytest.mark.parametrize("stability", [StabilitySettings(), StabilitySettings(change_penalty=1)])
def test_the_backup_is_called_before_someone_free_and_even_if_moved_lately(stability):
    ward = replace(WARD, stability=stability)
    _, solution = solve_repair(build_absence("Ana", 0), ward=ward, times_moved={"Ben": 9})
    assert format_lines(solution) == ". D F ."
    assert solution.score.activations == (Activation(get_day(0), "Ben", "Call", "Day"),)


def test_vacated_backup_position_is_optional_gap_and_can_be_refilled():
    problem, solution = solve_repair(build_absence("Ana", 0))
    (gap,) = solution.score.new_gaps
    assert (gap.duty, gap.is_required, gap.activated_count) == ("Call", False, 1)
    assert solution.score.shortfall == (0, 0) and solution.proven_smallest
    after = problem.with_published(solution.schedule)
    assert (
        format_lines(solve(replace(after, repair_targets=frozenset([build_repair_target(gap)]))))
        == ". D F C"
    )


def test_the_second_backup_is_called_where_the_first_may_not_be():
    ward = replace(WARD, rules=(build_rule("never", people="Ben", duties="Day"),))
    assert format_lines(solve_repair(build_absence("Ana", 0), ward=ward)[1]) == ". C D ."


def test_two_sick_calls_take_both_backups():
    ward = build_department("Ana Ben Cy Dee Eli", [Duty(name="Day", need=2), FIRST, SECOND])
    published = build_schedule(Ana="D", Ben="C", Cy="F", Dee=".", Eli="D")
    _, solution = solve_repair(
        build_absence("Ana", 0), build_absence("Eli", 0), ward=ward, published=published
    )
    assert format_lines(solution) == ". D D ."


def test_fewer_moves_come_before_the_backup():
    rest = build_rule("conditional", duties="Day", then_not="Evening", offset=1)
    evening = Duty(name="Evening", days=[get_day(1)])
    ward = build_department("Ana Ben Cy Dee", ["Day", FIRST, evening], [rest])
    published = build_schedule(Ana="D.", Ben="CE", Cy=".D", Dee=".C")
    _, solution = solve_repair(build_absence("Ana", 0), ward=ward, published=published)
    assert (len(solution.score.changes), solution.score.activations) == (1, ())


@pytest.mark.parametrize(
    "ties", [build_rule("block", duties="Call"), build_rule("link", duties="Call")]
)
@pytest.mark.parametrize(("ill", "bens"), [(0, "D.CCCCCCCC"), (2, "CCD.CCCCCC")])
def test_a_backup_in_a_hard_block_is_called_rests_and_resumes(ties, ill, bens):
    rest = build_rule("rest_after", "Rest", duties="Day", days_off=1)
    ward = build_department("Ana Ben Cy", ["Day", FIRST], [ties, rest])
    published = build_schedule(Ana="D.D.D.D.D.", Ben="CCCCCCCCCC", Cy=".D.D.D.D.D")
    problem, solution = solve_repair(
        build_absence("Ana", ill), ward=ward, published=published, today=get_day(ill)
    )
    assert format_roster_line(solution.schedule, "Ben") == bens
    assert all(gap.duty == "Call" for gap in solution.score.gaps)
    assert check(
        build_problem(ward, published, missed=problem.credit.assignments), solution.schedule
    ).valid


def test_a_sick_day_does_not_cost_a_backup_the_whole_block():
    rules = [build_rule("block", duties="Call"), build_rule("rest", "No single days off", min=2)]
    published = build_schedule(Ana="DDDDDDDDDD", Ben="CCCCCCCCCC")
    ward = build_department("Ana Ben", ["Day", FIRST], rules)
    _, solution = solve_repair(build_absence("Ben", 4), ward=ward, published=published)
    assert format_roster_line(solution.schedule, "Ben").count("C") == 8


def test_a_backup_who_is_ill_is_replaced():
    assert (
        format_lines(solve_repair(build_absence("Ben", 0), scope=RepairScope.EVENT)[1]) == "D . F C"
    )


def test_a_backup_without_hours_lasts_as_long_as_the_night_that_it_backs():
    night = Duty(name="Night", start=time(19), end=time(7))
    backup = build_department(duties=[night, Duty(name="Call", backup_for="Night")]).duties_by_name[
        "Call"
    ]
    assert (backup.span, backup.counted_hours) == (night.span, 8)


def test_plan_distributes_backup_by_fte_despite_soft_rules():
    people = [Person("Ana"), Person("Ben"), Person("Cy", fte=0.5), Person("Dee")]
    rules = [
        build_rule("never", "Not Dee", people="Dee", duties="Call"),
        build_rule("never", "Ana would rather not", people="Ana", duties="Call", penalty=50),
    ]
    solution = solve(
        Problem(build_department(people, ["Day", FIRST], rules), get_day(0), get_day(4))
    )
    assigned = Counter(a.name for a in solution.schedule.assignments if a.duty == "Call")
    assert (assigned, solution.score.relaxed_violations) == ({"Ana": 2, "Ben": 2, "Cy": 1}, ())


@pytest.mark.parametrize("make", [generate_plan, generate_repair])
@pytest.mark.parametrize("seed", range(15))
def test_constraints_and_checker_agree_on_random_schedule(make, seed):
    problem = make(seed, duties=4, backups=2, days=6, rules=2, soft=0.9)
    schedule, solver_levels = compute_forced_levels(
        problem, generate_schedule(Random(seed), problem)
    )
    checker_levels = check(problem, schedule).levels
    assert solver_levels == (
        None if checker_levels[Level.HARD] else build_approximation(checker_levels)
    )


@pytest.mark.parametrize("seed", range(20))
def test_repair_matches_brute_force(seed):
    def make(seed, **size):
        return generate_repair(seed, published=lambda plan: solve_exactly(plan).schedule, **size)

    size = {"people": 4, "duties": 3, "backups": 1 + seed % 2, "days": 2, "rules": 1}
    problem, best = find_enumerable_problem(make, seed, [size | {"free_days": 1}])
    score = solve(problem).score
    assert (score and score.levels[: Level.COST]) == (
        best and build_approximation(best[: Level.COST])
    )
