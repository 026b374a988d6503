"""`supervision`: these people work only where a supervisor is, and only so many to each."""

from collections.abc import Iterator
from datetime import date

from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count, format_list
from radshift.model.department.settings import Names
from radshift.model.department.staff import Person
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.kinds.between_people import ColocationRule, group_assignees_by_day
from radshift.model.rules.support.selection import (
    get_max_headcount,
)


class Supervision(ColocationRule):
    """Lets people, such as residents, work only where one of their supervisors is."""

    requires_assignments = True
    duty_keys = ("by", "supervisor_duties")
    key_examples = (
        'supervisors = "attending", ratio = 2, same_duty = false',
        'supervisors = "attending", supervisor_duties = "Call", by = ["Main", "Annex"]',
    )

    supervisors: Names = Field(min_length=1, description="Names, groups or skills that supervise.")
    supervisor_duties: Names = Field(
        default=(), description="Duties or tags from which they supervise, if not the same ones."
    )
    ratio: int | None = Field(
        default=None, ge=1, le=1000, description="The most people to one supervisor."
    )

    def select_required_duties(self, department: Department) -> frozenset[str]:
        return department.find_duties(self.supervisor_duties) or self.select_duties(department)

    def requirement(self) -> str:
        location_clause = (
            f"on {' or '.join(self.supervisor_duties)}"
            if self.supervisor_duties
            else self.location_phrase
        )
        location_clause += f" {self.location_phrase}" if self.supervisor_duties and self.by else ""
        ratio = f", who supervises at most {self.ratio}" if self.ratio else ""
        return (
            f"Whoever has {self.duties_text} needs "
            f"{' or '.join(self.supervisors)} {location_clause}{ratio}."
        )

    def get_locations(self, department: Department) -> dict[str, frozenset[str]]:
        if self.supervisor_duties and not self.by:
            return {self.duties_text: self.select_duties(department)}
        return super().get_locations(department)

    def add_rows(self, builder: ConstraintBuilder) -> None:
        for department, days in builder.department.split_days(
            self.select_period_days(builder.problem)
        ):
            self._add_constraints(builder, *self.split_people(department), days)

    def _add_constraints(
        self,
        builder: ConstraintBuilder,
        supervised: list[Person],
        supervisors: list[Person],
        days: list[date],
    ) -> None:
        """Require enough `supervisors` wherever `supervised` work on `days`."""
        columns = builder.get_day_columns(days)
        for location, duties in (
            self.get_locations(builder.department).items() if supervised else ()
        ):
            headcount = builder.build_works(supervised, duties).sum(axis=0)
            supervising = builder.build_works(
                supervisors, self._select_supervisor_duties(builder.department, location, duties)
            ).sum(axis=0)
            unsupervised = headcount - supervising * (self.ratio or len(supervised))
            builder.add_constraints(self, unsupervised[columns], high=0, subject=location)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        for department, days in roster.department.split_days(
            self.select_period_days(roster.problem)
        ):
            yield from self._find_violations(roster, *self.split_people(department), set(days))

    def _find_violations(
        self, roster: Roster, supervised: list[Person], supervisors: list[Person], days: set[date]
    ) -> Iterator[RawViolation]:
        for location, duties in self.get_locations(roster.department).items():
            supervising = group_assignees_by_day(
                roster,
                supervisors,
                self._select_supervisor_duties(roster.department, location, duties),
            )
            for day, names in group_assignees_by_day(roster, supervised, duties).items():
                count = len(supervising.get(day, ()))
                if day in days and (excess := len(names) - count * (self.ratio or len(names))) > 0:
                    subject_clause = f"{format_list(names)} {'has' if len(names) == 1 else 'have'}"
                    supervisor_clause = (
                        f"only {format_count(count, 'supervisor')}" if count else "no supervisor"
                    )
                    text = (
                        f"{subject_clause} {location} on {format_day(day)} "
                        f"with {supervisor_clause}."
                    )
                    yield RawViolation(text, tuple(names), (day,), excess, location)

    def split_people(self, department: Department) -> tuple[list[Person], list[Person]]:
        """Return the supervised people and the supervisors. Whoever is both is a supervisor."""
        supervisors = department.select_people(self.supervisors)
        supervised = [p for p in self.select_people(department) if p.name not in supervisors]
        return supervised, list(supervisors.values())

    def _select_supervisor_duties(
        self, department: Department, location: str, duties: frozenset[str]
    ) -> frozenset[str]:
        """Return the duties from which `location` is supervised."""
        supervisor_duties = department.select_duties(self.supervisor_duties)
        if self.by:
            return supervisor_duties & department.find_duties((location,))
        return supervisor_duties if self.supervisor_duties else duties

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        supervised, supervisors = self.split_people(selection.department)
        is_shared = self.same_duty and not self.by and not self.supervisor_duties
        if not supervisors:
            hint = (
                f"give someone {format_list(self.supervisors, conjunction='or')} in the staff table"
            )
            yield RuleWarning("supervisors", f"can never hold, since nobody supervises: {hint}")
        elif not supervised:
            yield RuleWarning(
                "people", "can never bind, since all its people supervise: name the supervised"
            )
        elif is_shared and (
            alone := [
                duty.name
                for duty in selection.duties
                if any(map(duty.is_qualified, supervised))
                and (get_max_headcount(duty) < 2 or not any(map(duty.is_qualified, supervisors)))
            ]
        ):
            hint = "raise its max, or say where supervisors are with by or supervisor_duties"
            yield RuleWarning(
                "kind", f"keeps them off {format_list(alone)}, which no supervisor can join: {hint}"
            )

    def group_people_by_role(self, department: Department) -> dict[str, list[Person]]:
        supervised, supervisors = self.split_people(department)
        return {"Supervisors": supervisors, "People": supervised}
