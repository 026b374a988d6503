"""The demand for leave in each week of a round, against the room for it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from radshift.model.analysis.leave.bids import Bid
from radshift.model.analysis.leave.capacity import LeaveCapacity
from radshift.model.department.calendar import split_into_weeks


class WeekDemand(NamedTuple):
    """One week's busiest day by bidders, and its tightest day by room."""

    first: date
    last: date
    bidder_count: int
    room_count: int  # an upper bound: qualifications may allow fewer
    holidays: list[str]


def list_week_demand(
    capacity: LeaveCapacity, bids: Sequence[Bid], first: date, last: date
) -> list[WeekDemand]:
    """Return the demand of `bids` in each week from `first` to `last`."""
    bidders = defaultdict(set)
    for bid in bids:
        for day in bid.days:
            bidders[day].add(bid.name)
    return [
        WeekDemand(
            days[0],
            days[-1],
            max(len(bidders[day]) for day in days),
            min(map(capacity.count_room, days)),
            list(filter(None, map(capacity.department.calendar.get_holiday, days))),
        )
        for days in split_into_weeks(first, last)
    ]
