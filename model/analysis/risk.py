"""Finds where one sick call would leave a gap or close booked slots."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from itertools import takewhile

from radshift.model.alternatives.parameters import PARAMS
from radshift.model.analysis.absence_simulation import (
    SimulatedAbsence,
    build_simulators,
    count_slots_at_risk,
    simulate_full_repair,
)
from radshift.model.analysis.training import TrainingSuggestion, find_best_training
from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count, format_list
from radshift.model.engine.deadline import Deadline
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule
from radshift.model.solution import Budget

PersonDay = tuple[date, str]

# by `is_proven`
_NO_SUBSTITUTE_TEXT = {True: "nobody can replace", False: "nobody was found to replace"}


@dataclass(frozen=True)
class WeakPoint:
    """People on a day whose sick call would leave their duties uncovered or close slots."""

    day: date
    duties: tuple[str, ...]
    names: tuple[str, ...]
    is_proven: bool = True  # else no repair was found in the time
    closed_slot_count: int = 0

    @property
    def text(self) -> str:
        slots_text = _format_closed_slots(self.closed_slot_count)
        people_text = f"{format_list(self.names)} on {format_list(self.duties)}{slots_text}"
        return f"{format_day(self.day)}: {_NO_SUBSTITUTE_TEXT[self.is_proven]} {people_text}."


@dataclass(frozen=True)
class CoverageRisk:
    """The repair size of each possible sick call, and the schedule's weak points."""

    simulations: tuple[SimulatedAbsence, ...]
    weak_points: tuple[WeakPoint, ...]
    training: TrainingSuggestion | None
    unexamined_count: int  # person-days for which the time did not suffice
    max_slots_at_risk: int = 0  # closed by one unexamined absence, if nobody moved

    @property
    def lines(self) -> list[str]:
        """A sentence for each day that has weak points, then any advice and caveats."""
        duties: dict[tuple[date, bool], list[str]] = defaultdict(list)
        for point in self.weak_points:
            *others, last = point.duties
            duties[point.day, point.is_proven] += [
                *others,
                last + _format_closed_slots(point.closed_slot_count),
            ]
        lines = [
            f"{format_day(day)}: {_NO_SUBSTITUTE_TEXT[is_proven]} "
            f"{format_list(dict.fromkeys(weak_duties))}."
            for (day, is_proven), weak_duties in duties.items()
        ]
        if shifted_count := sum(
            result.uncovered_count > 0 and not result.loses_coverage for result in self.simulations
        ):
            count_text = format_count(shifted_count, "sick call")
            lines.append(
                f"{count_text} would be covered by leaving a place open that matters less."
            )
        if self.training:
            lines.append(self.training.text)
        if self.unexamined_count:
            count_text = format_count(self.unexamined_count, "possible sick call")
            lines.append(f"There was no time to look at {count_text}.")
        if self.max_slots_at_risk:
            slots_text = format_count(self.max_slots_at_risk, "booked slot")
            lines.append(f"With nobody moved, the worst of those would close {slots_text}.")
        return lines


def assess_coverage_risk(
    problem: Problem, schedule: Schedule, budget: Budget, weak_points_only: bool = False
) -> CoverageRisk:
    """Simulate a sick call for each person and mutable day, until `budget` is spent.

    With `weak_points_only`, repairs that lose no coverage may not be the smallest.
    """
    deadline, current = Deadline.from_budget(budget), problem.with_published(schedule)
    current = current.with_published(current.repair.baseline)
    assignments = current.repair.published.assignments - current.stale
    worked = sorted(
        {(day, name) for day, _, name in assignments if day >= current.cutoff.first_mutable_day}
    )
    results = _simulate_with_shortcuts(current, worked, deadline, weak_points_only)
    unresolved = [key for key in worked if _needs_full_repair(results.get(key), weak_points_only)]
    slots_at_risk = {
        (day, name): count_slots_at_risk(current, name, day) for day, name in unresolved
    }
    queue = sorted(
        slots_at_risk, key=lambda key: (*_get_priority(results.get(key)), -slots_at_risk[key])
    )
    for index, (day, name) in enumerate(queue):
        if (repair_budget := _allocate_budget(current, deadline, len(queue) - index)) is None:
            break
        _store_if_better(results, simulate_full_repair(current, name, day, repair_budget))

    simulations = tuple(results[key] for key in sorted(results))
    weak = [result for result in simulations if result.loses_coverage]
    unexamined = [slot_count for key, slot_count in slots_at_risk.items() if key not in results]
    training = find_best_training(current, weak, deadline)
    return CoverageRisk(
        simulations, _group_weak_points(weak), training, len(unexamined), max(unexamined, default=0)
    )


def _simulate_with_shortcuts(
    problem: Problem, worked: list[PersonDay], deadline: Deadline, weak_points_only: bool
) -> dict[PersonDay, SimulatedAbsence]:
    """Simulate the person-days of `worked` that need no full repair.

    Each gets a result before any gets a proof, so that a short `deadline` favours no kind.
    """
    results: dict[PersonDay, SimulatedAbsence] = {}
    long_chains = []
    for simulator in build_simulators(
        problem, takewhile(lambda _: not deadline.is_expired(), worked)
    ):
        result = simulator.simulate_substitution()
        if result and _needs_full_repair(result, weak_points_only):
            long_chains.append((result.day, result.name))
        _store_if_better(results, result or simulator.simulate_single_day_repair(deadline))
    in_time = takewhile(lambda _: not deadline.is_expired(), long_chains)
    for simulator in build_simulators(problem, in_time):
        _store_if_better(results, simulator.simulate_single_day_repair(deadline, first_only=True))
    return results


def _needs_full_repair(result: SimulatedAbsence | None, weak_points_only: bool) -> bool:
    """Return whether `result` is None or unproven.

    With `weak_points_only`, an unproven result must also lose coverage.
    """
    return result is None or (
        not result.is_proven and (result.loses_coverage or not weak_points_only)
    )


def _store_if_better(
    results: dict[PersonDay, SimulatedAbsence], new: SimulatedAbsence | None
) -> None:
    def get_sort_key(result: SimulatedAbsence) -> tuple[int, ...]:
        return (
            not result.is_proven,
            result.loses_coverage,
            result.uncovered_count,
            result.change_count,
        )

    if new:
        results[new.day, new.name] = min(
            results.get((new.day, new.name), new), new, key=get_sort_key
        )


def _get_priority(result: SimulatedAbsence | None) -> tuple[bool, ...]:
    """Return a sort key: no result first, then lost coverage, then any open position."""
    if result is None:
        return False, False, False
    return True, not result.loses_coverage, not result.uncovered_count


def _allocate_budget(problem: Problem, deadline: Deadline, repair_count: int) -> Budget | None:
    """Return the budget for the next of `repair_count` full repairs, or None on timeout."""
    if deadline.is_expired():
        return None
    if problem.department.mri:  # its repair keeps to a few seconds by itself
        return (
            deadline.to_budget()
            if deadline.remaining_seconds >= PARAMS.min_grid_repair_seconds
            else None
        )
    return deadline.to_budget(max(repair_count / PARAMS.max_time_shares_per_repair, 1.5))


def _group_weak_points(weak: list[SimulatedAbsence]) -> tuple[WeakPoint, ...]:
    names_by_key = defaultdict(list)
    for result in weak:
        open_duties = [gap.duty for gap in result.gaps if gap.duty in result.duties]
        duties = (
            result.duties if result.closed_slot_count else sorted(set(open_duties)) or result.duties
        )
        key = result.day, tuple(duties), result.is_proven, result.closed_slot_count
        names_by_key[key].append(result.name)
    return tuple(
        WeakPoint(day, duties, tuple(names), is_proven, slot_count)
        for (day, duties, is_proven, slot_count), names in sorted(names_by_key.items())
    )


def _format_closed_slots(slot_count: int) -> str:
    return f" ({format_count(slot_count, 'booked slot')} would close)" if slot_count else ""
