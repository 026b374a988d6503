"""The size of a repair: open required positions, penalties of other open positions, changes."""

from collections import Counter
from datetime import date
from math import ceil

from radshift.model.engine.mip.lexicographic import LexicographicResult
from radshift.model.problem import Problem
from radshift.model.rules.gaps import count_required_positions, find_duty_gaps
from radshift.model.score import Level, Score

_SIZE_LEVELS = Level.COVERAGE, Level.SOFT_COVERAGE, Level.CHANGES
RepairSize = tuple[float, ...]  # by those levels


def get_size(score: Score) -> RepairSize:
    return tuple(round(score.levels[level], 4) for level in _SIZE_LEVELS)


def get_size_bound(result: LexicographicResult) -> RepairSize:
    return tuple(round(result.bounds.get(level, -1), 4) for level in _SIZE_LEVELS)


def count_open_positions(problem: Problem, score: Score) -> Counter[date]:
    """Count by day the positions that a repair must cover. Those of a `demand` rule count as 0."""
    open_counts: Counter[date] = Counter()
    for gap in score.gaps if any(score.shortfall) else ():
        if count_required_positions(problem, gap):
            open_counts[gap.day] += 0
    unchanged = problem.repair.unrepaired_schedule
    for gap in (
        find_duty_gaps(
            problem, unchanged, problem.availability.filter_unworkable(unchanged.assignments)
        )
        if open_counts
        else ()
    ):
        if position_count := count_required_positions(problem, gap):
            open_counts[gap.day] += position_count
    return open_counts


def compute_min_changes(problem: Problem, open_counts: Counter[date]) -> float:
    """Return a lower bound on the changes that cover `open_counts`.

    One change fills at most as many positions as a person can hold at once.
    """
    max_simultaneous = len(problem.department.exclusive_duty_sets)
    return sum(
        max(ceil(position_count / max_simultaneous), 1) for position_count in open_counts.values()
    )
