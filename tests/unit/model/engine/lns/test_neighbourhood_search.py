"""The construction, LNS and its bounds, against the checker and the exact MIP."""

from datetime import date, timedelta

import pytest

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.model.checker import check
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.lns.bounds import BoundProver
from radshift.model.engine.lns.search import NeighbourhoodSearch
from radshift.model.engine.look_ahead.extension import extend_problem
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.engine.roster.plan import plan_roster
from radshift.model.engine.search import search_model
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.score import Level
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.benchmarks.teaching_department import START, generate_teaching_department
from tests.support.builders import build_department, build_rule
from tests.support.random_problems import generate_plan


def build_teaching_problem(person_count, day_count, seed=0):
    department = load_config(generate_teaching_department(person_count, day_count, seed)).department
    return Problem(department, START, START + timedelta(day_count - 1))


def start_deadline(**budget):
    return Deadline.from_budget(Budget(**budget))


def construct_search(problem, on_candidate=lambda _: None):
    search = NeighbourhoodSearch(build_program(Cells.from_problem(problem)), on_candidate)
    assert search.construct(start_deadline())
    return search


def compute_relaxation_bound(problem):
    prover = BoundProver(construct_search(problem))
    assert prover.prove_priority_levels(start_deadline())
    prover.prove_cost(start_deadline(), relax=True)
    return prover.bounds[Level.COST]


def to_approximate_levels(levels):
    return pytest.approx(levels, abs=1e-3, rel=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_candidates_match_the_checker_and_bounds_match_the_exact_optimum(seed):
    problem, candidates = generate_plan(seed, days=6, soft=0.8), []
    search = construct_search(problem, candidates.append)
    search.improve(start_deadline(work=3))
    assert [c.levels for c in candidates] == sorted({c.levels for c in candidates}, reverse=True)
    exact = LexicographicSolver(search.index.program, start_deadline()).solve()
    if search.levels[Level.HARD]:
        assert not check(problem, candidates[-1].solution()).valid
        return
    assert check(problem, candidates[-1].solution()).levels == to_approximate_levels(search.levels)
    if any(comparison.spread is None for comparison in search.index.program.balance_terms):
        return  # a maximin objective is bounded by the exact MIP
    optimum, prover = check(problem, exact.schedule).levels, BoundProver(search)
    is_attained = prover.prove_priority_levels(start_deadline())
    assert prover.bounds <= [level + 1e-3 for level in optimum]
    if is_attained:
        prover.prove_cost(start_deadline(), relax=False)
        assert prover.bounds[Level.COST] <= optimum[Level.COST] + 1e-3
        assert search.levels == to_approximate_levels(optimum)


def test_the_relaxation_does_not_count_half_a_rotation_and_half_a_call_as_a_working_day():
    duties = Duty(name="Rotation"), Duty(name="Call", alongside=["Rotation"])
    rules = (
        build_rule(
            "conditional", "On top", duties=["Call"], offset=0, then=["Rotation"], penalty=20
        ),
        build_rule("count", "Everyone works", unit="days", min=1, penalty=12),
    )
    problem = Problem(build_department("Ana Ben", duties, rules), START, START)
    assert compute_relaxation_bound(problem) == 12


def test_the_relaxation_charges_a_fractional_bound_at_integer_totals():
    rules = (build_rule("count", unit="hours", max=4, penalty=1),)
    problem = Problem(
        build_department("Ana Ben", (Duty(name="Day", hours=8),), rules), START, START
    )
    assert compute_relaxation_bound(problem) == 4


@pytest.mark.parametrize(("person_count", "day_count"), [(150, 7), (60, 21)])
def test_a_teaching_department_is_covered_without_the_compiled_search(
    person_count, day_count, monkeypatch
):
    monkeypatch.delattr(search_model, "build_search_model")
    reports = []
    budget = Budget(
        600,
        on_progress=reports.append,
        should_stop=lambda: any(not r.uncovered_count for r in reports),
    )
    score = solve(build_teaching_problem(person_count, day_count), budget).score
    assert score.valid
    assert score.levels[Level.COVERAGE] == 0


def test_the_residency_is_covered_by_construction_and_repair():
    problem = Problem(
        load_config(read_example_files("residency")).department, date(2027, 3, 1), date(2027, 3, 28)
    )
    search = construct_search(problem)
    search.improve(
        start_deadline(work=200).with_stop_condition(lambda: not any(search.levels[: Level.COST]))
    )
    score = check(problem, search.index.decode(search.get_solution()))
    assert (score.valid, score.uncovered_count) == (True, 0)


def test_a_work_limit_repeats_the_result_of_a_seed():
    problem = build_teaching_problem(30, 14)
    first, second = (solve(problem, Budget(seed=1, work=4)) for _ in range(2))
    assert first.score.valid
    assert first.schedule == second.schedule


def test_a_plan_is_no_worse_than_its_start_schedule():
    problem = build_teaching_problem(30, 14)
    search = construct_search(problem)
    search.improve(start_deadline(work=10))
    start = search.index.decode(search.get_solution())
    solution = plan_roster(problem, start_deadline(work=1), lambda _: None, start)
    assert solution.score.levels <= check(problem, start).levels


def test_a_timeout_during_construction_returns_no_schedule():
    solution = solve(build_teaching_problem(30, 14), Budget(should_stop=lambda: True))
    assert (solution.status, solution.schedule) == (Status.OUT_OF_TIME, None)


def test_a_usual_mix_is_planned_with_later_days_only_if_a_hard_rule_reaches_them():
    person = Person("Ana", columns={"Usual mix": "Day: 3"})

    def build_problem(**run_settings):
        rules = (
            build_rule("mix", column="Usual mix"),
            build_rule("run", "Runs", max=3, **run_settings),
        )
        return Problem(build_department([person], rules=rules), START, START + timedelta(6))

    assert extend_problem(build_problem(penalty=5)) is None
    assert extend_problem(build_problem()).end == START + timedelta(13)
