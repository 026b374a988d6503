"""The compiled search, against the checker and against brute force."""

from dataclasses import replace

import numpy as np
import pytest

from radshift.model.checker import check
from radshift.model.department.duty import Duty
from radshift.model.engine.annealing.roster_chain import RosterChain
from radshift.model.engine.column_generation.diving import DivingHeuristic
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.engine.roster.search_strategy import search_rosters
from radshift.model.engine.search.annealing_loop import run_annealing
from radshift.model.engine.search.options import UnsupportedProblemError
from radshift.model.engine.search.roster_state import evaluate_roster
from radshift.model.engine.search.search_model import build_search_model
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.score import Level
from radshift.model.solution import Budget, Status
from tests.support.builders import (
    build_department,
    build_optional_duty,
    build_request,
    build_rule,
    get_day,
)
from tests.support.random_problems import (
    enumerate_schedules,
    find_best_levels,
    generate_plan,
    generate_repair,
)

# One process compiles the search for all of these.
pytestmark = pytest.mark.xdist_group("compiled search")


def generate_replan(seed, **size):
    """With a past that may break the rules, and days out that excuse from some."""
    repair = generate_repair(seed, **size)
    blocks = [
        build_rule("link", penalty=3),
        build_rule("same", penalty=2),
        build_rule("run", min=3, penalty=4),
    ]
    rules = (*repair.department.rules, blocks[seed % len(blocks)])
    repair = replace(repair, department=replace(repair.department, rules=rules))
    return repair.as_replan(repair.published, repair.today, repair.now)


def iterate_search_models(seeds, make=generate_plan, **size):
    for seed in seeds:
        problem = make(seed, **size)
        program = build_program(Cells.from_problem(problem))
        if program.offsets[Level.HARD]:
            continue
        try:
            model = build_search_model(program)
            diving = DivingHeuristic(model, seed, Deadline.from_budget(Budget(work=1)))
            list(diving.construct())
        except UnsupportedProblemError:
            continue
        yield problem, model, diving


@pytest.mark.parametrize(("make", "seeds"), [(generate_plan, 45), (generate_replan, 35)])
def test_what_annealing_believes_a_roster_costs_is_what_the_checker_finds(make, seeds):
    compared, size = 0, {"people": 5, "days": 16, "rules": 6, "soft": 0.9}
    for problem, model, diving in iterate_search_models(range(seeds), make, **size):
        hot = (0, 3 * model.coarse_cost), (1, model.fine_cost)
        for actual in run_annealing(RosterChain(model, diving.roster, seed=1), hot, [0, 0.5, 1]):
            assert actual.levels == pytest.approx(
                evaluate_roster(model, actual.solution).levels, abs=1e-3
            )
            score = check(problem, model.options.decode_schedule(actual.solution))
            assert bool(actual.levels[Level.HARD]) == bool(score.levels[Level.HARD])
            if not score.levels[Level.UNAVOIDABLE] and not score.levels[Level.HARD]:
                assert actual.levels == pytest.approx(score.levels, abs=1e-3)
                compared += 1
    assert compared > seeds


def test_search_finds_the_optimum_of_small_departments_and_its_bound_is_never_above_it():
    reached, bounded, tried = 0, 0, 0
    for problem, model, _ in iterate_search_models(range(100, 150), people=4, days=9, soft=0.7):
        result = LexicographicSolver(
            model.options.program, Deadline.from_budget(Budget(120))
        ).solve()
        if result.status != Status.OPTIMAL:
            continue
        best, bounds = check(problem, result.schedule).levels, []
        actual = search_rosters(model, Deadline.from_budget(Budget(work=25)), 0, bounds.append)
        roster = min(actual, key=lambda entry: entry.levels).solution
        levels = check(problem, model.options.decode_schedule(roster)).levels
        tried += 1
        reached += levels == pytest.approx(best, abs=1e-3)
        if not any(best[: Level.COST]) and np.isfinite(bounds).any():
            assert max(bounds) <= best[Level.COST] + 1e-3
            bounded += 1
    assert reached >= 0.9 * tried > 20
    assert bounded > 0


@pytest.mark.parametrize("make", [generate_plan, generate_replan])
def test_the_automaton_flags_free_time_as_the_checker_counts_it(make):
    """What is work differs from day to day within such a term: a night, then any duty."""
    size, costs = {"people": 3, "days": 12, "rules": 2, "soft": 1, "kind": "free_time"}, []
    for problem, model, diving in iterate_search_models(range(8), make, **size):
        hot = (0, 3 * model.coarse_cost), (1, model.coarse_cost)
        for actual in run_annealing(RosterChain(model, diving.roster, seed=1), hot, [0, 0.5, 1]):
            score = check(problem, model.options.decode_schedule(actual.solution))
            if not score.levels[Level.UNAVOIDABLE] and not score.levels[Level.HARD]:
                costs.append((actual.levels[Level.COST], score.levels[Level.COST]))
    believed, checked = zip(*costs, strict=True)
    assert len(costs) >= 6 and believed == pytest.approx(checked, abs=1e-3)


@pytest.mark.parametrize("kind", ["count", "equalize"])
def test_a_bound_with_priced_totals_is_never_above_the_best_of_all_schedules(kind):
    def with_totals(seed, **size):
        problem = generate_plan(seed, **size)
        limit = {"max" if kind == "count" else "spread": seed % 3}
        rules = (*problem.department.rules, build_rule(kind, **limit, penalty=1 + seed % 7))
        return replace(problem, department=replace(problem.department, rules=rules))

    bounded, size = 0, {"people": 2, "duties": 1, "days": 4, "soft": 1}
    for problem, _, diving in iterate_search_models(range(12), with_totals, **size):
        list(diving.dive([0] * 20 + [0.5]))
        best = find_best_levels(problem, enumerate_schedules(problem, 400))
        if best and not any(best[: Level.COST]) and np.isfinite(diving.bound):
            assert diving.bound <= best[Level.COST] + 1e-3
            bounded += 1
    assert bounded > 3


def compute_bound(staff, days):
    model = build_search_model(
        build_program(Cells.from_problem(Problem(staff, get_day(0), get_day(days - 1))))
    )
    diving = DivingHeuristic(model, 0, Deadline.from_budget(Budget(work=1)))
    list(diving.construct())
    list(diving.dive([0] * 500 + [0.5]))
    return diving.bound


def test_the_bound_counts_what_an_even_share_costs():
    """Ana takes 3 of the 8 days against her wish, as Ben may have only 2 more than she."""
    share = build_rule("equalize", spread=2, penalty=10)
    assert (
        compute_bound(
            build_department(rules=[share], requests=[build_request("Ana", "avoid", 0, 7)]), 8
        )
        == 3
    )


def test_the_bound_counts_a_third_total():
    """No run of 3 nights fits in a limit of 2, though two thirds of one would."""
    duties = build_optional_duty("Day"), Duty(name="Night", gap_penalty=1)
    rules = [
        build_rule("count", min=1, max=8),
        build_rule("count", unit="weekends", max=1),
        build_rule("count", duties="Night", max=2),
        build_rule("run", duties="Night", min=3),
    ]
    off = [build_request("Ana", "leave", 0, 0), build_request("Ana", "leave", 13, 14)]
    assert compute_bound(build_department("Ana", duties, rules, off), 15) == 15
