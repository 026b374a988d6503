"""Exact results of small problems, by MIP and by enumeration."""

import os

import pytest

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.rules.formulation.cells import Cells
from radshift.model.solution import Budget
from tests.support.random_problems import enumerate_schedules, find_best_levels

MAX_SCHEDULE_COUNT = 400
SEEDS_A_KIND = int(os.environ.get("SEEDS_A_KIND", 4))  # raise it when you change a kind


def build_approximation(levels):
    return pytest.approx(levels, abs=1e-4, rel=1e-6)


def solve_exactly(problem):
    return LexicographicSolver(
        build_program(Cells.from_problem(problem)), Deadline.from_budget(Budget(120))
    ).solve()


def find_enumerable_problem(make, seed, sizes):
    """Return the first problem from `seed` on that can be enumerated, with its best levels."""
    for attempt in range(100):
        problem = make(seed * 100 + attempt, **sizes[seed % len(sizes)])
        if (schedules := enumerate_schedules(problem, MAX_SCHEDULE_COUNT)) and len(schedules) > 8:
            return problem, find_best_levels(problem, schedules)
    raise AssertionError("The generator makes nothing small enough.")
