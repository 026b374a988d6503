"""Each person's work against their fair share, from the fairness ledger."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_timeline
from radshift.model.reporting.partial_shifts import PartialShift, to_partial_shifts
from radshift.model.reporting.pools import PoolIndex
from radshift.model.rules.kinds.equalize import Equalize
from radshift.model.rules.support.carry_over import (
    collect_credited_assignments,
    compute_rule_balances,
)
from radshift.model.rules.support.ledger import Balance, Ledger, Pool
from radshift.model.schedule import Activation, Assignment, Schedule, ShiftSegment

K = TypeVar("K")
Balances = Mapping[str, Balance]  # by name

# For each heading, in the order shown, the singular and the plural of what it counts.
_NOUNS = {
    "Duties": ("duty", "duties"),
    "Call": ("call", "calls"),
    "Weekends": ("weekend", "weekends"),
    "Holidays": ("holiday", "holidays"),
    "Times moved": ("move", "moves"),
    "Backup activations": ("backup activation", "backup activations"),
}


@dataclass(frozen=True)
class PersonWorkload:
    """One person's balances, by heading."""

    name: str
    fte: float
    counts: Balances


@dataclass(frozen=True)
class Workload:
    """Everyone's balances over the published days from `first` to `last`."""

    first: date | None  # None where nothing has been published
    last: date | None
    headings: tuple[str, ...]
    people: tuple[PersonWorkload, ...]
    rules: Mapping[Equalize, Balances]  # each rule's weighted work, within its pool
    handovers: tuple[PartialShift, ...] = ()

    def find_person(self, name: str) -> PersonWorkload | None:
        return next((person for person in self.people if person.name == name), None)

    def format_summary(self, name: str) -> str:
        """Return the balances of `name` as "9 calls, fair share 7.5; ...", without empty ones."""
        person = self.find_person(name)
        entries = (
            [("", _NOUNS[heading], person.counts[heading]) for heading in self.headings]
            if person
            else []
        )
        entries += [
            (f"{rule.name}: ", ("point", "points"), balances[name])
            for rule, balances in self.rules.items()
            if rule.is_weighted and name in balances
        ]
        return "; ".join(
            prefix + format_balance(balance, nouns)
            for prefix, nouns, balance in entries
            if balance.count or round(balance.fair, 1)
        )


def format_balance(balance: Balance, nouns: tuple[str, str]) -> str:
    """Return a text such as "9 calls, fair share 7.5". `nouns` are the singular and the plural."""
    unshared = f" ({round(balance.unshared, 1):g} outside the pool)" if balance.unshared else ""
    count = f"{round(balance.count, 1):g} {nouns[balance.count != 1]}"
    return f"{count}{unshared}, fair share {round(balance.fair, 1):g}"


@dataclass(frozen=True)
class WorkTotals:
    """What was done on some days. Instances add up, so old periods need be counted only once."""

    days: frozenset[date]
    counts: Mapping[str, Balances]  # by heading
    rules: Mapping[Equalize, Balances]
    # By name and weekend, the first day worked and its pool. Two instances may share a weekend.
    weekends: Mapping[tuple[str, date], tuple[date, Pool]]
    segments: frozenset[ShiftSegment] = frozenset()  # of the duties that were handed over

    def __add__(self, later: "WorkTotals") -> "WorkTotals":
        return WorkTotals(
            self.days | later.days,
            _add_balances(self.counts, later.counts),
            _add_balances(self.rules, later.rules),
            {**later.weekends, **self.weekends},
            self.segments | later.segments,
        )


def _add_balances(*tables: Mapping[K, Balances]) -> dict[K, Balances]:
    sums: dict[K, dict[str, Balance]] = {key: {} for table in tables for key in table}
    for table in tables:
        for key, balances in table.items():
            for name, balance in balances.items():
                sums[key][name] = sums[key].get(name, Balance()) + balance
    return dict(sums)


def find_uncredited_assignments(problem: Problem) -> set[Assignment]:
    """Return the published assignments that are neither in the timeline nor lost to an absence.

    They fell on leave or outside employment, or were declined.
    """
    worked = {interval.assignment for interval in build_timeline(problem, problem.repair.published)}
    return {
        Assignment(day, duty, name)
        for day, duty, name in problem.repair.published.assignments - worked
        if problem.time_off.is_away(name, day) or not problem.time_off.is_absent(name, day, duty)
    }


class WorkClassifier:
    """Finds the pool and kind of assignments on the days of `schedules`, and caches them."""

    def __init__(self, department: Department, schedules: Sequence[Schedule]) -> None:
        starts = tuple(sorted(schedule.start for schedule in schedules))
        end = max(schedule.end for schedule in schedules)
        self._department = department
        self.pools = PoolIndex(Problem(department, starts[0], end, period_starts=starts))
        self._duties: dict[tuple[date, str], tuple[Duty, bool, date | None]] = {}
        self._pools: dict[tuple[Assignment, bool], Pool] = {}

    def get_duty(self, day: date, name: str) -> tuple[Duty, bool, date | None]:
        """Return the duty `name` in force on `day`, whether it is a call, and its weekend."""
        if (day, name) not in self._duties:
            department = self._department
            is_known = name in department.duties_by_name
            duty = department.get_duty(day, name) if is_known else Duty(name=name)
            self._duties[day, name] = duty, duty.is_call, department.get_weekend_start(day, name)
        return self._duties[day, name]

    def find_pool(self, assignment: Assignment, *, by_day: bool = False) -> Pool:
        """Return `PoolIndex.find_pool`, with call and backup restricted to who may hold them."""
        if (key := (assignment, by_day)) not in self._pools:
            duty, is_call, _ = self.get_duty(assignment.day, assignment.duty)
            restricted_duty = duty if is_call or duty.backup_for else None
            self._pools[key] = self.pools.find_pool(assignment, restricted_duty, by_day=by_day)
        return self._pools[key]


def compute_work_totals(
    department: Department,
    schedules: Sequence[Schedule],
    missed: Iterable[Assignment] = (),
    moves: Iterable[tuple[str, date]] = (),
    activations: Iterable[Activation] = (),
    unworked: Collection[Assignment] = (),
    *,
    classifier: WorkClassifier | None = None,
) -> WorkTotals:
    """Enter `schedules` in the ledger. A `missed` or partly worked duty counts whole.

    `moves` are the `(name, day)` of imposed moves. `unworked` assignments, such as those that fell
    on leave, do not count. A `classifier` of the same days speeds up repeated calls.
    """
    days = frozenset(day for schedule in schedules for day in schedule.days)
    if not days:
        return WorkTotals(days, {}, {}, {})
    classifier = classifier or WorkClassifier(department, schedules)
    pools, ledgers = classifier.pools, defaultdict[str, Ledger](Ledger)
    assignments = collect_credited_assignments(schedules, missed).difference(unworked)
    credited = sorted(assignment for assignment in assignments if assignment.day in days)
    holidays, holiday_pools = set(filter(department.calendar.get_holiday, days)), {}
    weekends: dict[tuple[str, date], tuple[date, Pool]] = {}

    for assignment in credited:
        day, name = assignment.day, assignment.name
        duty, is_call, weekend = classifier.get_duty(day, assignment.duty)
        pool = classifier.find_pool(assignment)
        ledgers["Duties"].record_work(name, day, pool)
        if duty.backup_for:  # standby is no call, weekend or holiday worked
            continue
        if is_call:
            ledgers["Call"].record_work(name, day, pool)
        if weekend or day in holidays:
            pool = classifier.find_pool(assignment, by_day=True)
        if weekend:
            weekends.setdefault((name, weekend), (day, pool))
        if day in holidays:
            holiday_pools[name, day] = pool
    for (name, day), pool in holiday_pools.items():
        ledgers["Holidays"].record_work(name, day, pool)
    for name, day in moves:
        ledgers["Times moved"].record_work(name, day, pools.staff_pool)
    for activation in activations:
        day, name, backup = activation.day, activation.name, activation.backup
        pool = pools.find_pool(Assignment(day, backup, name), classifier.get_duty(day, backup)[0])
        ledgers["Backup activations"].record_work(name, day, pool)
    return WorkTotals(
        days,
        {heading: ledger.compute_balances() for heading, ledger in ledgers.items()},
        {rule: compute_rule_balances(scopes, credited) for rule, scopes in pools.scopes.items()},
        weekends,
        frozenset(segment for schedule in schedules for segment in schedule.stints),
    )


def build_workload(department: Department, work: WorkTotals) -> Workload:
    """Return the balances in `work` of each person who was on the staff on any of its days."""
    weekends = Ledger()
    for (name, _), (day, pool) in work.weekends.items():
        weekends.record_work(name, day, pool)
    counts = {**work.counts, "Weekends": weekends.compute_balances()}
    is_in_use = {
        "Call": any(duty.is_call and not duty.backup_for for duty in department.duties),
        "Backup activations": bool(department.duties_by_backup),
    }
    headings = tuple(
        heading for heading in _NOUNS if heading in counts or is_in_use.get(heading, True)
    )
    people = tuple(
        PersonWorkload(
            p.name,
            p.fte,
            {heading: counts.get(heading, {}).get(p.name, Balance()) for heading in headings},
        )
        for p in department.people
        if not work.days or any(map(p.is_employed, work.days))
    )
    rules = {
        rule: {p.name: balances[p.name] for p in people if p.name in balances}
        for rule, balances in work.rules.items()
    }
    first, last = min(work.days, default=None), max(work.days, default=None)
    return Workload(
        first, last, headings, people, rules, tuple(to_partial_shifts(department, work.segments))
    )
