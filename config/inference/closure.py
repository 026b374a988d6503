"""Infers the closure order from the kind of each duty and from the short-staffed days."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from statistics import median

from radshift.config.inference.coverage import CoveragePattern
from radshift.config.inference.sample import Sample


def compute_drop_rates(sample: Sample, patterns: Mapping[str, CoveragePattern]) -> dict[str, float]:
    """Return by duty the share of its usual positions that were unfilled on short-staffed days."""
    short_days, rates = _find_short_staffed_days(sample), {}
    for duty, pattern in patterns.items():
        counts = [
            (pattern.get_required_count(day), sample.history.assignee_counts[duty, day])
            for day in short_days
            if day >= sample.openings.get(duty, day)
        ]
        unfilled_count = sum(max(required - filled, 0) for required, filled in counts)
        rates[duty] = unfilled_count / max(sum(required for required, _ in counts), 1)
    return rates


def sort_by_drop_rate(duties: Collection[str], drop_rates: Mapping[str, float]) -> list[str]:
    """Return `duties`, the most often dropped first."""
    return sorted(duties, key=lambda duty: (-drop_rates[duty], duty))


def _find_short_staffed_days(sample: Sample) -> list[date]:
    """Return the workdays with fewer people at work than the median of their weekday."""
    headcounts = Counter(day for _, day in sample.history.duties_by_person_day)
    by_weekday = defaultdict(list)
    for day in sample.workdays:
        by_weekday[day.weekday()].append(headcounts[day])
    medians = {weekday: median(counts) for weekday, counts in by_weekday.items()}
    return [day for day in sample.workdays if headcounts[day] < medians[day.weekday()]]
