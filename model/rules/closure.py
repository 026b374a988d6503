"""The closure order: which open positions a repair prefers, and which of them are no alarm."""

from radshift.model.problem import Problem
from radshift.model.score import REQUIRED_GAP_PENALTY, Gap, Level

_MIN_GAP_PENALTY = 0.001  # so that a repair refills a gap whose penalty is 0


def get_shortfall_penalty(
    problem: Problem, duty: str, gap_penalty: float | None
) -> tuple[Level, float]:
    """Return the level and weight of one due position of `duty` that stays open.

    In a repair, a duty in the closure order weighs its rank. The gap penalties of other duties are
    scaled to exceed every rank, and keep their ratios.
    """
    department = problem.department
    ranks = department.closure_ranks if problem.is_repair else {}
    if duty in ranks:
        return Level.SOFT_COVERAGE, ranks[duty]
    if gap_penalty is None:
        return REQUIRED_GAP_PENALTY
    scale = department.gap_penalty_scale if ranks else 1
    return Level.SOFT_COVERAGE, max(gap_penalty * scale, _MIN_GAP_PENALTY)


def is_dropped(problem: Problem, gap: Gap) -> bool:
    """Return whether `gap` of the published schedule is closed by the closure order.

    A position whose absent assignee is still published awaits a decision, so it is not.
    """
    return gap.is_droppable and all(vacated[:2] != gap[:2] for vacated in problem.vacated)
