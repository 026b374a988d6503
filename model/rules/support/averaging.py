"""Averaging windows: rolling ones, and fixed ones that exclude each person's leave."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import groupby
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.staff import Absence, Person, StaffRequest
from radshift.model.problem import Problem
from radshift.model.rules.support.windows import build_windows, get_max_unit_days

AveragingUnit = Literal["week", "block", "month"]
AveragePer = Annotated[
    AveragingUnit | None,
    Field(description="Average within each week, block or month, without the days of leave."),
]

MAX_WINDOW_DAYS = 31
SPLIT_WINDOW_DAYS = 28  # a block of more than MAX_WINDOW_DAYS is split into windows of this length


class AveragingWindow(NamedTuple):
    """One person's window: all its days, and the runs of consecutive days that are not leave."""

    days: tuple[date, ...]
    segments: tuple[tuple[date, ...], ...]

    @property
    def counted_day_count(self) -> int:
        return sum(map(len, self.segments))


class AveragingWindows:
    """The windows of one `unit` that overlap the period of `problem`."""

    def __init__(self, problem: Problem, unit: AveragingUnit) -> None:
        self._windows = [
            days
            for unit_days in build_windows(problem, unit)
            for days in _split_long_window(tuple(unit_days))
            if days[0] <= problem.end and problem.start <= days[-1]
        ]
        self._leave_days = _collect_leave_days(problem, self._windows[0][0], self._windows[-1][-1])

    def get_windows(self, person: Person) -> tuple[AveragingWindow, ...]:
        """Return the windows in which `person` has at least one day that counts."""
        leave_days = self._leave_days.get(person.name, ())

        def is_counted(day: date) -> bool:
            return day not in leave_days and person.is_employed(day)

        return tuple(
            AveragingWindow(days, segments)
            for days in self._windows
            if (segments := tuple(tuple(run) for key, run in groupby(days, is_counted) if key))
        )

    def group_people(self, people: Iterable[Person]) -> dict[AveragingWindow, list[Person]]:
        """Return, for each distinct window, those of `people` who share it."""
        groups = defaultdict(list)
        for person in people:
            for window in self.get_windows(person):
                groups[window].append(person)
        return groups


def build_rolling_windows(problem: Problem, day_count: int) -> tuple[AveragingWindow, ...]:
    """Return every run of `day_count` scheduled days that overlaps the period. Leave counts."""
    span = (day_count - 1) * DAY
    runs = (
        tuple(list_days(day, day + span)) for day in list_days(problem.start - span, problem.end)
    )
    return tuple(
        AveragingWindow(days, (days,))
        for days in runs
        if problem.horizon.known_days.issuperset(days)
    )


def get_max_window_days(unit: AveragingUnit, department: Department) -> int:
    return min(get_max_unit_days(unit, department), MAX_WINDOW_DAYS)


def _split_long_window(days: tuple[date, ...]) -> Iterator[tuple[date, ...]]:
    while len(days) > MAX_WINDOW_DAYS:
        yield days[:SPLIT_WINDOW_DAYS]
        days = days[SPLIT_WINDOW_DAYS:]
    yield days


def _collect_leave_days(problem: Problem, first: date, last: date) -> dict[str, set[date]]:
    """Return each person's whole days of leave or absence from `first` to `last`.

    Standing weekly days off and the availability table are days off, not leave.
    """
    requests = (r for r in problem.department.requests if r.kind == "leave" and not r.weekdays)
    leave_days = defaultdict(set)
    spans: list[StaffRequest | Absence] = [*requests, *problem.absences]
    for span in spans:
        if not span.hours:
            leave_days[span.name].update(list_days(max(span.first, first), min(span.last, last)))
    return leave_days
