"""A rule's numeric limits, each of which is a number or the name of a staff column."""

from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, model_validator

from radshift.model.department import Department, RuleSettings
from radshift.model.department.settings import Amount
from radshift.model.department.staff import Person

# A number, or the name of the staff column that holds each person's. An empty cell is no limit.
Limit = Amount | str
MAX_DAY_COUNT = 366  # of a run or a rest
DayCount = Annotated[float, Field(ge=0, le=MAX_DAY_COUNT)] | str


def resolve_limit(limit: Limit | None, person: Person) -> float | None:
    """Return the value of `limit` for `person`, or None if they have none."""
    return person.numbers.get(limit) if isinstance(limit, str) else limit


def resolve_day_limit(limit: Limit | None, person: Person) -> int | None:
    """Return `limit` for `person` in whole days, capped at `MAX_DAY_COUNT`."""
    value = resolve_limit(limit, person)
    return None if value is None else int(min(value, MAX_DAY_COUNT))


def group_by_day_limit(limit: Limit | None, people: list[Person]) -> list[tuple[int, list[Person]]]:
    """Group the `people` who have `limit` by its value in whole days."""
    groups: dict[int, list[Person]] = {}
    for person in people:
        if (value := resolve_day_limit(limit, person)) is not None:
            groups.setdefault(value, []).append(person)
    return list(groups.items())


class RangeSettings(RuleSettings):
    """The base of kinds that take a `min`, a `max` or both."""

    if TYPE_CHECKING:  # each kind declares them, with its own bounds and description
        min: Limit | None = None
        max: Limit | None = None

    @model_validator(mode="after")
    def _validate_range(self) -> Self:
        minimum, maximum = self.min, self.max
        if minimum is None and maximum is None:
            raise ValueError("give min, max or both")
        if (
            isinstance(minimum, int | float)
            and isinstance(maximum, int | float)
            and minimum > maximum
        ):
            raise ValueError(f"min {minimum:g} is above max {maximum:g}: swap them")
        return self

    def split_range(self) -> tuple[Self | None, Self | None]:
        """Return a copy with only `max` and one with only `min`, or None where that is unset."""
        return (
            None if self.max is None else self.model_copy(update={"min": None}),
            None if self.min is None else self.model_copy(update={"max": None}),
        )


def get_max_day_limit(department: Department, *limits: Limit | None) -> int:
    """Return the largest value in days that any of `limits` has for anyone."""
    values = (
        resolve_day_limit(limit, person)
        for limit in limits
        for person in (department.people if isinstance(limit, str) else department.people[:1])
    )
    return max((value or 0 for value in values), default=0)
