"""Lays out each scanner's day on a timeline: its slots, technologists and meal breaks."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, time
from itertools import groupby
from typing import NamedTuple

from radshift.model.department.shift_patterns import ShiftPattern, to_minutes
from radshift.model.mri.differences import count_displaced_patients, list_grid_changes
from radshift.model.problem import get_mri_settings
from radshift.model.rules.grid.metrics import compute_grid_metrics, find_unmet_demand
from radshift.model.schedule import Schedule
from radshift.templates.cells import GridEntry, ScheduleGrid

_MINUTES_PER_COLUMN = 5  # minutes to a column of the line
_SLOT_STYLE_COUNT = 8  # pairs of colour and pattern in the stylesheet


class SlotStyle(NamedTuple):
    """How a category of slot is drawn: its name, its abbreviation and its CSS class."""

    name: str
    abbreviation: str
    css_class: str


CLOSED = SlotStyle("Closed", "×", "closed")
CANCELLED = SlotStyle("Cancelled", "!", "cancelled")


class SlotRun(NamedTuple):
    """Consecutive slots that are drawn alike."""

    start: int  # minutes since midnight
    end: int
    style: SlotStyle
    is_changed: bool


class ScannerDay(NamedTuple):
    """The slots and the technologists of one scanner on one day."""

    slot_runs: list[SlotRun]
    assignees: list[tuple[ShiftPattern, GridEntry]]


class ScannerTimelines:
    """What the page shows of the scanners. `booked` has the grid that patients were booked on."""

    def __init__(self, grid: ScheduleGrid, booked: Schedule) -> None:
        self._grid = grid
        self._booked = {slot[:3]: slot.category for slot in booked.grid}
        self._filled = {slot[:3]: slot.category for slot in grid.schedule.grid}
        self.mri = mri = get_mri_settings(grid.problem)
        self._styles = _build_slot_styles(
            [*mri.categories_by_name, *sorted({*self._filled.values()})]
        )
        changes = list_grid_changes(grid.department, booked, grid.schedule)
        self.booked_changes = [change for change in changes if change.before]
        self.patients_to_phone_count = count_displaced_patients(changes)
        self.indicators = compute_grid_metrics(grid.problem, grid.schedule)
        self.unmet_demand = find_unmet_demand(grid.problem, grid.schedule)
        self.min_hours = {
            category.name: mri.compute_min_slots(grid.problem.horizon, category) * mri.slot_hours
            for category in mri.categories
        }
        patterns = [post.pattern for post in mri.posts.values()]
        self.opens = min(to_minutes(mri.opens), *(pattern.start for pattern in patterns))
        self.closes = max(
            mri.get_slot_span(mri.slot_times[-1])[1], *(pattern.end for pattern in patterns)
        )
        self._assignees: dict[tuple[date, str], list[tuple[ShiftPattern, GridEntry]]] = defaultdict(
            list
        )
        for (duty, day), cell in grid.by_duty.items():
            if post := mri.posts.get(duty):
                self._assignees[day, post.scanner] += [(post.pattern, entry) for entry in cell]

    @property
    def legend(self) -> list[SlotStyle]:
        """The styles that the legend explains."""
        return [*self._styles.values(), *([CANCELLED] if self.booked_changes else [])]

    @property
    def tick_minutes(self) -> range:
        """The minutes at which the axis is marked."""
        return range(-(-self.opens // 60) * 60, self.closes - 60, 120)

    def get_column(self, minute: int) -> int:
        """Return the CSS grid column of a time, given in minutes since midnight."""
        return (minute - self.opens) // _MINUTES_PER_COLUMN + 1

    def build_day(self, day: date) -> dict[str, ScannerDay]:
        """Return each scanner's timeline on a day, by name."""
        return {
            scanner.name: ScannerDay(
                self._build_slot_runs(day, scanner.name),
                sorted(
                    self._assignees[day, scanner.name],
                    key=lambda assignee: (assignee[0][1:], assignee[1]),
                ),
            )
            for scanner in self.mri.scanners
        }

    def _build_slot_runs(self, day: date, scanner: str) -> list[SlotRun]:
        def get_appearance(at: time) -> tuple[SlotStyle | None, bool]:
            booked, filled = (
                self._booked.get((day, scanner, at)),
                self._filled.get((day, scanner, at)),
            )
            if filled:
                return self._styles[filled], booked != filled
            if booked:
                return CANCELLED, False
            closed = self.mri.is_closed(self._grid.problem.horizon, scanner, day, at)
            return CLOSED if closed else None, False

        runs = (
            (list(run), *appearance)
            for appearance, run in groupby(self.mri.slot_times, get_appearance)
        )
        return [
            SlotRun(to_minutes(run[0]), self.mri.get_slot_span(run[-1])[1], style, is_changed)
            for run, style, is_changed in runs
            if style
        ]


def _build_slot_styles(categories: Iterable[str]) -> dict[str, SlotStyle]:
    names = list(dict.fromkeys(categories))
    return {
        name: SlotStyle(
            name, _abbreviate_name(name, names), f"slot-style-{number % _SLOT_STYLE_COUNT}"
        )
        for number, name in enumerate(names)
    }


def _abbreviate_name(name: str, names: list[str]) -> str:
    """Return a letter or two that no other category begins with, or else its number."""
    starts = (name[:length] for length in (1, 2))
    unique = (start for start in starts if sum(n.startswith(start) for n in names) == 1)
    return next(unique, str(names.index(name) + 1))
