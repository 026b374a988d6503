"""Compares two schedules.

The metrics are revenue and preferences met as in Baum et al., violations by rule as in Damci-Kurt
et al., and the indicators of Bentayeb et al. where there is an appointment grid.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from statistics import fmean, pstdev
from typing import NamedTuple

from radshift.model.checker import check
from radshift.model.problem import COVERAGE_RULE, Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.built_in.shift_requests import is_request_met
from radshift.model.rules.grid.metrics import compute_grid_metrics
from radshift.model.rules.kinds.fair_revenue import FairRevenue
from radshift.model.rules.kinds.preference import Preference
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.roster import Roster
from radshift.model.schedule import Schedule, diff_schedules
from radshift.model.score import Score

ValuesByName = Mapping[str, float]


class MetricPair(NamedTuple):
    """One metric in each of the two schedules compared."""

    before: float
    after: float

    @property
    def percent_change(self) -> float | None:
        """The change in percent, or None if `before` is 0."""
        return 100 * (self.after - self.before) / abs(self.before) if self.before else None


@dataclass(frozen=True)
class PersonMetrics:
    """One person's revenue and preferences met, in both schedules."""

    name: str
    is_in_minimum: bool  # else left out of the minimum and the variation of revenue
    revenue: MetricPair  # dollars over the period
    rank: MetricPair  # by revenue; 1 is the highest
    preferences: MetricPair | None  # percent met, for those who have any


@dataclass(frozen=True)
class GroupMetrics:
    """The total, minimum and variation of a metric over the staff, in both schedules."""

    total: MetricPair  # of preferences, the mean percent
    minimum: MetricPair
    variation: MetricPair  # standard deviation over mean

    def to_labeled_dict(self) -> dict[str, MetricPair]:
        """Return the metrics by their display labels."""
        return {
            "Total": self.total,
            "Minimum": self.minimum,
            "Coefficient of variation": self.variation,
        }


class RuleMetrics(NamedTuple):
    """The violation count and cost of one rule, in both schedules."""

    name: str
    violations: MetricPair
    cost: MetricPair  # below 0 for a gain


@dataclass(frozen=True)
class Comparison:
    """Two schedules side by side. It holds revenue, so it is for chiefs only."""

    people: tuple[PersonMetrics, ...]
    revenue: GroupMetrics | None
    preferences: GroupMetrics | None
    objective: MetricPair
    uncovered: MetricPair
    broken: MetricPair
    difference_count: int | None  # person-days; None between different periods
    periods: tuple[tuple[date, date], ...]  # the first and last day of each
    rules: tuple[RuleMetrics, ...]
    indicators: Mapping[str, MetricPair]  # of the appointment grid, if there is one

    @property
    def revenue_per_day(self) -> MetricPair | None:
        """The total revenue over the length of each period, where their lengths differ."""
        days = [(last - first).days + 1 for first, last in self.periods]
        if self.revenue is None or days[0] == days[1]:
            return None
        return MetricPair(self.revenue.total.before / days[0], self.revenue.total.after / days[1])


def compare_schedules(
    problem: Problem, before: Schedule, after: Schedule, after_problem: Problem | None = None
) -> Comparison:
    """Compare `before` and `after`, each over its own dates, which may differ.

    `after_problem` is the problem of `after`, if that has other absences or neighbours.
    """
    rosters = [
        Roster(RuleContext(replace(source_problem, start=s.start, end=s.end, published=None)), s)
        for source_problem, s in ((problem, before), (after_problem or problem, after))
    ]
    old, new = (check(roster.problem, roster.schedule) for roster in rosters)
    revenues = [_compute_revenues(roster) for roster in rosters]
    met = [_compute_preferences_met(roster) for roster in rosters]
    names = list(problem.department.people_by_name)
    requesting_names = [name for name in names if all(name in side for side in met)]
    compared = _get_names_in_minimum(rosters[0].problem) & _get_names_in_minimum(rosters[1].problem)
    periods = (before.start, before.end), (after.start, after.end)
    people = (
        PersonMetrics(
            name,
            name in compared,
            revenue=MetricPair(*(side[name] for side in revenues)),
            rank=MetricPair(*(1 + sum(v > side[name] for v in side.values()) for side in revenues)),
            preferences=MetricPair(*(side[name] for side in met))
            if name in requesting_names
            else None,
        )
        for name in names
    )
    return Comparison(
        tuple(people),
        revenue=_summarize_group(revenues, sum, names, compared)
        if problem.department.revenue
        else None,
        preferences=_summarize_group(met, fmean, requesting_names, requesting_names)
        if requesting_names
        else None,
        objective=MetricPair(old.objective, new.objective),
        uncovered=MetricPair(old.uncovered_count, new.uncovered_count),
        broken=MetricPair(len(old.broken), len(new.broken)),
        difference_count=len(diff_schedules(before, after)) if periods[0] == periods[1] else None,
        periods=periods,
        rules=_compare_rules(problem, old, new),
        indicators=_compare_indicators(*rosters) if problem.department.mri else {},
    )


def _compare_rules(problem: Problem, *scores: Score) -> tuple[RuleMetrics, ...]:
    """Return the metrics of the configured rules, and of built-in rules that have any."""
    # An open position counts by its gap, and not again by its penalty.
    counts = [
        Counter(v.rule for v in s.violations if v.rule != COVERAGE_RULE or v.people) for s in scores
    ]
    for count, score in zip(counts, scores, strict=True):
        for gap in score.gaps:
            count[gap.rule or COVERAGE_RULE] += gap.position_count
    configured_names = [
        rule.name for rule in problem.department.get_rules(Rule) if rule.applies_to_schedule
    ]
    other_names = {
        name for side in (*counts, *(s.costs for s in scores)) for name in side if side[name]
    }
    return tuple(
        RuleMetrics(
            name,
            violations=MetricPair(*(count[name] for count in counts)),
            cost=MetricPair(*(score.costs.get(name, 0) for score in scores)),
        )
        for name in dict.fromkeys([*configured_names, *sorted(other_names)])
    )


def _compare_indicators(*rosters: Roster) -> dict[str, MetricPair]:
    old, new = (
        compute_grid_metrics(roster.problem, roster.schedule).to_labelled_dict()
        for roster in rosters
    )
    return {label: MetricPair(old.get(label, 0), new.get(label, 0)) for label in old | new}


def _summarize_group(
    sides: list[ValuesByName],
    total: Callable[[list[float]], float],
    names: Collection[str],
    compared: Collection[str],
) -> GroupMetrics:
    values = [[side[name] for name in compared or names] for side in sides]
    return GroupMetrics(
        total=MetricPair(*(total([side[name] for name in names]) for side in sides)),
        minimum=MetricPair(*map(min, values)),
        variation=MetricPair(
            *(pstdev(side) / fmean(side) if fmean(side) else 0 for side in values)
        ),
    )


def _get_names_in_minimum(problem: Problem) -> set[str]:
    rules = problem.department.get_rules(FairRevenue)
    if not rules:
        return set(problem.department.people_by_name)
    return {person.name for rule in rules for person in rule.select_maximin_people(problem)}


def _compute_revenues(roster: Roster) -> ValuesByName:
    department = roster.department
    return {
        name: sum(
            department.get_expected_revenue(name, duty, day)
            for day, duty, _ in sorted(roster.schedule.get_assignments(name))
        )
        for name in department.people_by_name
    }


def _compute_preferences_met(roster: Roster) -> ValuesByName:
    """Return by name the percentage met of ideal days, shift requests and ranked duties."""
    problem, department = roster.problem, roster.department
    answers = [
        (request.name, is_request_met(roster, request, day))
        for request, day in problem.requests.shift_requests
    ]
    for name in department.people_by_name:
        roster_line = roster.get_credited_line(name)
        answers += [
            (name, duty in roster_line.get(day, ()))
            for day, ideal in problem.requests.ideal_days[name].items()
            for duty in ideal
        ]
    for rule in department.get_rules(Preference):
        answers += [
            (person.name, rule.get_rank(person, duty) is not None)
            for (person, duty), count in rule.count_assignments(roster)
            for _ in range(count)
            if not duty.pinned_only and any(map(person.columns.get, rule.columns))
        ]
    request_counts = Counter(name for name, _ in answers)
    met_counts = Counter(name for name, is_satisfied in answers if is_satisfied)
    return {name: 100 * met_counts[name] / count for name, count in request_counts.items()}
