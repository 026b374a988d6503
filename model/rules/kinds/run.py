"""`run`: the minimum and maximum number of consecutive days on some duties.

Days that the rule does not select are skipped. A run is never too short if it touches an unknown
day, or is on or next to a day on which the person is absent or substitutes. A run that is too long
is one violation for each extra day.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import Self

from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.calendar import format_day_range
from radshift.model.department.formatting import (
    format_count,
    format_range,
)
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
from radshift.model.rules.support.selection import (
    EVERY_WEEKDAY,
    format_weekdays,
    group_consecutive_weekdays,
)


class Run(RangeSettings, Rule):
    """Keeps each run of consecutive days on the selected duties between `min` and `max` long."""

    reads_adjacent_days = True
    is_duty_symmetric = True
    key_examples = ("min = 2, max = 5, per_day = true",)

    min: DayCount | None = Field(default=None, description="The shortest run, or a staff column.")
    max: DayCount | None = Field(default=None, description="The longest run, or a staff column.")
    per_day: bool = Field(
        default=False, description="A run too short is a violation for each missing day, not one."
    )

    def split_lower_bound(self) -> tuple[Self | None, Self | None]:
        return self.split_range()

    def requirement(self) -> str:
        limits = format_range(self.min, self.max, "day")
        per_day = " Each missing day is a violation." * self.per_day
        return f"Runs of {self.duties_text} last {limits}.{per_day}"

    def reach(self, department: Department) -> int:
        return (get_max_day_limit(department, self.min, self.max) + 1) * (1 if self.is_local else 7)

    @property
    def is_local(self) -> bool:  # type: ignore[override]
        return self.applies_on_all_days

    def add_rows(self, builder: ConstraintBuilder) -> None:
        people, duties = (
            self.select_people(builder.department),
            self.select_duties(builder.department),
        )
        for min_length, group in group_by_day_limit(self.min, people):
            works = builder.build_works(group, duties)[:, builder.get_rule_columns(self)]
            started = works - works.shift(-1)
            if excused := builder.build_excused(group):
                excused = excused[:, builder.get_rule_columns(self)]
                started -= excused.shift(-1) + excused
            for length in range(1, min(min_length, works.shape[1])):
                if excused:
                    started -= excused.shift(length)
                weight = min_length - length if self.per_day else 1
                builder.add_constraints(
                    self, (started - works.shift(length)) * weight, high=(length - 1) * weight
                )
                started += works.shift(length)
        for max_length, group in group_by_day_limit(self.max, people):
            works = builder.build_works(group, duties)[:, builder.get_rule_columns(self)]
            if max_length < works.shape[1]:
                window = sum((works.shift(back) for back in range(-max_length, 0)), works)
                builder.add_constraints(self, window, high=max_length)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        duties, days = (
            self.select_duties(roster.department),
            self.select_horizon_days(roster.problem),
        )
        scheduled_days = roster.problem.horizon.known_days
        for person in roster.select_people(self):
            min_length, max_length = (
                resolve_day_limit(self.min, person) or 0,
                resolve_day_limit(self.max, person),
            )
            people_involved, end = (person.name,), 0
            for worked, run_days in groupby(
                days, roster.find_days_on(person.name, duties).__contains__
            ):
                run = tuple(run_days)
                start, end = end, end + len(run)
                if not worked:
                    continue
                is_below_minimum = len(run) < min_length
                extra = range(max_length, len(run)) if max_length is not None else range(0)
                if not is_below_minimum and not extra:
                    continue
                text = (
                    f"{person.name} has {format_count(len(run), 'day')} "
                    f"of {self.duties_text} in a row, "
                    f"{format_day_range(run[0], run[-1])}"
                )
                ends = (days[start - 1], days[end]) if start > 0 and end < len(days) else ()
                is_bounded = is_below_minimum and ends and scheduled_days.issuperset(ends)
                if is_bounded and roster.find_excused_days(person.name).isdisjoint((*run, *ends)):
                    amount = min_length - len(run) if self.per_day else 1
                    yield RawViolation(
                        f"{text}; the least is {min_length}.",
                        people_involved,
                        run,
                        amount,
                        "",
                        ends,
                    )
                for last in extra:
                    window = run[last - extra.start : last + 1]
                    reason = f"day {last + 1} is past the most of {max_length:g}"
                    yield RawViolation(
                        f"{text}; {reason}.", people_involved, window, subject="long"
                    )

    @property
    def is_suspended_by_absence(self) -> bool:  # type: ignore[override]
        return bool(self.min)

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        if isinstance(self.min, float) and self.min < 2 and self.max is None:
            yield RuleWarning(
                "min", "can never bind, since every run lasts a day: write min = 2, or a max"
            )
        if not self.applies_on_all_days or selection.running_weekdays == EVERY_WEEKDAY:
            return
        maximum = max(map(len, group_consecutive_weekdays(selection.running_weekdays)))
        runs = f"{self.duties_text} runs on at most {format_count(maximum, 'day')} in a row"
        hint = f"add days = {format_weekdays(selection.running_weekdays)} to step over the others"
        if isinstance(self.min, float) and int(self.min) > maximum:
            yield RuleWarning("min", f"can never hold, since {runs}: {hint}")
        elif (
            self.min is None and isinstance(self.max, float) and self.max >= maximum and self.duties
        ):
            yield RuleWarning("max", f"can never bind, since {runs}: lower max, or {hint}")
