"""The types with which a rule measures how close a person comes to its limit."""

from datetime import date
from typing import NamedTuple

from radshift.model.problem import Problem
from radshift.model.rules.checks import CheckedRule
from radshift.model.rules.support.timetable import TimedDuty
from radshift.model.score import TOLERANCE


class WorkedShift(NamedTuple):
    """The time that someone spends on one duty."""

    day: date
    duty: str
    shift: TimedDuty


class LimitUsage(NamedTuple):
    """A person's worst value for one limit, and that limit."""

    value: float
    limit: float
    is_maximum: bool  # else the limit is a minimum

    @property
    def is_satisfied(self) -> bool:
        excess = self.value - self.limit if self.is_maximum else self.limit - self.value
        return excess <= TOLERANCE


def select_work(problem: Problem, rule: CheckedRule, work: list[WorkedShift]) -> list[WorkedShift]:
    """Return the shifts in `work` that are on the duties and days of `rule`."""
    duties, days = rule.select_duties(problem.department), set(rule.select_horizon_days(problem))
    return [entry for entry in work if entry.duty in duties and entry.day in days]
