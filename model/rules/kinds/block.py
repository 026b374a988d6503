"""`block`: duties are assigned for whole blocks of days, like rotations.

A person's days of leave are skipped. A day on which anyone is absent is skipped for everyone, so
that its repair may move people for that day alone.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import combinations, groupby, pairwise

import numpy as np
from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count, format_list
from radshift.model.department.settings import Names
from radshift.model.problem import Problem
from radshift.model.rules.backups import find_backup_rest_days
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.support.context import RuleContext
from radshift.model.schedule import Assignment


class Block(Rule):
    """Keeps people on one duty or rotation for a whole block of days."""

    requires_assignments = True
    has_overlapping_windows = True
    duty_keys = ("by",)
    is_suspended_by_absence = True
    key_examples = ('length = 14, starts = 2027-01-04, every_day = false, by = ["Neuro", "Body"]',)

    length: int | None = Field(
        default=None, ge=2, le=92, description="Days in a block; by default those of the cycle."
    )
    starts: date | None = Field(
        default=None, description="The first day of any block; by default that of the cycle."
    )
    by: Names = Field(default=(), description="Tags that each make one rotation of their duties.")
    every_day: bool = Field(
        default=True,
        description="The holder has it on every day that it runs; if not, they just have no other.",
    )

    def requirement(self) -> str:
        block = f"a block of {format_count(self.length, 'day')}" if self.length else "a cycle"
        block += f" (counted from {self.starts})" if self.starts else ""
        duty_label = format_list(self.by, 99, "or") if self.by else self.duties_text
        if self.every_day:
            return f"Whoever has {duty_label} in {block} has the same on all of its days."
        return f"Whoever has {duty_label} in {block} does not change to another of them within it."

    def reach(self, department: Department) -> int:
        return self.length or department.calendar.cycle_days

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem, people = builder.problem, self.select_people(builder.department)
        rotations = self.group_duties(builder.department, self.by)
        for duties in rotations.values():
            works = builder.build_works(people, duties)
            if self.every_day:
                blocks = self._build_binding_blocks(problem, duties)
                steps = [
                    (row, pair)
                    for row, person in enumerate(people)
                    for block in blocks
                    for pair in pairwise(
                        problem.credit.filter_present_days(person.name, block, duties)
                    )
                ]
                person_rows = np.array([row for row, _ in steps], dtype=np.int64)
                first, second = (
                    builder.get_day_columns(pair[side] for _, pair in steps) for side in (0, 1)
                )
                builder.add_constraints(
                    self, works[person_rows, first] - works[person_rows, second], low=0, high=0
                )
            else:
                pairs = [
                    pair for block in self._build_blocks(problem) for pair in combinations(block, 2)
                ]
                first, second = (
                    builder.get_day_columns(pair[side] for pair in pairs) for side in (0, 1)
                )
                works_other = builder.build_works(
                    people, frozenset().union(*rotations.values()) - duties
                )
                builder.add_constraints(self, works[:, first] + works_other[:, second], high=1)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        rotations, people = (
            self.group_duties(roster.department, self.by),
            roster.select_people(self),
        )
        for label, duties in rotations.items():
            assignees = {
                p.name: worked_days
                for p in people
                if (worked_days := roster.find_days_on(p.name, duties))
            }
            if assignees and self.every_day:
                yield from self._check_missed_days(roster.problem, label, duties, assignees)
            elif assignees:
                others = frozenset().union(*rotations.values()) - duties
                yield from self._check_rotation_changes(roster, label, others, assignees)

    def find_tied_days(self, context: RuleContext, assignment: Assignment) -> list[date]:
        """Return the days that must have the same assignee as `assignment`, if it is in a block."""
        problem, (day, duty, name) = context.problem, assignment
        if not self.every_day or name not in problem.department.select_people(
            self.people, self.except_people
        ):
            return []
        rotations = (
            rotation
            for rotation in self.group_duties(problem.department, self.by).values()
            if duty in rotation
        )
        blocks = (
            block for duties in rotations for block in self._build_binding_blocks(problem, duties)
        )
        return next((block for block in blocks if day in block), [])

    def _check_missed_days(
        self,
        problem: Problem,
        label: str,
        duties: frozenset[str],
        assignees: Mapping[str, set[date]],
    ) -> Iterator[RawViolation]:
        for block in self._build_binding_blocks(problem, duties):
            for name, worked_days in assignees.items():
                days = (
                    []
                    if worked_days.isdisjoint(block)
                    else problem.credit.filter_present_days(name, block, duties)
                )
                for pair in pairwise(days):
                    if (pair[0] in worked_days) != (pair[1] in worked_days):
                        worked_day, missed = pair if pair[0] in worked_days else pair[::-1]
                        text = (
                            f"{name} has {label} on {format_day(worked_day)} "
                            f"but not on {format_day(missed)}, "
                            "in the same block."
                        )
                        yield RawViolation(text, (name,), pair, subject=f"{label} {worked_day}")

    def _check_rotation_changes(
        self, roster: Roster, label: str, others: frozenset[str], assignees: Mapping[str, set[date]]
    ) -> Iterator[RawViolation]:
        blocks = self._build_blocks(roster.problem)
        for name, worked_days in assignees.items():
            elsewhere = roster.find_days_on(name, others)
            for block in blocks:
                for later in elsewhere.intersection(block):
                    for day in (day for day in block if day < later and day in worked_days):
                        new_duties = " and ".join(sorted(roster.get_line(name)[later] & others))
                        text = (
                            f"{name} has {label} on {format_day(day)} and "
                            f"{new_duties} on {format_day(later)}, "
                            "in the same block."
                        )
                        yield RawViolation(text, (name,), (day, later), subject=label)

    def _build_blocks(self, problem: Problem) -> list[list[date]]:
        """Return each block's known, selected days, except those on which someone is absent."""
        anchor = self.starts or problem.department.calendar.cycle_start
        length = self.reach(problem.department)

        def get_block_start(day: date) -> int:
            return (
                day.toordinal()
                - (day - (anchor or problem.horizon.get_period_start(day))).days % length
            )

        days = self.select_scheduled_days(problem) - problem.credit.by_day.keys()
        return [list(block) for _, block in groupby(sorted(days), get_block_start)]

    def _build_binding_blocks(self, problem: Problem, duties: frozenset[str]) -> list[list[date]]:
        """Return each block's days on which `duties` run and no assignee needs a substitute."""
        duties_by_name = problem.department.duties_by_name
        running = set().union(
            *(
                problem.coverage.compute_requirements(duties_by_name[d], problem.horizon.days)
                for d in duties
            )
        )
        running -= find_backup_rest_days(problem, duties, include_own_absences=True)
        blocks = []
        for block in self._build_blocks(problem):
            fixed_assignees = _find_fixed_assignees(problem, duties, block)
            days = (day for day in block if day in running)
            blocks.append(
                [
                    day
                    for day in days
                    if not _has_unavailable_assignee(problem, duties, day, fixed_assignees)
                ]
            )
        return blocks

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        if not self.every_day and len(self.by or selection.duties) == 1:
            hint = "name all the rotations, or remove every_day"
            yield RuleWarning(
                "every_day", f"can never bind, since there is nothing to change to: {hint}"
            )


def _find_fixed_assignees(problem: Problem, duties: frozenset[str], block: list[date]) -> set[str]:
    """Return the assignees of `duties` on the days of `block` that a plan cannot change."""
    fixed = [day for day in block if not problem.cutoff.first_mutable_day <= day <= problem.end]
    schedules = filter(None, [*problem.neighbours, problem.previous_plan])
    return {
        name for s in schedules for day in fixed for d in duties for name in s.people_on(d, day)
    }


def _has_unavailable_assignee(
    problem: Problem, duties: frozenset[str], day: date, assignees: set[str]
) -> bool:
    """Return whether one of `assignees` is unavailable for `duties` on `day`."""
    if problem.is_repair:
        assignees = assignees.union(
            *(problem.repair.baseline.people_on(duty, day) for duty in duties)
        )
    return any(not problem.credit.filter_present_days(name, [day], duties) for name in assignees)
