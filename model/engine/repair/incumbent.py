"""The best repair found so far, and what is proven about its size."""

from math import floor

from radshift.model.checker import Checker
from radshift.model.engine.mip.lexicographic import LexicographicResult
from radshift.model.engine.repair.size import (
    RepairSize,
    compute_min_changes,
    count_open_positions,
    get_size,
    get_size_bound,
)
from radshift.model.engine.repair.windows import find_affected_days
from radshift.model.problem import Problem
from radshift.model.rules.formulation.linear import Bools
from radshift.model.schedule import Schedule
from radshift.model.score import Level, Score
from radshift.model.solution import Solution, Status

# For the solution of a MIP that timed out. A target is an open position or a violation.
_MAX_CHANGES_PER_TARGET = 4


class RepairIncumbent:
    """The best `schedule` with its `score`, starting from the unrepaired schedule."""

    def __init__(self, problem: Problem):
        self.schedule = problem.repair.unrepaired_schedule
        self.checker = Checker(problem, problem.relative_costs)
        self.score = self.initial_score = self.checker.check(self.schedule)
        if problem.relative_costs and self.score.levels[Level.HARD]:
            # Relative costs require the unrepaired schedule to be a solution.
            self.checker = Checker(problem)
            self.score = self.checker.check(self.schedule)
        self.open_counts = count_open_positions(problem, self.score)
        # If a change only has a penalty, a change anywhere might pay off, and no repair is minimal.
        self.counts_changes = problem.department.stability.change_penalty is None
        min_changes = compute_min_changes(problem, self.open_counts) if self.score.valid else 0
        self.lower_bound: RepairSize = 0, 0, min_changes
        self.is_proven = False
        self.has_timeout = False  # a MIP was interrupted, or skipped for lack of time
        self._is_minimal = False  # a MIP over all the affected days has confirmed the size

    @property
    def is_covered(self) -> bool:
        """Whether the repair is valid and covers as much as any repair can."""
        return self.score.valid and get_size(self.score)[:-1] <= self.lower_bound[:-1]

    @property
    def attains_lower_bound(self) -> bool:
        return self.is_within(self.lower_bound)

    @property
    def is_timed_out(self) -> bool:
        """Whether a timeout may have left avoidable gaps or changes."""
        return self.has_timeout and not (self.is_proven or (self._is_minimal and self.is_covered))

    def is_within(self, size: RepairSize) -> bool:
        """Return whether the repair is valid and no larger than `size`."""
        return self.counts_changes and self.score.valid and get_size(self.score) <= size

    def find_affected_days(self) -> Bools:
        """Return a mask of the days with an open position, a forced change or a violation."""
        return find_affected_days(self.checker.context, self.open_counts, self.score)

    def compute_required_radius(self) -> int:
        """Return the constraint-graph radius of every repair no larger than this; 0 if unknown."""
        levels = self.score.levels
        if any(levels[: Level.COVERAGE]) or not self.is_covered:
            return 0
        return max(floor(levels[Level.CHANGES] + 1e-4) - 1, 1)

    def get_proven_minima(self) -> dict[Level, float]:
        """Return the levels whose minimum is already proven, with their values."""
        levels, minima = self.score.levels, {}
        for level in list(Level)[: Level.COST] if self.is_proven else ():
            if level > Level.CHANGES and levels[level]:
                break
            minima[level] = levels[level]
        return minima

    def offer_schedule(self, schedule: Schedule, score: Score) -> None:
        """Store `schedule` if its `score` is the best so far."""
        if score.levels < self.score.levels:
            self._is_minimal &= get_size(score) == get_size(self.score)
            self.schedule, self.score = schedule, score

    def offer_result(self, result: LexicographicResult) -> Score | None:
        """Offer the schedule of `result`, and return its score.

        Return None if there is no schedule, or if it is discarded for its number of changes.
        """
        if result.schedule is None:
            return None
        score = self.checker.check(result.schedule)
        if result.status != Status.OPTIMAL and self._has_excess_changes(result, score):
            return None
        self.offer_schedule(result.schedule, score)
        return score

    def record_result(self, result: LexicographicResult) -> Score | None:
        """Call `offer_result` for a MIP over all affected days, and record whether it finished."""
        if (score := self.offer_result(result)) is None:
            self.has_timeout |= result.status != Status.INFEASIBLE
            return None
        attains_bound = self.counts_changes and get_size(score) <= get_size_bound(result)
        is_minimal = result.status == Status.OPTIMAL or attains_bound
        self.has_timeout |= not is_minimal
        self._is_minimal |= is_minimal and get_size(score) == get_size(self.score)
        return score

    def build_optimal_solution(self) -> Solution:
        score = self.score
        return Solution(Status.OPTIMAL, self.schedule, score, score.objective, self.counts_changes)

    def build_feasible_solution(self) -> Solution:
        """Return the repair as FEASIBLE, or OUT_OF_TIME if it violates a hard rule."""
        if self.score.levels[Level.HARD]:
            return Solution(Status.OUT_OF_TIME)
        return Solution(
            Status.FEASIBLE,
            self.schedule,
            self.score,
            proven_smallest=self.is_proven,
            timed_out=self.is_timed_out,
        )

    def _has_excess_changes(self, result: LexicographicResult, score: Score) -> bool:
        """Return whether an interrupted MIP's solution has changes that nothing accounts for.

        The MIP minimises the gaps first, and until it has minimised the changes they are arbitrary.
        """
        if not self.counts_changes and score.levels[Level.COST] <= self.score.levels[Level.COST]:
            return False
        target_count = max(
            self.open_counts.total() + len(self.initial_score.broken),
            int(self.find_affected_days().sum()),
        )
        max_change_count = max(
            len(self.initial_score.changes) + _MAX_CHANGES_PER_TARGET * target_count,
            2 * result.bounds.get(Level.CHANGES, 0),
        )
        return len(score.changes) > max_change_count
