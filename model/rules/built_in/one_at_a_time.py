"""Nobody has two incompatible duties on one day, or overlaps an overnight duty with the next."""

from collections.abc import Iterator
from itertools import combinations

from radshift.model.department.calendar import DAY, format_day
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule

ONE_AT_A_TIME = "One duty at a time"


class OneAtATime(Rule):
    """Forbids incompatible duties on one day, and a night that runs into the next duty."""

    is_local = True
    is_relaxable = False  # only a chief's edit may double-book someone

    def format_description(self) -> str:
        return "Nobody holds two duties at once, unless they go together."

    def add_rows(self, builder: ConstraintBuilder) -> None:
        people = builder.department.people
        for exclusive in builder.problem.department.exclusive_duty_sets:
            builder.add_constraints(
                self, builder.build_weighted_sum(people, dict.fromkeys(exclusive, 1)), high=1
            )
        for days, overlaps in builder.context.overnight_overlaps:
            for night, early in overlaps.items():
                pair_sum = builder.build_works(people, [night]) + builder.build_works(
                    people, early
                ).shift(1)
                builder.add_constraints(self, pair_sum[:, builder.get_day_columns(days)], high=1)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        duties_by_name = roster.department.duties_by_name
        runs = roster.context.overnight_overlaps
        early = {day: overlaps for days, overlaps in runs for day in days}
        nights = {night for _, overlaps in runs for night in overlaps}
        for person in roster.select_people(self):
            people_involved, roster_line = (person.name,), roster.get_line(person.name)
            candidates = {
                assigned
                for assigned in set(roster_line.values())
                if len(assigned) > 1 or assigned & nights
            }
            for day, assigned in (
                (item for item in roster_line.items() if item[1] in candidates)
                if candidates
                else ()
            ):
                pairs = (
                    combinations(sorted(assigned.intersection(duties_by_name)), 2)
                    if len(assigned) > 1
                    else ()
                )
                for first, second in pairs:
                    if not duties_by_name[first].is_compatible(duties_by_name[second]):
                        text = f"{person.name} has both {first} and {second} on {format_day(day)}."
                        yield RawViolation(
                            text, people_involved, (day,), subject=f"{first} {second}"
                        )
                for night in assigned.intersection(early.get(day, ())):
                    if not roster_line.get(day + DAY, frozenset()).isdisjoint(early[day][night]):
                        text = (
                            f"{person.name}'s {night} on {format_day(day)} runs into the next duty."
                        )
                        yield RawViolation(text, people_involved, (day, day + DAY), subject=night)
