"""`demand`: the number of people a day on any of a set of duties."""

from collections import Counter
from collections.abc import Collection, Iterator
from datetime import date

import numpy as np
from pydantic import Field

from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import (
    format_range,
)
from radshift.model.department.settings import Headcount
from radshift.model.department.staff import Person
from radshift.model.problem import Problem, RepairScope, RepairTarget
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.support.limits import RangeSettings
from radshift.model.rules.support.selection import (
    get_max_headcount,
)
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import REQUIRED_GAP_PENALTY


class Demand(RangeSettings, Rule):
    """Keeps the number of people on the chosen duties each day between `min` and `max`."""

    is_local = True
    is_per_person = False
    is_duty_symmetric = True
    limits_headcount = True
    key_examples = ("min = 2, max = 3",)

    min: Headcount | None = Field(default=None, description="The fewest people on a day.")
    max: Headcount | None = Field(default=None, description="The most people on a day.")

    def requirement(self) -> str:
        return f"Each day has {format_range(self.min, self.max)} on {self.duties_text}."

    def add_rows(self, builder: ConstraintBuilder) -> None:
        for department, days in builder.department.split_days(
            self.select_period_days(builder.problem)
        ):
            self._add_constraints(builder, self.select_people(department), days)

    def _add_constraints(
        self, builder: ConstraintBuilder, people: list[Person], days: list[date]
    ) -> None:
        """Limit the number of `people` on the rule's duties on each of `days`."""
        duties = self.select_duties(builder.department)
        if not people:  # a sum over nobody would not know which day it is about
            people, duties = list(builder.department.people[:1]), frozenset()
        problem, is_coverage = builder.problem, self.is_coverage(builder.problem)
        stale = self.count_assignees(problem, Schedule(problem.start, problem.end, problem.stale))
        headcount = builder.build_works(people, duties)[:, builder.get_day_columns(days)].sum(
            axis=0
        )
        headcount += [-stale[day] for day in days]
        low = [self._get_enforced_minimum(problem, day) or -np.inf for day in days]
        high = np.inf if self.max is None else self.max
        builder.add_constraints(
            self, headcount, low, high, under=REQUIRED_GAP_PENALTY if is_coverage else None
        )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem, schedule = roster.problem, roster.schedule
        headcount = self.count_assignees(
            problem, schedule, problem.availability.filter_unworkable(schedule.assignments)
        )
        expected = format_range(self.min, self.max)
        for day in self.select_period_days(problem):
            text = (
                f"{format_day(day)} has {headcount[day]} on "
                f"{self.duties_text}, and should have {expected}."
            )
            if self.max is not None and headcount[day] > self.max:
                yield RawViolation(text, (), (day,), headcount[day] - self.max, "over")
            is_below = headcount[day] < self.get_minimum(problem, day)
            if (
                is_below
                and (shortfall := self._get_enforced_minimum(problem, day) - headcount[day]) > 0
            ):
                if self.is_coverage(problem):  # no text: gaps are listed separately
                    yield RawViolation(
                        "", (), (day,), shortfall, "under", penalty=REQUIRED_GAP_PENALTY
                    )
                else:
                    yield RawViolation(text, (), (day,), shortfall, "under")

    def get_minimum(self, problem: Problem, day: date) -> int:
        """Return the minimum number of people on `day`, or 0 if a duty is unplanned then."""
        unplanned_days = problem.coverage.unplanned_days
        is_deferred = unplanned_days and any(
            day in unplanned_days.get(duty, ()) for duty in self.select_duties(problem.department)
        )
        return 0 if is_deferred else self.min or 0

    def count_assignees(
        self, problem: Problem, schedule: Schedule, without: Collection[Assignment] = ()
    ) -> Counter[date]:
        """Return by day how many of the rule's people have its duties, not counting `without`."""
        duties, excluded = self.select_duties(problem.department), set(without)
        return Counter(
            day
            for department, days in problem.department.split_days(problem.days)
            for person in self.select_people(department)
            for day, assigned in schedule.roster_lines.get(person.name, {}).items()
            if not duties.isdisjoint(assigned) and days[0] <= day <= days[-1]
            if any((day, duty, person.name) not in excluded for duty in assigned & duties)
        )

    def count_preexisting_shortfall(self, problem: Problem, day: date) -> int:
        """Return how many positions of the minimum were open on `day` before the event."""
        published = problem.published
        if published is None or RepairTarget(self.name, "", day) in problem.repair_targets:
            return 0
        selected = problem.department.get_version(day).select_people(
            self.people, self.except_people
        )
        assignees = {
            name
            for duty in self.select_duties(problem.department)
            for name in published.people_on(duty, day)
            if name in selected and (day, duty, name) not in problem.stale
        }
        return max(self.get_minimum(problem, day) - len(assignees), 0)

    def _get_enforced_minimum(self, problem: Problem, day: date) -> int:
        """Return the part of the minimum on `day` that `problem` must meet."""
        if not self.is_coverage(problem):
            return self.get_minimum(problem, day)
        if day < problem.cutoff.first_mutable_day:
            return 0
        preexisting_count = (
            self.count_preexisting_shortfall(problem, day)
            if problem.repair_scope == RepairScope.EVENT
            else 0
        )
        return self.get_minimum(problem, day) - preexisting_count

    def is_coverage(self, problem: Problem) -> bool:
        """Return whether the minimum ranks as coverage, as a hard one does after planning."""
        return (
            self.penalty is None
            and problem.cutoff.frozen_schedule is not None
            and not self.is_relaxed(problem)
        )

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        people, position_count = (
            len(selection.qualified_people),
            sum(map(get_max_headcount, selection.duties)),
        )
        if self.min and self.min > people:
            reason = f"it selects only {people} who can work it"
            yield RuleWarning("min", f"can never hold, since {reason}: lower min, or widen people")
        elif self.min and self.min > position_count:
            reason = f"{self.duties_text} takes at most {position_count:g}"
            yield RuleWarning("min", f"can never hold, since {reason}: raise the duty's max")
        elif not self.min and (self.max is None or self.max >= min(people, position_count)):
            reason = f"at most {min(people, position_count):g} can be on {self.duties_text} anyway"
            hint = 'it counts people on a day; for the days of each person, write kind = "count"'
            yield RuleWarning("max", f"can never bind, since {reason}: {hint}")
