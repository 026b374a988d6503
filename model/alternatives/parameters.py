"""The tuning constants of alternatives and analyses."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AlternativeParams:
    """Limits on the work of each search, so that it answers quickly."""

    # The part of its assignments in which another plan must differ: the first that rules allow.
    plan_difference_fractions: tuple[float, ...] = (0.2, 0.1, 0.05)
    max_double_ups: int = 20  # for each gap, in the order of their fit
    max_cover_positions: int = 5  # the vacated positions for which a chief may choose who covers
    max_cover_options: int = 6  # for each of those
    min_swap_hours_ratio: float = 1 / 3  # of the shorter duty of a swap to the longer
    max_swaps: int = 2_000  # the nearest in time first
    # Each trade is checked against the whole schedule, so a very large one gets only the first few.
    max_checked_assignments: int = 300_000
    max_interactive_assignments: int = 10_000  # the same, where a chief waits at the grid
    min_trade_count: int = 5  # however large the schedule is
    max_time_shares_per_repair: int = 10  # equal shares of the remaining time
    min_grid_repair_seconds: float = 1.5  # with less, it closes slots and moves nobody
    min_rest_hours: float = 8  # after a night; with less, a proposal warns of the next duty
    training_seconds: float = 3.0  # for full repairs, which can only raise what chains have shown


PARAMS = AlternativeParams()
