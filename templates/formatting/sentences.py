"""The sentences on coverage and optimality that the terminal, Slack and the pages share."""

from collections.abc import Sequence

from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count, format_list
from radshift.model.messages.summary import TIMEOUT_WARNING
from radshift.model.score import Violation
from radshift.model.solution import Solution, Status

# A wider gap mostly measures how weak the bound is, so people are not shown it.
MAX_REPORTED_GAP = 0.25

ALL_COVERED = "Everything is covered."


def format_coverage(
    uncovered_count: int,
    *,
    preexisting_count: int = 0,
    past_count: int = 0,
    unmet_count: int = 0,
    loses_slots: bool = False,
) -> str:
    """Return the sentence on coverage.

    `uncovered_count` is the newly open positions, `preexisting_count` those already open,
    `past_count` those on past days, and `unmet_count` the MRI demands not met.
    """
    if uncovered_count:
        qualifier = "newly " if preexisting_count else ""
        return f"{format_count(uncovered_count, 'place')} {qualifier}uncovered."
    if unmet_count:
        return f"{format_count(unmet_count, 'demand')} not met."
    if preexisting_count:
        return "It leaves no new gap."
    if loses_slots:
        return "Every duty is staffed, but booked slots change."
    return "Everything still to come is covered." if past_count else ALL_COVERED


def format_unplanned(duties: Sequence[str]) -> str:
    """Return the sentence that names the unplanned `duties`."""
    return f"Not planned yet: {format_list(duties, 4)}."


def format_verdict(solution: Solution, *, is_change: bool, is_steered: bool = False) -> str:
    """Describe how good `solution` is known to be, or why there is no schedule."""
    if solution.status == Status.INFEASIBLE:
        reason = (
            ", because these can't all hold:" if solution.conflict else ": the hard rules clash."
        )
        return f"No schedule exists{reason}"
    if solution.score is None:
        return (
            "No schedule was found in the time, though one may exist: allow it more time. "
            f"Status: {Status.OUT_OF_TIME}."
        )
    qualifier = ", given what was asked for" if is_steered else ""
    if is_change and solution.proven_smallest:
        return f"Proven the smallest repair{qualifier}."
    if solution.status == Status.OPTIMAL:
        return f"Proven optimal{qualifier}."
    if solution.outlook and solution.outlook.given_up:
        return "The best found in the time, with the days that follow."
    if solution.timed_out:
        return TIMEOUT_WARNING
    if is_change:
        return "The smallest repair found in the time; not proven the smallest."
    if (distance := compute_optimality_gap(solution)) is None:
        return "The best found in the time. No bound is known."
    if distance > MAX_REPORTED_GAP:
        return "The best found in the time. No close bound is known."
    return f"The best found in the time, {round(100 * distance, 2):g}% from its bound."


def format_outlook(solution: Solution) -> str:
    """Describe how far a plan looked ahead and at what cost. Empty if it did not."""
    if (outlook := solution.outlook) is None:
        return ""
    loss_text = f"{round(outlook.given_up, 2):,.10g} of this period's objective"
    return (
        f"It looked ahead to {format_day(outlook.until)}, "
        f"and gave up {loss_text if outlook.given_up else 'nothing'} for that."
    )


def format_violation(violation: Violation) -> str:
    return f"{violation.rule}: {violation.text}"


def get_objective_bound(solution: Solution) -> float | None:
    """Return the best objective there could be, if that is known."""
    if solution.score and solution.bound is None and solution.status == Status.OPTIMAL:
        return solution.score.objective
    return solution.bound if solution.bound is not None and abs(solution.bound) < 1e100 else None


def compute_optimality_gap(solution: Solution) -> float | None:
    """Return the optimality gap, as a fraction of the larger of objective and bound."""
    if solution.score is None or (bound := get_objective_bound(solution)) is None:
        return None
    objective = solution.score.objective
    return round(abs(objective - bound) / (max(abs(objective), abs(bound)) or 1), 6)
