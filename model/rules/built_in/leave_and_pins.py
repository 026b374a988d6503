"""Nobody works while away, and every pin is kept."""

from collections.abc import Iterator

from radshift.model.department.calendar import format_day
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule


class LeaveAndPins(Rule):
    """Reports missed pins, and assignments of people who are on leave, absent or not employed."""

    is_per_person = False  # it also finds people who are not on the staff
    is_inheritable = False
    is_relaxable = False

    def add_rows(self, builder: ConstraintBuilder) -> None:
        # Leave and pins are constants, so only a pin that conflicts with leave needs a constraint.
        for day, duty, name in builder.problem.requests.pins:
            if builder.problem.time_off.is_barred(name, day, duty):
                pinned = builder.build_works([builder.department.people_by_name[name]], [duty])
                builder.add_constraints(self, pinned[:, builder.get_day_columns([day])], high=0)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem, assigned = roster.problem, roster.schedule.assignments
        for pin in problem.requests.requested_pins - assigned:
            day, duty, name = pin
            text = f"{name} is pinned to {duty} on {format_day(day)}."
            yield RawViolation(
                text, (name,), (day,), subject=duty, predates_event=pin not in problem.requests.pins
            )
        for assignment in problem.availability.filter_unworkable(assigned):
            day, duty, name = assignment
            text = (
                f"{name} has {duty} on {format_day(day)}, but "
                f"{problem.availability.get_unavailability_reason(assignment)}."
            )
            is_stale = assignment in problem.stale
            yield RawViolation(
                text, (name,), (day,), subject=f"has {duty}", predates_event=is_stale
            )
