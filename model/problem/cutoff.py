"""The boundary between the duties that are frozen and those that may still change."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property

from radshift.model.department import Department, HandoverSettings
from radshift.model.department.calendar import list_days
from radshift.model.schedule import Assignment, Schedule


@dataclass(frozen=True, eq=False)
class Cutoff:
    """Which duties have started or can no longer change, as of `today` and `now`."""

    department: Department
    start: date
    today: date | None
    now: time | None
    frozen_schedule: Schedule | None  # whose past is fixed, in a repair or a replan
    is_replan: bool

    def get_instant(self) -> datetime:
        """Return `instant`. Raise ValueError if the problem lacks `today` or `now`."""
        if self.instant is None:
            raise ValueError(f"today and now are required, but are {self.today} and {self.now}")
        return self.instant

    @cached_property
    def instant(self) -> datetime | None:
        """`today` and `now` as an instant in UTC, if both are given."""
        if self.today is None or self.now is None:
            return None
        minute = self.now.replace(second=0, microsecond=0)
        return datetime.combine(self.today, minute, self.department.zone).astimezone(UTC)

    @cached_property
    def first_mutable_day(self) -> date:
        """The first day that may change. A replan leaves last night's duties as they are."""
        if self.instant is None or self.is_replan:
            return max(self.start, self.today or self.start)
        return max(self.start, self.department.find_first_unfinished_day(self.instant))

    @cached_property
    def handover_settings(self) -> HandoverSettings:
        """The limits on a handover. With MRI settings, the grid's slots set them instead."""
        no_limits = HandoverSettings(least_minutes=0, notice_minutes=0)
        return no_limits if self.department.mri else self.department.handover

    @cached_property
    def frozen_assignments(self) -> frozenset[Assignment]:
        """The assignments of the period that can no longer change."""
        assignments = self.frozen_schedule.assignments if self.frozen_schedule else ()
        first = self.first_mutable_day
        return frozenset(a for a in assignments if a.day <= first and self.is_frozen(a.day, a.duty))

    def is_frozen(self, day: date, duty: str) -> bool:
        """Return whether `duty` on `day` has ended, or has too little left for a handover."""
        if day < self.first_mutable_day:
            return True
        is_started = (day, duty) in self._end_by_started_duty
        return is_started and not self.can_take_over(day, duty, self.get_instant())

    def has_started(self, day: date, duty: str) -> bool:
        """Return whether a timed `duty` on `day` is known to have started. It may have ended."""
        definition = self.department.duties_by_name.get(duty)
        if self.instant is None or definition is None or definition.get_version(day).start is None:
            return False
        return day < self.first_mutable_day or (day, duty) in self._end_by_started_duty

    def can_take_over(self, day: date, duty: str, arrival: datetime) -> bool:
        """Return whether enough of the started `duty` on `day` remains at `arrival`."""
        remaining = self._end_by_started_duty[day, duty] - arrival
        min_remaining = timedelta(minutes=self.handover_settings.least_minutes)
        return remaining > timedelta(0) and remaining >= min_remaining

    @cached_property
    def _end_by_started_duty(self) -> Mapping[tuple[date, str], datetime]:
        """By (day, duty), the end of each duty that has started, on the mutable days."""
        if self.instant is None or self.today is None:
            return {}
        return {
            (day, duty.name): end
            for day in list_days(self.first_mutable_day, self.today)
            for duty in self.department.duties
            if duty.get_version(day).start is not None or day < self.today
            for start, end in [self.department.get_interval(day, duty.name)]
            if start < self.instant
        }
