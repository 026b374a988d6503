"""The bids of a leave round, their outcomes, and the order in which ties are decided."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from math import inf
from typing import NamedTuple

from radshift.model.department.calendar import format_day_range, list_days
from radshift.model.department.formatting import format_count, format_list
from radshift.model.department.staff import StaffRequest

MAX_BIDS_PER_PERSON = 100  # and the largest rank
MAX_ROUND_DAYS = 2 * 366
LEAVE_YEAR = timedelta(days=366)  # an allowance depends on leave this far from a day
TIMEOUT_TEXT = "The time limit ended the search, so a fairer allocation may exist."


class Bid(NamedTuple):
    """A person's choice of leave from `first` to `last`. Rank 1 is their most preferred."""

    name: str
    rank: int
    first: date
    last: date

    @property
    def days(self) -> list[date]:
        return list_days(self.first, self.last)

    def to_request(self) -> StaffRequest:
        return StaffRequest(self.name, self.first, self.last, "leave")


class BidOutcome(NamedTuple):
    """Whether `bid` is granted, and what conflicts with it given all other granted bids."""

    bid: Bid
    is_granted: bool
    conflict: str = ""


class Allocation(NamedTuple):
    """The outcome of every bid. `is_optimal` is False if the time limit ended a search."""

    outcomes: list[BidOutcome]
    is_optimal: bool


def sort_by_priority(names: Iterable[str], previous: Iterable[BidOutcome], seed: int) -> list[str]:
    """Return `names` in the order in which they win ties.

    First is whoever had the worst best rank in the `previous` round, then the fewest ranges, and
    last whoever did not take part. The rest of the order is a lottery drawn from `seed`.
    """
    granted_ranks: dict[str, list[int]] = defaultdict(list)
    for outcome in previous:
        granted_ranks[outcome.bid.name] += [outcome.bid.rank] * outcome.is_granted

    def get_sort_key(name: str) -> tuple[float, int, bytes]:
        ranks = granted_ranks.get(name, [0])
        return (
            -min(ranks, default=inf),
            len(ranks),
            hashlib.sha256(f"{seed} {name}".encode()).digest(),
        )

    return sorted(set(names), key=get_sort_key)


def summarize_outcomes(outcomes: Sequence[BidOutcome]) -> str:
    """Return sentences on how many bids are granted, how many first choices, and who has none."""
    granted = [outcome.bid for outcome in outcomes if outcome.is_granted]
    names = {outcome.bid.name for outcome in outcomes}
    first_choice_count = len({bid.name for bid in granted if bid.rank == 1})
    text = (
        f"Granted: {len(granted)} of {format_count(len(outcomes), 'choice')}. "
        f"First choice: {first_choice_count} of {format_count(len(names), 'bidder')}."
    )
    without_leave = sorted(names - {bid.name for bid in granted})
    return f"{text} Nothing for {format_list(without_leave, 10)}." if without_leave else text


def format_round_title(first: date, last: date) -> str:
    return f"leave round for {format_day_range(first, last)}, {last.year}"
