"""Checks bids against caps, allowances and required coverage, without a solver."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from radshift.model.analysis.leave.bids import Bid, BidOutcome
from radshift.model.analysis.leave.coverage import (
    Matching,
    PositionGroup,
    build_position_groups,
    format_positions,
)
from radshift.model.department.calendar import DAY, format_day, format_day_range, list_days
from radshift.model.department.formatting import format_count, format_dates, format_list
from radshift.model.problem import Problem
from radshift.model.rules.kinds.leave import Leave, LeaveLedger

TOLERANCE = 1e-6


class Limit(NamedTuple):
    """A quantity that bids use up.

    It is a cap (`rule` and `day`), an allowance (`rule`, `name`, and the `day` that starts its
    year), or a person's day, which only one bid may include (`name` and `day`).
    """

    rule: str
    name: str
    day: date


class LeaveCapacity:
    """The room for additional leave on the days of a problem, and what each of `bids` uses."""

    def __init__(self, problem: Problem, bids: Sequence[Bid] = ()) -> None:
        # Leave also excludes the night before it, and the day after depends on who is rested.
        self._problem = replace(problem, start=problem.start - DAY, end=problem.end + DAY)
        self.department = department = problem.department
        self._ledgers = [
            LeaveLedger(department, rule, department.requests)
            for rule in department.get_rules(Leave)
        ]
        self._requests = defaultdict(list)
        for request in department.requests:
            self._requests[request.name].append(request)
        self.remaining: dict[Limit, float] = {}
        self.usage = {bid: self._compute_usage(bid) for bid in bids}

    @cached_property
    def groups_by_day(self) -> dict[date, list[PositionGroup]]:
        """The position groups that leave on each day affects."""
        groups = defaultdict(list)
        for group in build_position_groups(self._problem):
            for day in {day for position in group.positions for day in position.days}:
                groups[day].append(group)
        return dict(groups)

    def count_room(self, day: date) -> int:
        """Return an upper bound on how many more people can be on leave on `day`."""
        present = {
            name
            for name in self.department.people_by_name
            if not self._problem.time_off.is_away(name, day)
        }
        bounds = [len(present)]
        bounds += [
            len(present) - sum(p.headcount for p in group.positions if day in p.days)
            for group in self.groups_by_day.get(day, ())
        ]
        bounds += [
            ledger.rule.at_once - len(ledger.by_day[day]) + len(present - ledger.people.keys())
            for ledger in self._ledgers
            if ledger.rule.at_once is not None and ledger.applies_on(day)
        ]
        return max(min(bounds), 0)

    def find_fixed_conflict(self, bid: Bid) -> str:
        """Return why `bid` can't be granted whatever else is, or ""."""
        person = self.department.people_by_name.get(bid.name)
        if person is None or not any(map(person.is_employed, bid.days)):
            return f"{bid.name} is not on the staff then."
        for request in self._requests[bid.name]:
            if request.kind == "pin" and (days := request.list_days(bid.first, bid.last)):
                return f"{bid.name} is pinned to {request.duty} on {format_day(days[0])}."
        if all(self._problem.time_off.is_away(bid.name, day) for day in bid.days):
            return f"{bid.name} is already away on all those days."
        return ""

    def _compute_usage(self, bid: Bid) -> dict[Limit, float]:
        usage = defaultdict(float, {Limit("", bid.name, day): 1.0 for day in bid.days})
        self.remaining.update(usage)
        days_off = [request for request in self._requests[bid.name] if request.weekdays]
        for ledger in self._ledgers:
            if (person := ledger.people.get(bid.name)) is None:
                continue
            rule = ledger.rule
            added = LeaveLedger(self.department, rule, [*days_off, bid.to_request()])
            for day, shares in added.by_day.items():
                taken = ledger.by_day[day]
                if rule.at_once is not None and bid.name not in taken:
                    usage[cap := Limit(rule.name, "", day)] = 1
                    self.remaining[cap] = max(rule.at_once - len(taken), 0)
                if rule.days_a_year is None or not ledger.is_deducted(day):
                    continue
                year = rule.get_leave_year(day)
                if (allowance := Limit(rule.name, bid.name, year[0])) not in self.remaining:
                    if (allowed := ledger.compute_allowance(person, year)) is None:
                        continue
                    used = ledger.count_used_days(bid.name, year)
                    self.remaining[allowance] = max(allowed - used, 0)
                usage[allowance] += min(shares[bid.name], 1 - taken.get(bid.name, 0))
        return {limit: amount for limit, amount in usage.items() if amount}


class GrantedBids:
    """A set of granted bids, against which any bid of `capacity` can be checked."""

    def __init__(self, capacity: LeaveCapacity, bids: Iterable[Bid] = ()) -> None:
        self.bids: set[Bid] = set()
        self._capacity = capacity
        self._users: dict[Limit, list[Bid]] = defaultdict(list)
        self._away: dict[date, int] = defaultdict(int)
        self._matchings: dict[PositionGroup, Matching] = {}
        self._stale_groups: set[PositionGroup] = set()
        for bid in bids:
            self.add_bid(bid)

    def add_bid(self, bid: Bid) -> None:
        self.bids.add(bid)
        for limit in self._capacity.usage[bid]:
            self._users[limit].append(bid)
        for day in bid.days:
            self._away[day] |= self._get_mask(bid)
            self._stale_groups.update(self._capacity.groups_by_day.get(day, ()))

    def find_conflict(self, bid: Bid) -> str:
        """Return why `bid` can't be granted together with the other granted bids, or ""."""
        if conflict := self._capacity.find_fixed_conflict(bid) or self._find_exceeded_limit(bid):
            return conflict
        gaps = [
            position
            for group, matching in self._iterate_bid_shortfalls(bid)
            for position in group.list_added_gaps(matching, group.baseline)
        ]
        return f"It would leave {format_positions(gaps)}." if gaps else ""

    def list_shortfalls(self) -> list[tuple[PositionGroup, Matching]]:
        """Return the groups that the granted bids leave short."""
        groups = dict.fromkeys(chain.from_iterable(self._capacity.groups_by_day.values()))
        matchings = ((group, self._get_matching(group)) for group in groups)
        return [
            (g, matching) for g, matching in matchings if g.list_added_gaps(matching, g.baseline)
        ]

    def _iterate_bid_shortfalls(self, bid: Bid) -> Iterator[tuple[PositionGroup, Matching]]:
        """Yield the groups that depend on `bid`'s person and are short if `bid` is granted."""
        days, mask = bid.days, self._get_mask(bid)
        away = {day: self._away[day] for day in list_days(bid.first - 2 * DAY, bid.last + 2 * DAY)}
        away.update({day: away[day] | mask for day in days})
        groups = (group for day in days for group in self._capacity.groups_by_day.get(day, ()))
        for group in dict.fromkeys(groups):
            matching = self._get_matching(group)
            if sum(matching.assignees) & mask:
                matching = group.match_people(away, matching.assignees)
            if group.list_added_gaps(matching, group.baseline) and any(
                group.positions[index].candidates & mask for index in matching.violator
            ):
                yield group, matching

    def _get_matching(self, group: PositionGroup) -> Matching:
        """Return the matching of `group` under the granted bids."""
        if group in self._stale_groups:
            self._stale_groups.remove(group)
            start = self._matchings.get(group, group.baseline).assignees
            self._matchings[group] = group.match_people(self._away, start)
        return self._matchings.get(group) or group.baseline

    def _find_exceeded_limit(self, bid: Bid) -> str:
        capacity, full_days = self._capacity, defaultdict(list)
        names: dict[str, set[tuple[str, int]]] = defaultdict(set)
        for limit, amount in capacity.usage[bid].items():
            others = [other for other in self._users[limit] if other != bid]
            left = capacity.remaining[limit] - sum(capacity.usage[b][limit] for b in others)
            if amount <= left + TOLERANCE:
                continue
            if not limit.rule:
                days = format_day_range(others[0].first, others[0].last)
                return f"It overlaps choice {others[0].rank}, {days}, which is granted."
            if limit.name:
                return (
                    f'It takes {format_count(amount, "day")}, and "{limit.rule}" leaves '
                    f"{round(max(left, 0), 2):g}."
                )
            full_days[limit.rule].append(limit.day)
            names[limit.rule].update((other.name, other.rank) for other in others)
        for rule, rule_days in full_days.items():
            winners = format_list(f"{name} (choice {rank})" for name, rank in sorted(names[rule]))
            text = f'"{rule}" has no room on {format_dates(rule_days)}'
            return f"{text}: it went to {winners}." if winners else f"{text}."
        return ""

    def _get_mask(self, bid: Bid) -> int:
        index = self._capacity.department.person_indices.get(bid.name)
        return 0 if index is None else 1 << index


def explain_bids(capacity: LeaveCapacity, granted: Collection[Bid]) -> list[BidOutcome]:
    """Return the outcome of each bid of `capacity`, by name and rank, if `granted` are granted."""
    state = GrantedBids(capacity, granted)
    return [
        BidOutcome(bid, bid in state.bids, state.find_conflict(bid))
        for bid in sorted(capacity.usage)
    ]
