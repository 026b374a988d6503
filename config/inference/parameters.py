"""The thresholds at which patterns in a schedule become rules, and the penalties of those rules."""

from dataclasses import dataclass


@dataclass(frozen=True)
class InferenceThresholds:
    """Thresholds of the inference. Shares and weights are from 0 to 1, and half-lives in days."""

    # A week with less than this share of the typical assignments is not yet scheduled.
    sparse_week_share: float = 0.5
    # A weekday with at most this share of the typical weekday positions is a holiday.
    closed_day_share: float = 1 / 3
    # A public holiday with at least this share of them is an ordinary day.
    open_day_share: float = 0.75

    # The age at which a day has half its weight in a duty's typical coverage.
    coverage_half_life: int = 28
    # The same for people's habits, which change more slowly.
    habit_half_life: int = 42
    # A duty that first appears after this many days may be new, and not just rare.
    new_duty_days: int = 28
    # If new duties make up this share of the work, the department has been reorganized.
    reorganization_share: float = 0.05
    # The factor on the coverage weight of the days before a reorganization.
    outdated_weight: float = 0.1
    # The number of final weeks tested for a stable working week or a two-week pattern.
    recent_weeks: int = 12
    # The minimum number of positions by which a two-week lag must predict better than one week.
    fortnight_margin: int = 3
    # In a two-week pattern, the factor on the weight of the opposite week.
    other_week_weight: float = 0.4

    # A duty with at least this share of its typical positions filled is required.
    required_share: float = 0.9
    # The shares of overstaffed days from which `common_extra` and `occasional_extra` apply.
    common_extra_share: float = 0.3
    occasional_extra_share: float = 0.12
    # A duty with at least this share of its positions off its weekly pattern is floating.
    often_closed_share: float = 0.25  # of a duty's positions on short-staffed days
    floating_share: float = 0.25
    # A duty that is worked alone on less than this share of its days is an extra duty.
    max_solo_share: float = 1 / 3

    # The number of occurrences from which something is a habit, and not an emergency.
    min_habit_count: int = 3
    # A pattern that holds in this share of its cases becomes a soft rule.
    soft_rule_share: float = 0.75
    # The stricter share for limits on runs and rests.
    strict_share: float = 0.9
    # A pattern with this many cases and no exception becomes a hard rule.
    min_hard_count: int = 12
    # How much more likely a duty must be to change assignee at a block's edges than inside it.
    block_contrast: float = 0.45
    # The number of weeks from which a person's workload is representative.
    min_load_weeks: int = 4
    # The probability under chance below which a weekday off counts as fixed.
    significance: float = 0.004

    # Someone who is missing for this many days at the start or end has joined or left.
    away_days: int = 21
    # Someone who joined fewer days ago than this gets at least an even share of call and weekends.
    newcomer_days: int = 182
    # The number of weeks over which weekends and call are spaced.
    spacing_weeks: int = 4
    # Duties that are scheduled this many days beyond the others are planned as a layer.
    layer_lead_days: int = 28
    # Leave of at least this many workdays keeps the adjacent weekends free.
    long_leave_days: int = 3
    # The minimum rest between two days' duties, unless the schedule contradicts it.
    rest_hours: int = 11
    # The maximum number of consecutive working days, if the schedule is too short to show one.
    default_max_run: int = 6


@dataclass(frozen=True)
class InferencePenalties:
    """Penalties of inferred rules. One day's deviation from a person's duty mix costs 1."""

    # Gaps have only two penalties, since a repair makes any number of moves to reach a lower one.
    gap: int = 10
    office_gap: int = 1
    unscheduled_gap: int = 100  # for a required duty, in weeks that the file has yet to fill
    # Per person above a duty's `need`, by how often that happens.
    common_extra: int = 1
    occasional_extra: int = 3
    rare_extra: int = 6
    floating_position: int = 4
    change_of_duty: int = 4
    weekday: int = 12  # per day above or below a person's typical week
    habit: int = 20  # for a pattern with exceptions, or with little evidence
    rest: int = 40  # for a run that is too long, or a rest that is too short
    bunching: int = 6  # per weekend or call above an even spacing
    unfair_day: int = 8  # per day above a fair share, divided among the pairs of people


THRESHOLDS, PENALTIES = InferenceThresholds(), InferencePenalties()
