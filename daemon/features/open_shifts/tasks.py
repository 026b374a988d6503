"""The worker task that finds who could take an open shift."""

from datetime import date

from radshift.model.alternatives.swaps import Trade, find_claimants
from radshift.model.problem import Problem
from radshift.model.solution import Budget


def list_claimants(problem: Problem, day: date, duty: str, _: Budget) -> list[Trade]:
    """Return a trade for each person who would close the gap of `duty` on `day`.

    Where the gap is in a group minimum, not every qualified person does.
    """
    return [
        trade
        for trade in find_claimants(problem, problem.repair.baseline, day, duty)
        if trade.effect.closed_gaps
    ]
