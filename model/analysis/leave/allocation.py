"""Allocates the bids of a leave round with one MIP, whose objectives are solved in order.

1. The number of people with a first range, then with a second, and so on.
2. The sum of squared ranks, in which a person's k-th best range has the weight 1/k.
3. The same sum, with each person weighted by their priority in ties.

Caps and allowances are rows. Coverage is added lazily, as the Hall inequalities that a solution
violates. An objective that is not proven in half of its time continues by large neighbourhood
search.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from itertools import pairwise
from random import Random
from typing import NamedTuple

from radshift.model.analysis.leave.bids import Allocation, Bid
from radshift.model.analysis.leave.capacity import GrantedBids, LeaveCapacity, Limit, explain_bids
from radshift.model.analysis.leave.coverage import PositionGroup
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import MipTask, create_mip_backend
from radshift.model.engine.mip.model import MipModel, Pairs
from radshift.model.problem import Problem
from radshift.model.solution import Budget, Status

WEIGHT_SCALE = 120  # makes the weights 1/k integers
NEIGHBOURHOOD_SIZE = 12  # people whose bids are solved again together
SEARCH_SHARE = 0.85  # of the budget; the rest is for checking and explaining the result


class Threshold(NamedTuple):
    """The condition that `name` is granted `min_count` ranges with a rank up to `max_rank`."""

    name: str
    max_rank: int
    min_count: int


Objective = Mapping[Threshold, int]  # the gain from each threshold that is reached


def allocate_leave(
    problem: Problem, bids: Sequence[Bid], priority: Sequence[str], budget: Budget
) -> Allocation:
    """Decide `bids`, which lie within `problem`. `priority` orders their names for ties."""
    deadline = Deadline.from_budget(budget).with_time_share(SEARCH_SHARE)
    capacity = LeaveCapacity(problem, sorted(set(bids)))
    search = _AllocationSearch(capacity, priority, budget)
    ranks = {name: [bid.rank for bid in own] for name, own in search.bids_by_name.items()}
    max_count = 0
    while names := [name for name in ranks if len(ranks[name]) > max_count]:
        objective = {Threshold(name, ranks[name][-1], max_count + 1): 1 for name in names}
        if not search.maximize_objective(objective, deadline.to_budget(2.5)):
            break
        max_count += 1
    gains = _build_rank_gains(ranks, max_count)
    search.maximize_objective(gains, deadline.to_budget(1.25))
    weights = {name: len(priority) - index for index, name in enumerate(priority)}
    weighted_gains = {key: gain * weights[key.name] for key, gain in gains.items()}
    search.maximize_objective(weighted_gains, deadline.to_budget())
    granted = search.complete_greedily(search.incumbent)
    return Allocation(explain_bids(capacity, granted), search.is_optimal)


def _build_rank_gains(ranks: Mapping[str, Sequence[int]], max_count: int) -> Objective:
    """Return gains that total (R² - rank²) / k for each k-th best range, with R above all ranks."""
    worst_rank = max((own[-1] for own in ranks.values()), default=0) + 1
    return {
        Threshold(name, rank, count): (next_rank**2 - rank**2) * (WEIGHT_SCALE // count)
        for name, own in ranks.items()
        for rank, next_rank in pairwise([*dict.fromkeys(own), worst_rank])
        for count in range(1, min(max_count, sum(other <= rank for other in own)) + 1)
    }


class _AllocationSearch:
    """The MIP, and the best allocation so far that the checker has accepted."""

    def __init__(self, capacity: LeaveCapacity, priority: Sequence[str], budget: Budget) -> None:
        self._capacity, self._budget, self._model = capacity, budget, MipModel()
        empty = GrantedBids(capacity)
        self._variables = {
            bid: self._model.add_variable(high=1, integer=True)
            for bid in capacity.usage
            if not empty.find_conflict(bid)
        }
        self.bids_by_name: dict[str, list[Bid]] = {name: [] for name in priority}
        self._variables_by_day: dict[tuple[str, date], list[int]] = defaultdict(list)
        rows: dict[Limit, Pairs] = defaultdict(list)
        for bid, variable in self._variables.items():
            self.bids_by_name[bid.name].append(bid)
            for day in bid.days:
                self._variables_by_day[bid.name, day].append(variable)
            for limit, amount in capacity.usage[bid].items():
                rows[limit].append((variable, amount))
        self.bids_by_name = {name: own for name, own in self.bids_by_name.items() if own}
        self._rows: set[tuple[object, ...]] = set()
        for limit, pairs in rows.items():
            self._add_binding_row(pairs, capacity.remaining[limit])
        self._cuts: set[tuple[PositionGroup, frozenset[int]]] = set()
        self._loss_variables: dict[frozenset[frozenset[int]], int] = {}
        self._thresholds: dict[Threshold, int] = {}
        self.is_optimal = True
        self.incumbent = self.complete_greedily(())

    def complete_greedily(self, granted: Iterable[Bid]) -> set[Bid]:
        """Return `granted` with the further bids that fit when people pick in turn."""
        state = GrantedBids(self._capacity, granted)
        queues = deque(iter(own) for own in self.bids_by_name.values())
        while queues:
            queue = queues.popleft()
            if bid := next(
                (b for b in queue if not (b in state.bids or state.find_conflict(b))), None
            ):
                state.add_bid(bid)
                queues.append(queue)
        return state.bids

    def maximize_objective(self, objective: Objective, budget: Budget) -> int:
        """Maximize `objective`, constrain later solves to keep its value, and return that."""
        deadline, pairs = Deadline.from_budget(budget), self._add_thresholds(objective)
        if not self._improve_incumbent(objective, pairs, deadline.with_time_share(0.5), {}):
            self.is_optimal, rng, names = False, Random(0), list(self.bids_by_name)
            while not deadline.is_expired():
                free_names = set(rng.sample(names, min(NEIGHBOURHOOD_SIZE, len(names))))
                fixed = {
                    index: float(bid in self.incumbent)
                    for bid, index in self._variables.items()
                    if bid.name not in free_names
                }
                self._improve_incumbent(objective, pairs, deadline.with_time_share(0.5), fixed)
        value = self._evaluate_objective(objective, self.incumbent)
        self._model.add_row(pairs, low=value)
        return value

    def _improve_incumbent(
        self, objective: Objective, pairs: Pairs, deadline: Deadline, fixed: Mapping[int, float]
    ) -> bool:
        """Solve with `fixed` until no cut is violated. Return whether the result is optimal."""
        value = self._evaluate_objective(objective, self.incumbent)
        while value < sum(objective.values()):
            task = MipTask(
                {variable: -gain for variable, gain in pairs},
                {},
                deadline.remaining_seconds,
                fixed=fixed,
                start=self._build_start(),
                should_stop=self._budget.should_stop,
            )
            solver_name = self._capacity.department.solver.name
            outcome = create_mip_backend(self._model, solver_name).solve(task)
            if outcome.values is None:
                return False
            granted = {bid for bid, index in self._variables.items() if outcome.values[index] > 0.5}
            if self._evaluate_objective(objective, granted) > value:
                if self._add_violated_cuts(granted):
                    continue
                self.incumbent = granted
            return outcome.status == Status.OPTIMAL
        return True

    def _build_start(self) -> dict[int, float]:
        reached = self._list_reached(self._thresholds, self.incumbent)
        start = {index: float(bid in self.incumbent) for bid, index in self._variables.items()}
        for terms, variable in self._loss_variables.items():
            start[variable] = float(all(any(map(start.get, indices)) for indices in terms))
        return start | {index: float(key in reached) for key, index in self._thresholds.items()}

    def _evaluate_objective(self, objective: Objective, granted: Collection[Bid]) -> int:
        return sum(objective[key] for key in self._list_reached(objective, granted))

    def _list_reached(self, keys: Iterable[Threshold], granted: Collection[Bid]) -> set[Threshold]:
        ranks = defaultdict(list)
        for bid in granted:
            ranks[bid.name].append(bid.rank)
        return {k for k in keys if sum(r <= k.max_rank for r in ranks[k.name]) >= k.min_count}

    def _add_thresholds(self, objective: Objective) -> Pairs:
        """Add a variable for each new threshold, and return `objective` by variable.

        The gains fall with `min_count`, so bounding the sum of a rank's thresholds is exact.
        """
        new_counts = Counter[tuple[str, int]]()
        for key in objective:
            if key not in self._thresholds:
                self._thresholds[key] = self._model.add_variable(high=1, integer=True)
                new_counts[key.name, key.max_rank] = key.min_count
        for (name, max_rank), count in new_counts.items():
            keys = (Threshold(name, max_rank, index + 1) for index in range(count))
            bids = (bid for bid in self.bids_by_name[name] if bid.rank <= max_rank)
            pairs = [(self._thresholds[key], 1.0) for key in keys]
            self._model.add_row(pairs + [(self._variables[bid], -1.0) for bid in bids], high=0)
        return [(self._thresholds[key], float(gain)) for key, gain in objective.items()]

    def _add_violated_cuts(self, granted: Collection[Bid]) -> bool:
        """Add the Hall inequalities that `granted` violates, and return whether there are any."""
        shortfalls = GrantedBids(self._capacity, granted).list_shortfalls()
        for group, matching in shortfalls:
            self._add_cut(group, matching.violator)
            for position in group.positions:  # likely to be violated next
                indices = (
                    index
                    for index, other in enumerate(group.positions)
                    if not other.candidates & ~position.candidates
                )
                self._add_cut(group, frozenset(indices))
        return bool(shortfalls)

    def _add_cut(self, group: PositionGroup, indices: frozenset[int]) -> None:
        """Limit how many candidates are lost to all the positions of `group` at `indices`."""
        if (group, indices) in self._cuts:
            return
        self._cuts.add((group, indices))
        positions, pairs = [group.positions[index] for index in indices], Pairs()
        for name in self.bids_by_name:
            mask = 1 << self._capacity.department.person_indices[name]
            spans = {position.days for position in positions if position.candidates & mask}
            terms = {
                frozenset(v for day in days for v in self._variables_by_day.get((name, day), ()))
                for days in spans
            }
            terms = {term for term in terms if not any(other < term for other in terms)}
            if not terms or not all(terms):
                continue
            variables = next(iter(terms))
            if len(terms) > 1 or len(variables) > 1:
                variables = frozenset([self._get_loss_variable(frozenset(terms))])
            pairs += [(variable, 1.0) for variable in variables]
        self._add_binding_row(pairs, group.count_spare_people(positions))

    def _get_loss_variable(self, terms: frozenset[frozenset[int]]) -> int:
        """Return a variable that is 1 if each of `terms` has the variable of a granted bid."""
        if terms not in self._loss_variables:
            if len(terms) == 1:
                rows = [[variable] for term in terms for variable in sorted(term)]
            else:
                rows = [[self._get_loss_variable(frozenset([term])) for term in terms]]
            loss = self._loss_variables[terms] = self._model.add_variable(high=1)
            for row in rows:
                self._model.add_row([*((v, 1.0) for v in row), (loss, -1.0)], high=len(row) - 1)
        return self._loss_variables[terms]

    def _add_binding_row(self, pairs: Pairs, upper_bound: float) -> None:
        """Add a row over binary variables, unless it is a duplicate or can never bind."""
        key = upper_bound, *pairs
        if sum(amount for _, amount in pairs) > upper_bound and key not in self._rows:
            self._rows.add(key)
            self._model.add_row(pairs, high=upper_bound)
