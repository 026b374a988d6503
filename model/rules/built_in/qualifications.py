"""People have only duties they are qualified for, and `pinned_only` duties only where pinned."""

from collections.abc import Iterator

from radshift.model.department.calendar import format_day
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule
from radshift.model.schedule import Assignment

QUALIFICATIONS = "Qualifications"


class Qualifications(Rule):
    """Forbids a duty to whoever lacks what it requires, and a `pinned_only` one unpinned."""

    def add_rows(self, builder: ConstraintBuilder) -> None:
        # The solver's choices are always qualified, so only a pin or the event can violate this.
        problem, department = builder.problem, builder.department
        withdrawn = (
            Assignment(day, duty, name)
            for name, day in builder.cells.repair_targets.get(self.name, ())
            for duty in problem.repair.unrepaired_schedule.duties_of(name, day)
            if name in department.people_by_name and duty in department.duties_by_name
        )
        for day, duty, name in sorted(problem.requests.pins.union(withdrawn)):
            person, duty_version = department.people_by_name[name], department.get_duty(day, duty)
            is_pinned = (
                day,
                duty,
                name,
            ) in problem.requests.requested_pins or problem.cutoff.is_frozen(day, duty)
            if not department.is_qualified(name, day, duty) or (
                duty_version.pinned_only and not is_pinned
            ):
                builder.add_constraints(
                    self,
                    builder.build_works([person], [duty])[:, builder.get_day_columns([day])],
                    high=0,
                )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem = roster.problem
        for department, days in roster.department.split_days(problem.days):
            pinned_only = {duty.name for duty in department.duties if duty.pinned_only}
            for person in roster.select_people(self):
                unqualified = (
                    department.duties_by_name.keys() - department.qualified_duties[person.name]
                )
                restricted = unqualified | pinned_only
                roster_line = (
                    roster.schedule.roster_lines.get(person.name, {}) if restricted else {}
                )
                for day, duties in roster_line.items():
                    for duty in duties & restricted:
                        if not days[0] <= day <= days[-1]:
                            continue
                        text = f"{person.name} has {duty} on {format_day(day)}"
                        is_pinned = (
                            Assignment(day, duty, person.name) in problem.requests.requested_pins
                        )
                        if duty in unqualified:
                            skills = " and ".join(department.duties_by_name[duty].requires)
                            text = f"{text}, which needs {skills}."
                        elif is_pinned or problem.cutoff.is_frozen(day, duty):
                            continue
                        else:
                            text = f"{text}, which is only ever pinned."
                        yield RawViolation(text, (person.name,), (day,), subject=duty)
