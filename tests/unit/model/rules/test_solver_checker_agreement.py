"""Constraints and checks are implemented separately, and must agree on random rule mixes."""

from dataclasses import replace
from datetime import date
from random import Random

import pytest

from radshift.model.checker import check
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import DutyChange
from radshift.model.engine.roster import repair
from radshift.model.engine.roster.repair import RepairParams
from radshift.model.rules import KINDS
from radshift.model.score import Level
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.support.builders import compute_forced_levels
from tests.support.exact_solving import (
    SEEDS_A_KIND,
    build_approximation,
    find_enumerable_problem,
    solve_exactly,
)
from tests.support.random_problems import (
    generate_night_repair,
    generate_plan,
    generate_repair,
    generate_schedule,
)

PROBLEMS = pytest.mark.parametrize("make", [generate_plan, generate_repair, generate_night_repair])
TINY_SIZES = [
    {"people": 3, "duties": 2, "days": 2},
    {"people": 2, "duties": 2, "days": 3},
    {"people": 2, "duties": 1, "days": 5},
    {"people": 3, "duties": 1, "days": 4},
]


@PROBLEMS
@pytest.mark.parametrize("seed", range(30))
def test_the_solvers_levels_are_the_checkers(make, seed):
    problem = make(seed, people=3, days=6, soft=0.7)
    result = solve_exactly(problem)
    if result.status == Status.INFEASIBLE:
        assert check(problem, generate_schedule(Random(seed), problem)).levels[Level.HARD]
    else:
        levels = check(problem, result.schedule).levels
        assert [result.bounds[level] for level in Level] == build_approximation(levels)


@PROBLEMS
@pytest.mark.parametrize("seed", range(60))
def test_solver_and_checker_agree_on_random_schedule(make, seed):
    problem = make(seed, days=10, rules=6, soft=0.9)
    drawn = generate_schedule(Random(seed), problem)
    schedule, solver_levels = compute_forced_levels(problem, drawn)
    checker_levels = check(problem, schedule).levels
    if checker_levels[Level.HARD]:
        assert solver_levels is None
    else:
        assert solver_levels == build_approximation(checker_levels)


def add_dated_values(random, problem):
    """Return `problem` in which two people and two duties change on random days."""
    department = problem.department
    people, duties = list(department.people), list(department.duties)
    for index in random.sample(range(len(people)), 2):
        changes = (date.min, people[index]), (random.choice(problem.days), random.choice(people))
        people[index] = people[index].with_versions(changes)
    for index in random.sample(range(len(duties)), min(2, len(duties))):
        source = random.choice(duties)
        values = {key: getattr(source, key) for key in ("start", "end", "hours", "requires")}
        change = DutyChange(**{"from": random.choice(problem.days)}, **values)
        duties[index] = duties[index].model_copy(update={"change": (change,)})
    return replace(problem, department=replace(department, people=(*people,), duties=(*duties,)))


@PROBLEMS
@pytest.mark.parametrize("seed", range(2 * SEEDS_A_KIND))
def test_both_agree_on_dated_values(make, seed):
    problem = add_dated_values(Random(seed), make(seed, days=10, rules=6, soft=0.9))
    schedule, solver_levels = compute_forced_levels(
        problem, generate_schedule(Random(seed), problem)
    )
    checker_levels = check(problem, schedule).levels
    assert solver_levels == (
        None if checker_levels[Level.HARD] else build_approximation(checker_levels)
    )


@PROBLEMS
@pytest.mark.parametrize("kind", KINDS)
def test_both_agree_on_each_kind_alone(make, kind):
    for seed in range(SEEDS_A_KIND):
        problem = make(seed, people=3, days=8, rules=2, soft=0.7, kind=kind)
        schedule, solver_levels = compute_forced_levels(
            problem, generate_schedule(Random(seed), problem)
        )
        checker_levels = check(problem, schedule).levels
        assert solver_levels == (
            None if checker_levels[Level.HARD] else build_approximation(checker_levels)
        ), seed


@pytest.mark.parametrize("seed", range(24))
def test_plan_matches_brute_force(seed):
    problem, best = find_enumerable_problem(generate_plan, seed, TINY_SIZES)
    solution = solve(problem, Budget(120))
    if best is None:
        assert solution.status == Status.INFEASIBLE
        assert all(clash.days for clash in solution.conflict) and solution.conflict
    else:
        assert solution.status == Status.OPTIMAL
        assert solution.score.levels == build_approximation(best)


@pytest.mark.parametrize("seed", range(20))
def test_repair_of_running_night_matches_brute_force(seed):
    sizes = [{"people": 3, "duties": 2, "days": 4, "free_days": 2}]
    problem, best = find_enumerable_problem(generate_night_repair, seed, sizes)
    assert problem.cutoff.first_mutable_day == problem.today - DAY
    result = solve_exactly(problem)
    if best is None:
        assert result.status == Status.INFEASIBLE
    else:
        assert check(problem, result.schedule).levels == build_approximation(best)


@pytest.mark.parametrize("seed", range(32))
def test_repair_and_its_proof_match_brute_force(seed, monkeypatch):
    sizes = [{**size, "days": size["days"] + 2, "free_days": size["days"]} for size in TINY_SIZES]
    published = (lambda problem: solve_exactly(problem).schedule) if seed % 3 else None
    problem, best = find_enumerable_problem(
        lambda seed, **size: generate_repair(seed, published=published, **size), seed, sizes
    )
    if seed % 8 < 4:  # so that it solves only the linked cells, as on a larger one
        monkeypatch.setattr(repair, "PARAMS", RepairParams(max_tiny_choices=0, max_linked_share=1))
    exact_solution = solve(problem, Budget(120))
    # So that it widens and bounds, as on a large one.
    monkeypatch.setattr(repair, "PARAMS", RepairParams(max_small_choices=0))
    widened = solve(problem, Budget(120))
    if best is None:
        assert exact_solution.status == widened.status == Status.INFEASIBLE
        return
    if problem.repair.unrepaired_schedule == problem.published and not any(
        exact_solution.score.levels[: Level.COST]
    ):
        assert (
            exact_solution.schedule == problem.published
        )  # with no event, no saving is worth a move
        return
    assert exact_solution.status == Status.OPTIMAL
    assert exact_solution.score.levels == build_approximation(best)
    assert widened.score.levels[Level.HARD] == 0
    if widened.proven_smallest:
        assert widened.score.levels[: Level.RELAXED] == build_approximation(best[: Level.RELAXED])
    if widened.status == Status.OPTIMAL:
        assert widened.score.levels == build_approximation(best)
