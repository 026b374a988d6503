"""Models the coverage requirements after a period as uncertain."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from radshift.model.department import CoverageRequirement
from radshift.model.department.duty import CoverageOverride, Duty
from radshift.model.engine.look_ahead.shortfall import Shortfall, ShortfallCharge
from radshift.model.problem import Problem
from radshift.model.rules.kinds.demand import Demand
from radshift.model.score import Level


@dataclass(frozen=True)
class FutureCoverageParams:
    """The probability that a later requirement changes, and the weight of missing it."""

    decrease_probability: float = 0.15  # that a soft requirement turns out one lower
    increase_probability: float = 0.15  # that it turns out one higher, if the duty's maximum allows
    # Plans have no other use for this level, which is below coverage and above cost.
    level: Level = Level.MOVE_FAIRNESS
    required_weight: float = 2  # of a required position, on that level
    minimum_weight: float = 4  # of a position in a hard minimum


PARAMS = FutureCoverageParams()


def soften_later_coverage(
    problem: Problem, duty: Duty, later_days: list[date]
) -> tuple[Duty, list[Shortfall]]:
    """Return `duty` with part of its gap penalty on `later_days`, and a rule for the remainder."""
    days_by_requirement = defaultdict(list)
    charges: list[ShortfallCharge] = []
    for day, requirement in problem.coverage.compute_requirements(duty, later_days).items():
        days_by_requirement[requirement].append(day)
        charges += _list_charges(day, requirement)
    unchanged_probability = 1 - PARAMS.decrease_probability - PARAMS.increase_probability
    overrides = (
        CoverageOverride(
            days=tuple(days),
            need=requirement.min_count,
            min=0,
            max="any" if requirement.max_count is None else requirement.max_count,
            gap_penalty=(requirement.gap_penalty or 0) * unchanged_probability,
            extra_penalty=requirement.extra_penalty,
        )
        for requirement, days in days_by_requirement.items()
    )
    rule = Shortfall(name=f"Later need of {duty.name}", duties=(duty.name,), steps=tuple(charges))
    return duty.model_copy(update={"on": (*duty.on, *overrides)}), [rule] if charges else []


def _list_charges(day: date, requirement: CoverageRequirement) -> Iterator[ShortfallCharge]:
    """Yield the expected penalties of leaving `requirement` unmet on the later `day`."""
    if requirement.required_count:
        yield ShortfallCharge(day, requirement.required_count, PARAMS.level, PARAMS.minimum_weight)
    if requirement.gap_penalty is None:
        if requirement.min_count:
            yield ShortfallCharge(day, requirement.min_count, PARAMS.level, PARAMS.required_weight)
    elif requirement.gap_penalty:
        if requirement.min_count > 1:
            yield ShortfallCharge(
                day,
                requirement.min_count - 1,
                Level.COST,
                requirement.gap_penalty * PARAMS.decrease_probability,
            )
        if requirement.min_count and requirement.max_count != requirement.min_count:
            yield ShortfallCharge(
                day,
                requirement.min_count + 1,
                Level.COST,
                requirement.gap_penalty * PARAMS.increase_probability,
            )
        elif requirement.min_count:
            yield ShortfallCharge(
                day,
                requirement.min_count,
                Level.COST,
                requirement.gap_penalty * PARAMS.increase_probability,
            )


def soften_later_minimum(problem: Problem, rule: Demand, later_days: list[date]) -> list[Shortfall]:
    """Return a rule that ranks `rule.min` on `later_days` below the period's coverage."""
    charges = tuple(
        ShortfallCharge(day, rule.min, PARAMS.level, PARAMS.minimum_weight)
        for day in problem.horizon.select_days(rule.days, rule.except_days, later_days)
        if rule.min
    )
    selectors = rule.model_dump(include={"people", "except_people", "duties", "except_duties"})
    return [Shortfall(name=f"{rule.name}, later", steps=charges, **selectors)] if charges else []
