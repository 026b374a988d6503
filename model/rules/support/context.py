"""Schedule-independent data that the rules derive from a problem."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from datetime import date
from functools import cache, cached_property, partial
from typing import Any, TypeVar, TypeVarTuple

from radshift.model.problem import Problem
from radshift.model.rules.grid.presence import find_stale_slots, is_slot_frozen
from radshift.model.rules.support.averaging import AveragingWindows, build_rolling_windows
from radshift.model.rules.support.carry_over import WorkloadSettings, compute_carried_balances
from radshift.model.rules.support.ledger import Pool
from radshift.model.rules.support.overnight_overlaps import find_overnight_overlaps
from radshift.model.rules.support.requests import find_restricted_duties
from radshift.model.rules.support.timetable import Timetable
from radshift.model.schedule import Schedule, Slot

T = TypeVar("T")
Args = TypeVarTuple("Args")
RosterLine = Mapping[date, frozenset[str]]  # one person's duties by day, without the days off


class RuleContext:
    """Lazily cached windows, pools and history of one problem.

    A rule's constraints and its check both read these, so agreement tests cannot find an error
    here. Reuse one context when checking or building the same problem repeatedly.
    """

    def __init__(self, problem: Problem):
        self.problem = problem
        self.timetable = Timetable(problem)
        self.get_pool = cache(partial(_build_pool, problem))
        self.get_carried_balances = cache(partial(compute_carried_balances, problem))
        self.get_averaging_windows = cache(partial(AveragingWindows, problem))
        self.get_rolling_windows = cache(partial(build_rolling_windows, problem))
        self.get_neighbouring_line = cache(partial(_build_neighbouring_line, problem))
        # By `equalize` rule and first day of a window: the workloads of unchanged people.
        self.baseline_workloads = defaultdict[tuple[WorkloadSettings, date], dict[str, float]](dict)
        self._results: dict[tuple[object, ...], Any] = {}

    def compute_once(self, function: Callable[[Problem, *Args], T], *args: *Args) -> T:
        """Return `function(problem, *args)`, cached by `function` and the hashable `args`."""
        key = (function, *args)
        try:
            result: T = self._results[key]
        except KeyError:
            result = self._results[key] = function(self.problem, *args)
        return result

    @cached_property
    def overnight_overlaps(self) -> list[tuple[list[date], dict[str, list[str]]]]:
        """The runs of `find_overnight_overlaps` that have any overlap."""
        return [run for run in find_overnight_overlaps(self.problem) if run[1]]

    @cached_property
    def restricted_duties(self) -> Mapping[tuple[str, date], frozenset[str]]:
        """The duties that `never` requests forbid, by name and day."""
        return find_restricted_duties(self.problem)

    @cached_property
    def credited(self) -> Schedule:
        """The missed duties that count as worked, indexed as a schedule."""
        return Schedule(self.problem.start, self.problem.end, self.problem.credit.assignments)

    @cached_property
    def stale_slots(self) -> frozenset[Slot]:
        """The published slots of a grid that could not run even before the event."""
        return find_stale_slots(self.problem)

    @cached_property
    def fixed_slots(self) -> frozenset[Slot]:
        """The filled slots that a repair or a replan may not change: past ones, and stale ones."""
        problem = self.problem
        grid = problem.cutoff.frozen_schedule.grid if problem.cutoff.frozen_schedule else ()
        return self.stale_slots.union(s for s in grid if is_slot_frozen(problem, s.day, s.time))


def _build_pool(problem: Problem, rule: WorkloadSettings) -> Pool:
    return rule.build_pool(problem.department)


def _build_neighbouring_line(problem: Problem, name: str) -> RosterLine:
    """Return the duties of `name` on the known days before and after the period."""
    return {
        day: duties
        for neighbour in problem.neighbours
        for day, duties in neighbour.roster_lines.get(name, {}).items()
        if day in problem.horizon.known_days and not problem.start <= day <= problem.end
    }
