"""The sub-MIPs after a rounding only improve it."""

from dataclasses import replace
from math import inf

from radshift.model.checker import check
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import MipTask
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.engine.mip.rounding import _SubMipSearch, iterate_roundings
from radshift.model.rules.formulation.cells import Cells
from radshift.model.solution import Budget
from tests.benchmarks.equalization import call_roster


def solve_ignoring_costs(search):
    outcome = search._backend.solve(MipTask(None, {}, 600))
    return replace(outcome, objective=inf)


def test_improvement_steps_reach_the_optimum_from_a_poor_rounding(monkeypatch):
    monkeypatch.setattr(_SubMipSearch, "_solve_with_fixings", solve_ignoring_costs)
    problem = call_roster(3, 2, 14, 0)
    program, deadline = (
        build_program(Cells.from_problem(problem)),
        Deadline.from_budget(Budget(work=1000)),
    )
    costs = [
        check(problem, schedule).objective for schedule in iterate_roundings(program, deadline)
    ]
    optimum = check(problem, LexicographicSolver(program, deadline).solve().schedule).objective
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1] == optimum
