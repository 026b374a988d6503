"""States every hard requirement as a row that records its source, for finding conflicts.

The solver takes leave, pins and qualifications as constants. Here each is a row like any other, so
that it can be switched off to see whether it is part of a conflict.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.built_in.leave_and_pins import LeaveAndPins
from radshift.model.rules.built_in.qualifications import Qualifications
from radshift.model.rules.checks import CheckedRule
from radshift.model.rules.formulation.builder import ConstraintBuilder, Penalty
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.linear import DayFlag, LinearExpression
from radshift.model.rules.formulation.program import Measure
from radshift.model.schedule import Schedule
from radshift.model.score import Level

_HARD_PENALTY = Level.HARD, 1


class ConstraintSource(NamedTuple):
    """Where a row comes from: a rule's name, or a request as in ("Leave", "Ana is on leave")."""

    name: str
    fact: str = ""


def build_open_cells(problem: Problem, only_pins: bool = False) -> Cells:
    """Return cells in which anyone may get any duty that runs, and a pin is one more choice."""
    cells = Cells.from_problem(problem)
    sets, fixed, free = cells.sets, cells.fixed.copy(), np.zeros_like(cells.free)
    pinned = Schedule(problem.start, problem.end, problem.requests.pins)
    duties = [duty.name for duty in problem.department.duties if not duty.pinned_only]
    for column in np.flatnonzero(cells.day_flags & DayFlag.MUTABLE).tolist():
        day = problem.horizon.days[column]
        active_duties = frozenset(
            duty
            for duty in duties
            if day in problem.coverage.requirements[duty]
            and not problem.cutoff.is_frozen(day, duty)
        )
        for row, name in enumerate(problem.department.people_by_name):
            cell, pins = (row, column), pinned.duties_of(name, day)
            fixed_duties = sets.sets[fixed[cell]] - pins
            free_duties = sets.sets[cells.free[cell]]
            if not fixed_duties:
                free_duties |= active_duties - sets.sets[cells.missed[cell]]
            fixed[cell] = sets.get_id(fixed_duties)
            free[cell] = sets.get_id(pins if only_pins else pins | free_duties)
    return replace(cells, members=sets.build_membership_mask(), fixed=fixed, free=free)


class SourceTrackingBuilder(ConstraintBuilder):
    """A constraint builder whose `sources` has an entry for each row of the program's limits."""

    def __init__(self, cells: Cells, rules: Iterable[Rule]):
        super().__init__(cells)
        self.sources: list[ConstraintSource] = []
        # The rows of an equalization. They are measured from a common top that the solver picks.
        self.equalization_sources: set[ConstraintSource] = set()
        for rule in rules:
            if isinstance(rule, LeaveAndPins):
                self._add_requests(rule)
            elif isinstance(rule, Qualifications):
                self._add_qualifications(rule)
            else:
                rule.add_rows(self)

    def add_constraints(
        self,
        rule: CheckedRule,
        expression: LinearExpression,
        low: ArrayLike = -np.inf,
        high: ArrayLike = np.inf,
        under: Penalty | None = None,
        over: Penalty | None = None,
        subject: str = "",
        source: ConstraintSource | None = None,
    ) -> int:
        added = super().add_constraints(
            rule, self._retain_constant_rows(expression), low, high, under, over, subject
        )
        self.sources += [source or ConstraintSource(rule.name)] * added
        return added

    def add_spread_constraint(
        self, rule: CheckedRule, totals: LinearExpression, spread: float
    ) -> None:
        if rule.is_hard(self.problem):
            self.equalization_sources.add(ConstraintSource(rule.name))
            self.add_constraints(rule, totals, -spread, 0, _HARD_PENALTY, _HARD_PENALTY)

    def _retain_constant_rows(self, expression: LinearExpression) -> LinearExpression:
        """Give constant rows an empty measure, so that they keep their person and day."""
        size = self.cells.free.size
        empty_term = self.register_measure(Measure(()))
        is_constant = ~(expression.coefs != 0).any(axis=-1, keepdims=True)
        terms = np.where(is_constant, empty_term + expression.terms % size, expression.terms)
        return replace(expression, terms=terms, coefs=np.where(is_constant, 1, expression.coefs))

    def _add_qualifications(self, rule: CheckedRule) -> None:
        for department, days in self.department.split_days(self.problem.days):
            for person in department.people:
                if unqualified := {
                    d.name: 1 for d in department.duties if not d.is_qualified(person)
                }:
                    self.add_constraints(
                        rule,
                        self.build_weighted_sum([person], unqualified)[
                            :, self.get_day_columns(days)
                        ],
                        high=0,
                    )

    def _add_requests(self, rule: CheckedRule) -> None:
        problem = self.problem
        for day, duty, name in sorted(problem.requests.pins):
            pinned = self.build_weighted_sum([self.department.people_by_name[name]], {duty: 1})
            source = ConstraintSource("Pin", f"{name} is pinned to {duty}")
            self.add_constraints(rule, pinned[:, self.get_day_columns([day])], low=1, source=source)
        for person in self.department.people:
            for day, source, duties in _list_unavailability(problem, person):
                forbidden = {duty: 1 for duty in duties if not problem.cutoff.is_frozen(day, duty)}
                for stale in (a for a in problem.stale if (a.day, a.name) == (day, person.name)):
                    forbidden.pop(stale.duty, None)
                at_work = self.build_weighted_sum([person], forbidden)[
                    :, self.get_day_columns([day])
                ]
                self.add_constraints(rule, at_work, high=0, source=source)


def _list_unavailability(
    problem: Problem, person: Person
) -> Iterator[tuple[date, ConstraintSource, Iterable[str]]]:
    """Yield each day on which `person` can't work, with the source and the forbidden duties."""
    name, duties = person.name, problem.department.duties_by_name
    for day in problem.days:
        if not person.is_employed(day):
            yield (
                day,
                ConstraintSource("Start and end dates", f"{name} is not on the staff"),
                duties,
            )
        elif (name, day) in problem.department.unavailable:
            yield day, ConstraintSource("Availability", f"{name} is not available"), duties
        elif (name, day) in problem.time_off.leave_days:
            yield day, ConstraintSource("Leave", f"{name} is on leave"), duties
        elif (name, day) in problem.availability.restricted_days:
            for source, forbids in (
                (ConstraintSource("Absence", f"{name} is out"), problem.time_off.is_absent),
                (
                    ConstraintSource("Leave", f"{name} is away from midnight"),
                    problem.time_off.runs_into_leave,
                ),
                (
                    ConstraintSource("Leave", f"{name} has some hours of leave"),
                    problem.time_off.overlaps_leave_hours,
                ),
                (
                    ConstraintSource("Notice", f"{name} could not be there in time"),
                    problem.availability.is_too_late,
                ),
            ):
                if forbidden := [duty for duty in duties if forbids(name, day, duty)]:
                    yield day, source, forbidden
