"""Extends a problem over the days after its period, where its rules reach into them."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from radshift.model.department import RuleSettings
from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.duty import Duty
from radshift.model.engine.look_ahead.forecast import Forecast
from radshift.model.engine.look_ahead.future_coverage import (
    soften_later_coverage,
    soften_later_minimum,
)
from radshift.model.engine.look_ahead.quota_proration import (
    exclude_days,
    find_open_window,
    prorate_rule,
)
from radshift.model.engine.look_ahead.shortfall import Shortfall, ShortfallCharge
from radshift.model.engine.mip.build import build_program
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.kinds.count import Count
from radshift.model.rules.kinds.demand import Demand
from radshift.model.rules.kinds.equalize import Equalize
from radshift.model.score import Gap, Level
from radshift.model.solution import MAX_LOOK_AHEAD


@dataclass(frozen=True)
class ExtensionParams:
    """Which periods are extended, and how far."""

    min_days: int = 7  # ahead; an open quota takes it further
    max_period_days: int = 31  # days, above which the ending is too small a part to search for
    max_choices: int = 600_000  # people x duties x days of the extended problem
    later_penalty_factor: float = 0.5  # of an equalization's penalty, for the spread at later ends
    max_inner_ends: int = 2  # of later periods, at which the spread is charged before the last day


PARAMS = ExtensionParams()


def extend_problem(problem: Problem) -> Problem | None:
    """Return the problem of the period and what follows it, or None if it is best planned alone."""
    department = problem.department
    quota_ends = [
        window[-1]
        for rule in department.rules
        if (window := find_open_window(problem, rule, problem.end))
    ]
    later_days = list_days(problem.end + DAY, _find_last_day(problem, quota_ends))
    choice_count = (
        len(department.people) * len(department.duties) * (len(problem.days) + len(later_days))
    )
    if not later_days or choice_count > PARAMS.max_choices:
        return None
    is_short = len(problem.days) <= PARAMS.max_period_days and not department.is_maximization
    if not quota_ends and not (is_short and _has_coverage_requirement(problem, later_days)):
        return None
    extended = _build_extended_problem(problem, later_days)
    # The extended problem evaluates a `mix` over other days than the period does, which raises the
    # period's cost by a tenth or more. Only a quota or a hard rule justifies that.
    if any(rule.depends_on_period_length for rule in department.get_rules(Rule)) and not quota_ends:
        return extended if _has_linking_constraints(extended, problem.end, hard_only=True) else None
    has_shares = any(map(_is_soft_carried_equalization, department.rules))
    return extended if has_shares or _has_linking_constraints(extended, problem.end) else None


def extend_with_forecast(problem: Problem, last_day: date) -> Problem | None:
    """Return `problem` up to `last_day` with forecast coverage, or None if it needs no forecast."""
    later_days, department = list_days(problem.end + DAY, last_day), problem.department
    # Column generation, which solves the result, does poorly where people are compared.
    if department.is_maximization or any(
        rule.compares_people for rule in department.get_rules(Rule)
    ):
        return None
    forecast = Forecast(problem, later_days)
    return (
        _build_extended_problem(problem, later_days, forecast) if forecast.is_applicable else None
    )


def find_duties_with_minimum(problem: Problem) -> frozenset[str]:
    """Return the duties that have a hard minimum, above which their soft `need` is a target."""
    department = problem.department
    rules = (rule for rule in department.get_rules(Demand, hard_only=True) if rule.min)
    selections = (rule.select_duties(department) for rule in rules)
    with_floor = (duty.name for duty in department.duties if duty.min)
    return frozenset(with_floor).union(*(duties for duties in selections if len(duties) == 1))


def prioritize_period_coverage(
    extended: Problem, problem: Problem, gaps: Iterable[Gap], tradable: Collection[str] = ()
) -> Problem:
    """Return `extended` with the soft coverage of `problem` ranked above all later days.

    `gaps` are those of the period's standalone plan. They may stay open at their penalty, and so
    may those of the `tradable` duties.
    """
    open_counts = {(gap.duty, gap.day): gap.position_count for gap in gaps if not gap.rule}
    rules = list(extended.department.rules)
    for duty, requirements in problem.coverage.requirements.items():
        charges = tuple(
            ShortfallCharge(day, filled, Level.SOFT_COVERAGE, 1)
            for day, requirement in requirements.items()
            if requirement.gap_penalty is not None and day >= problem.cutoff.first_mutable_day
            if (filled := requirement.min_count - open_counts.get((duty, day), 0))
        )
        if charges and duty not in tradable:
            rules.append(Shortfall(name=f"Present need of {duty}", duties=(duty,), steps=charges))
    return replace(extended, department=replace(extended.department, rules=tuple(rules)))


def _find_last_day(problem: Problem, quota_ends: list[date]) -> date:
    """Return the last of `quota_ends`, within the limits and before any published schedule."""
    requested = max([problem.end + PARAMS.min_days * DAY, *quota_ends])
    published_limits = [
        neighbour.start - DAY for neighbour in problem.neighbours if neighbour.start > problem.end
    ]
    return min([requested, problem.end + MAX_LOOK_AHEAD, *published_limits])


def _has_coverage_requirement(problem: Problem, later_days: list[date]) -> bool:
    """Return whether any of `later_days` requires coverage."""
    department = problem.department
    requirements = (
        requirement
        for duty in department.duties
        for requirement in problem.coverage.compute_requirements(duty, later_days).values()
    )
    return any(requirement.min_count for requirement in requirements) or any(
        rule.min and problem.horizon.select_days(rule.days, rule.except_days, later_days)
        for rule in department.get_rules(Demand)
    )


def _build_extended_problem(
    problem: Problem, later_days: list[date], forecast: Forecast | None = None
) -> Problem:
    """Return `problem` with `later_days` appended as further periods of the same length."""
    last, department = later_days[-1], problem.department
    extended = replace(
        problem,
        end=last,
        period_starts=(*problem.period_starts, *later_days[:: len(problem.horizon.periods[-1])]),
        previous_plan=problem.previous_plan and replace(problem.previous_plan, end=last),
    )
    duties: list[Duty] = []
    rules: list[RuleSettings] = []
    for rule in department.rules:
        if forecast and forecast.replaces(rule):
            rules.append(exclude_days(rule, later_days[0]))
        else:
            rules += _restate_rule(extended, rule, later_days, problem)
    for duty in department.duties:
        if forecast and forecast.replaces(duty):
            duties.append(forecast.clear_later_coverage(duty))
        else:
            restated_duty, shortfalls = soften_later_coverage(extended, duty, later_days)
            duties.append(restated_duty)
            rules += shortfalls
    rules += forecast.build_rules() if forecast else ()
    return replace(
        extended, department=replace(department, duties=tuple(duties), rules=tuple(rules))
    )


def _restate_rule(
    extended: Problem, rule: RuleSettings, later_days: list[date], problem: Problem
) -> Iterator[RuleSettings]:
    """Yield the rules that replace `rule` in `extended`, and are equivalent within the period."""
    if isinstance(rule, Demand) and rule.penalty is None:
        yield exclude_days(rule, later_days[0])
        yield from soften_later_minimum(extended, rule, later_days)
    elif isinstance(rule, Equalize):
        yield exclude_days(rule, later_days[0])
        if _is_soft_carried_equalization(rule):
            # Each later period will be charged for the spread at its own end.
            penalty = (rule.penalty or 0) * PARAMS.later_penalty_factor
            ends = [
                period[-1]
                for period in extended.horizon.periods
                if problem.end < period[-1] < later_days[-1]
            ]
            for end in [*ends[: PARAMS.max_inner_ends], later_days[-1]]:
                settings = {"name": f"{rule.name}, up to {end}", "penalty": penalty}
                yield exclude_days(rule, end + DAY).model_copy(update=settings)
    elif isinstance(rule, Count) and rule.per == "period":
        final = extended.horizon.periods[-1]
        yield (
            rule if len(final) == len(problem.horizon.periods[-1]) else exclude_days(rule, final[0])
        )
    else:
        yield from prorate_rule(extended, rule, later_days[-1])


def _is_soft_carried_equalization(rule: RuleSettings) -> bool:
    return isinstance(rule, Equalize) and rule.carry and bool(rule.penalty)


def _has_linking_constraints(extended: Problem, end: date, hard_only: bool = False) -> bool:
    """Return whether any row, or any hard one, ties a choice up to `end` to one after it."""
    limits, horizon = build_program(Cells.from_problem(extended)).constraints, extended.horizon.days
    is_hard = np.asarray(((limits.levels < Level.COST) & np.isfinite(limits.bounds)).any(axis=1))
    sums = limits.sums.select_rows(is_hard) if hard_only else limits.sums
    is_later = sums.terms % len(horizon) > horizon.index(end)
    return bool(np.intersect1d(sums.row_indices[is_later], sums.row_indices[~is_later]).size)
