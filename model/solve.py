"""The entry point of the solvers: a problem and a budget give a checked solution."""

from dataclasses import replace

from radshift.model.engine.backend import SolverBackend
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mri.backend import MriBackend
from radshift.model.engine.roster.backend import RosterBackend
from radshift.model.problem import Problem
from radshift.model.solution import Budget, Solution, Status

_BACKENDS = RosterBackend(), MriBackend()


def solve(problem: Problem, budget: Budget | None = None) -> Solution:
    """Plan the period or, if `problem` has a published schedule, repair that.

    The solution's score comes from the checker, never from a solver. An infeasible problem is
    returned with the rules and requests that conflict.
    """
    budget = budget or Budget()
    backend, deadline = _select_backend(problem), Deadline.from_budget(budget)
    if problem.is_repair:
        solution = backend.repair(problem, deadline)
    else:
        solution = backend.plan(problem, deadline, budget.on_progress)
        if _is_empty_plan(problem, solution, backend):
            return Solution(Status.OUT_OF_TIME)
    if solution.status == Status.INFEASIBLE:
        return replace(solution, conflict=backend.find_conflict(problem, deadline))
    return solution


def is_feasible(problem: Problem, timeout_seconds: float) -> bool | None:
    """Return whether all hard rules can hold, or None if undecided after `timeout_seconds`."""
    deadline = Deadline.from_budget(Budget(timeout_seconds))
    status = _select_backend(problem).check_feasibility(problem, deadline)
    return None if status == Status.OUT_OF_TIME else status != Status.INFEASIBLE


def compile_kernels() -> None:
    """Compile every numba kernel into the disk cache, so that no plan waits for the compiler."""
    for backend in _BACKENDS:
        backend.compile_kernels()


def warm_up() -> None:
    """Load the solvers of every backend, so that the first sick call is fast."""
    for backend in _BACKENDS:
        backend.warm_up()


def _select_backend(problem: Problem) -> SolverBackend:
    roster_backend, mri_backend = _BACKENDS
    return mri_backend if problem.department.mri else roster_backend


def _is_empty_plan(problem: Problem, solution: Solution, backend: SolverBackend) -> bool:
    """Return whether `solution` is a plan whose search timed out before it assigned anyone."""
    if solution.status != Status.FEASIBLE:
        return False
    assert solution.schedule and solution.score
    fixed_assignments = problem.cutoff.frozen_assignments | problem.requests.pins
    is_empty = solution.schedule.assignments <= fixed_assignments
    return is_empty and backend.has_unassigned_work(solution.score)
