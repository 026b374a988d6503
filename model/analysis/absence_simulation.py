"""Simulates the best repair if one person fell sick for one day.

Two shortcuts avoid a full repair in most cases: a chain of substitutes, and a repair of that day
alone. Each reports whether its result is proven minimal.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import groupby

from radshift.model.analysis.single_day_subproblem import (
    build_single_day_problem,
    find_smallest_repair,
    list_staffing_rules,
)
from radshift.model.checker import Checker, check
from radshift.model.department.staff import Absence, StaffRequest
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.repair.substitutes import (
    SubstituteChain,
    SubstituteSearch,
    find_vacancies,
    find_violated_rules,
)
from radshift.model.problem import Exclusion, Problem, RepairScope
from radshift.model.rules.base import Rule
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.schedule import Assignment, Change
from radshift.model.score import Gap, Level
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve


@dataclass(frozen=True)
class SimulatedAbsence:
    """The size of the best repair found if `name` were absent on `day`."""

    day: date
    name: str
    duties: tuple[str, ...]
    change_count: int
    uncovered_count: int  # positions and booked slots that are newly open
    is_proven: bool  # no repair is smaller
    closed_slot_count: int = 0  # the booked slots in `uncovered_count`
    gaps: tuple[Gap, ...] = field(default=(), compare=False)  # an equal repair may leave others

    @property
    def loses_coverage(self) -> bool:
        """Whether coverage is lost, and not just moved here from an optional position."""
        return bool(self.closed_slot_count) or any(
            g.is_required or g.duty in self.duties for g in self.gaps
        )


def build_absence_problem(problem: Problem, name: str, day: date) -> Problem:
    """Return the repair problem on the morning when `name` calls in sick for `day`."""
    absences = (*problem.absences, Absence(name, day, day))
    return replace(problem, absences=absences, today=day, now=None, scope=RepairScope.EVENT)


def count_slots_at_risk(problem: Problem, name: str, day: date) -> int:
    """Return how many booked slots would close on `day` without `name`, if nobody moved."""
    if problem.department.mri is None:
        return 0
    booked = remove_blocked_slots(problem, problem.repair.published.slice_days(day, day))
    remaining = remove_blocked_slots(problem, booked.edited(remove=booked.get_assignments(name)))
    return len(booked.grid - remaining.grid)


def simulate_full_repair(
    problem: Problem, name: str, day: date, budget: Budget
) -> SimulatedAbsence | None:
    """Simulate the absence of `name` on `day` by a full repair. Return None on timeout."""
    solution = solve(_remove_tie_breakers(build_absence_problem(problem, name, day)), budget)
    if solution.score is None or solution.schedule is None:
        return None
    change_count, gaps = len(solution.score.changes), solution.score.new_gaps
    closed_slot_count = len(problem.repair.published.grid - solution.schedule.grid)
    is_proven = solution.proven_smallest or solution.status == Status.OPTIMAL
    return _build_result(problem, name, day, change_count, is_proven, gaps, closed_slot_count)


def _remove_tie_breakers(problem: Problem) -> Problem:
    """Return `problem` without the rules that only choose among repairs of the same size."""
    department = problem.department
    if department.mri or department.stability.change_penalty is not None:
        return problem
    rules = tuple(
        rule
        for rule in department.get_rules(Rule)
        if rule.adds_to_change_count
        or rule.links_consecutive_days
        or (rule.penalty is None and not rule.is_objective)
    )
    return replace(problem, department=replace(department, rules=rules))


class SimulationDay:
    """The state that all simulated absences of one day share. It holds none of them."""

    def __init__(self, problem: Problem, day: date):
        self.problem, self.day = problem, day
        self.checker = Checker(replace(problem, today=day, now=None))
        self.substitute_search = SubstituteSearch(self.checker, day)

    @cached_property
    def single_day_problem(self) -> Problem:
        """The problem relaxed to this day."""
        return build_single_day_problem(self.checker.problem, self.day)


def build_simulators(
    problem: Problem, person_days: Iterable[tuple[date, str]]
) -> Iterator["AbsenceSimulator"]:
    """Yield a simulator for each (day, name). Consecutive ones of a day share their state."""
    for day, same_day in groupby(person_days, key=lambda person_day: person_day[0]):
        simulation_day = SimulationDay(problem, day)
        yield from (AbsenceSimulator(simulation_day, name) for _, name in same_day)


class AbsenceSimulator:
    """Simulates one absence without a full repair. A method returns None if it cannot."""

    def __init__(self, simulation_day: SimulationDay, name: str):
        self._simulation_day, self._problem = simulation_day, simulation_day.problem
        self._name, self._day = name, simulation_day.day
        self._counts_changes = self._problem.department.stability.change_penalty is None

    def simulate_substitution(self) -> SimulatedAbsence | None:
        """Simulate by a chain of substitutes that leaves no gap. It needs no solver."""
        if self._violates_personal_rules():
            return None
        if self._problem.department.mri:
            return self._simulate_without_changes()
        # A substitute who needs no exemption is found without building this absence's problem.
        chain = (
            None
            if self._is_linked
            else self._simulation_day.substitute_search.find_chain(self._name)
        )
        if self._has_exemptions and (chain is None or len(chain) > 1):
            chain = self.exact_substitute_search.find_chain(self._name)
        if chain is None or len(chain) > 2:
            chain = self.exact_substitute_search.find_compensated_substitute(self._name) or chain
        if chain is None or len(chain) > 3:
            backfill = self.exact_substitute_search.find_backfill(self._name)
            chain = backfill if backfill and self._is_valid_repair(backfill) else chain
        if chain is None or not self._satisfies_staffing_rules(chain):
            return None
        is_proven = (
            self._counts_changes
            and len(chain) <= self._simulation_day.substitute_search.max_proven_length
        )
        return _build_result(self._problem, self._name, self._day, len(chain), is_proven)

    def simulate_single_day_repair(
        self, deadline: Deadline, *, first_only: bool = False
    ) -> SimulatedAbsence | None:
        """Simulate by the best repair that changes no other day.

        People whose per-person rules forbid their move are frozen, and it is solved again, unless
        `first_only` is true. The result is proven if freezing them has cost nothing.
        """
        if (
            self._problem.department.mri
            or not self._counts_changes
            or self._violates_personal_rules()
        ):
            return None
        problem, min_size = self._single_day_problem, None
        while score := find_smallest_repair(problem, deadline):
            size = score.levels[: Level.RELAXED]
            min_size = min_size or size
            blocked_names = [
                change.name for change in score.changes if not self._allows_change(change)
            ]
            if not blocked_names:
                change_count, gaps = len(score.changes), score.new_gaps
                return _build_result(
                    self._problem, self._name, self._day, change_count, size <= min_size, gaps
                )
            if first_only:
                break
            problem = _freeze_people(problem, blocked_names)
        return None

    @cached_property
    def exact_substitute_search(self) -> SubstituteSearch:
        """The substitute search, including the rule exemptions that this absence grants."""
        return (
            SubstituteSearch(self._absence_checker, self._day)
            if self._has_exemptions
            else self._simulation_day.substitute_search
        )

    @cached_property
    def _absence_checker(self) -> Checker:
        return Checker(build_absence_problem(self._problem, self._name, self._day))

    @cached_property
    def _single_day_problem(self) -> Problem:
        return build_absence_problem(self._simulation_day.single_day_problem, self._name, self._day)

    @property
    def _has_exemptions(self) -> bool:
        """Whether an absence exempts anyone from a hard rule."""
        return any(
            rule.is_suspended_by_absence
            for rule in self._problem.department.get_rules(Rule, hard_only=True)
        )

    @property
    def _is_linked(self) -> bool:
        """Whether the day is in a linked block, which may bind a substitute to other days."""
        department = self._problem.department
        assigned = self._problem.repair.published.roster_lines[self._name]
        links = [
            rule
            for rule in department.get_rules(Rule, hard_only=True)
            if rule.links_consecutive_days
        ]
        return any(assigned[self._day] & link.select_duties(department) for link in links)

    def _violates_personal_rules(self) -> bool:
        """Return whether the absence itself violates a rule, such as a minimum run of days off."""
        absent_day = Change(self._day, self._name, (), ())
        return bool(
            find_violated_rules(self._simulation_day.checker, absent_day)
            and self._absence_checker.repair_targets
        )

    def _satisfies_staffing_rules(self, chain: SubstituteChain) -> bool:
        """Return whether `chain` satisfies the staffing rules, which its search ignores."""
        if not list_staffing_rules(self._problem):
            return True
        if any(change.day != self._day for change in chain):
            return self._is_valid_repair(chain)
        score = check(
            self._single_day_problem,
            self._single_day_problem.repair.unrepaired_schedule.with_changes(chain),
        )
        return score.valid and not any(score.shortfall)

    def _is_valid_repair(self, chain: SubstituteChain) -> bool:
        """Return whether `chain` keeps every hard rule of the period and leaves no new gap."""
        score = self._absence_checker.check(
            self._absence_checker.problem.repair.unrepaired_schedule.with_changes(chain)
        )
        return score.valid and not any(score.shortfall)

    def _simulate_without_changes(self) -> SimulatedAbsence | None:
        problem, name, day = self._problem, self._name, self._day
        if count_slots_at_risk(problem, name, day) or find_vacancies(problem, name, day):
            return None
        return (
            _build_result(problem, name, day, 0, is_proven=True)
            if self._satisfies_staffing_rules(())
            else None
        )

    def _allows_change(self, change: Change) -> bool:
        return not find_violated_rules(
            self._absence_checker if self._has_exemptions else self._simulation_day.checker, change
        )


def _freeze_people(problem: Problem, names: list[str]) -> Problem:
    """Return `problem` with `names` pinned to their duties and excluded from all others."""
    assigned = frozenset().union(*map(problem.repair.published.get_assignments, names))
    all_assignments = {
        Assignment(problem.start, d, n) for d in problem.department.duties_by_name for n in names
    }
    pinned = problem.with_requests(
        *(StaffRequest(n, day, day, "pin", duty) for day, duty, n in assigned)
    )
    return replace(
        pinned, exclusions=(*problem.exclusions, Exclusion(frozenset(all_assignments - assigned)))
    )


def _build_result(
    problem: Problem,
    name: str,
    day: date,
    change_count: int,
    is_proven: bool,
    gaps: Iterable[Gap] = (),
    closed_slot_count: int = 0,
) -> SimulatedAbsence:
    duties, gaps = tuple(sorted(problem.repair.published.duties_of(name, day))), tuple(gaps)
    uncovered_count = sum(gap.position_count for gap in gaps) + closed_slot_count
    return SimulatedAbsence(
        day, name, duties, change_count, uncovered_count, is_proven, closed_slot_count, gaps
    )
