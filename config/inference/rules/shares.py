"""Infers each person's share of call, nights and weekends, and their mix of duties."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from statistics import fmean, median

from radshift.config.inference.duties import InferredDuties
from radshift.config.inference.parameters import PENALTIES, THRESHOLDS
from radshift.config.inference.rules.inferred_rule import InferredRule
from radshift.config.inference.sample import Sample

USUAL_MIX, _LOAD = "Usual mix", "Load share"
_MIN_SHARE = 0.3  # below it, one day more or less would swamp the comparison
_MIN_DAYS_PER_WEEK = 0.05


def infer_fair_shares(duties: InferredDuties) -> Iterator[InferredRule]:
    """Yield `equalize` rules for nights, call and weekends."""
    sample = duties.sample
    weekends = {day for day in sample.days if sample.calendar.is_weekend(day)}
    calls = {
        duty for duty in duties.calls if not sample.workdays.isdisjoint(sample.assignees[duty])
    }
    for noun, selected in ("Night", duties.nights), ("Call", calls):
        for number, pool in enumerate(group_into_pools(sample, selected), 1):
            title = noun if number == 1 else f"{noun} {number}"
            yield from _infer_equalization(
                sample, title, pool, sample.day_set, {"duties": sorted(pool)}
            )
    yield from _infer_equalization(
        sample, "Weekend", sample.history.duties, weekends, {"days": ["weekend"]}
    )


def infer_workload_shares(sample: Sample) -> Iterator[InferredRule]:
    """Yield an `equalize` rule with each person's share of all work, in a seven-day service.

    Nobody has a typical week there, so no other rule would keep them to their contract.
    """
    if len(sample.days) < 7 * THRESHOLDS.min_load_weeks or not sample.is_seven_day_service:
        return
    rates = {
        n: len(roster_line) / len(sample.employed[n])
        for n, roster_line in sample.roster_lines.items()
        if roster_line
    }
    shares = {name: round(rate / fmean(rates.values()), 2) for name, rate in rates.items()}
    median_run = median(sample.list_run_lengths())
    minimum, maximum = (f"{7 * aggregate(rates.values()):.1f}" for aggregate in (min, max))
    yield InferredRule(
        "Everyone has their usual load",
        "equalize",
        f"People worked {minimum} to {maximum} days a week. A share of 1 is the mean.",
        {
            "shares": _LOAD,
            "spread": max(
                round(median_run), len(sample.days) // 100 + 1
            ),  # shares are in hundredths
            "penalty": round(PENALTIES.unfair_day / len(rates), 2),
        },
        columns={_LOAD: {name: f"{shares.get(name, 0):g}" for name in sample.history.people}},
    )


def infer_duty_mix(sample: Sample) -> Iterator[InferredRule]:
    """Yield a `mix` rule with each person's days per week by duty, weighting recent weeks most."""
    weights = sample.habit_weights
    rates: dict[str, dict[str, float]] = {}
    for name, roster_line in sample.roster_lines.items():
        weeks = sum(weights[day] for day in sample.available[name] & sample.workdays) / 5
        rates[name] = defaultdict(float)
        for day, duties in roster_line.items() if weeks else ():
            for duty in duties - sample.closings.keys():
                rates[name][duty] += weights[day] / weeks
    _level_rotations(sample, rates)
    _scale_to_trends(sample, rates)
    cells = {
        name: "; ".join(
            f"{duty}: {min(round(days, 2), 7):g}"
            for duty, days in sorted(person_rates.items(), key=lambda item: (-item[1], item[0]))
            if days >= _MIN_DAYS_PER_WEEK
        )
        for name, person_rates in rates.items()
    }
    if any(cells.values()):
        yield InferredRule(
            "Everyone has their usual mix of duties",
            "mix",
            "Each person's days a week on each duty, with recent weeks counting most.",
            {"column": USUAL_MIX},
            columns={USUAL_MIX: cells},
        )


def _level_rotations(sample: Sample, rates: Mapping[str, dict[str, float]]) -> None:
    """Equalize the `rates` of each duty whose assignees differ by at most one typical run."""
    for duty in sample.history.duties:
        assignees = sample.count_days_by_assignee(duty)
        if len(assignees) < 2:
            continue
        median_run = median(sample.list_run_lengths([duty]))
        if max(assignees.values()) - min(assignees.values()) <= median_run:
            mean = sum(rates[name][duty] for name in sorted(assignees)) / len(assignees)
            for name in assignees:
                rates[name][duty] = mean


def _scale_to_trends(sample: Sample, rates: Mapping[str, dict[str, float]]) -> None:
    """Scale `rates` in place to each duty's current volume, which changes faster than habits."""

    def compute_level(duty: str, weights: Mapping[date, float]) -> float:
        weighted_count = sum(
            weights[day] * len(assignees) for day, assignees in sample.assignees[duty].items()
        )
        return weighted_count / sum(weights.values())

    for duty in sample.history.duties if len(sample.days) > THRESHOLDS.habit_half_life else ():
        if long_term_level := compute_level(duty, sample.habit_weights):
            trend = compute_level(duty, sample.coverage_weights) / long_term_level
            for person_rates in rates.values():
                person_rates[duty] *= trend


def group_into_pools(sample: Sample, duties: Collection[str]) -> list[set[str]]:
    """Partition `duties` into pools whose assignees overlap by at least half."""
    pools: list[tuple[set[str], set[str]]] = []
    for duty in sorted(duties):
        assignees = set(sample.count_days_by_assignee(duty))
        for pool, people in pools:
            if len(assignees & people) >= len(assignees | people) / 2:
                pool.add(duty)
                people |= assignees
                break
        else:
            pools.append(({duty}, assignees))
    return [pool for pool, _ in pools]


def _infer_equalization(
    sample: Sample,
    title: str,
    duties: Collection[str],
    days: Collection[date],
    selectors: Mapping[str, list[str]],
) -> Iterator[InferredRule]:
    """Yield an `equalize` rule for `duties` on `days`, with the shares observed in `sample`."""
    shift_counts = {
        name: sum(
            len(assigned.intersection(duties))
            for day, assigned in roster_line.items()
            if day in days
        )
        for name, roster_line in sample.roster_lines.items()
    }
    assignees = [name for name, count in shift_counts.items() if count]
    if len(assignees) < 2:
        return
    rate = sum(shift_counts.values()) / sum(len(sample.employed[name]) for name in assignees)
    median_run = median(
        sum(day in days for day in run)
        for _, run in sample.list_runs(duties)
        if not set(run).isdisjoint(days)
    )
    shares = dict.fromkeys(sample.history.people, 0.0)
    for name in assignees:
        expected = rate * len(sample.employed[name])
        is_even = (
            abs(shift_counts[name] - expected) <= median_run
        )  # a difference of one run is no evidence
        # Newcomers are often eased in, so their first months say little about their share.
        is_new = (
            sample.tenures[name].start and len(sample.employed[name]) < THRESHOLDS.newcomer_days
        )
        is_even |= bool(is_new) and shift_counts[name] < expected
        shares[name] = 1 if is_even else max(round(shift_counts[name] / expected, 1), _MIN_SHARE)
    column, counts = f"{title} share", [shift_counts[name] for name in assignees]
    yield InferredRule(
        f"{title} work is shared fairly",
        "equalize",
        f"{len(assignees)} people had {min(counts)} to {max(counts)} each. "
        "A share of 1 is the mean.",
        {
            **selectors,
            "shares": column,
            "spread": max(round(median_run), 1),
            "penalty": round(PENALTIES.unfair_day / len(assignees), 2),
        },
        columns={column: {name: f"{share:g}" for name, share in shares.items()}},
    )
