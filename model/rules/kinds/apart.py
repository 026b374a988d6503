"""`apart`: limits how many of these people work at one location on one day."""

from collections.abc import Iterator

from pydantic import Field

from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_list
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


class Apart(ColocationRule):
    """Keeps people from working together."""

    key_examples = ('people = ["Ana", "Ben"], max = 1, same_duty = false, by = ["Main", "Annex"]',)

    max: int = Field(default=1, ge=1, le=1000, description="The most of them at one place.")

    def requirement(self) -> str:
        return (
            f"No more than {self.max} of them may have {self.duties_text} {self.location_phrase}."
        )

    def add_rows(self, builder: ConstraintBuilder) -> None:
        people, days = (
            self.select_people(builder.department),
            self.select_period_days(builder.problem),
        )
        for location, duties in self.get_locations(builder.department).items():
            headcount = builder.build_works(people, duties)[:, builder.get_day_columns(days)].sum(
                axis=0
            )
            builder.add_constraints(self, headcount, high=self.max, subject=location)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        days = set(self.select_period_days(roster.problem))
        for location, duties in self.get_locations(roster.department).items():
            for day, names in group_assignees_by_day(
                roster, roster.select_people(self), duties
            ).items():
                if day in days and len(names) > self.max:
                    text = f"{format_list(names)} have {location} together on {format_day(day)}."
                    yield RawViolation(text, tuple(names), (day,), len(names) - self.max, location)

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        if len(selection.people) <= self.max:
            yield RuleWarning("people", f"can never bind: name more than {self.max} in people")
        elif (
            self.same_duty
            and not self.by
            and max(map(get_max_headcount, selection.duties)) <= self.max
        ):
            reason = f"no duty takes more than {self.max} anyway"
            yield RuleWarning("kind", f"can never bind, since {reason}: add same_duty = false")
