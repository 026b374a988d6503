"""What a repair starts from: the published schedule and the event's effect on it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from radshift.model.problem.availability import Availability
from radshift.model.problem.coverage import Coverage
from radshift.model.problem.cutoff import Cutoff
from radshift.model.problem.repair_inputs import COVERAGE_RULE, RepairTarget
from radshift.model.problem.requests import Requests
from radshift.model.problem.time_off import TimeOff
from radshift.model.schedule import Assignment, Schedule


@dataclass(frozen=True, eq=False)
class RepairContext:
    """The schedules and assignments that exist only if a problem is a repair."""

    published: Schedule
    targets: frozenset[RepairTarget]
    cutoff: Cutoff
    coverage: Coverage
    time_off: TimeOff
    availability: Availability
    requests: Requests

    @cached_property
    def vacated(self) -> frozenset[Assignment]:
        """The published assignments that the absences remove."""
        return frozenset(
            Assignment(day, duty, name)
            for name, day in self.time_off.absences_by_day
            for duty in self.published.duties_of(name, day)
            if self.time_off.is_absent(name, day, duty) and not self.cutoff.is_frozen(day, duty)
            if not self.time_off.is_away(name, day)
        )

    @cached_property
    def baseline(self) -> Schedule:
        """`published` without vacated and declined assignments. Changes count against it."""
        declined = (
            assignment
            for assignment in self.time_off.declined
            if not self.cutoff.is_frozen(assignment.day, assignment.duty)
        )
        return self.published.edited(remove=self.vacated.union(declined))

    @cached_property
    def stale(self) -> frozenset[Assignment]:
        """Published assignments that were unworkable before the event. They cover nothing."""
        assignments = self.baseline.assignments
        return frozenset(
            a
            for a in self.availability.filter_unworkable(assignments)
            if not self.requests.is_enforced(a)
        )

    @cached_property
    def preexisting_gaps(self) -> Mapping[tuple[str, date], int]:
        """By (duty, day), the number of positions that were open before the event."""
        stale_counts = Counter((duty, day) for day, duty, _ in self.stale)
        gaps = {}
        for duty, day in self.coverage.list_mismatched_keys(self.published, stale_counts):
            requirement = self.coverage.requirements[duty].get(day)
            if requirement is None or not requirement.min_count:
                continue
            covered_count = len(self.published.people_on(duty, day)) - stale_counts[duty, day]
            is_target = RepairTarget(COVERAGE_RULE, duty, day) in self.targets
            if covered_count < requirement.min_count and not is_target:
                gaps[duty, day] = requirement.min_count - covered_count
        return gaps

    @cached_property
    def unrepaired_schedule(self) -> Schedule:
        """`published` with the event's absences, leave and pins applied, and no other change."""
        schedule = self.baseline
        leaving = set(self.availability.filter_unworkable(schedule.assignments)) - self.stale
        joining = self.requests.pins - schedule.assignments
        return schedule.edited(joining, leaving) if leaving or joining else schedule
