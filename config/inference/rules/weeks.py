"""Infers when each person works: days a week, standing days off, and weekends beside leave."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from statistics import median_high

from radshift.config.inference.parameters import PENALTIES, THRESHOLDS
from radshift.config.inference.rules.inferred_rule import (
    DEFAULT_EVIDENCE,
    InferredRule,
    format_day_ranges,
    format_outcomes,
    has_support,
)
from radshift.config.inference.sample import Sample, get_monday, group_by_week
from radshift.model.department.calendar import WEEKDAYS

MAX_DAYS, WEEKDAYS_A_WEEK, OUTSIDE_HELP = "Max days", "Weekdays a week", "outside help"
_WORKING_WEEK = 5
_DAY_NAMES = "Mondays", "Tuesdays", "Wednesdays", "Thursdays", "Fridays", "Saturdays", "Sundays"


def infer_weekly_maximum(sample: Sample) -> Iterator[InferredRule]:
    """Yield a `count` rule with each person's busiest week as their maximum.

    The rule is hard if `sample` has enough weeks and is not a seven-day service.
    """
    weeks, is_rolling = len(group_by_week(sample.days)), sample.is_seven_day_service
    is_hard = weeks >= THRESHOLDS.min_hard_count and not is_rolling
    # A few weeks cannot distinguish a part-timer from a temporarily low workload.
    has_enough_weeks = weeks >= THRESHOLDS.min_load_weeks
    worked = defaultdict(
        list, {name: [_WORKING_WEEK] for name in sample.staff if not has_enough_weeks}
    )
    for (name, _), days in Counter(
        (n, get_monday(d)) for n, d in sample.history.duties_by_person_day
    ).items():
        worked[name].append(days)
    cells = {
        name: str(max(day_counts))
        for name, day_counts in worked.items()
        if not is_hard
        or len(group_by_week(sample.employed.get(name, ()))) >= THRESHOLDS.min_hard_count
        # Where runs start on any day, a week that is seldom reached was chance.
        if not (is_rolling and has_enough_weeks) or 2 * day_counts.count(max(day_counts)) > weeks
    }
    evidence = f"Each person's busiest of {weeks} weeks." if has_enough_weeks else DEFAULT_EVIDENCE
    yield InferredRule(
        "Days a week",
        "count",
        evidence if cells else f"Nobody's weeks show a limit. To set one, fill in {MAX_DAYS}.",
        {"unit": "days", "per": "week", "max": MAX_DAYS}
        | ({} if is_hard else {"penalty": PENALTIES.weekday}),
        columns={MAX_DAYS: cells},
    )


def infer_weekday_count(sample: Sample) -> Iterator[InferredRule]:
    """Yield a `count` rule for the people who work a stable number of weekdays per week."""
    cells, outcomes = {}, []
    for name, roster_line in sample.roster_lines.items():
        available_weeks = group_by_week(sample.available[name] & sample.workdays)[
            -THRESHOLDS.recent_weeks :
        ]
        weeks = [(sum(day in roster_line for day in week), len(week)) for week in available_weeks]
        # A week without any work is leave that the schedule does not mark.
        weeks = [(worked, days) for worked, days in weeks if worked]
        longest = max((days for _, days in weeks), default=0)
        typical = median_high([worked for worked, days in weeks if days == longest] or [0])
        steady = [worked == min(typical, days) for worked, days in weeks]
        is_rota = len(weeks) < THRESHOLDS.soft_rule_share * len(available_weeks)
        if has_support(steady, THRESHOLDS.soft_rule_share, 2) and not is_rota:
            cells[name] = str(typical)
            outcomes += steady
    if cells:
        yield InferredRule(
            "The usual number of weekdays",
            "count",
            format_outcomes(outcomes, "weeks of those who have one"),
            {
                "days": ["workdays"],
                "unit": "days",
                "per": "week",
                "min": WEEKDAYS_A_WEEK,
                "max": WEEKDAYS_A_WEEK,
                "on_leave": "cap",
                "penalty": PENALTIES.weekday,
            },
            columns={WEEKDAYS_A_WEEK: cells},
        )


def infer_standing_days_off(sample: Sample) -> Iterator[InferredRule]:
    """Yield a `never` rule per weekday, for the people who are off significantly often."""
    for weekday in range(5):
        off, outcomes = set(), []
        for name, roster_line in sample.roster_lines.items():
            weeks = group_by_week(
                sample.workdays.intersection(sample.headcount, sample.employed[name])
            )
            days = [
                day for week in weeks if not roster_line.keys().isdisjoint(week) for day in week
            ]
            on_weekday = [day in roster_line for day in days if day.weekday() == weekday]
            on_other_days = [day in roster_line for day in days if day.weekday() != weekday]
            probability = (1 - sum(on_other_days) / (len(on_other_days) + 2)) ** len(on_weekday)
            is_rare = sum(on_weekday) <= (1 - THRESHOLDS.strict_share) * len(on_weekday)
            if (
                is_rare
                and len(on_weekday) > THRESHOLDS.min_habit_count
                and probability < THRESHOLDS.significance
            ):
                off.add(name)
                outcomes += [not worked for worked in on_weekday]
        if off:
            group = f"off on {_DAY_NAMES[weekday]}"
            is_hard = all(outcomes) and len(outcomes) >= THRESHOLDS.min_hard_count * len(off)
            yield InferredRule(
                f"Standing days off: {_DAY_NAMES[weekday]}",
                "never",
                format_outcomes(outcomes, _DAY_NAMES[weekday]),
                {"people": [group], "days": [WEEKDAYS[weekday]], "except_days": ["holidays"]}
                | ({} if is_hard else {"penalty": PENALTIES.rest}),
                groups={group: off},
            )


def infer_weekends_beside_leave(sample: Sample) -> Iterator[InferredRule]:
    """Yield a `beside_leave` rule if non-workdays next to long leave are worked less often.

    The threshold is relative to how often other non-workdays are worked.
    """
    adjacent, non_adjacent = [], []
    for name, roster_line in sample.roster_lines.items():
        working = sample.available[name] & sample.workdays
        for is_working, group in groupby(sample.employed[name], working.__contains__):
            days = [] if is_working else list(group)
            worked = [day in roster_line for day in days if day not in sample.workdays]
            is_long = len(days) - len(worked) >= THRESHOLDS.long_leave_days
            adjacent += worked if is_long else []
            non_adjacent += [] if is_long else worked
    if (
        any(non_adjacent)
        and adjacent
        and sum(adjacent) / len(adjacent) <= sum(non_adjacent) / len(non_adjacent) / 2
    ):
        yield InferredRule(
            "The weekends beside leave are free",
            "beside_leave",
            format_outcomes([not worked for worked in adjacent], "such days"),
            {"length": THRESHOLDS.long_leave_days, "penalty": PENALTIES.habit},
        )


def infer_outside_help_rule(sample: Sample) -> Iterator[InferredRule]:
    """Yield a `never` rule that limits locums and agencies to their booked days."""
    if names := sample.history.outside_help:
        booked = format_day_ranges(
            day for name, day in sample.history.duties_by_person_day if name in names
        )
        yield InferredRule(
            "Outside help only when booked",
            "never",
            "To book a day, use Book a locum, or pin the duty in requests.csv.",
            {"people": [OUTSIDE_HELP], "offer_to_bend": False, "except_days": booked},
            groups={OUTSIDE_HELP: names},
        )
