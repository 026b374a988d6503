"""The state that the worker threads of one plan share."""

from dataclasses import dataclass, replace
from functools import cached_property
from threading import Lock
from typing import TYPE_CHECKING

from radshift.model.engine.backend import ProgressCallback
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.incumbent import Incumbent
from radshift.model.engine.lns.search import NeighbourhoodSearch
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.portfolio import Portfolio
from radshift.model.engine.roster.method_selection import select_methods
from radshift.model.rules.formulation.cells import Cells
from radshift.model.schedule import Schedule
from radshift.model.solution import Solution

if TYPE_CHECKING:
    from radshift.model.engine.search.automaton import Int32s
    from radshift.model.engine.search.search_model import SearchModel


@dataclass(frozen=True)
class TimeReserveParams:
    """The time around a plan's deadline."""

    seconds_per_cell: float = 3e-5  # reserved for the checker
    grace_seconds: float = 0.2  # reserved for the MIP to stop
    max_overrun_seconds: float = 1  # beyond the deadline, to finish the construction


PARAMS = TimeReserveParams()


class PlanContext:
    """A plan's program, incumbent and deadlines, and the models that are built once on demand.

    `deadline` ends the searches, and leaves time for the checker. `portfolio.deadline` is later
    while there is no valid solution, so that the construction can finish.
    """

    def __init__(
        self,
        cells: Cells,
        deadline: Deadline,
        on_progress: ProgressCallback,
        initial_schedule: Schedule | None,
    ):
        started_seconds = deadline.elapsed_seconds
        overrun_seconds = PARAMS.max_overrun_seconds if deadline.remaining_seconds else 0
        self.program = build_program(cells)
        self.incumbent: Incumbent[Int32s] = Incumbent(cells, deadline, on_progress)
        # Checking takes about as long as building. It is reserved only once there is a solution.
        reserve_seconds = PARAMS.grace_seconds + PARAMS.seconds_per_cell * cells.free.size
        reserve_seconds += deadline.elapsed_seconds - started_seconds
        seconds = deadline.remaining_seconds
        search_deadline = deadline.with_timeout(max(seconds - reserve_seconds, seconds * 0.75))

        def is_finished() -> bool:
            incumbent = self.incumbent
            is_due = incumbent.has_valid_solution and search_deadline.is_expired()
            return incumbent.is_proven or is_due

        overrun_deadline = replace(deadline, end_time=deadline.end_time + overrun_seconds)
        self.portfolio = Portfolio(overrun_deadline.with_stop_condition(is_finished))
        self.deadline = self.portfolio.deadline.with_timeout(search_deadline.remaining_seconds)
        self.methods = select_methods(self.program)
        self._initial_schedule = initial_schedule
        self._search_model_lock, self._lns_lock = Lock(), Lock()

    def has_search_candidate(self) -> bool:
        """Return whether the compiled search has found a valid roster."""
        return bool(self.incumbent.best_candidate)

    def get_lns(self) -> NeighbourhoodSearch | None:
        """Return the LNS with its constructed solution, or None if that was interrupted."""
        with self._lns_lock:
            return self._lns

    def get_search_model(self) -> "SearchModel":
        """Return the compiled search's model, or raise UnsupportedProblemError."""
        with self._search_model_lock:
            return self._search_model

    def wait_for_workers(self) -> None:
        """Block until the workers return or the deadline expires, and re-raise their errors."""
        worker_count = 2 if self.methods.prefers_lns else 1
        self.portfolio.finish(PARAMS.grace_seconds, worker_count)

    def build_solution(self) -> Solution:
        """Return the incumbent's best schedule, checked."""
        return self.incumbent.build_solution(
            lambda roster: self._search_model.options.decode_schedule(roster)
        )

    @cached_property
    def _lns(self) -> NeighbourhoodSearch | None:
        deadline = self.portfolio.deadline.with_stop_condition(self.has_search_candidate)
        if deadline.is_expired():
            return None
        lns = NeighbourhoodSearch(self.program, self.incumbent.offer_deferred)
        if not lns.construct(deadline):
            return None
        if self._initial_schedule:
            lns.offer_solution(lns.index.encode(self._initial_schedule))
        return lns

    @cached_property
    def _search_model(self) -> "SearchModel":
        from radshift.model.engine.search.search_model import build_search_model

        return build_search_model(self.program)
