"""Damci-Kurt's inequalities, against enumeration."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from radshift.model.checker import check
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.cuts import find_most_violated
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.rules.formulation.cells import Cells
from radshift.model.solution import Budget, Status
from tests.benchmarks.equalization import FORMS, call_roster, with_formulation


def compute_violation(first, second, selected, spread):
    return first[selected].sum() - (selected.sum() + spread - 1) / 2 - second[~selected].sum()


def list_splits(positions, spread):
    every = (np.array(bits) for bits in product([False, True], repeat=positions))
    return [s for s in every if s.any() and (s.sum() + spread) % 2]


def build_exact_solver(problem):
    return LexicographicSolver(
        build_program(Cells.from_problem(problem)), Deadline.from_budget(Budget(120))
    )


@pytest.mark.parametrize("spread", [0, 1, 2])
def test_no_whole_schedule_violates_any_of_them(spread):
    for holders in map(np.array, product("pq-", repeat=5)):
        first, second = (holders == "p") * 1.0, (holders == "q") * 1.0
        excess = max(first.sum() - second.sum() - spread, 0)
        assert (
            max(compute_violation(first, second, s, spread) for s in list_splits(5, spread))
            <= excess
        )


def test_separation_finds_the_most_violated():
    random = np.random.default_rng(0)
    for _ in range(200):
        positions, spread = random.integers(3, 8), int(random.integers(0, 4))
        first, second, _ = random.dirichlet([0.5, 0.3, 0.3], positions).T
        amount, selected = find_most_violated(first, second, spread)
        assert amount == pytest.approx(compute_violation(first, second, selected, spread))
        assert amount == pytest.approx(
            max(compute_violation(first, second, s, spread) for s in list_splits(positions, spread))
        )


@pytest.mark.parametrize("seed", range(4))
def test_the_three_forms_have_the_same_optimum(seed):
    costs = set()
    for form in FORMS:
        problem = with_formulation(call_roster(3, 2, 7, seed), form)
        result = build_exact_solver(problem).solve()
        assert result.status == Status.OPTIMAL
        costs.add(check(problem, result.schedule).objective)
    assert len(costs) == 1


def count_cuts(seed, change=lambda department: department):
    problems = (with_formulation(call_roster(2, 1, 7, seed), form) for form in ("cuts", "pairwise"))
    cut, plain = (build_exact_solver(replace(p, department=change(p.department))) for p in problems)
    return cut.formulation.model.row_count - plain.formulation.model.row_count


def test_they_are_added_only_where_each_position_counts_one_and_takes_one():
    def with_two_positions(department):
        duties = tuple(duty.model_copy(update={"max": 2}) for duty in department.duties)
        return replace(department, duties=duties)

    def with_weights(department):
        double = {"weights": {duty.name: 2 for duty in department.duties}}
        rules = (r.model_copy(update=double) for r in department.rules if hasattr(r, "spread"))
        return replace(department, rules=tuple(rules))

    def with_zero_spread(department):
        rules = (
            r.model_copy(update={"spread": 0}) for r in department.rules if hasattr(r, "spread")
        )
        return replace(department, rules=tuple(rules))

    assert sum(count_cuts(seed, with_zero_spread) for seed in range(5)) > 0
    for invalidate in (with_two_positions, with_weights):

        def transform(department, invalidate=invalidate):
            return invalidate(with_zero_spread(department))

        assert not any(count_cuts(seed, transform) for seed in range(5))
