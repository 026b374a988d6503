"""`preference`: an assignment costs less the higher a person ranks it, and more at another site."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Self

from pydantic import Field, model_validator

from radshift.model.department.duty import Duty
from radshift.model.department.settings import Amount, Names
from radshift.model.department.staff import Person
from radshift.model.rules.base import ConstraintBuilder, Roster, Rule


class Preference(Rule):
    """Prices each assignment by the person's ranked choices and home site."""

    is_local = True
    is_objective = True
    ranks_duties = True
    key_examples = (
        'columns = ["First", "Second"], costs = [1, 2], otherwise = 10',
        'columns = "First", costs = [1], site = "Site", elsewhere = 5',
    )

    columns: Names = Field(description="Staff columns that name a duty or tag, best first.")
    costs: tuple[Amount, ...] = Field(description="The cost of a duty from each of the columns.")
    site: str | None = Field(
        default=None, description="The staff column that names the tag of a person's own site."
    )
    elsewhere: Amount = Field(
        default=5, description="The cost of a preferred duty at another site."
    )
    otherwise: Amount = Field(default=10, description="The cost of any other duty.")

    @model_validator(mode="after")
    def _validate_costs(self) -> Self:
        if len(self.costs) != len(self.columns):
            raise ValueError(f"give {len(self.columns)} costs, one for each of the columns")
        return self

    def requirement(self) -> str:
        ranked = ", ".join(
            f'{cost:g} under "{column}"'
            for column, cost in zip(self.columns, self.costs, strict=True)
        )
        site_clause = f'{self.elsewhere:g} away from their "{self.site}", ' if self.site else ""
        return (
            f"A day of {self.duties_text} costs {ranked}, "
            f"{site_clause}and otherwise {self.otherwise:g}."
        )

    def get_text_columns(self) -> Mapping[str, tuple[str, ...]]:
        return {"columns": self.columns, "site": (self.site,) if self.site else ()}

    def get_rank(self, person: Person, duty: Duty) -> int | None:
        """Return the 0-based rank of `duty` in the preferences of `person`, or None."""
        for index, column in enumerate(self.columns):
            if _matches_duty(person.columns.get(column, ""), duty):
                return index
        return None

    def get_preference_cost(self, person: Person, duty: Duty) -> float:
        """Return the cost of one day of `duty` for `person`."""
        if duty.pinned_only:
            return 0
        if (rank := self.get_rank(person, duty)) is None:
            return self.otherwise
        home = person.columns.get(self.site or "", "")
        return self.costs[rank] if not home or _matches_duty(home, duty) else self.elsewhere

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem = builder.problem
        days = builder.get_day_columns(self.select_period_days(problem))
        duties = [
            builder.department.duties_by_name[name]
            for name in self.select_duties(builder.department)
        ]
        for person in self.select_people(builder.department):
            costs = {duty.name: self.get_preference_cost(person, duty) for duty in duties}
            builder.add_cost(builder.build_weighted_sum([person], costs)[:, days])

    def cost(self, roster: Roster) -> float:
        return sum(
            self.get_preference_cost(*pair) * count
            for pair, count in self.count_assignments(roster)
        )

    def count_assignments(self, roster: Roster) -> Iterator[tuple[tuple[Person, Duty], int]]:
        """Yield each person and duty that the rule selects, with their assignment count."""
        problem, department = roster.problem, roster.department
        days = set(self.select_period_days(problem))
        names = {person.name for person in self.select_people(department)}
        duties = self.select_duties(department)
        counts = Counter(
            (name, duty)
            for day, duty, name in roster.schedule.assignments
            if day in days and duty in duties and name in names
        )
        for (name, duty), count in counts.items():
            yield (department.people_by_name[name], department.duties_by_name[duty]), count


def _matches_duty(cell: str, duty: Duty) -> bool:
    """Return whether the staff table `cell` names `duty` or one of its tags, ignoring case."""
    return cell.casefold() in _casefold_labels(duty.name, duty.tags)


@lru_cache(maxsize=4096)  # called for every person and duty, in every build
def _casefold_labels(name: str, tags: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(str.casefold, (name, *tags)))
