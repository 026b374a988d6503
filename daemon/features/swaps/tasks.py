"""The worker task that finds swaps."""

from radshift.model.alternatives.swaps import Trade, find_swaps, find_takers
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment
from radshift.model.solution import Budget

MAX_TRADE_COUNT = 15  # of each kind


def list_swaps(
    problem: Problem, assignment: Assignment, colleague: str | None, _: Budget
) -> tuple[list[Trade], list[Trade]]:
    """Return `(giveaways, exchanges)` for `assignment`, with `colleague` only if one is given."""
    giveaways = [
        t
        for t in find_takers(problem, problem.repair.baseline, assignment)
        if colleague in (None, t.name)
    ]
    return giveaways[:MAX_TRADE_COUNT], find_swaps(
        problem, problem.repair.baseline, assignment, MAX_TRADE_COUNT, colleague
    )
