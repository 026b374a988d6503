"""The pins, shift requests and ideal days that apply to a problem."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from radshift.model.department import Department
from radshift.model.department.staff import StaffRequest
from radshift.model.problem.availability import Availability
from radshift.model.problem.coverage import Coverage
from radshift.model.problem.cutoff import Cutoff
from radshift.model.problem.horizon import Horizon
from radshift.model.problem.repair_inputs import LEAVE_AND_PINS_RULE, RepairTarget
from radshift.model.problem.time_off import TimeOff
from radshift.model.schedule import Assignment, Schedule


@dataclass(frozen=True, eq=False)
class Requests:
    """What the staff have requested for the period, other than leave."""

    department: Department
    horizon: Horizon
    cutoff: Cutoff
    coverage: Coverage
    time_off: TimeOff
    availability: Availability
    published: Schedule | None
    # The targets to which a repair limits leave and pins. None: they are enforced everywhere.
    enforced_targets: frozenset[RepairTarget] | None

    @cached_property
    def pins(self) -> frozenset[Assignment]:
        """The pinned assignments to enforce. A repair skips those that `published` violates."""
        assignments = self.published.assignments if self.published else frozenset()
        return frozenset(
            pin
            for pin in self.requested_pins
            if self.is_enforced(pin)
            or (pin in assignments and not self.availability.get_unavailability_reason(pin))
        )

    def is_enforced(self, assignment: Assignment) -> bool:
        """Return whether leave and pins are enforced on the person-day of `assignment`."""
        if self.enforced_targets is None:
            return True
        return (
            RepairTarget(LEAVE_AND_PINS_RULE, assignment.name, assignment.day)
            in self.enforced_targets
        )

    @cached_property
    def requested_pins(self) -> frozenset[Assignment]:
        """The pinned assignments that are not frozen, whether or not they are enforced.

        A pin over several days skips those on which the duty does not run. The workable
        assignments of earlier layers count as pins, and other layers' own pins are omitted.
        """
        return (self._fixed_assignments - self.unworkable_fixed_assignments).union(
            Assignment(day, request.duty, request.name)
            for request in self.department.requests
            if request.kind == "pin"
            if request.name in self.department.people_by_name
            and request.duty in self.department.duties_by_name
            for day in request.list_days(self.horizon.start, self.horizon.end)
            if request.first == request.last or day in self.coverage.requirements[request.duty]
            if not self.coverage.is_other_layer(day, request.duty)
            if not self.cutoff.is_frozen(day, request.duty)
            and not self.time_off.is_absent(request.name, day, request.duty)
        )

    @cached_property
    def _fixed_assignments(self) -> frozenset[Assignment]:
        earlier = self.coverage.earlier_layers
        assignments = earlier.assignments if earlier else ()
        return frozenset(a for a in assignments if not self.cutoff.is_frozen(a.day, a.duty))

    @cached_property
    def unworkable_fixed_assignments(self) -> frozenset[Assignment]:
        """The assignments of earlier layers that await a repair. A plan treats them as missed."""
        return frozenset(self.availability.filter_unworkable(self._fixed_assignments))

    @cached_property
    def shift_requests(self) -> list[tuple[StaffRequest, date]]:
        """Each `want` and `avoid` request, once for every day of the period that it names."""
        return [
            (request, day)
            for request in self.department.requests
            if request.kind in ("want", "avoid") and request.name in self.department.people_by_name
            for day in request.list_days(self.horizon.start, self.horizon.end)
            if request.kind == "avoid" or not self._can_be_met_later(request, day)
        ]

    def _can_be_met_later(self, request: StaffRequest, day: date) -> bool:
        """Return whether `request` asks for a duty that is unplanned on `day`."""
        return any(
            day in days
            and (not request.duty or duty in self.department.find_duties((request.duty,)))
            for duty, days in self.coverage.unplanned_days.items()
        )

    @cached_property
    def ideal_days(self) -> Mapping[str, Mapping[date, tuple[str, ...]]]:
        """By name and day, the duties of the ideal cycle, except on days away."""
        cycle = (
            [(day, self.horizon.get_cycle_day(day)) for day in self.horizon.period_days]
            if self.department.ideal
            else []
        )
        return {
            name: {
                day: duties
                for day, cycle_day in cycle
                if (duties := self.department.get_ideal_duties(name, cycle_day))
                and not self.time_off.is_away(name, day)
            }
            for name in self.department.people_by_name
        }
