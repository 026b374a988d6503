"""`rest`: the minimum days off after a run of work, and the maximum consecutive days off.

For `min`, the rule's days select the run's last day, and a rest that reaches an unknown day is
never too short. For `max`, other days are skipped, and a day of leave or absence ends the count.
"""

from collections.abc import Iterator
from datetime import date
from itertools import groupby, pairwise
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from radshift.model.department import Department
from radshift.model.department.calendar import (
    DAY,
    format_day,
    format_day_range,
    list_days,
)
from radshift.model.department.formatting import (
    format_count,
    format_range,
)
from radshift.model.problem import Problem
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.support.limits import (
    DayCount,
    RangeSettings,
    get_max_day_limit,
    group_by_day_limit,
    resolve_day_limit,
)


class Rest(RangeSettings, Rule):
    """Keeps the days off between two runs of work from being too few or too many."""

    requires_assignments = True
    reads_adjacent_days = True
    is_duty_symmetric = True
    key_examples = ("after = 3, min = 2, max = 4, per_day = true",)

    min: DayCount | None = Field(
        default=None, description="The fewest days off after a run, or a staff column."
    )
    max: DayCount | None = Field(
        default=None, description="The most days off in a row, or a staff column."
    )
    after: int = Field(
        default=1, ge=1, le=366, description="How many of the run's last days were on the duties."
    )
    per_day: bool = Field(
        default=False, description="A rest too short is a violation for each missing day, not one."
    )

    @model_validator(mode="after")
    def _validate_max(self) -> Self:
        if self.max is not None and (self.duties or self.except_duties or self.after > 1):
            raise ValueError("max limits days off after any work: put it in a rule of its own")
        return self

    def requirement(self) -> str:
        run = f"{format_count(self.after, 'day')} of {self.duties_text}"
        max_rest = f"{format_range(None, self.max, 'day')} off in a row"
        if self.min is None:
            return f"There are {max_rest}, leave aside."
        rest = f"{format_range(self.min, None, 'day')} off"
        rest += "" if self.max is None else f", and by {max_rest}"
        per_day = " Each missing day is a violation." * self.per_day
        return f"A run of work that ends with {run} is followed by {rest}.{per_day}"

    def reach(self, department: Department) -> int:
        stride = 1 if self.is_local else 7
        max_rest = 0 if self.max is None else (get_max_day_limit(department, self.max) + 1) * stride
        return max(self.after + get_max_day_limit(department, self.min), max_rest)

    @property
    def is_local(self) -> bool:  # type: ignore[override]
        return self.applies_on_all_days

    def add_rows(self, builder: ConstraintBuilder) -> None:
        department, days = builder.department, builder.get_rule_columns(self)
        for minimum, group in group_by_day_limit(self.min, self.select_people(department)):
            works = builder.build_works(group, self.select_duties(department))
            at_work = builder.build_works(group, department.duties_by_name)
            resting = sum((works.shift(-back) for back in range(1, self.after)), works)
            for length in range(1, min(minimum, works.shape[1])):
                resting -= at_work.shift(length)
                weight = minimum - length if self.per_day else 1
                too_soon = (resting + at_work.shift(length + 1))[:, days]
                builder.add_constraints(self, too_soon * weight, high=self.after * weight)
        selected = self.select_horizon_days(builder.problem)
        for maximum, group in group_by_day_limit(self.max, self.select_people(department)):
            if maximum < len(selected):
                counted = [_find_countable_days(builder.problem, person.name) for person in group]
                away = np.array(
                    [[day not in countable_days for day in selected] for countable_days in counted]
                )
                works = builder.build_works(group, department.duties_by_name)[:, days] + away
                builder.add_constraints(
                    self, sum((works.shift(back) for back in range(-maximum, 0)), works), low=1
                )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        for person in roster.select_people(self):
            if minimum := resolve_day_limit(self.min, person):
                yield from self._check_minimum(roster, person.name, minimum)
            if (maximum := resolve_day_limit(self.max, person)) is not None:
                yield from self._check_maximum(roster, person.name, maximum)

    def _check_minimum(self, roster: Roster, name: str, minimum: int) -> Iterator[RawViolation]:
        worked_days = roster.find_days_on(name, self.select_duties(roster.department))
        selected, scheduled_days = (
            set(self.select_horizon_days(roster.problem)),
            roster.problem.horizon.known_days,
        )
        for last, return_day in pairwise(sorted(roster.get_line(name))):
            off_count = (return_day - last).days - 1
            if not 0 < off_count < minimum or last not in selected:
                continue
            run = list_days(last - (self.after - 1) * DAY, last)
            rest = list_days(last + DAY, return_day - DAY)
            if worked_days.issuperset(run) and scheduled_days.issuperset([*run, *rest, return_day]):
                text = (
                    f"{name} has {format_count(off_count, 'day')} off after {format_day(last)}; "
                    f"the least is {minimum}."
                )
                amount = minimum - off_count if self.per_day else 1
                yield RawViolation(
                    text, (name,), tuple(rest), amount, context_days=(*run, return_day)
                )

    def _check_maximum(self, roster: Roster, name: str, maximum: int) -> Iterator[RawViolation]:
        off = _find_countable_days(roster.problem, name) - roster.get_line(name).keys()
        for is_off, run in groupby(self.select_horizon_days(roster.problem), off.__contains__):
            rest = tuple(run)
            for last in range(maximum, len(rest)) if is_off else ():
                text = (
                    f"{name} has {format_count(len(rest), 'day')} off in a row, "
                    f"{format_day_range(rest[0], rest[-1])}; day "
                    f"{last + 1} is past the most of {maximum}."
                )
                yield RawViolation(text, (name,), rest[last - maximum : last + 1], subject="long")

    @property
    def constrains_days_off(self) -> bool:  # type: ignore[override]
        return self.max is not None

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        if isinstance(self.min, float) and self.min < 2 and self.max is None:
            hint = 'for a day off after each one, write kind = "rest_after" with days_off = 1'
            if self.duties:
                hint += (
                    '; if they come in runs, kind = "conditional" with then_not = the other duties'
                )
            yield RuleWarning("min", f"can never bind, since every run ends with a day off: {hint}")


def _find_countable_days(problem: Problem, name: str) -> set[date]:
    """Return the known days that count as days off if `name` has no duty."""
    return set(problem.credit.filter_present_days(name, problem.horizon.known_days))
