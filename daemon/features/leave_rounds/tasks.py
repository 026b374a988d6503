"""The worker tasks of leave rounds."""

from radshift.model.analysis.leave.bids import Allocation, Bid, BidOutcome
from radshift.model.analysis.leave.capacity import LeaveCapacity, explain_bids
from radshift.model.problem import Problem
from radshift.model.solution import Budget


def allocate_bids(
    problem: Problem, bids: list[Bid], priority: list[str], budget: Budget
) -> Allocation:
    from radshift.model.analysis.leave.allocation import allocate_leave

    return allocate_leave(problem, bids, priority, budget)


def check_bids(
    problem: Problem, bids: list[Bid], granted: list[Bid], budget: Budget
) -> list[BidOutcome]:
    return explain_bids(LeaveCapacity(problem, bids), granted)
