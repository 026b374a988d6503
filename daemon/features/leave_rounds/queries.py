"""Loads leave rounds as the model's types."""

from dataclasses import replace

from radshift.daemon.core.problem_loader import load_department, load_isolated_problem
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.analysis.leave.bids import LEAVE_YEAR, Bid, BidOutcome
from radshift.model.problem import Problem
from radshift.storage.states import RoundState
from radshift.storage.tables import LeaveBidRow, LeaveRoundRow


def load_round_problem(uow: UnitOfWork, row: LeaveRoundRow) -> Problem:
    """Return the problem of the days of `row`, with all the leave that allowances count."""
    department = load_department(uow, row.first - LEAVE_YEAR, row.last + LEAVE_YEAR)
    return replace(load_isolated_problem(uow, row.first, row.last, None), department=department)


def load_bids(uow: UnitOfWork, row: LeaveRoundRow) -> dict[Bid, LeaveBidRow]:
    """Return the bids that current staff have in the round `row`, by name and rank."""
    bids = {
        Bid(uow.people.names[bid.person_id], bid.rank, bid.first, bid.last): bid
        for bid in uow.records.find_rows(LeaveBidRow, LeaveBidRow.round_id == row.id)
        if uow.people.by_id[bid.person_id].active
    }
    return {bid: bids[bid] for bid in sorted(bids)}


def load_outcomes(uow: UnitOfWork, row: LeaveRoundRow) -> list[BidOutcome]:
    """Return the stored outcomes of the round `row`."""
    bids = load_bids(uow, row)
    return [BidOutcome(bid, stored.is_granted, stored.conflict) for bid, stored in bids.items()]


def load_previous_outcomes(uow: UnitOfWork) -> list[BidOutcome]:
    """Return the outcomes of the newest published round, if there is one."""
    rounds = uow.records.find_rows(LeaveRoundRow, LeaveRoundRow.state == RoundState.PUBLISHED)
    return load_outcomes(uow, rounds[-1]) if rounds else []
