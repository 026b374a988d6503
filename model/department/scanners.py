"""The [mri] section of department.toml."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time
from functools import cached_property
from itertools import compress, starmap
from math import ceil
from typing import Literal, Protocol, Self

from pydantic import Field, model_validator

from radshift.model.department.calendar import Days, DayToken
from radshift.model.department.duty import MINUTES_PER_DAY
from radshift.model.department.settings import Amount, Names, Settings
from radshift.model.department.shift_patterns import (
    PatternMethod,
    Post,
    Shift,
    ShiftPattern,
    to_minutes,
    to_time,
)

_MAX_POST_COUNT = 3_000


class _DayMatcher(Protocol):
    """The part of a problem that the settings read. `Problem` is in a higher layer."""

    @property
    def periods(self) -> list[list[date]]: ...

    def matches_day(self, tokens: tuple[DayToken, ...], day: date) -> bool: ...


class TimeWindow(Settings):
    """A range of hours on `days`. Without a `start` or an `end` it is open on that side."""

    days: Days = ("all",)
    start: time | None = None
    end: time | None = None

    @model_validator(mode="after")
    def _validate_order(self) -> Self:
        if self.span[0] >= self.span[1]:
            raise ValueError("the end is not after the start: swap them")
        return self

    @property
    def span(self) -> tuple[int, int]:
        return to_minutes(self.start or time()), to_minutes(self.end or time()) or MINUTES_PER_DAY


class Closure(TimeWindow):
    """A scanner that is being maintained, or is down."""

    scanner: str
    days: Days


class Scanner(Settings):
    """An [[mri.scanner]]: a machine, and who may work at it."""

    name: str = Field(min_length=1)
    requires: Names | None = None  # None: the skill of the scanner's own name
    plannings: Names = ()  # if any, the only ones here, and for one person each
    slot_minutes: Literal[30, 60] | None = None  # None: the grid's


class Category(Settings):
    """An [[mri.category]]: a kind of examination, with its scanners, staff and hours."""

    name: str = Field(min_length=1)
    scanners: Names = Field(min_length=1)
    patients_an_hour: tuple[Amount, ...] = Field(min_length=1)  # by staff count
    least_hours: Amount = 0
    people: int = Field(default=1, ge=1, le=100)  # who must be present, each with the skill
    skill: str | None = None
    when: tuple[TimeWindow, ...] = (TimeWindow(),)

    @model_validator(mode="after")
    def _validate_rates(self) -> Self:
        if list(self.patients_an_hour) != sorted(self.patients_an_hour):
            raise ValueError("patients_an_hour falls as the crew grows: list the smallest first")
        return self

    def get_rate(self, staff_count: int) -> float:
        """Return the patients per hour with `staff_count` people.

        People beyond the last entry of `patients_an_hour` add nothing.
        """
        return self.patients_an_hour[
            min(max(staff_count, self.people), len(self.patients_an_hour)) - 1
        ]


class ObjectiveWeights(Settings):
    """The weight of each term in the objective of an MRI plan."""

    slot: Amount = 1
    patient: Amount = 1
    weekend_day_off: Amount = 1
    category_change: Amount = 1


class MriSettings(Settings):
    """The [mri] section: scanners, shifts and categories, and the slots of the grid."""

    version: Literal["integrated", "sequential"] = "integrated"
    plannings: PatternMethod = "P4"
    opens: time
    closes: time
    slot_minutes: Literal[30, 60] = 30
    most_at_scanner: int = Field(default=2, ge=1, le=6)
    demand_days: int = Field(default=28, ge=1)  # the period length to which `least_hours` refers
    reserve: float = Field(default=0, ge=0, le=0.9)  # of each slot, for emergencies and research
    weekend_scanners: int | None = Field(default=None, ge=0, le=1000)  # that run on a weekend day
    weights: ObjectiveWeights = ObjectiveWeights()
    scanners: tuple[Scanner, ...] = Field(alias="scanner", min_length=1)
    shifts: tuple[Shift, ...] = Field(alias="shift", min_length=1)
    categories: tuple[Category, ...] = Field(alias="category", min_length=1)
    closures: tuple[Closure, ...] = Field(alias="closure", default=())

    @model_validator(mode="after")
    def _validate_consistency(self) -> Self:
        """Raise ValueError for duplicate or unknown names, no slots, or too many posts."""
        if not self.slot_times:
            raise ValueError("no slot fits between opens and closes: open earlier or close later")
        scanners = [scanner.name for scanner in self.scanners]
        _require_distinct("scanners are named", scanners)
        _require_distinct("categories are named", (c.name for c in self.categories))
        _require_distinct("shifts give the planning", (p.name for p in self._list_patterns("P4")))
        for category in self.categories:
            _require_known(f"{category.name} names the scanner", category.scanners, scanners)
            if category.people > self.most_at_scanner:
                raise ValueError(
                    f"{category.name} needs {category.people} people: raise most_at_scanner"
                )
        _require_known("a closure names the scanner", (c.scanner for c in self.closures), scanners)
        pattern_names = [pattern.name for pattern in self._list_patterns("P4")]
        for scanner in self.scanners:
            _require_known(f"{scanner.name} names the planning", scanner.plannings, pattern_names)
            if self._slot_minutes[scanner.name] < self.slot_minutes:
                raise ValueError(
                    f"{scanner.name} has shorter slots than the grid: give [mri] slot_minutes = "
                    f"{scanner.slot_minutes}, and the other scanners their own"
                )
        if len(self.posts) > _MAX_POST_COUNT:
            raise ValueError(
                f"scanners times plannings is above {_MAX_POST_COUNT:,}: "
                "allow fewer starts or meals"
            )
        return self

    @cached_property
    def slot_times(self) -> tuple[time, ...]:
        """The start time of each slot."""
        last = (to_minutes(self.closes) or MINUTES_PER_DAY) - self.slot_minutes
        return tuple(map(to_time, range(to_minutes(self.opens), last + 1, self.slot_minutes)))

    @property
    def slot_hours(self) -> float:
        return self.slot_minutes / 60

    @cached_property
    def categories_by_name(self) -> Mapping[str, Category]:
        return {category.name: category for category in self.categories}

    @cached_property
    def posts(self) -> Mapping[str, Post]:
        """Every post, by the name of its duty."""
        posts = (
            Post(scanner.name, pattern)
            for scanner in self.scanners
            for pattern in self._list_patterns("P4" if scanner.plannings else self.plannings)
            if not scanner.plannings or pattern.name in scanner.plannings
        )
        return {post.name: post for post in posts}

    @cached_property
    def slots_by_post(self) -> Mapping[Post, tuple[time, ...]]:
        """The slots that each post spends wholly at its scanner."""
        spans = {
            name: [self.get_scanner_slot_span(name, slot) for slot in self.slot_times]
            for name in self._slot_minutes
        }
        return {
            post: tuple(
                compress(self.slot_times, starmap(post.pattern.covers_span, spans[post.scanner]))
            )
            for post in self.posts.values()
        }

    @cached_property
    def _slot_minutes(self) -> Mapping[str, int]:
        return {
            scanner.name: scanner.slot_minutes or self.slot_minutes for scanner in self.scanners
        }

    def get_slot_span(self, slot: time) -> tuple[int, int]:
        """Return the start and end of `slot`, in minutes since midnight."""
        return to_minutes(slot), to_minutes(slot) + self.slot_minutes

    def get_scanner_slot_span(self, scanner: str, slot: time) -> tuple[int, int]:
        """Return the span of the slot of `scanner` that contains the grid's `slot`.

        A scanner's slot may be twice as long as the grid's.
        """
        length = self._slot_minutes.get(scanner, self.slot_minutes)
        start = to_minutes(slot) - (to_minutes(slot) - to_minutes(self.opens)) % length
        return start, start + length

    def get_paired_slot(self, scanner: str, slot: time) -> time | None:
        """Return the grid slot that forms one long slot of `scanner` with `slot`, if any."""
        start, end = self.get_scanner_slot_span(scanner, slot)
        if end - start == self.slot_minutes:
            return None
        return to_time(start + self.slot_minutes if start == to_minutes(slot) else start)

    def is_closed(self, problem: _DayMatcher, scanner: str, day: date, slot: time) -> bool:
        """Return whether a closure of `scanner` overlaps `slot`, or the day ends within it."""
        first, last = self.get_scanner_slot_span(scanner, slot)
        return last > (to_minutes(self.closes) or MINUTES_PER_DAY) or any(
            closure.span[0] < last and first < closure.span[1]
            for closure in self.closures
            if closure.scanner == scanner and problem.matches_day(closure.days, day)
        )

    def is_offered(
        self, problem: _DayMatcher, category: Category, day: date, scanner: str, slot: time
    ) -> bool:
        """Return whether `slot` lies wholly within the hours in which `category` is offered."""
        first, last = self.get_scanner_slot_span(scanner, slot)
        return any(
            window.span[0] <= first
            and last <= window.span[1]
            and problem.matches_day(window.days, day)
            for window in category.when
        )

    def compute_min_slots(self, problem: _DayMatcher, category: Category) -> int:
        """Return the minimum slot count of `category` over all periods of the problem."""
        return sum(self.compute_period_min_slots(days, category) for days in problem.periods)

    def compute_period_min_slots(self, period: Sequence[date], category: Category) -> int:
        """Return `category.least_hours` plus the reserve as slots, prorated to `period`."""
        hours = category.least_hours * len(period) / self.demand_days / (1 - self.reserve)
        return ceil(hours / self.slot_hours - 1e-9)

    def _list_patterns(self, method: PatternMethod) -> list[ShiftPattern]:
        return [
            p for shift in self.shifts for p in shift.generate_patterns(method, self.slot_minutes)
        ]


def _require_distinct(description: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f'two {description} "{name}": change one of them')


def _require_known(description: str, names: Iterable[str], known_names: list[str]) -> None:
    for name in names:
        if name not in known_names:
            raise ValueError(
                f'{description} "{name}": use one such as {", ".join(known_names[:8])}'
            )
