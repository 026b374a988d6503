"""The SCIP backend agrees with HiGHS, and separates cuts below the root."""

import sys
from dataclasses import replace

import pytest

from radshift.model.analysis.absence_simulation import build_absence_problem
from radshift.model.checker import check
from radshift.model.department import SolverSettings
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import MipTask, SolverNotInstalledError, require_solver
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.cuts import EqualizationSeparator
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.rules.formulation.cells import Cells
from radshift.model.score import Level
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.benchmarks.equalization import call_roster
from tests.support.builders import load_example_problem
from tests.support.random_problems import generate_plan


def set_solver(problem, **settings):
    return replace(
        problem, department=replace(problem.department, solver=SolverSettings(**settings))
    )


def build_solver(problem, **settings):
    program = build_program(Cells.from_problem(set_solver(problem, **settings)))
    return LexicographicSolver(program, Deadline.from_budget(Budget(120)))


@pytest.mark.parametrize("seed", range(8))
def test_status_and_bounds_match_highs(seed):
    problem = generate_plan(seed, people=3, days=5)
    expected = build_solver(problem).solve()
    actual = build_solver(problem, name="scip", equalization="cuts").solve()
    assert actual.status == expected.status
    assert actual.bounds == pytest.approx(expected.bounds, abs=1e-3)


def test_plan_and_repair_match_highs():
    problem = load_example_problem("weekly")
    plan = solve(set_solver(problem, name="scip"), Budget(work=1000))
    assert (plan.status, plan.score.levels) == (Status.OPTIMAL, solve(problem).score.levels)
    day, _, name = min(plan.schedule.assignments)
    repair = build_absence_problem(replace(problem, published=plan.schedule), name, day)
    assert solve(set_solver(repair, name="scip")).score.levels == solve(repair).score.levels


@pytest.mark.parametrize("seed", range(3))
def test_cuts_keep_the_optimum(seed):
    problem = call_roster(3, 2, 14, seed)
    solver = build_solver(problem, name="scip", equalization="cuts")
    result = solver.solve()
    assert (result.status, bool(solver.backend.cut_depths)) == (Status.OPTIMAL, True)
    expected = build_solver(problem).solve().bounds[Level.COST]
    assert check(problem, result.schedule).objective == pytest.approx(expected)


def test_cuts_are_separated_down_to_max_depth_and_no_deeper(monkeypatch):
    monkeypatch.setattr(EqualizationSeparator, "max_depth", 6)
    backend = build_solver(call_roster(5, 3, 14, 3), name="scip", equalization="cuts").backend
    backend.solve(MipTask(Level.COST, {}, 600, max_nodes=60))
    assert 1 < max(backend.cut_depths) <= 6


def test_should_stop_interrupts_after_the_first_solution():
    backend, solutions = build_solver(call_roster(10, 4, 28, 0), name="scip").backend, []
    task = MipTask(
        Level.COST, {}, 600, should_stop=lambda: bool(solutions), on_solution=solutions.append
    )
    outcome = backend.solve(task)
    assert outcome.status == Status.FEASIBLE
    assert outcome.values.tolist() == solutions[-1].tolist()


def test_missing_package_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyscipopt", None)
    with pytest.raises(SolverNotInstalledError, match=r"radshift\[scip\]"):
        require_solver("scip")
