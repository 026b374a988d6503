"""Runs every rule inference, in the order in which department.toml lists the rules."""

from radshift.config.inference.duties import InferredDuties
from radshift.config.inference.rules import blocks, combinations, runs, shares, spacing, weeks
from radshift.config.inference.rules.inferred_rule import InferredRule


def infer_rules(duties: InferredDuties) -> list[InferredRule]:
    """Return all rules that the sample of `duties` supports."""
    sample = duties.sample
    links = list(blocks.infer_linked_days(duties))
    return [
        *combinations.infer_floating_coverage(duties),
        *combinations.infer_main_duty_limits(duties),
        *combinations.infer_extra_duty_rules(duties),
        *links,
        *blocks.infer_whole_weekends(sample),
        *blocks.infer_same_duty(duties),
        *runs.infer_consecutive_days(sample),
        *runs.infer_duty_runs(duties, links),
        *runs.infer_rest_days(duties),
        *runs.infer_rest_hours(duties),
        *weeks.infer_weekly_maximum(sample),
        *weeks.infer_weekday_count(sample),
        *weeks.infer_standing_days_off(sample),
        *weeks.infer_weekends_beside_leave(sample),
        *weeks.infer_outside_help_rule(sample),
        *shares.infer_workload_shares(sample),
        *shares.infer_fair_shares(duties),
        *spacing.infer_weekend_spacing(sample),
        *spacing.infer_call_spacing(duties),
        *shares.infer_duty_mix(sample),
    ]
