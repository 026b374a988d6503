"""`never`: these people don't do these duties on these days."""

from collections.abc import Iterator
from datetime import date

from radshift.model.department import Department
from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_list
from radshift.model.problem import Problem
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)


class Never(Rule):
    """Forbids the chosen duties to the chosen people on the chosen days."""

    is_local = True
    is_duty_symmetric = True
    supports_weekend_eve = True
    only_forbids_assignments = True

    def requirement(self) -> str:
        exception = ", except where it is pinned" if self.requires_booking else ""
        return f"No {self.duties_text} is allowed{exception}."

    @property
    def requires_booking(self) -> bool:
        """Whether its people are outside help, who work only where they are pinned."""
        selects_all_work = self.days == ("all",) and not self.duties and not self.except_duties
        return selects_all_work and not self.offer_to_bend

    def add_rows(self, builder: ConstraintBuilder) -> None:
        bookings = self._get_bookings(builder.problem)
        for department, forbidden in self._split_by_version(builder.problem):
            people = self.select_people(department)
            groups = [([person for person in people if person.name not in bookings], forbidden)]
            groups += [
                ([person], _subtract_duties(forbidden, bookings[person.name]))
                for person in people
                if person.name in bookings
            ]
            for group, duties_by_day in groups:
                for duties in dict.fromkeys(duties_by_day.values()):
                    days = builder.get_day_columns(
                        day for day, day_duties in duties_by_day.items() if day_duties == duties
                    )
                    builder.add_constraints(
                        self, builder.build_works(group, duties)[:, days], high=0
                    )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        bookings = self._get_bookings(roster.problem)
        for department, forbidden in self._split_by_version(roster.problem):
            for person in roster.select_people(self, department):
                booked = bookings.get(person.name, {})
                for day, assigned in roster.get_line(person.name).items():
                    unbooked = assigned.difference(booked.get(day, ()))
                    if forbidden_duties := unbooked.intersection(forbidden.get(day, ())):
                        text = (
                            f"{person.name} has {' and '.join(sorted(forbidden_duties))} "
                            f"on {format_day(day)}."
                        )
                        yield RawViolation(text, (person.name,), (day,))

    def _get_bookings(self, problem: Problem) -> dict[str, dict[date, set[str]]]:
        """Return the pinned duties by name and day, which are exempt if `requires_booking`."""
        bookings: dict[str, dict[date, set[str]]] = {}
        for request in problem.department.requests if self.requires_booking else ():
            for day in (
                request.list_days(problem.start, problem.end) if request.kind == "pin" else ()
            ):
                bookings.setdefault(request.name, {}).setdefault(day, set()).add(request.duty)
        return bookings

    def _split_by_version(
        self, problem: Problem
    ) -> Iterator[tuple[Department, dict[date, frozenset[str]]]]:
        """Yield each version of the department in the period, with its days' forbidden duties."""
        duties = self.select_duties(problem.department)
        for department, days in problem.department.split_days(problem.days):
            yield (
                department,
                problem.horizon.select_duties_by_day(self.days, self.except_days, days, duties),
            )

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        if self.penalty is not None or not self.applies_on_all_days:
            return
        forbidden = {person.name for person in selection.people}
        others = [person for person in selection.department.people if person.name not in forbidden]
        needed = (
            d for d in selection.duties if d.need and d.gap_penalty is None and not d.pinned_only
        )
        if unstaffed := [duty.name for duty in needed if not any(map(duty.is_qualified, others))]:
            yield RuleWarning(
                "people", f"leaves nobody for {format_list(unstaffed)}: narrow people or days"
            )


def _subtract_duties(
    forbidden: dict[date, frozenset[str]], booked: dict[date, set[str]]
) -> dict[date, frozenset[str]]:
    return {day: duties.difference(booked.get(day, ())) for day, duties in forbidden.items()}


def find_external_staff(department: Department) -> set[str]:
    """Return the names of those who work only on booked days, and cannot be asked for more.

    They have a `never` rule for all duties on all other days, with `offer_to_bend = false`.
    """
    return {
        person.name
        for rule in department.get_rules(Never)
        if rule.requires_booking
        for person in rule.select_people(department)
    }


def find_excluded_people(department: Department, duty: str) -> set[str]:
    """Return the names of those whom a hard `never` rule excludes from `duty` on all days."""
    return {
        person.name
        for rule in department.get_rules(Never, hard_only=True)
        if rule.applies_on_all_days and duty in rule.select_duties(department)
        for person in rule.select_people(department)
    }
