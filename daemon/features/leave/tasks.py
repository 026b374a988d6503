"""The worker tasks that compute the impact of leave."""

from dataclasses import replace

from radshift.model.analysis.leave.coverage import find_added_gaps, format_positions
from radshift.model.department.staff import StaffRequest
from radshift.model.problem import Problem
from radshift.model.solution import Budget


def assess_leave(
    problems: list[Problem], span: Problem, leave: StaffRequest, budget: Budget
) -> tuple[list[str], list[str]]:
    """Return sentences on the impact of granting `leave`, and the warnings among them.

    Each of `problems` is solved. `span` is a plan of all the days of `leave`, whose required
    coverage also shows what is only needed by unplanned duties or by gaps that await a repair.
    """
    from radshift.daemon.features.leave.simulation import NO_IMPACT_TEXT, evaluate_leave_impact

    period_budget = replace(budget, seconds=budget.seconds / max(len(problems), 1))
    impacts = [evaluate_leave_impact(problem, leave, period_budget) for problem in problems]
    lines = [impact.text for impact in impacts]
    warnings = [impact.warning for impact in impacts if impact.warning]
    if not warnings and (gaps := find_added_gaps(span, [leave])):
        warnings = [f"It would leave {format_positions(gaps)}."]
        remainders = (" ".join(line.replace(NO_IMPACT_TEXT, "").split()) for line in lines)
        lines = [*warnings, *filter(None, remainders)]
    return lines, warnings


def assess_competing_leave(
    span: Problem, leave: StaffRequest, competitors: list[StaffRequest], budget: Budget
) -> list[str]:
    """Return a sentence on the coverage that `leave` would cost once `competitors` are granted."""
    gaps = find_added_gaps(span.with_requests(*competitors), [leave])
    return [f"Granting them all would leave {format_positions(gaps)}."] if gaps else []
