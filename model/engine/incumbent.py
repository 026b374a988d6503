"""The incumbent: the best solution that a plan's workers have found so far, and its bounds."""

from collections.abc import Callable
from functools import partial
from math import inf
from threading import Lock
from typing import Generic, TypeVar

from radshift.model.checker import Checker
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.lexicographic import LexicographicResult
from radshift.model.engine.search.annealing_loop import Candidate
from radshift.model.rules.formulation.cells import Cells
from radshift.model.schedule import Schedule
from radshift.model.score import Level, Score
from radshift.model.solution import Progress, Solution, Status

T = TypeVar("T")

_TOLERANCE = 1e-4


class Incumbent(Generic[T]):
    """Collects results from any thread, and reports each improvement as progress.

    `T` is the encoding of the search's solutions.
    """

    def __init__(self, cells: Cells, deadline: Deadline, on_progress: Callable[[Progress], None]):
        self._problem = cells.problem
        self._checker = Checker(self._problem)
        self._deadline = deadline
        self._on_progress = on_progress
        self._lock = Lock()
        self._levels: tuple[float, ...] = (inf,)
        self._checked: list[tuple[Schedule, Score]] = []  # the MIP's best
        self.best_candidate: Candidate[T] | None = (
            None  # the search's best, checked only at the end
        )
        self._deferred: Candidate[Callable[[], Schedule]] | None = None  # likewise, the LNS's best
        self._rank = 0  # of the worker that found `best_candidate`
        self._proven_status: Status | None = None
        # By level. Each holds for the schedules that attain the ones before it.
        self._bounds = [0.0] * Level.COST + [-inf]

    @property
    def is_proven(self) -> bool:
        """Whether optimality or infeasibility is proven, so that the workers can stop."""
        return self._proven_status is not None or self._attains_bounds(self._levels, len(Level))

    @property
    def has_valid_solution(self) -> bool:
        """Whether any worker has found a solution that satisfies the hard rules."""
        return not self._levels[Level.HARD]

    def offer_schedule(self, schedule: Schedule) -> Score:
        """Check a schedule, keep it if it is the best checked so far, and return its score."""
        score = self._checker.check(schedule)
        with self._lock:
            if not self._checked or score.levels < self._checked[0][1].levels:
                self._checked = [(schedule, score)]
            self._report_progress(score.levels)
        return score

    def offer_initial_schedule(self) -> None:
        """Offer the schedule that a replan keeps, which a short search may not reach."""
        problem = self._problem
        if initial := problem.previous_plan:
            initial = initial.edited(
                problem.requests.pins, problem.availability.filter_unworkable(initial.assignments)
            )
            if not self._checker.check(initial).levels[Level.HARD]:
                self.offer_schedule(initial)

    def offer_candidate(self, candidate: Candidate[T], rank: int = 0) -> None:
        """Store `candidate` unchecked if it is the search's best and satisfies the hard rules.

        A tie goes to the lower `rank`, so that the result does not depend on thread timing.
        """
        with self._lock:
            best = (self.best_candidate.levels, self._rank) if self.best_candidate else ((inf,), 0)
            if not candidate.levels[Level.HARD] and (candidate.levels, rank) < best:
                self.best_candidate, self._rank = candidate, rank
                self._report_progress(candidate.levels)

    def offer_deferred(self, candidate: Candidate[Callable[[], Schedule]]) -> None:
        """Keep a valid solution unchecked, as a function that decodes it, if it is better."""
        with self._lock:
            is_better = not self._deferred or candidate.levels < self._deferred.levels
            if is_better and not candidate.levels[Level.HARD]:
                self._deferred = candidate
                self._report_progress(candidate.levels)

    def update_bounds(self, bounds: list[float]) -> None:
        """Record a bound for each level, valid for schedules that attain the bounds before it."""
        with self._lock:
            self._bounds = max(self._bounds, list(bounds))

    def update_cost_bound(self, cost: float) -> None:
        """Record a bound on the cost of the schedules that violate nothing above the COST level."""
        with self._lock:
            if not any(self._bounds[: Level.COST]):
                self._bounds[Level.COST] = max(self._bounds[Level.COST], cost)

    def record_mip_result(self, result: LexicographicResult) -> None:
        """Record the MIP's final schedule, its bounds and any proof."""
        if result.schedule:
            result = result.verify_against(self.offer_schedule(result.schedule))
        self.update_bounds([result.bounds.get(level, -inf) for level in Level])
        with self._lock:
            if result.status in (Status.OPTIMAL, Status.INFEASIBLE):
                self._proven_status = result.status

    def build_solution(self, decode: Callable[[T], Schedule]) -> Solution:
        """Return the best schedule, checked. `decode` reads a search's result."""
        with self._lock:
            best = self._checked[0] if self._checked else None
            unchecked = [self._deferred] if self._deferred else []
            if best_candidate := self.best_candidate:
                unchecked.append(
                    Candidate(best_candidate.levels, partial(decode, best_candidate.solution))
                )
            # A worker that is still running must not report a solution that is not returned.
            self._on_progress = lambda _: None
        if self._proven_status == Status.INFEASIBLE:
            return Solution(Status.INFEASIBLE)
        for candidate in [] if self._proven_status else sorted(unchecked, key=lambda c: c.levels):
            if best is None or candidate.levels < best[1].levels:
                schedule = candidate.solution()
                score = self._checker.check(schedule)
                if best is None or score.levels < best[1].levels:
                    best = schedule, score
        if best is None or best[1].levels[Level.HARD]:
            return Solution(Status.OUT_OF_TIME)
        schedule, score = best
        if self._proven_status or self._attains_bounds(score.levels, len(Level)):
            return Solution(Status.OPTIMAL, schedule, score, score.objective)
        cost = self._bounds[Level.COST]
        is_known = cost > -inf and self._attains_bounds(score.levels, Level.COST)
        return Solution(
            Status.FEASIBLE, schedule, score, self._to_objective(cost) if is_known else None
        )

    def _attains_bounds(self, levels: tuple[float, ...], level_count: int) -> bool:
        """Return whether the first `level_count` of `levels` equal their lower bounds."""
        pairs = zip(levels[:level_count], self._bounds, strict=False)
        return all(level <= bound + _TOLERANCE for level, bound in pairs)

    def _report_progress(self, levels: tuple[float, ...]) -> None:
        if levels < self._levels and not levels[Level.HARD]:
            self._levels = levels
            objective, uncovered = (
                self._to_objective(levels[Level.COST]),
                round(levels[Level.COVERAGE]),
            )
            self._on_progress(Progress(self._deadline.elapsed_seconds, objective, uncovered))

    def _to_objective(self, cost: float) -> float:
        return -cost if self._problem.department.is_maximization else cost
