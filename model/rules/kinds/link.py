"""`link`: consecutive selected days, such as a call weekend, are worked all or none.

A day on which a person is absent or substitutes is not linked to its neighbours, and the assignee
resumes afterwards. With `on_absence = "hand_over"` the substitute keeps the rest.
"""

import json
from collections.abc import Iterator
from datetime import date
from typing import Literal

from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, format_day, list_days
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
from radshift.model.rules.formulation.linear import LinearExpression
from radshift.model.rules.kinds.conditional import ANY_WORK
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.selection import (
    format_weekdays,
    group_consecutive_weekdays,
)
from radshift.model.schedule import Assignment
from radshift.model.score import Level

# Among equally small repairs, prefer one substitute for all days of an absence.
_SUBSTITUTE_CHANGE_PENALTY = Level.RELAXED, 1


class Link(Rule):
    """Gives a block of consecutive days to one person."""

    requires_assignments = True
    is_suspended_by_absence = True
    links_consecutive_days = True
    key_examples = ('days = "weekend", same_duty = false, on_absence = "hand_over"',)

    same_duty: bool = Field(
        default=True, description="The linked days are on one and the same duty."
    )
    on_absence: Literal["resume", "hand_over"] = Field(
        default="resume", description="After a day out the holder resumes, or hands over the rest."
    )

    def should_hand_over(self, problem: Problem) -> bool:
        """Return whether a substitute keeps the rest of the block after an absence."""
        return problem.hand_over or self.on_absence == "hand_over"

    def requirement(self) -> str:
        same = ", with the same duty" if self.same_duty else ""
        handover = " A substitute keeps the remaining days." * (self.on_absence == "hand_over")
        return (
            f"Whoever has {self.duties_text} on one of the linked days has it on all of them{same}."
            f"{handover}"
        )

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem, people = builder.problem, self.select_people(builder.department)
        excused = builder.build_excused(people)
        absence_adjacent = {
            adjacent_days for day in problem.credit.by_day for adjacent_days in (day - DAY, day)
        }
        for duties in self._list_duty_groups(builder.department):
            works, linked = (
                builder.build_works(people, duties),
                builder.context.compute_once(find_linked_days, self, duties),
            )
            adjacent_days = [day for day in linked if day in absence_adjacent]
            columns = builder.get_day_columns(day for day in linked if day not in adjacent_days)
            builder.add_constraints(self, works[:, columns] - works[:, columns + 1], low=0, high=0)
            if not (excused and adjacent_days):
                continue
            columns = builder.get_day_columns(adjacent_days)
            stops = works[:, columns] - works[:, columns + 1]
            before, after = excused[:, columns], excused[:, columns + 1]
            resumes = before * (not self.should_hand_over(problem))
            builder.add_constraints(
                self,
                LinearExpression.stack([-stops - before - after, stops - resumes - after]),
                high=0,
            )
            if len(
                columns := builder.get_day_columns(
                    self._list_consecutive_absence_days(builder.context, duties)
                )
            ):
                builder.add_constraints(
                    self,
                    works[:, columns] - works[:, columns + 1],
                    high=0,
                    over=_SUBSTITUTE_CHANGE_PENALTY,
                )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem = roster.problem
        duty_groups = {
            duty: duty_group
            for duty_group in self._list_duty_groups(roster.department)
            for duty in duty_group
        }
        selected = set(self.select_horizon_days(problem))
        for person in roster.select_people(self):
            people_involved, roster_line = (person.name,), roster.get_line(person.name)
            excused = roster.find_excused_days(person.name)
            for day in selected.intersection(roster_line):
                for duty_group in {
                    duty_groups[duty] for duty in roster_line[day] if duty in duty_groups
                }:
                    linked = roster.context.compute_once(find_linked_days, self, duty_group)
                    for other_day in (day - DAY, day + DAY):
                        if min(day, other_day) not in linked or not duty_group.isdisjoint(
                            roster_line.get(other_day, ())
                        ):
                            continue
                        pair, subject = tuple(sorted([day, other_day])), f"{min(duty_group)} {day}"
                        if other_day > day and day in self._list_consecutive_absence_days(
                            roster.context, duty_group
                        ):
                            yield RawViolation(
                                "",
                                people_involved,
                                pair,
                                subject=f"relay {subject}",
                                penalty=_SUBSTITUTE_CHANGE_PENALTY,
                            )
                        must_stay = other_day > day and self.should_hand_over(problem)
                        if other_day not in excused and (must_stay or day not in excused):
                            assigned = " and ".join(sorted(roster_line[day] & duty_group))
                            text = (
                                f"{person.name} has {assigned} on {format_day(day)} "
                                f"but not on {format_day(other_day)}."
                            )
                            yield RawViolation(text, people_involved, pair, subject=subject)

    def find_tied_days(self, context: RuleContext, assignment: Assignment) -> list[date]:
        """Return the days that must have the same assignee as `assignment`; empty if not linked."""
        problem, department = context.problem, context.problem.department
        duty_groups = [
            duty_group
            for duty_group in self._list_duty_groups(department)
            if assignment.duty in duty_group
        ]
        if not duty_groups or all(
            p.name != assignment.name for p in self.select_people(department)
        ):
            return []
        linked, missed = (
            context.compute_once(find_linked_days, self, duty_groups[0]),
            _find_missed_days(problem, duty_groups[0]),
        )

        def is_linked(day: date) -> bool:
            if day + DAY in missed or (day in missed and not self.should_hand_over(problem)):
                return day in linked and {day, day + DAY} <= missed
            return day in linked

        first = last = assignment.day
        while is_linked(first - DAY):
            first -= DAY
        while is_linked(last):
            last += DAY
        return list_days(first, last)

    def _list_consecutive_absence_days(
        self, context: RuleContext, duties: frozenset[str]
    ) -> list[date]:
        """Return the absence days that are linked to a following, still mutable absence day."""
        problem = context.problem
        missed = _find_missed_days(problem, duties) if problem.is_repair else set()
        return [
            day
            for day in sorted(missed)
            if day + DAY in missed and day in context.compute_once(find_linked_days, self, duties)
            if problem.cutoff.first_mutable_day <= day + DAY <= problem.end
        ]

    def _list_duty_groups(self, department: Department) -> list[frozenset[str]]:
        """Return the sets of duties that each count as one duty for the link."""
        duties = self.select_duties(department)
        return [frozenset([duty]) for duty in sorted(duties)] if self.same_duty else [duties]

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        numbers = [d.toordinal() if isinstance(d, date) else d for d in self.days]
        if len(day_numbers := sorted(n for n in numbers if isinstance(n, int))) == len(numbers):
            wraps = (
                day_numbers[0] == 1 and day_numbers[-1] == selection.department.calendar.cycle_days
            )
            isolated = (
                [] if wraps or any(n + 1 in day_numbers for n in day_numbers) else day_numbers
            )
            reason = "ties nothing, since no two of its days are consecutive"
        else:
            day_numbers = sorted(selection.working_weekdays)
            runs = group_consecutive_weekdays(selection.working_weekdays)
            isolated = [run[0] for run in runs if len(run) == 1]
            reason = (
                f"ties nothing to {format_weekdays(frozenset(isolated))}, "
                "since only consecutive days tie"
            )
        if isolated and len(day_numbers) > 1:
            duty = json.dumps(self.duties[0] if self.duties else ANY_WORK, ensure_ascii=False)
            hint = (
                'kind = "conditional" on the first, with offset '
                f"= {day_numbers[1] - day_numbers[0]}"
            )
            yield RuleWarning(
                "days", f"{reason}: list the days between, or write {hint} and then = {duty}"
            )
        elif isolated:
            yield RuleWarning("days", f'{reason}: list them, as in days = ["fri", "sat", "sun"]')


def _find_missed_days(problem: Problem, duties: frozenset[str]) -> set[date]:
    return {
        day
        for day, missed in problem.credit.by_day.items()
        if any(a.duty in duties for a in missed)
    }


def find_linked_days(problem: Problem, rule: Link, duties: frozenset[str]) -> dict[date, None]:
    """Return the days that are linked to the following day, as an ordered set.

    A day on which none of `duties` runs, such as a holiday, is not linked. A block that has started
    is split around its assignee's leave. Otherwise nobody could take over on Saturday without
    having worked on Friday.
    """
    running = (
        problem.coverage.compute_requirements(
            problem.department.duties_by_name[duty], problem.horizon.days
        )
        for duty in duties
    )
    selected = problem.horizon.select_days(rule.days, rule.except_days, problem.horizon.days)
    candidates = problem.horizon.known_days.intersection(selected, set().union(*running))
    candidates -= find_backup_rest_days(problem, duties)
    # A schedule checked after the event has begun all its blocks.
    is_retrospective = problem.today is None and not problem.is_repair
    linked: dict[date, None] = {}
    for day in sorted(candidates):
        if day - DAY not in candidates:
            has_started = (
                day < max(problem.start, problem.today or problem.start) or is_retrospective
            )
        if day + DAY in candidates and not (
            has_started and _is_link_interrupted(problem, rule, duties, day)
        ):
            linked[day] = None
    return linked


def _is_link_interrupted(problem: Problem, rule: Link, duties: frozenset[str], day: date) -> bool:
    """Return whether an assignee becomes unavailable after `day`, or resumes after it."""
    resumes = not rule.should_hand_over(problem) and _has_unavailable_assignee(
        problem, duties, day + DAY, day
    )
    return resumes or _has_unavailable_assignee(problem, duties, day, day + DAY)


def _has_unavailable_assignee(
    problem: Problem, duties: frozenset[str], assigned_day: date, other_day: date
) -> bool:
    """Return whether an assignee of `duties` on `assigned_day` is unavailable on `other_day`."""
    fixed = problem.previous_plan if assigned_day < problem.cutoff.first_mutable_day else None
    if problem.is_repair:
        fixed = problem.repair.baseline
    return any(
        problem.time_off.is_barred(name, other_day, duty)
        for schedule in filter(None, [*problem.neighbours, fixed])
        for duty in duties
        for name in schedule.people_on(duty, assigned_day)
        if assigned_day < problem.cutoff.first_mutable_day
        or not (
            problem.time_off.is_away(name, assigned_day)
            or problem.time_off.overlaps_leave(name, assigned_day, duty)
        )
    )
