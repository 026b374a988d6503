"""Infers limits on consecutive working days, and the rest that follows them."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from math import ceil

from radshift.config.inference.duties import InferredDuties
from radshift.config.inference.parameters import PENALTIES, THRESHOLDS
from radshift.config.inference.rules.inferred_rule import (
    DEFAULT_EVIDENCE,
    InferredRule,
    format_duty_names,
    format_outcomes,
    has_support,
    supports_hard_rule,
)
from radshift.config.inference.sample import Sample
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import MINUTES_PER_DAY, get_minute_span

_MAX_REST_DAYS = 4  # days; a longer break is ordinary time off, and no rest after a run
_UNTIMED_START_MINUTE = 8 * 60  # the start that hour-based rules assume
_MIN_RUN_LIMIT = 5  # days in a row; nobody's rule is below a working week


def infer_consecutive_days(sample: Sample) -> Iterator[InferredRule]:
    """Yield a maximum run length and, in a seven-day service, a minimum run and rest length."""
    lengths = sample.list_run_lengths()
    has_enough_runs = len(lengths) >= 2 * THRESHOLDS.min_hard_count
    max_length = max(
        _get_upper_quantile(lengths),
        _MIN_RUN_LIMIT if has_enough_runs else THRESHOLDS.default_max_run,
    )
    outcomes = [length <= max_length for length in lengths]
    evidence = (
        format_outcomes(outcomes, "runs")
        if has_enough_runs or max_length in lengths
        else DEFAULT_EVIDENCE
    )
    settings = {"max": max_length, "penalty": PENALTIES.rest}
    yield InferredRule(f"At most {max_length} days in a row", "run", evidence, settings)
    if not (has_enough_runs and sample.is_seven_day_service):
        return
    stretches = (
        ("run", "days", _list_complete_run_lengths(sample)),
        ("rest", "days off", _list_rest_lengths(sample)),
    )
    for kind, days, lengths in stretches:
        if (minimum := min(_get_lower_quantile(lengths), _MAX_REST_DAYS)) > 1:
            evidence = format_outcomes([length >= minimum for length in lengths], "runs")
            settings = {"min": minimum, "penalty": PENALTIES.habit}
            yield InferredRule(f"At least {minimum} {days} in a row", kind, evidence, settings)


def infer_duty_runs(
    duties: InferredDuties, links: Sequence[InferredRule]
) -> Iterator[InferredRule]:
    """Yield run-length limits for nights and call, and for all duties in a seven-day service.

    Duties in `links` get no minimum.
    """
    sample, linked = duties.sample, {duty for link in links for duty in link.settings["duties"]}
    families = duties.families if sample.is_seven_day_service else []
    overall_limits = (
        _get_lower_quantile(_list_complete_run_lengths(sample)),
        _get_upper_quantile(sample.list_run_lengths()),
    )
    for selected in filter(None, [duties.nights, *({d} for d in sorted(duties.calls)), *families]):
        if len({day.weekday() for duty in selected for day in sample.assignees[duty]}) < 5:
            continue
        lengths, complete_lengths = (
            sample.list_run_lengths(selected),
            _list_complete_run_lengths(sample, selected),
        )
        has_enough_runs = len(complete_lengths) >= THRESHOLDS.min_hard_count
        minimum = (
            _get_lower_quantile(complete_lengths)
            if has_enough_runs and linked.isdisjoint(selected)
            else 1
        )
        maximum = (
            max(lengths)
            if not has_enough_runs or linked & selected
            else _get_upper_quantile(lengths)
        )
        is_informative = selected not in families or (
            minimum > 1 and (minimum, maximum) != overall_limits
        )
        if is_informative and len(lengths) >= THRESHOLDS.min_habit_count and maximum <= 2 * 7:
            span = f"{minimum} to {maximum}" if 1 < minimum < maximum else f"at most {maximum}"
            yield InferredRule(
                f"{format_duty_names(selected)}: {span} in a row",
                "run",
                format_outcomes(
                    [minimum <= length <= maximum for length in complete_lengths or lengths], "runs"
                ),
                {"duties": sorted(selected)}
                | ({"min": minimum} if minimum > 1 else {})
                | {"max": maximum, "penalty": PENALTIES.habit},
            )


def infer_rest_days(duties: InferredDuties) -> Iterator[InferredRule]:
    """Yield rules for days off after each duty whose assignees rarely work the next day."""
    sample, nights = duties.sample, duties.nights
    single_duties = [{duty} for duty in sample.history.duties if duty not in nights]
    present = Counter(day for days in sample.available.values() for day in days)
    for selected in filter(None, [set(nights), *single_duties]):
        runs = sample.list_runs(selected)
        ends = [(name, run[-1] + DAY) for name, run in runs if run[-1] + DAY in sample.day_set]
        # Only a day on which colleagues work can show that someone was let off.
        probabilities = [min(sample.headcount[day] / max(present[day], 1), 0.9) for _, day in ends]
        outcomes = [day not in sample.roster_lines[name] for name, day in ends]
        is_burden = selected == nights or selected <= duties.calls
        has_evidence = _is_significant(outcomes.count(False), probabilities, is_burden)
        is_default = selected == nights and has_support(outcomes, 3 / 4)
        if not (has_evidence or is_default):
            continue
        is_owed = has_evidence and is_burden
        title = f"A day off after {format_duty_names(selected)}"
        evidence = format_outcomes(outcomes, "runs") if has_evidence else DEFAULT_EVIDENCE
        penalty_setting = (
            {} if is_owed and supports_hard_rule(outcomes) else {"penalty": PENALTIES.rest}
        )
        settings = {"duties": sorted(selected), **penalty_setting}
        if has_evidence and all(len(run) == 1 for _, run in runs):
            yield InferredRule(title, "rest_after", evidence, settings | {"days_off": 1})
        elif other_work := sorted(set(sample.history.duties) - selected):  # the run may go on
            yield InferredRule(title, "conditional", evidence, settings | {"then_not": other_work})
        rests = _list_rest_lengths(sample, selected)
        minimum = _get_lower_quantile(rests)
        if (
            is_owed
            and len(rests) >= THRESHOLDS.min_hard_count
            and minimum > _get_lower_quantile(_list_rest_lengths(sample))
        ):
            yield InferredRule(
                f"{minimum} days off after {format_duty_names(selected)}",
                "rest",
                format_outcomes([rest >= minimum for rest in rests], "runs"),
                {"duties": sorted(selected), "min": minimum, "penalty": PENALTIES.habit},
            )


def infer_rest_hours(duties: InferredDuties) -> Iterator[InferredRule]:
    """Yield a minimum rest in hours after late duties that an early duty rarely follows."""
    sample, minimum = duties.sample, THRESHOLDS.rest_hours * 60
    spans = {duty: get_minute_span(*hours) for duty, hours in duties.hours.items()}
    starts = dict.fromkeys(sample.history.duties, _UNTIMED_START_MINUTE)
    starts |= {duty: start for duty, (start, _) in spans.items()}
    outcomes_by_duty = {}
    for duty, (_, end) in spans.items():
        too_soon = {
            next_duty
            for next_duty, start in starts.items()
            if start + MINUTES_PER_DAY - end < minimum
        }
        outcomes = [
            too_soon.isdisjoint(sample.roster_lines[name].get(day + DAY, ()))
            for day, assignees in sample.assignees[duty].items()
            for name in assignees
        ]
        if too_soon and outcomes and has_support(outcomes, THRESHOLDS.strict_share):
            outcomes_by_duty[duty] = outcomes
    if outcomes := [
        outcome for duty_outcomes in outcomes_by_duty.values() for outcome in duty_outcomes
    ]:
        has_evidence = len(outcomes) >= THRESHOLDS.min_hard_count
        yield InferredRule(
            f"{THRESHOLDS.rest_hours} hours of rest after a late duty",
            "rest_after",
            format_outcomes(outcomes, "such duties") if has_evidence else DEFAULT_EVIDENCE,
            {
                "duties": sorted(outcomes_by_duty),
                "hours": THRESHOLDS.rest_hours,
                "penalty": PENALTIES.rest,
            },
        )


def _is_significant(worked_count: int, probabilities: list[float], is_expected: bool) -> bool:
    """Return whether `worked_count` is far below the sum of `probabilities`.

    A pattern that is not `is_expected` needs more cases.
    """
    expected = sum(probabilities)
    min_expected = THRESHOLDS.min_habit_count if is_expected else THRESHOLDS.min_hard_count
    return expected >= min_expected and worked_count <= (1 - THRESHOLDS.soft_rule_share) * expected


def _list_complete_run_lengths(sample: Sample, duties: Collection[str] | None = None) -> list[int]:
    """Return the lengths of the runs on `duties` whose start and end lie inside `sample`."""
    runs = (run for _, run in sample.list_runs(duties))
    return [len(run) for run in runs if {run[0] - DAY, run[-1] + DAY} <= sample.day_set]


def _list_rest_lengths(sample: Sample, duties: Collection[str] | None = None) -> list[int]:
    """Return the days off after each run that ended on one of `duties`, up to `_MAX_REST_DAYS`."""
    rests = []
    for name, run in sample.list_runs():
        roster_line = sample.roster_lines[name]
        after: list[date] = [run[-1] + n * DAY for n in range(1, _MAX_REST_DAYS + 1)]
        if sample.day_set.issuperset(after) and (
            duties is None or roster_line[run[-1]] & set(duties)
        ):
            rests.append(
                next((n for n, day in enumerate(after) if day in roster_line), _MAX_REST_DAYS)
            )
    return rests


def _get_upper_quantile(lengths: list[int]) -> int:
    """Return the 95th percentile of `lengths` under the default thresholds, or 0 if empty."""
    share = (1 + THRESHOLDS.strict_share) / 2
    return sorted(lengths)[ceil(share * len(lengths)) - 1] if lengths else 0


def _get_lower_quantile(lengths: list[int]) -> int:
    """Return the 10th percentile of `lengths` under the default thresholds, or 0 if empty."""
    return sorted(lengths)[-ceil(THRESHOLDS.strict_share * len(lengths))] if lengths else 0
