"""Infers single-day rules: floating positions, and which duties are combined."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

from radshift.config.inference.coverage import compute_weighted_median, format_weekday_selectors
from radshift.config.inference.duties import EXTRA, FLOATING, InferredDuties
from radshift.config.inference.parameters import PENALTIES, THRESHOLDS
from radshift.config.inference.rules.inferred_rule import (
    InferredRule,
    format_day_ranges,
    format_outcomes,
    has_support,
)

_RECENT_WEEKS = 6


def infer_floating_coverage(duties: InferredDuties) -> Iterator[InferredRule]:
    """Yield a joint minimum for the floating duties, if it exceeds the sum of their own."""
    sample, positions = duties.sample, duties.sample.history.assignee_counts
    totals = {
        d: sum(positions[duty, d] for duty in duties.floating) for d in sorted(sample.workdays)
    }
    weekdays = defaultdict(list)
    for weekday in range(7):
        weights = {day: sample.coverage_weights[day] for day in totals if day.weekday() == weekday}
        fixed = [
            sum(duties.patterns[d].get_required_count(day) for d in duties.floating)
            for day in [*weights][-2:]
        ]
        if (typical := compute_weighted_median(totals, weights)) > min(fixed, default=0):
            weekdays[typical].append(weekday)
    for typical, days in sorted(weekdays.items()):
        outcomes = [total >= typical for day, total in totals.items() if day.weekday() in days]
        outcomes = outcomes if all(outcomes) else outcomes[-_RECENT_WEEKS * len(days) :]
        # Where the total never changes, a site left out is as bad as any other gap.
        penalty = PENALTIES.habit if all(outcomes) else PENALTIES.floating_position
        yield InferredRule(
            f"{typical} on the floating duties",
            "demand",
            f"Which of them run varies. {format_outcomes(outcomes, 'recent such days')}",
            {
                "duties": [duties.get_tag_name(FLOATING)],
                "days": format_weekday_selectors(days),
                "except_days": ["holidays"],
                "min": typical,
                "penalty": penalty,
            },
        )


def infer_main_duty_limits(duties: InferredDuties) -> Iterator[InferredRule]:
    """Yield limits on two main duties a day: soft for habitual pairs, hard for rare ones."""
    assigned = duties.sample.history.duties_by_person_day
    doubles = {
        person_day: main
        for person_day, day_duties in assigned.items()
        if len(main := day_duties - duties.extras) > 1
    }
    pairs = Counter(pair for main in doubles.values() for pair in combinations(sorted(main), 2))
    habitual_duties = {
        duty for pair, n in pairs.items() if n >= THRESHOLDS.min_habit_count for duty in pair
    }
    rare_duties = {duty for pair in pairs for duty in pair} - habitual_duties
    if len(rare_duties) > 1:
        days = {day for (_, day), main in doubles.items() if len(main & rare_duties) > 1}
        yield InferredRule(
            "No doubling up",
            "count",
            "No two of these were held together more than twice. Those days are left out.",
            {
                "duties": sorted(rare_duties),
                "except_days": format_day_ranges(days),
                "per": "day",
                "max": 1,
            },
        )
    if habitual_duties:
        extra_tags = [duties.get_tag_name(EXTRA)] if duties.extras else []
        yield InferredRule(
            "One main duty a day",
            "count",
            format_outcomes([person_day not in doubles for person_day in assigned], "days worked"),
            {"except_duties": extra_tags, "per": "day", "max": 1, "penalty": PENALTIES.habit},
        )


def infer_extra_duty_rules(duties: InferredDuties) -> Iterator[InferredRule]:
    """Yield rules that combine each regular extra duty with its observed main duties."""
    sample, extras = duties.sample, duties.extras
    days = [
        (day, assigned_duties)
        for (_, day), assigned_duties in sample.history.duties_by_person_day.items()
        if assigned_duties & extras
    ]
    for extra in sorted(extras):
        pattern = duties.patterns[extra]
        assigned_duties = [
            assigned for day, assigned in days if extra in assigned and day in sample.workdays
        ]
        companions = {
            duty for assigned in assigned_duties if len(assigned) == 2 for duty in assigned - extras
        }
        if companions and any(typical.need for typical in pattern.slots.values()):
            yield InferredRule(
                f"{extra} goes on top of its usual duties",
                "conditional",
                format_outcomes(
                    [bool(assigned & companions) for assigned in assigned_duties], "workdays"
                ),
                {
                    "duties": [extra],
                    "days": ["workdays"],
                    "offset": 0,
                    "then": sorted(companions),
                    "penalty": PENALTIES.habit,
                },
            )
    outcomes = [len(assigned & extras) == 1 for _, assigned in days]
    if len(extras) > 1 and has_support(outcomes, THRESHOLDS.soft_rule_share):
        yield InferredRule(
            "One extra a day",
            "count",
            format_outcomes(outcomes, "days with an extra"),
            {
                "duties": [duties.get_tag_name(EXTRA)],
                "per": "day",
                "max": 1,
                "penalty": PENALTIES.habit // 2,
            },
        )
