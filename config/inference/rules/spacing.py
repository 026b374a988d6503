"""Infers rules that space each person's weekends and calls evenly over time."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby
from math import ceil
from statistics import median

from radshift.config.inference.duties import InferredDuties
from radshift.config.inference.parameters import PENALTIES, THRESHOLDS
from radshift.config.inference.rules.inferred_rule import (
    InferredRule,
    format_outcomes,
    has_support,
)
from radshift.config.inference.rules.shares import group_into_pools
from radshift.config.inference.sample import Sample, get_monday
from radshift.model.department.formatting import format_count

_MIN_WEEK_COUNT = 2 * THRESHOLDS.spacing_weeks


def infer_weekend_spacing(sample: Sample) -> Iterator[InferredRule]:
    """Yield a soft limit on consecutive weekends: the shortest that most past runs satisfy."""
    mondays = sorted(set(map(get_monday, sample.days)))
    weeks_worked = [
        {get_monday(day) for day in roster_line if sample.calendar.is_weekend(day)}
        for roster_line in sample.roster_lines.values()
    ]
    run_lengths = [
        len(list(run))
        for worked in weeks_worked
        for is_worked, run in groupby(mondays, worked.__contains__)
        if is_worked
    ]
    if len(mondays) < _MIN_WEEK_COUNT or len(run_lengths) < THRESHOLDS.min_hard_count:
        return
    for limit in range(1, THRESHOLDS.spacing_weeks):
        outcomes = [length <= limit for length in run_lengths]
        if has_support(outcomes, THRESHOLDS.strict_share):
            yield InferredRule(
                f"At most {format_count(limit, 'weekend')} in a row",
                "count",
                format_outcomes(outcomes, "runs of weekends"),
                {
                    "unit": "weekends",
                    "per": "week",
                    "rolling": limit + 1,
                    "max": limit,
                    "penalty": PENALTIES.rest,
                },
            )
            return


def infer_call_spacing(duties: InferredDuties) -> Iterator[InferredRule]:
    """Yield, for each pool of calls or nights, a soft limit on the days in a few weeks.

    The limit is the busiest person's mean for that many weeks, plus half a typical run.
    """
    sample, week_count = duties.sample, THRESHOLDS.spacing_weeks
    if len(sample.days) < 7 * _MIN_WEEK_COUNT:
        return
    for number, pool in enumerate(group_into_pools(sample, duties.calls | duties.nights), 1):
        days_by_name: dict[str, list[date]] = {}
        for name, run in sample.list_runs(pool):
            days_by_name.setdefault(name, []).extend(run)
        if len(days_by_name) < 2 or sum(map(len, days_by_name.values())) < len(sample.days) / 2:
            continue
        max_mean = 7 * week_count * max(map(len, days_by_name.values())) / len(sample.days)
        median_run = median(sample.list_run_lengths(pool))
        yield InferredRule(
            f"Call {number} is spaced evenly" if number > 1 else "Call is spaced evenly",
            "count",
            f"The busiest person had {max_mean:.1f} days of it in {week_count} weeks, on average.",
            {
                "duties": sorted(pool),
                "unit": "days",
                "per": "week",
                "rolling": week_count,
                "max": ceil(max(max_mean + median_run / 2, median_run)),
                "penalty": PENALTIES.bunching,
            },
        )
