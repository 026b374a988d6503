"""The interface between `model.solve` and a solver backend."""

from collections.abc import Callable
from typing import Protocol

from radshift.model.engine.deadline import Deadline
from radshift.model.problem import Problem
from radshift.model.score import Score
from radshift.model.solution import Conflict, Progress, Solution, Status

ProgressCallback = Callable[[Progress], None]


class SolverBackend(Protocol):
    """Solves the problems of one type of department. Every score comes from the checker."""

    def plan(self, problem: Problem, deadline: Deadline, on_progress: ProgressCallback) -> Solution:
        """Return the best plan found by `deadline`, reporting each improvement."""

    def repair(self, problem: Problem, deadline: Deadline) -> Solution:
        """Return the smallest repair of `problem.published` found by `deadline`."""

    def has_unassigned_work(self, score: Score) -> bool:
        """Return whether an empty plan with `score` leaves work undone, and so is no answer."""

    def check_feasibility(self, problem: Problem, deadline: Deadline) -> Status:
        """Solve for the hard rules only. INFEASIBLE is proven, and OUT_OF_TIME is undecided."""

    def find_conflict(self, problem: Problem, deadline: Deadline) -> tuple[Conflict, ...]:
        """Return the rules and requests that can't all hold in the infeasible `problem`."""

    def warm_up(self) -> None:
        """Load what a repair needs, so that the first one in this process is fast."""

    def compile_kernels(self) -> None:
        """Compile the backend's numba kernels into the disk cache."""
