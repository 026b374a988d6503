"""`conditional`: if this duty (or not), then that one (or not), so many days before or after."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from radshift.model.department import Department, RuleSettings
from radshift.model.department.calendar import DAY, format_day
from radshift.model.department.formatting import format_list
from radshift.model.department.settings import Names, wrap_single_value
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)

ANY_WORK = "any"
_CONSEQUENCE_KEYS = ("then", "then_not", "otherwise", "otherwise_not")
Offset = Annotated[int, Field(ge=-366, le=366)]


class Conditional(Rule):
    """Requires or forbids duties `offset` days from a day on, or off, the chosen duties."""

    is_local = True
    reads_adjacent_days = True
    is_duty_symmetric = True
    key_examples = (
        'when = "on", offset = 1, then = "Night", otherwise = "Day"',
        'then_not = "any", otherwise_not = "Night"',
    )

    when: Literal["on", "off"] = Field(
        default="on", description="The condition: being on the duties, or not."
    )
    offset: Annotated[tuple[Offset, ...], BeforeValidator(wrap_single_value)] = Field(
        default=(1,), min_length=1, max_length=366, description="Days later; negative is earlier."
    )
    then: Names = Field(default=(), description='Where it holds, one of these; "any" is any work.')
    then_not: Names = Field(default=(), description="Where it holds, none of these duties or tags.")
    otherwise: Names = Field(default=(), description="Where it does not hold, one of these.")
    otherwise_not: Names = Field(default=(), description="Where it does not hold, none of these.")

    @model_validator(mode="after")
    def _validate_consequences(self) -> Self:
        if not any(getattr(self, key) for key in _CONSEQUENCE_KEYS):
            raise ValueError("give then, then_not, otherwise or otherwise_not")
        return self

    def requirement(self) -> str:
        days = format_list(map(_format_offset, self.offset), 6)
        parts = (
            f"whoever has {'' if (self.when == 'on') == key.startswith('then') else 'no '}"
            f"{self.duties_text} has {'no ' if key.endswith('not') else ''}"
            f"{'work' if ANY_WORK in selectors else ' or '.join(selectors)} {days}"
            for key, selectors in self._list_consequences()
        )
        return f"W{', and '.join(parts)[1:]}."

    def split_lower_bound(self) -> tuple[Self | None, Self | None]:
        if self.constrains_days_off:
            return None, self
        return (
            self.model_copy(update={"then": ()}) if self.then_not else None,
            self.model_copy(update={"then_not": ()}) if self.then else None,
        )

    def select_required_duties(self, department: Department) -> frozenset[str]:
        required = _select_duties(department, (*self.then, *self.otherwise))
        return required | self.select_duties(department) if self.constrains_days_off else required

    def reach(self, department: Department) -> int:
        return max(abs(offset) for offset in self.offset)

    def get_duty_references(self) -> Mapping[str, tuple[str, ...]]:
        by_key = {
            key: tuple(w for w in getattr(self, key) if w != ANY_WORK) for key in _CONSEQUENCE_KEYS
        }
        return {**super().get_duty_references(), **by_key}

    def add_rows(self, builder: ConstraintBuilder) -> None:
        department, days = builder.department, builder.get_rule_columns(self)
        people = self.select_people(department)
        works = builder.build_works(people, self.select_duties(department))
        met = works if self.when == "on" else 1 - works
        for key, selectors in self._list_consequences():
            condition = met if key.startswith("then") else 1 - met
            works_other = builder.build_works(people, _select_duties(department, selectors))
            violates = works_other if key.endswith("not") else 1 - works_other
            for offset in self.offset:
                builder.add_constraints(self, (condition + violates.shift(offset))[:, days], high=1)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        department, scheduled_days = roster.department, roster.problem.horizon.known_days
        days, duties = self.select_scheduled_days(roster.problem), self.select_duties(department)
        for key, selectors in self._list_consequences():
            others, forbidden = _select_duties(department, selectors), key.endswith("not")
            applies_on = (self.when == "on") == key.startswith("then")
            for person in roster.select_people(self):
                worked_days = roster.find_days_on(person.name, duties)
                other_worked_days = roster.find_days_on(person.name, others)
                for offset in self.offset:
                    step = offset * DAY
                    for day in days & worked_days if applies_on else days - worked_days:
                        if (
                            day + step in other_worked_days
                        ) == forbidden and day + step in scheduled_days:
                            text = (
                                f"{person.name} has "
                                f"{'' if applies_on else 'no '}{self.duties_text} on "
                                f"{format_day(day)} and {'' if forbidden else 'no '}"
                                f"{'work' if ANY_WORK in selectors else ' or '.join(selectors)} on "
                                f"{format_day(day + step)}."
                            )
                            pair = tuple(sorted({day, day + step}))
                            yield RawViolation(text, (person.name,), pair, subject=f"{key}{offset}")

    def _list_consequences(self) -> list[tuple[str, tuple[str, ...]]]:
        return [(key, getattr(self, key)) for key in _CONSEQUENCE_KEYS if getattr(self, key)]

    @property
    def constrains_days_off(self) -> bool:  # type: ignore[override]
        return self.when == "off" or bool(self.otherwise or self.otherwise_not)

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        if self.when == "off":
            return
        department, rule_duties = selection.department, {duty.name for duty in selection.duties}
        possible = rule_duties.union(*(department.compatible_duties[name] for name in rule_duties))
        reached = {
            (day + offset) % 7 for day in selection.working_weekdays for offset in self.offset
        }
        for key, verb in (("then", "hold"), ("then_not", "bind")):
            if not (selectors := getattr(self, key)) or ANY_WORK in selectors:
                continue
            others = RuleSelection(RuleSettings(name=self.name, duties=selectors), department)
            if self.offset == (0,) and possible.isdisjoint(department.find_duties(selectors)):
                hint = (
                    "write offset = 1 for the next day, or let the duties go alongside each other"
                )
                yield RuleWarning(
                    key, f"can never {verb}, since nobody can have both on one day: {hint}"
                )
            elif reached.isdisjoint(others.running_weekdays):
                reason = (
                    f"{format_list(selectors, conjunction='or')} does "
                    "not run on the days that it points to"
                )
                yield RuleWarning(key, f"can never {verb}, since {reason}: mend offset or days")
        forbidden = (
            rule_duties if ANY_WORK in self.then_not else department.find_duties(self.then_not)
        )
        if self.offset == (0,) and rule_duties <= forbidden:
            yield RuleWarning(
                "offset", "can never hold, since the duty itself is work: write offset = 1"
            )


def _format_offset(offset: int) -> str:
    phrases = {-1: "the day before", 0: "that day", 1: "the next day"}
    return phrases.get(offset, f"{abs(offset)} days {'later' if offset > 0 else 'earlier'}")


def _select_duties(department: Department, selectors: tuple[str, ...]) -> frozenset[str]:
    return (
        frozenset(department.duties_by_name)
        if ANY_WORK in selectors
        else department.find_duties(selectors)
    )
