"""Tests whether a roster's hard rules can hold, and finds those that conflict."""

from radshift.model.engine.conflict.search import ensure_min_time, find_subproblem_conflict
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.score import Level
from radshift.model.solution import Conflict, Status


def check_feasibility(problem: Problem, deadline: Deadline) -> Status:
    """Return the status of the MIP over the hard rules only."""
    solver = LexicographicSolver(build_program(Cells.from_problem(problem)), deadline)
    return solver.solve(last_level=Level.HARD).status


def find_conflict(problem: Problem, deadline: Deadline) -> tuple[Conflict, ...]:
    """Return the rules and requests that can't all hold in the infeasible `problem`."""
    return find_subproblem_conflict(problem, ensure_min_time(deadline))
