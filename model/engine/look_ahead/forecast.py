"""Forecasts later coverage from recent weeks, where the dated values are only placeholders.

A demand table that changes from week to week, but whose later dates all copy the period's last
week, says nothing about those dates. Their coverage is estimated from similar recent days.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from radshift.model.department import RuleSettings
from radshift.model.department.calendar import DAY, WEEKDAYS, list_days
from radshift.model.department.duty import CoverageOverride, Duty
from radshift.model.engine.look_ahead.shortfall import Shortfall, ShortfallCharge
from radshift.model.problem import Problem
from radshift.model.rules.kinds.demand import Demand
from radshift.model.score import Level

_WEEK = 7 * DAY


@dataclass(frozen=True)
class ForecastParams:
    """The sample, and how it is turned into penalties."""

    sample_days: int = 28  # up to the period's end
    quantile_count: int = 3  # equally likely headcounts for each day
    # Each further day's quantiles shrink toward their mean by this factor: the next plan can adapt
    # distant days to the real figures, so that only their total workload matters now.
    spread_decay: float = 0.7
    required_factor: float = 3  # a required position's penalty, in highest gap penalties


PARAMS = ForecastParams()


class _Series(NamedTuple):
    """The minimum headcount of a duty or `demand` rule by day, and its penalty per position."""

    selectors: Mapping[str, Any]
    headcounts: Mapping[date, int]
    penalty: float | None  # None where the positions are required


class Forecast:
    """The expected coverage on the `later` days, for the duties and rules that list those dates."""

    def __init__(self, problem: Problem, later: list[date]):
        self._problem, self._later_days = problem, later
        self._days = list_days(problem.end - (PARAMS.sample_days - 1) * DAY, later[-1])
        department, later_days = problem.department, set(later)
        self._requirements = {
            duty.name: problem.coverage.compute_requirements(duty, self._days)
            for duty in department.duties
            if any(not later_days.isdisjoint(override.days) for override in duty.on)
        }
        self._rules = [
            rule
            for rule in department.get_rules(Demand)
            if rule.penalty is None and all(isinstance(token, date) for token in rule.days)
        ]
        self._series = [*self._list_duty_series(), *self._list_rule_series()]
        # The sample starts on the first day that needs anyone, and has at least one week.
        used_days = [day for series in self._series for day in series.headcounts]
        self._sample_days = list_days(min([problem.end - _WEEK + DAY, *used_days]), problem.end)

    @property
    def is_applicable(self) -> bool:
        """Whether the later days copy the period's last week, which earlier weeks do not."""

        def is_copy(days: list[date]) -> bool:
            counts = (series.headcounts for series in self._series)
            return all(c.get(day, 0) == c.get(day - _WEEK, 0) for c in counts for day in days)

        if not self._requirements or not is_copy(self._later_days):
            return False
        days_with_predecessor = self._sample_days[7:]
        return not (days_with_predecessor and is_copy(days_with_predecessor))

    def replaces(self, item: Duty | RuleSettings) -> bool:
        """Return whether the forecast stands for this duty's or rule's later minimum."""
        return item.name in self._requirements if isinstance(item, Duty) else item in self._rules

    def clear_later_coverage(self, duty: Duty) -> Duty:
        """Return `duty` with `need` 0 on the later days, and the largest maximum of its sample."""
        requirements, overrides = self._requirements[duty.name], []
        for day in self._later_days:
            limits = [
                requirements[d].max_count for d in self._list_similar_days(day) if d in requirements
            ]
            limit = "any" if None in limits else max(filter(None, limits), default=0)
            overrides.append(
                CoverageOverride(days=(day,), need=0, min=0, max=limit, extra_penalty=0)
            )
        return duty.model_copy(update={"on": (*duty.on, *overrides)})

    def build_rules(self) -> Iterator[Shortfall]:
        """Yield a rule for each series that charges the expected cost of its shortfall."""
        department = self._problem.department
        penalties = [duty.gap_penalty for duty in department.duties if duty.gap_penalty]
        penalties = penalties or [rule.penalty for rule in department.rules if rule.penalty]
        required_penalty = PARAMS.required_factor * max(penalties, default=1)
        samples = {day: self._list_similar_days(day) for day in self._later_days}
        for index, (selectors, headcounts, penalty) in enumerate(self._series, 1):
            unit = (required_penalty if penalty is None else penalty) / PARAMS.quantile_count
            steps = tuple(
                ShortfallCharge(day, headcount, Level.COST, unit * multiplicity)
                for distance, (day, similar_days) in enumerate(samples.items())
                for sample in [[headcounts.get(similar, 0) for similar in similar_days]]
                for headcount, multiplicity in _count_quantiles(sample, distance).items()
                if headcount and unit
            )
            if steps:
                yield Shortfall(name=f"Forecast {index}", steps=steps, **selectors)

    def _list_similar_days(self, day: date) -> list[date]:
        """Return the sample for `day`: recent weekend days or weekdays."""
        weekend = self._problem.department.calendar.weekend
        return [
            sample_day
            for sample_day in self._sample_days
            if (WEEKDAYS[sample_day.weekday()] in weekend) == (WEEKDAYS[day.weekday()] in weekend)
        ]

    def _list_duty_series(self) -> Iterator[_Series]:
        for name, requirements in self._requirements.items():
            by_penalty: dict[float | None, dict[date, int]] = defaultdict(dict)
            for day, requirement in requirements.items():
                for penalty, headcount in (
                    (None, requirement.required_count),
                    (requirement.gap_penalty, requirement.min_count),
                ):
                    if headcount:
                        by_penalty[penalty][day] = headcount
            for penalty, headcounts in by_penalty.items():
                yield _Series({"duties": (name,)}, headcounts, penalty)

    def _list_rule_series(self) -> Iterator[_Series]:
        """Yield one series for all the rules that select the same people and duties."""
        keys = "people", "except_people", "duties", "except_duties"
        by_selection: dict[tuple[Any, ...], dict[date, int]] = defaultdict(dict)
        for rule in self._rules:
            headcounts = by_selection[tuple(getattr(rule, key) for key in keys)]
            for day in self._problem.horizon.select_days(rule.days, rule.except_days, self._days):
                if rule.min:
                    headcounts[day] = max(headcounts.get(day, 0), rule.min)
        for selection, headcounts in by_selection.items():
            yield _Series(dict(zip(keys, selection, strict=True)), headcounts, None)


def _count_quantiles(sample: list[int], distance: int) -> Counter[float]:
    """Return the means of equal parts of the sorted `sample`, shrunk for `distance` days ahead."""
    count = PARAMS.quantile_count
    means = np.sort(sample).repeat(count).reshape(count, -1).mean(axis=1)
    shrunk = means.mean() + PARAMS.spread_decay**distance * (means - means.mean())
    return Counter(shrunk.round(1).tolist())
