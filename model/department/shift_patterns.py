"""MRI shifts and their patterns: when a day at the scanner starts, and when the meal is."""

from collections.abc import Iterator
from datetime import time
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from radshift.model.department.duty import MINUTES_PER_DAY
from radshift.model.department.settings import Names, Settings, wrap_single_value

PatternMethod = Literal["P1", "P2", "P3", "P4"]
Hours = Annotated[float, Field(ge=0, le=24, multiple_of=0.25)]
_START_STEP_MINUTES = 30


def to_minutes(time_of_day: time) -> int:
    """Return `time_of_day` as minutes since midnight."""
    return time_of_day.hour * 60 + time_of_day.minute


def to_time(minute: int) -> time:
    """Return the time of day that is `minute` minutes after midnight."""
    return time(*divmod(minute % MINUTES_PER_DAY, 60))


class ShiftPattern(NamedTuple):
    """One working day at a scanner: its start, end and meal, in minutes since midnight."""

    shift: str
    start: int
    end: int
    meal_start: int
    meal_end: int

    @property
    def name(self) -> str:
        return f"{to_time(self.start):%H:%M}/{to_time(self.meal_start):%H:%M}"

    def covers_span(self, first: int, last: int) -> bool:
        """Return whether the assignee is at the scanner from minute `first` to minute `last`."""
        overlaps_meal = max(first, self.meal_start) < min(last, self.meal_end)
        return self.start <= first and last <= self.end and not overlaps_meal


class Post(NamedTuple):
    """A shift pattern at a scanner. Each post becomes a duty."""

    scanner: str
    pattern: ShiftPattern

    @property
    def name(self) -> str:
        return f"{self.scanner} {self.pattern.name}"


class Shift(Settings):
    """An [[mri.shift]]: the start and meal times from which shift patterns are generated.

    Several may share a name, where one shift has starts with different meal rules.
    """

    name: str = Field(min_length=1)
    requires: Names | None = None  # None: the group or skill of the shift's own name
    # P1 and P3 start at these; P2 and P4 at every half hour from the first to `last_start`.
    starts: Annotated[tuple[time, ...], BeforeValidator(wrap_single_value), Field(min_length=1)]
    first_start: time | None = None
    last_start: time | None = None
    hours: Hours = Field(gt=0)  # from the start until leaving the scanner
    meal_minutes: int = Field(ge=0, le=240)
    meal_after: Hours  # P1 and P2
    meal_between: tuple[Hours, Hours] | None = None  # P3 and P4

    @model_validator(mode="after")
    def _validate_times(self) -> Self:
        earliest, latest = self.meal_between or (self.meal_after, self.meal_after)
        if not earliest <= self.meal_after <= latest:
            raise ValueError("meal_after lies outside meal_between: widen meal_between")
        if latest * 60 + self.meal_minutes > self.hours * 60:
            raise ValueError("the meal would end after the shift: move it earlier")
        first, last = self._start_range
        if not all(first <= to_minutes(start) <= last for start in self.starts):
            raise ValueError("starts must lie from first_start to last_start: widen those")
        if last + self.hours * 60 > MINUTES_PER_DAY:
            raise ValueError("the shift would run past midnight: start it earlier")
        return self

    @property
    def _start_range(self) -> tuple[int, int]:
        first, last = self.first_start or min(self.starts), self.last_start or max(self.starts)
        return to_minutes(first), to_minutes(last)

    def generate_patterns(self, method: PatternMethod, slot_minutes: int) -> Iterator[ShiftPattern]:
        """Yield every pattern that `method` allows. P2 and P3 include P1, and P4 includes all."""
        starts, delays = set(map(to_minutes, self.starts)), {round(self.meal_after * 60)}
        if method in ("P2", "P4"):
            first, last = self._start_range
            starts.update(range(first, last + 1, _START_STEP_MINUTES))
        if method in ("P3", "P4") and self.meal_between:
            earliest, latest = (round(hours * 60) for hours in self.meal_between)
            delays.update(range(earliest, latest + 1, slot_minutes))
        for start in sorted(starts):
            end = start + round(self.hours * 60)
            for meal in sorted(start + delay for delay in delays):
                yield ShiftPattern(self.name, start, end, meal, meal + self.meal_minutes)
