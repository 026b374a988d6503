"""Finds the most common repairs without a solver: an ejection chain of substitutes on one day."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property, partial
from itertools import combinations

from radshift.model.checker import Checker
from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.built_in.qualifications import QUALIFICATIONS
from radshift.model.schedule import Assignment, Change
from radshift.model.score import Level

Duties = frozenset[str]
SubstituteChain = tuple[Change, ...]
ExtraSkill = tuple[str, str]  # a name, and a skill that they are supposed to have


@dataclass(frozen=True)
class ChainParams:
    """Limits of the search for a chain of substitutes."""

    max_chain_length: int = 4  # people moved
    compensation_days: int = 13  # within which a substitute may change a surplus duty
    max_companions: int = 12  # past this, trying every set of them is slower than the solver


PARAMS = ChainParams()


class SubstituteSearch:
    """Searches for chains of substitutes on one day of a published schedule.

    Each substitute satisfies their personal hard rules, and may leave a vacancy for the next to
    fill.
    """

    def __init__(self, checker: Checker, day: date):
        """`day` must be mutable in `checker.problem`, which need not contain the absence."""
        self._checker, problem = checker, checker.problem
        self._problem, self._schedule, self._day = problem, problem.repair.published, day
        self._companions = problem.department.compatible_duties
        self._validity_cache: dict[SubstituteChain, bool] = {}
        self._eligible_duties: dict[tuple[str, frozenset[str], str], Duties] = {}
        self._count_at_work = cache(partial(_count_working_assignees, problem))
        self._unfillable_vacancies: set[Duties] = set()
        self._searches_by_day: dict[date, SubstituteSearch] = {}
        people = [p for p in problem.department.people if self._may_move(p.name, day)]
        self._people = sorted(people, key=lambda p: len(self._schedule.duties_of(p.name, day)))
        # Whether every possible change of one person's day is tried.
        self.is_exhaustive = all(
            len(others) <= PARAMS.max_companions for others in self._companions.values()
        )

    @cached_property
    def max_proven_length(self) -> int:
        """The length up to which no repair is smaller than the shortest chain that is found.

        A repair of 1 change is a chain. One of 2 is a chain or a compensated substitute, and the
        search tries all of those if nobody holds two duties and it reaches the period's end.
        """
        problem = self._problem
        if not self.is_exhaustive or problem.department.stability.short_notice_days:
            return 1
        reaches_end = (problem.end - self._day).days <= PARAMS.compensation_days
        return 3 if reaches_end and not any(self._companions.values()) else 2

    def find_chain(
        self,
        name: str,
        extra_skill: ExtraSkill | None = None,
        max_length: int = PARAMS.max_chain_length,
    ) -> SubstituteChain | None:
        """Return the shortest chain that covers for `name`, by breadth-first search, or None.

        With `extra_skill`, one colleague is assumed to have a skill that they lack.
        """
        vacancies = find_vacancies(self._problem, name, self._day)
        if not vacancies:
            return ()
        frontier: list[tuple[Duties, SubstituteChain]] = [
            (vacancies, self._build_absence_chain(name))
        ]
        visited = {vacancies}
        people = [
            p.with_skill(extra_skill[1]) if extra_skill and extra_skill[0] == p.name else p
            for p in self._people
        ]
        for _ in range(max_length):
            frontier, previous_frontier = [], frontier
            for still_open, chain in previous_frontier:
                for change, remaining in self._iterate_changes(still_open, chain, people):
                    if remaining not in visited and self._is_allowed(change):
                        if not remaining:
                            return (*chain[1:], change)
                        visited.add(remaining)
                        frontier.append((remaining, (*chain, change)))
        if not extra_skill and max_length == PARAMS.max_chain_length:
            self._unfillable_vacancies |= visited
        return None

    def is_likely_uncoverable(self, name: str) -> bool:
        """Return whether no chain covers for `name`, assuming that failed vacancies fail again.

        That is faster than a search, and nearly always correct.
        """
        vacancies = find_vacancies(self._problem, name, self._day)
        return vacancies in self._unfillable_vacancies or self.find_chain(name) is None

    def is_skill_useful(self, extra_skill: ExtraSkill) -> bool:
        """Return whether `extra_skill` allows progress from any vacancies that a search failed to
        fill.
        """
        department = self._problem.department
        person = department.people_by_name[extra_skill[0]].with_skill(extra_skill[1])
        return any(
            remaining not in self._unfillable_vacancies and self._is_allowed(change)
            for vacancies in self._unfillable_vacancies
            if any(extra_skill[1] in department.duties_by_name[duty].requires for duty in vacancies)
            for change, remaining in self._iterate_changes(vacancies, (), [person])
        )

    def find_compensated_substitute(self, name: str) -> SubstituteChain | None:
        """Return one substitute for `name` who also changes a later surplus duty, or None."""
        vacancies = find_vacancies(self._problem, name, self._day)
        for change, remaining in self._iterate_changes(
            vacancies, self._build_absence_chain(name), self._people
        ):
            for compensation in () if remaining else self._iterate_compensations(change.name):
                if self._is_allowed(change, compensation):
                    return change, compensation
        return None

    def find_backfill(self, name: str) -> SubstituteChain | None:
        """Return three changes that cover for `name`, or None if this search finds none.

        A substitute keeps their rules by giving up a later day, which a second substitute takes.
        """
        vacancies = find_vacancies(self._problem, name, self._day)
        for change, remaining in self._iterate_changes(
            vacancies, self._build_absence_chain(name), self._people
        ):
            for day in () if remaining else self._list_later_days(change.name):
                duties = tuple(sorted(self._schedule.duties_of(change.name, day)))
                day_off = Change(day, change.name, duties, ())
                is_pinned = any(self._is_fixed(change.name, day, duty) for duty in duties)
                if not duties or is_pinned or not self._is_allowed(change, day_off):
                    continue
                if day not in self._searches_by_day:
                    self._searches_by_day[day] = SubstituteSearch(self._checker, day)
                if backfill := self._searches_by_day[day].find_chain(change.name, max_length=1):
                    return change, day_off, *backfill
        return None

    def _list_later_days(self, name: str) -> list[date]:
        """Return the days on which `name` may make a compensating change."""
        last = min(self._day + PARAMS.compensation_days * DAY, self._problem.end)
        return [day for day in list_days(self._day + DAY, last) if self._may_move(name, day)]

    def _iterate_changes(
        self, vacancies: Duties, chain: SubstituteChain, people: list[Person]
    ) -> Iterator[tuple[Change, Duties]]:
        """Yield each change of one person that fills one of `vacancies`, with the vacancies after
        it.
        """
        day, moved = self._day, {change.name for change in chain}
        # calling someone from a backup duty leaves no vacancy
        backups = self._problem.department.backups_by_duty
        sorted_vacancies = sorted(vacancies)
        for person in (person for person in people if person.name not in moved):
            assigned = self._schedule.duties_of(person.name, day)
            for vacancy in sorted_vacancies:
                if vacancy in assigned or not (
                    eligible := self._get_eligible_duties(person, vacancy)
                ):
                    continue
                compatible = [
                    duty
                    for duty in sorted(self._companions[vacancy] & (eligible | assigned))
                    if duty in assigned or self._has_capacity(day, duty, chain)
                ]
                for new in self._iterate_duty_sets(vacancy, compatible[: PARAMS.max_companions]):
                    # Leaving a duty that is already vacant would create a second vacancy on it.
                    if not any(
                        d in vacancies or self._is_fixed(person.name, day, d)
                        for d in assigned - new
                    ):
                        remaining = (assigned - new).difference(backups.get(vacancy, ()))
                        opened = {d for d in remaining if self._count_surplus(day, d, chain) <= 0}
                        change = Change(
                            day, person.name, tuple(sorted(assigned)), tuple(sorted(new))
                        )
                        yield change, vacancies - (new - assigned) | opened

    def _iterate_duty_sets(self, duty: str, compatible: list[str]) -> Iterator[Duties]:
        """Yield each valid set of `duty` and some of `compatible`, smallest first."""
        for size in range(len(compatible) + 1):
            fitting = [
                frozenset([duty, *others])
                for others in combinations(compatible, size)
                if all(b in self._companions[a] for a, b in combinations(others, 2))
            ]
            if not fitting:
                return
            yield from fitting

    def _build_absence_chain(self, name: str) -> SubstituteChain:
        return (Change(self._day, name, tuple(self._schedule.duties_of(name, self._day)), ()),)

    def _iterate_compensations(self, name: str) -> Iterator[Change]:
        """Yield each change of `name` on a later day that opens no position."""
        problem = self._problem
        person = problem.department.people_by_name[name]
        for day in self._list_later_days(name):
            assigned = self._schedule.duties_of(name, day)
            subsets = [
                assigned - {duty}
                for duty in sorted(assigned)
                if not self._is_fixed(name, day, duty) and self._count_surplus(day, duty) > 0
            ]
            for retained in subsets if assigned else [assigned]:
                if assigned:
                    yield Change(day, name, tuple(assigned), tuple(retained))
                for new in problem.department.duties_by_name:
                    fits = new not in assigned and retained <= self._companions[new]
                    if fits and self._can_take(person, day, new) and self._has_capacity(day, new):
                        yield Change(day, name, tuple(assigned), (*retained, new))

    def _may_move(self, name: str, day: date) -> bool:
        """Return whether `name` may be moved on `day`: not if away or on conflicting duties."""
        assigned = self._schedule.duties_of(name, day)
        return self._problem.department.are_compatible(
            assigned
        ) and not self._problem.time_off.is_away(name, day)

    def _get_eligible_duties(self, person: Person, duty: str) -> Duties:
        """Return `duty` and its compatible duties that `person` can take; none if not `duty`."""
        key = person.name, person.skills, duty
        if key not in self._eligible_duties:
            is_eligible = partial(self._can_take, person, self._day)
            duties = (
                [duty, *filter(is_eligible, self._companions[duty])] if is_eligible(duty) else []
            )
            self._eligible_duties[key] = frozenset(duties)
        return self._eligible_duties[key]

    def _can_take(self, person: Person, day: date, duty: str) -> bool:
        has_missed = (day, duty, person.name) in self._problem.credit.assignments
        return not has_missed and self._problem.availability.can_work(person, day, duty)

    def _is_fixed(self, name: str, day: date, duty: str) -> bool:
        definition = self._problem.department.duties_by_name.get(duty)
        return (
            not definition
            or definition.pinned_only
            or (day, duty, name) in self._problem.requests.pins
        )

    def _count_surplus(self, day: date, duty: str, chain: SubstituteChain = ()) -> int:
        """Return the number of assignees of `duty` on `day` above its minimum, after `chain`."""
        requirement = self._problem.coverage.requirements[duty].get(day)
        surplus = self._count_at_work(duty, day) - (requirement.min_count if requirement else 0)
        for change in chain:
            surplus += (duty in change.after) - (duty in change.before)
        return surplus

    def _has_capacity(self, day: date, duty: str, chain: SubstituteChain = ()) -> bool:
        requirement = self._problem.coverage.requirements[duty][day]
        return (
            requirement.max_count is None
            or requirement.min_count + self._count_surplus(day, duty, chain) < requirement.max_count
        )

    def _is_allowed(self, *changes: Change) -> bool:
        """Return whether `changes`, all of one person, satisfy that person's hard rules.

        Qualifications are tested earlier, where an assumed skill counts too.
        """
        if changes not in self._validity_cache:
            self._validity_cache[changes] = find_violated_rules(self._checker, *changes) <= {
                QUALIFICATIONS
            }
        return self._validity_cache[changes]


def find_violated_rules(checker: Checker, *changes: Change) -> set[str]:
    """Return the names of the hard personal rules that `changes`, all of one person, violate."""
    name, days = changes[0].name, {change.day for change in changes}
    roster_line = [
        a for a in checker.problem.repair.published.get_assignments(name) if a.day not in days
    ]
    roster_line += [Assignment(c.day, duty, name) for c in changes for duty in c.after]
    violations = checker.check_roster_line(name, roster_line, hard_only=True)
    return {violation.rule for violation in violations if violation.level <= Level.CHANGES}


def find_vacancies(problem: Problem, name: str, day: date) -> Duties:
    """Return the duties that would fall below their minimum coverage on `day` without `name`."""
    return frozenset(
        duty
        for duty in problem.repair.published.duties_of(name, day)
        if (requirement := problem.coverage.requirements.get(duty, {}).get(day))
        and _count_working_assignees(problem, duty, day) <= requirement.min_count
    )


def _count_working_assignees(problem: Problem, duty: str, day: date) -> int:
    """Count the published assignees of `duty` on `day`, except those on unrepaired leave."""
    assignees = problem.repair.published.people_on(duty, day)
    return sum((day, duty, name) not in problem.stale for name in assignees)
