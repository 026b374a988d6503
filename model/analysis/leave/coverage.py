"""Tests each day's required coverage by bipartite matching of people to positions.

It reads qualifications, time off, pins and the hard `never`, `demand` and `rest_after` rules. It
ignores rules over longer spans, so a shortfall that it finds is certain but it may miss one.
A set of people is a bit mask over `Department.person_indices`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache, reduce
from operator import or_
from typing import NamedTuple

from radshift.model.department.calendar import DAY
from radshift.model.department.formatting import format_dates, format_list
from radshift.model.department.staff import Person, StaffRequest
from radshift.model.problem import Problem
from radshift.model.rules.kinds.demand import Demand
from radshift.model.rules.kinds.never import Never
from radshift.model.rules.kinds.rest_after import RestAfter

AwayMasks = Mapping[date, int]  # by day, who is on leave in addition to the problem's own leave


class Position(NamedTuple):
    """A requirement for `headcount` of the `candidates`. Leave on any of `days` excludes one."""

    label: str
    days: tuple[date, ...]
    headcount: int
    candidates: int

    def get_available(self, away: AwayMasks) -> int:
        return self.candidates & ~(away.get(self.days[0], 0) | away.get(self.days[-1], 0))


class Matching(NamedTuple):
    """A maximum matching: the unfilled count by position, and the indices of a Hall violator."""

    unfilled_counts: tuple[int, ...]
    violator: frozenset[int]
    assignees: tuple[int, ...]  # by position


@dataclass(frozen=True, eq=False)
class PositionGroup:
    """Positions of which one person can fill at most one."""

    positions: tuple[Position, ...]

    @cached_property
    def baseline(self) -> Matching:
        """The matching with no additional leave."""
        return self.match_people({}, (0,) * len(self.positions))

    def match_people(self, away: AwayMasks, start: tuple[int, ...]) -> Matching:
        """Return a maximum matching without those `away`, from the assignees `start`."""
        positions = tuple([(p.headcount, p.get_available(away)) for p in self.positions])
        return _find_matching(positions, start)

    def list_added_gaps(self, matching: Matching, before: Matching) -> list[Position]:
        """Return the positions that `matching` leaves unfilled, if it fills fewer than `before`."""
        if sum(matching.unfilled_counts) <= sum(before.unfilled_counts):
            return []
        counts = zip(self.positions, matching.unfilled_counts, before.unfilled_counts, strict=True)
        return [position for position, count, old_count in counts if count > old_count]

    def count_spare_people(self, positions: Sequence[Position]) -> int:
        """Return how many candidates of `positions` can be away before the group fills fewer."""
        candidates = reduce(or_, (position.candidates for position in positions))
        headcount = sum(position.headcount for position in positions)
        return candidates.bit_count() - headcount + sum(self.baseline.unfilled_counts)


def build_position_groups(problem: Problem) -> list[PositionGroup]:
    """Return the groups of required positions on the days of `problem`."""
    builder = _GroupBuilder(problem)
    return [PositionGroup(group) for day in problem.days for group in builder.iterate_groups(day)]


def find_added_gaps(problem: Problem, leave: Iterable[StaffRequest]) -> list[Position]:
    """Return the required positions that can no longer be filled if `leave` is granted."""
    after = build_position_groups(problem.with_requests(*leave))
    return [
        position
        for old, new in zip(build_position_groups(problem), after, strict=True)
        for position in new.list_added_gaps(new.baseline, old.baseline)
    ]


def format_positions(positions: Sequence[Position]) -> str:
    """Return a text such as "Mammo uncovered on Jan 12 to Jan 14"."""
    labels = format_list(dict.fromkeys(position.label for position in positions))
    return f"{labels} uncovered on {format_dates(sorted({p.days[0] for p in positions}))}"


@lru_cache(maxsize=4096)  # the days of one week are mostly alike
def _find_matching(positions: tuple[tuple[int, int], ...], start: tuple[int, ...]) -> Matching:
    """Match people to `(headcount, candidates)` pairs along augmenting paths."""
    assignees = [mask & candidates for mask, (_, candidates) in zip(start, positions, strict=True)]
    unassigned = ~sum(assignees)

    def find_augmenting_path(index: int, visited: set[int]) -> bool:
        nonlocal unassigned
        visited.add(index)
        candidates = positions[index][1]
        if available := candidates & unassigned:
            unassigned ^= available & -available
            assignees[index] |= available & -available
            return True
        for other in range(len(positions)):
            shared = assignees[other] & candidates
            if shared and other not in visited and find_augmenting_path(other, visited):
                shared = assignees[other] & candidates
                assignees[other] ^= shared & -shared
                assignees[index] |= shared & -shared
                return True
        return False

    unfilled_counts, violator = [], set[int]()
    for index, (headcount, _) in enumerate(positions):
        unfilled_count = headcount - assignees[index].bit_count()
        while unfilled_count and find_augmenting_path(index, visited := set[int]()):
            unfilled_count -= 1
        if unfilled_count:
            violator |= visited
        unfilled_counts.append(unfilled_count)
    return Matching(tuple(unfilled_counts), frozenset(violator), tuple(assignees))


class _GroupBuilder:
    """Derives the positions of a problem, and which of them exclude each other."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._department = problem, problem.department
        self._qualified: dict[tuple[date, str], int] = {}
        self._excluded: dict[tuple[date, str], int] = defaultdict(int)
        self._positions: dict[date, dict[str, Position]] = defaultdict(dict)
        self._apply_qualifications()
        self._exclude_time_off()
        self._exclude_by_requests()
        for duty in self._department.duties:
            for day, need in problem.coverage.compute_requirements(duty, problem.days).items():
                if count := need.min_count if need.gap_penalty is None else need.required_count:
                    days = (day, day + DAY) if duty.get_version(day).is_overnight else (day,)
                    candidates = self._get_candidates(day, duty.name)
                    self._positions[day][duty.name] = Position(duty.name, days, count, candidates)
        self._demands = [
            (rule, rule.select_duties(self._department), set(rule.select_period_days(problem)))
            for rule in self._department.get_rules(Demand, hard_only=True)
            if rule.min
        ]
        self._rest_rules = [
            (rule, rule.select_duties(self._department), set(rule.select_period_days(problem)))
            for rule in self._department.get_rules(RestAfter, hard_only=True)
        ]

    def iterate_groups(self, day: date) -> Iterator[tuple[Position, ...]]:
        """Yield the groups of `day`, also with the previous day's duties that require rest."""
        today, yesterday = self._positions[day], self._positions[day - DAY]
        demands = list(self._iterate_demands(day))
        yield from ((position,) for _, position in demands)
        blocked = {duty: self._find_blocked_duties(day - DAY, duty) for duty in yesterday}
        for clique in self._department.exclusive_duty_sets:
            positions = [({duty}, today[duty]) for duty in today if duty in clique]
            unclaimed = set(clique)
            for duties, demand in demands:
                extra_count = demand.headcount - sum(
                    today[duty].headcount for duty in duties if duty in today
                )
                if extra_count > 0 and duties <= unclaimed:
                    unclaimed -= duties
                    positions.append((set(duties), demand._replace(headcount=extra_count)))
            if positions:
                yield tuple(position for _, position in positions)
            for earlier_clique in self._department.exclusive_duty_sets:
                resting = [duty for duty in blocked if duty in earlier_clique and blocked[duty]]
                for common in dict.fromkeys(blocked[duty] & clique for duty in resting):
                    if later := [position for duties, position in positions if duties <= common]:
                        yield *(yesterday[d] for d in resting if common <= blocked[d]), *later

    def _iterate_demands(self, day: date) -> Iterator[tuple[frozenset[str], Position]]:
        for rule, duties, days in self._demands:
            if day in days:
                candidates = reduce(or_, (self._get_candidates(day, duty) for duty in duties), 0)
                candidates &= self._build_mask(
                    rule.select_people(self._department.get_version(day))
                )
                yield duties, Position(f'"{rule.name}"', (day,), rule.min or 0, candidates)

    def _find_blocked_duties(self, day: date, duty: str) -> frozenset[str]:
        """Return the duties of the next day that nobody may work after `duty` on `day`."""
        department, blocked = self._department, set[str]()
        for rule, duties, days in self._rest_rules:
            if duty not in duties or day not in days:
                continue
            ignored = department.find_duties(rule.ignore)
            people = self._build_mask(rule.select_people(department))
            if duty in ignored or self._qualified[day, duty] & ~people:
                continue
            work = department.duties_by_name.keys() - ignored
            is_fixed = rule.within in (None, rule.days_off) and rule.off_on == ("all",)
            if rule.days_off and is_fixed:
                blocked |= work
            elif rule.hours and department.get_duty(day, duty).start is not None:
                rest_end = department.get_interval(day, duty).end + timedelta(hours=rule.hours)
                blocked.update(
                    later
                    for later in work
                    if department.get_duty(day + DAY, later).start is not None
                    and department.get_interval(day + DAY, later).start < rest_end
                )
        return frozenset(blocked)

    def _apply_qualifications(self) -> None:
        for version, days in self._department.split_days(self._problem.days):
            for duty in version.duties:
                mask = self._build_mask(filter(duty.is_qualified, version.people))
                self._qualified.update({(day, duty.name): mask for day in days})
            for rule in version.get_rules(Never, hard_only=True):
                mask = self._build_mask(rule.select_people(version))
                forbidden = self._problem.horizon.select_duties_by_day(
                    rule.days, rule.except_days, days, rule.select_duties(version)
                )
                for day, names in forbidden.items():
                    for name in names:
                        self._qualified[day, name] &= ~mask

    def _exclude_time_off(self) -> None:
        department, time_off = self._department, self._problem.time_off
        restricted_days = self._problem.availability.restricted_days
        for day in self._problem.days:
            away = self._build_mask(p for p in department.people if time_off.is_away(p.name, day))
            restricted = [
                person
                for person in department.people
                if (person.name, day) in restricted_days and not time_off.is_away(person.name, day)
            ]
            for duty in department.duties_by_name:
                barred = (p for p in restricted if time_off.is_barred(p.name, day, duty))
                self._excluded[day, duty] = away | self._build_mask(barred)

    def _exclude_by_requests(self) -> None:
        department = self._department
        for request in department.requests:
            person = department.people_by_name.get(request.name)
            if person is None or request.hours or request.kind not in ("never", "pin"):
                continue
            duties = department.select_duties((request.duty,) if request.duty else ())
            if request.kind == "pin":
                compatible = department.compatible_duties.get(request.duty, frozenset())
                duties = frozenset(department.duties_by_name) - duties - compatible
            for day in request.list_days(self._problem.start, self._problem.end):
                for duty in duties:
                    self._excluded[day, duty] |= self._build_mask([person])

    def _get_candidates(self, day: date, duty: str) -> int:
        return self._qualified[day, duty] & ~self._excluded[day, duty]

    def _build_mask(self, people: Iterable[Person]) -> int:
        return sum(1 << self._department.person_indices[person.name] for person in people)
