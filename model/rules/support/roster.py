"""The view of a schedule that rule checks read: by person and day, with adjacent periods."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from datetime import date

from radshift.model.department import Department, RuleSettings
from radshift.model.department.staff import Person
from radshift.model.rules.support.context import RosterLine, RuleContext
from radshift.model.rules.support.timetable import TimedDuty
from radshift.model.schedule import Assignment, Schedule


class Roster:
    """A schedule with its adjacent days. With `only`, personal rules check just those people."""

    def __init__(
        self, context: RuleContext, schedule: Schedule, only: Collection[str] | None = None
    ):
        self.context = context
        self.problem = context.problem
        self.department = context.problem.department
        self.schedule = schedule
        self._only = only
        self._lines: dict[str, RosterLine] = {}

    @staticmethod
    def from_assignments(
        context: RuleContext, name: str, assignments: Iterable[Assignment]
    ) -> Roster:
        """Return a roster of one person's `assignments`, which is enough for personal rules."""
        problem = context.problem
        return Roster(context, Schedule(problem.start, problem.end, frozenset(assignments)), [name])

    def restrict_people(self, only: Collection[str]) -> Roster:
        """Return a view of this roster in which personal rules check just the names in `only`."""
        restricted = Roster(self.context, self.schedule, only)
        restricted._lines = self._lines
        return restricted

    def is_unmoved(self, name: str) -> bool:
        """Return whether `name` is known to have exactly the duties of the baseline."""
        if not self.problem.is_repair:
            return False
        baseline = self.problem.repair.baseline
        return baseline.roster_lines.get(name) is self.schedule.roster_lines.get(name)

    def select_people(self, rule: RuleSettings, version: Department | None = None) -> list[Person]:
        """Return the people whom `rule` must check, as selected in `version` of the department."""
        selected = (version or self.department).select_people(rule.people, rule.except_people)
        if self._only is None or not rule.is_per_person:
            return list(selected.values())
        return [selected[name] for name in sorted(self._only) if name in selected]

    def get_line(self, name: str) -> RosterLine:
        """Return the duties of `name` by day, omitting days off."""
        if name not in self._lines:
            neighbouring = self.context.get_neighbouring_line(name)
            in_period = self.schedule.roster_lines.get(name, {})
            self._lines[name] = {**neighbouring, **in_period} if neighbouring else in_period
        return self._lines[name]

    def get_credited_line(self, name: str) -> RosterLine:
        """Return the duties of `name` by day, including those missed through absence."""
        line, missed = self.get_line(name), self.context.credited.roster_lines.get(name)
        if not missed:
            return line
        return {**line, **{day: duties.union(line.get(day, ())) for day, duties in missed.items()}}

    def find_excused_days(self, name: str) -> set[date]:
        """Return the days on which `name` is absent or substitutes for someone who is."""
        line = self.get_line(name)
        return {
            day
            for day, missed in self.problem.credit.by_day.items()
            if any(
                assignment.name == name or assignment.duty in line.get(day, ())
                for assignment in missed
            )
        }

    def list_shifts(self, name: str, duties: frozenset[str]) -> list[tuple[date, TimedDuty]]:
        """Return the start day and times of each shift of `name` on any of `duties`."""
        get_shifts = self.context.timetable.get_shifts
        return [
            (day, shift)
            for day, assigned in self.get_line(name).items()
            for duty in assigned & duties
            if (shift := get_shifts(day).get(duty))
        ]

    def find_days_on(self, name: str, duties: frozenset[str]) -> set[date]:
        """Return the days on which `name` has any of `duties`."""
        return {
            day for day, assigned in self.get_line(name).items() if not assigned.isdisjoint(duties)
        }
