"""The people, duties and weekdays that a rule selects, independent of any period."""

import json
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from math import inf
from typing import NamedTuple

from radshift.model.department import Department, RuleSettings
from radshift.model.department.calendar import WEEKDAYS, Calendar, DayToken
from radshift.model.department.duty import Duty
from radshift.model.department.formatting import format_list
from radshift.model.department.staff import Person

EVERY_WEEKDAY = frozenset(range(7))


class RuleWarning(NamedTuple):
    """A warning about a rule, with the TOML key that it refers to."""

    key: str
    text: str


class RuleSelection:
    """A rule's people, duties and days of the week. Monday is 0."""

    def __init__(self, rule: RuleSettings, department: Department):
        self.department = department
        self.people = rule.select_people(department)
        self.duties = [
            department.duties_by_name[name] for name in sorted(rule.select_duties(department))
        ]
        self.weekdays = _select_possible_weekdays(department.calendar, rule.days, rule.except_days)

    @cached_property
    def working_weekdays(self) -> frozenset[int]:
        """The days of the week on which the rule may apply to a duty that runs."""
        return self.weekdays & self.running_weekdays

    @cached_property
    def running_weekdays(self) -> frozenset[int]:
        """The days of the week on which any of the rule's duties may run."""
        calendar = self.department.calendar
        selectors = {(duty.days, duty.except_days) for duty in self.duties}
        selectors.update((override.days, ()) for duty in self.duties for override in duty.on)
        pinned = EVERY_WEEKDAY if any(duty.pinned_only for duty in self.duties) else frozenset()
        return pinned.union(
            *(_select_possible_weekdays(calendar, *selector) for selector in selectors)
        )

    @cached_property
    def qualified_people(self) -> list[Person]:
        """Those of the rule's people who can hold any of its duties."""
        if any(duty.pinned_only for duty in self.duties):
            return list(self.people)
        names, qualified_duties = (
            {duty.name for duty in self.duties},
            self.department.qualified_duties,
        )
        return [
            person for person in self.people if not names.isdisjoint(qualified_duties[person.name])
        ]

    @property
    def has_weekend_eve_duty(self) -> bool:
        """Whether one of the rule's duties counts as weekend on the day before it."""
        return any(duty.name in self.department.weekend_eve_duties for duty in self.duties)


def get_max_headcount(duty: Duty) -> float:
    """Return the maximum number of assignees that `duty` allows on any day."""
    maximums = [duty.max, *(override.max for override in duty.on)]
    if "any" in maximums or (duty.pinned_only and duty.max is None):
        return inf
    return max(
        [
            duty.need,
            *(override.need for override in duty.on),
            *(n for n in maximums if isinstance(n, int)),
        ]
    )


def _select_possible_weekdays(
    calendar: Calendar, included: tuple[DayToken, ...], excluded: tuple[DayToken, ...]
) -> frozenset[int]:
    """Return the weekdays on which a day selector can match. A date may fall on any weekday."""
    weekend = frozenset(map(WEEKDAYS.index, calendar.weekend))
    always: dict[DayToken, frozenset[int]] = {
        "all": EVERY_WEEKDAY,
        "weekend": weekend,
        "weekdays": EVERY_WEEKDAY - weekend,
        **{name: frozenset([number]) for number, name in enumerate(WEEKDAYS)},
    }
    sometimes = {**always, "workdays": always["weekdays"]}
    selected = (sometimes.get(token, EVERY_WEEKDAY) for token in included if token not in excluded)
    return frozenset().union(*selected).difference(*(always.get(token, ()) for token in excluded))


def check_untimed_duties(selection: RuleSelection) -> Iterator[RuleWarning]:
    """Yield a warning if a clock-based rule has to assume the start time of a duty."""
    if untimed := [
        duty.name for duty in selection.duties if duty.start is None and duty.counted_hours
    ]:
        hint = "give every duty a start and an end"
        guess = f"{format_list(untimed)} {'starts' if len(untimed) == 1 else 'start'} at 08:00"
        yield RuleWarning("kind", f"has to guess that {guess}: {hint}")


def group_consecutive_weekdays(weekdays: frozenset[int]) -> list[list[int]]:
    """Return the runs of consecutive `weekdays`, wrapping around the end of the week."""
    first = min(EVERY_WEEKDAY - weekdays, default=0)
    week = [(first + step) % 7 for step in range(7)]
    return [list(days) for is_selected, days in groupby(week, weekdays.__contains__) if is_selected]


def format_weekdays(weekdays: frozenset[int]) -> str:
    """Format `weekdays` as a TOML list, such as `["mon", "tue"]`."""
    return json.dumps([WEEKDAYS[day] for day in sorted(weekdays)])
