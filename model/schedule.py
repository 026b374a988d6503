"""A schedule, and the difference between two."""

from bisect import insort
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date, datetime, time
from functools import cached_property
from itertools import product, repeat
from typing import Any, NamedTuple

from radshift.model.department.calendar import list_days
from radshift.model.department.interval import Interval

NO_DUTIES: frozenset[str] = frozenset()

DutyDays = frozenset[tuple[date, str]]  # (day, duty)


class Assignment(NamedTuple):
    """One person on one duty, filed under the day on which the duty starts."""

    day: date
    duty: str
    name: str


class ShiftSegment(NamedTuple):
    """The time that one person spends on a duty: all of it, or a part after a handover."""

    day: date
    duty: str
    name: str
    start: datetime  # in UTC
    end: datetime

    @property
    def assignment(self) -> Assignment:
        return Assignment(self.day, self.duty, self.name)

    @property
    def interval(self) -> Interval:
        return Interval(self.start, self.end)


class Activation(NamedTuple):
    """Someone on backup, called in to a duty that it backs."""

    day: date
    name: str
    backup: str
    duty: str

    @property
    def assignment(self) -> Assignment:
        return Assignment(self.day, self.duty, self.name)


class Slot(NamedTuple):
    """A filled slot of a scanner's appointment grid."""

    day: date
    scanner: str
    time: time
    category: str


@dataclass(frozen=True)
class Schedule:
    """The assignments from `start` to `end`, inclusive, and any appointment grid.

    A duty that was handed over is assigned to whoever has it last. `stints` has the segments of all
    who worked a part of it. `unplanned` has each (day, duty) that is left to a later layer, whether
    or not the duty runs on that day. Its positions are not gaps.
    """

    start: date
    end: date
    assignments: frozenset[Assignment] = frozenset()
    grid: frozenset[Slot] = frozenset()
    stints: frozenset[ShiftSegment] = frozenset()
    unplanned: DutyDays = frozenset()

    def __getstate__(self) -> dict[str, object]:
        """Send the assignments to another process as columns, and none of the indexes."""
        state = {attribute.name: getattr(self, attribute.name) for attribute in fields(self)}
        return state | {"assignments": tuple(zip(*self.assignments, strict=True))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        rows = zip(*state["assignments"], strict=True)
        assignments = map(
            tuple.__new__, repeat(Assignment), rows
        )  # twice as quick as the constructor
        self.__dict__.update(state, assignments=frozenset(assignments))

    @staticmethod
    def concatenate(schedules: Sequence["Schedule"]) -> "Schedule":
        """Return one schedule from the `schedules` of consecutive periods."""
        return Schedule(
            min(schedule.start for schedule in schedules),
            max(schedule.end for schedule in schedules),
            frozenset().union(*(schedule.assignments for schedule in schedules)),
            frozenset().union(*(schedule.grid for schedule in schedules)),
            frozenset().union(*(schedule.stints for schedule in schedules)),
            frozenset().union(*(schedule.unplanned for schedule in schedules)),
        )

    def slice_days(self, first: date, last: date) -> "Schedule":
        """Return the part of the schedule from `first` to `last`."""
        return Schedule(
            first,
            last,
            frozenset(
                assignment for assignment in self.assignments if first <= assignment.day <= last
            ),
            frozenset(slot for slot in self.grid if first <= slot.day <= last),
            frozenset(segment for segment in self.stints if first <= segment.day <= last),
            frozenset(key for key in self.unplanned if first <= key[0] <= last),
        )

    def without_duties(self, duties: Collection[str]) -> "Schedule":
        """Return a copy in which `duties` are unplanned on every day."""
        return replace(
            self,
            assignments=frozenset(a for a in self.assignments if a.duty not in duties),
            unplanned=self.unplanned.union(product(self.days, duties)),
        )

    @property
    def days(self) -> list[date]:
        return list_days(self.start, self.end)

    @cached_property
    def assignee_counts(self) -> Mapping[str, Mapping[date, int]]:
        """By duty and day, the number of assignees. Empty entries are omitted."""
        counts: dict[str, dict[date, int]] = defaultdict(dict)
        for (duty, day), names in self.assignees.items():
            counts[duty][day] = len(names)
        return dict(counts)

    def duties_of(self, name: str, day: date) -> frozenset[str]:
        """Return the duties of the person `name` on `day`."""
        return self.roster_lines.get(name, {}).get(day, NO_DUTIES)

    def get_assignments(self, name: str) -> frozenset[Assignment]:
        roster_line = self.roster_lines.get(name, {})
        return frozenset(
            Assignment(day, duty, name) for day in roster_line for duty in roster_line[day]
        )

    def people_on(self, duty: str, day: date) -> list[str]:
        """Return the sorted names of the assignees of `duty` on `day`."""
        return self.assignees.get((duty, day), [])

    def edited(
        self, add: Iterable[Assignment] = (), remove: Iterable[Assignment] = ()
    ) -> "Schedule":
        """Return a copy without the assignments in `remove`, and then with those in `add`."""
        edited = replace(self, assignments=self.assignments.difference(remove).union(add))
        edited.__dict__["_original"] = self.__dict__.get("_original", self)
        return edited

    def with_changes(self, changes: Sequence["Change"]) -> "Schedule":
        """Return a copy in which each person-day of `changes` has its duties `after`."""
        return self.edited(
            add=(Assignment(c.day, duty, c.name) for c in changes for duty in c.after),
            remove=(Assignment(c.day, duty, c.name) for c in changes for duty in c.before),
        )

    @cached_property
    def base_and_difference(self) -> tuple["Schedule", frozenset[Assignment]] | None:
        """The schedule that this one was edited from and their symmetric difference, if small."""
        if (original := self.__dict__.get("_original")) is None:
            return None
        difference = original.assignments ^ self.assignments
        return (original, difference) if 4 * len(difference) < len(self.assignments) else None

    @cached_property
    def roster_lines(self) -> Mapping[str, Mapping[date, frozenset[str]]]:
        """Each person's duties by day, without the days off."""
        if self.base_and_difference:
            return _patch_roster_lines(*self.base_and_difference)
        roster_lines: dict[str, dict[date, frozenset[str]]] = defaultdict(dict)
        singletons: dict[str, frozenset[str]] = {}
        for day, duty, name in self.assignments:
            duties = singletons.get(duty) or singletons.setdefault(duty, frozenset([duty]))
            roster_line = roster_lines[name]
            roster_line[day] = roster_line[day] | duties if day in roster_line else duties
        return dict(roster_lines)

    @cached_property
    def segments_by_assignment(self) -> Mapping[Assignment, list[ShiftSegment]]:
        """The `stints` of each person on each duty, in order of time."""
        segments = defaultdict(list)
        for segment in sorted(self.stints):
            segments[segment.assignment].append(segment)
        return dict(segments)

    @cached_property
    def assignees(self) -> Mapping[tuple[str, date], list[str]]:
        """By (duty, day), the sorted names of the assignees. Empty entries are omitted."""
        if self.base_and_difference:
            return _patch_assignees(*self.base_and_difference)
        assignees: dict[tuple[str, date], list[str]] = {}
        for day, duty, name in self.assignments:
            insort(assignees.setdefault((duty, day), []), name)
        return assignees


def _patch_roster_lines(
    original: Schedule, difference: frozenset[Assignment]
) -> Mapping[str, Mapping[date, frozenset[str]]]:
    """Return `original.roster_lines` with each assignment in `difference` toggled."""
    edited = {
        name: dict(original.roster_lines.get(name, {})) for name in {a.name for a in difference}
    }
    for day, duty, name in difference:
        if duties := edited[name].pop(day, NO_DUTIES) ^ {duty}:
            edited[name][day] = duties
    return {
        name: roster_line
        for name, roster_line in {**original.roster_lines, **edited}.items()
        if roster_line
    }


def _patch_assignees(
    original: Schedule, difference: frozenset[Assignment]
) -> Mapping[tuple[str, date], list[str]]:
    """Return `original.assignees` with each assignment in `difference` toggled."""
    assignees = dict(original.assignees)
    for day, duty, name in difference:
        if names := sorted({name}.symmetric_difference(assignees.pop((duty, day), ()))):
            assignees[duty, day] = names
    return assignees


@dataclass(frozen=True, order=True)
class Change:
    """A person-day whose duties differ between two schedules."""

    day: date
    name: str
    before: tuple[str, ...]
    after: tuple[str, ...]


def diff_schedules(before: Schedule, after: Schedule) -> list[Change]:
    """Return the person-days on which `before` and `after` differ, sorted by day and name."""
    person_days = {(day, name) for day, _, name in before.assignments ^ after.assignments}
    return [
        Change(
            day,
            name,
            tuple(sorted(before.duties_of(name, day))),
            tuple(sorted(after.duties_of(name, day))),
        )
        for day, name in sorted(person_days)
    ]
