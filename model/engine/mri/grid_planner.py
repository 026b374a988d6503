"""Runs the annealing chains and the MIPs of one planning stage."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from radshift.model.engine.backend import ProgressCallback
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.incumbent import Incumbent
from radshift.model.engine.mri.mip.first_solution import find_feasible_solution
from radshift.model.engine.mri.mip.neighbourhood import NeighbourhoodMip
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import GridSolution, ScannerArrays
from radshift.model.engine.portfolio import Portfolio
from radshift.model.rules.formulation.linear import Ints
from radshift.model.solution import Status


@dataclass(frozen=True)
class GridPlannerParams:
    """The workers of one planning stage."""

    chain_count: int = 2  # of annealing, in parallel
    feasibility_seconds: float = 3.0  # for them to find a valid roster, before the MIP is tried


PARAMS = GridPlannerParams()


class GridPlanner:
    """A portfolio of annealing chains, with the MIP if they find nothing or the problem is small.

    With `roster`, it plans only the grid.
    """

    def __init__(
        self,
        options: RosterOptions,
        scanners: ScannerArrays,
        deadline: Deadline,
        on_progress: ProgressCallback,
        roster: Ints | None = None,
    ):
        self._options, self._scanners, self._roster = options, scanners, roster
        self._portfolio = Portfolio(deadline)
        self._deadline = self._portfolio.deadline
        # The coverage level counts slots short of the minimum hours here, which are not gaps.
        self._incumbent: Incumbent[GridSolution] = Incumbent(
            options.cells,
            deadline,
            lambda progress: on_progress(replace(progress, uncovered_count=0)),
        )
        self._mip_solutions: list[GridSolution] = []
        self._status = Status.OUT_OF_TIME  # if nothing is found

    def run(self) -> tuple[Status, list[GridSolution]]:
        """Return what is proven, and the candidate solutions to check."""
        deadline, portfolio, problem = self._deadline, self._portfolio, self._scanners.problem
        status, solution = (
            self._solve_exactly() if self._options.is_small else (Status.OUT_OF_TIME, None)
        )
        self._mip_solutions += [solution] if solution else []
        is_exact = self._options.is_complete or problem.cutoff.first_mutable_day > problem.end
        if status in (Status.OPTIMAL, Status.INFEASIBLE) and is_exact:
            return status, self._mip_solutions
        for worker in range(PARAMS.chain_count):
            portfolio.start_worker(partial(self._anneal, worker))
        portfolio.wait(
            deadline.with_timeout(min(PARAMS.feasibility_seconds, deadline.remaining_seconds / 4))
        )
        if not (
            solution
            or self._incumbent.best_candidate
            or self._roster is not None
            or deadline.is_expired()
        ):
            portfolio.start_worker(self._find_feasible_solution)
        portfolio.finish()
        searched = self._incumbent.best_candidate
        solutions = [searched.solution, *self._mip_solutions] if searched else self._mip_solutions
        return Status.FEASIBLE if solutions else self._status, solutions

    def _solve_exactly(self) -> tuple[Status, GridSolution | None]:
        options, scanners = self._options, self._scanners
        start = scanners.create_empty_solution()
        is_open = options.allowed
        if self._roster is not None:
            start, is_open = start._replace(choice=self._roster), np.zeros_like(is_open)
        neighbourhood = NeighbourhoodMip(
            options, scanners, start, is_open, scanners.offered, scanners.is_usable
        )
        return neighbourhood.solve(self._deadline.with_time_share(1 / 2))

    def _find_feasible_solution(self) -> None:
        """Ask the MIP for any valid roster, until the search has one."""
        deadline = self._deadline.with_stop_condition(lambda: bool(self._incumbent.best_candidate))
        status, solution = find_feasible_solution(self._options, self._scanners, deadline)
        self._mip_solutions += [solution] if solution else []
        if status == Status.INFEASIBLE:
            self._status = status
            self._portfolio.stop()

    def _anneal(self, worker: int) -> None:
        # Imported late: numba takes a second and 100 MB, and a repair never needs it.
        from radshift.model.engine.mri.search.chain import GridChain

        seed = self._deadline.seed * PARAMS.chain_count + worker
        chain = GridChain(self._options, self._scanners, self._roster, seed)
        for candidate in chain.cool(self._deadline, self._mip_solutions):
            if not self._deadline.is_expired():
                self._incumbent.offer_candidate(candidate, rank=worker)
