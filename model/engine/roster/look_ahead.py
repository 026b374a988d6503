"""Plans a period together with the days that follow it, and keeps only the period."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from threading import Event

from radshift.model.checker import check
from radshift.model.department.calendar import DAY
from radshift.model.engine.backend import ProgressCallback
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.look_ahead.extension import (
    extend_problem,
    extend_with_forecast,
    find_duties_with_minimum,
    prioritize_period_coverage,
)
from radshift.model.engine.look_ahead.relaxed_plan import plan_with_relaxed_tail
from radshift.model.engine.roster.plan import plan_roster
from radshift.model.engine.roster.robustness import improve_robustness
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule
from radshift.model.score import TOLERANCE, Level, Score
from radshift.model.solution import Outlook, Solution, Status


@dataclass(frozen=True)
class LookAheadParams:
    """How the time is divided."""

    standalone_share: float = 0.12  # for the period alone, with which the result is compared
    min_standalone_seconds: float = 2  # for that, so that a short plan has an answer first
    short_budget_seconds: float = 3  # up to which only a proven optimum leaves time to look ahead
    continuation_share: float = 0.06  # of the rest, for the later days after that plan
    extended_share: float = 0.97  # of the rest; what remains is for the checker


PARAMS = LookAheadParams()


def plan_standalone(
    problem: Problem, deadline: Deadline, on_progress: ProgressCallback
) -> Solution:
    """Plan the period as if nothing followed it."""
    return improve_robustness(problem, plan_roster(problem, deadline, on_progress), deadline)


def plan_with_look_ahead(
    problem: Problem, deadline: Deadline, on_progress: ProgressCallback
) -> Solution:
    """Plan the period so that the days after it can be planned well too.

    Only cost is traded for that: a plan with more open positions, or a worse value on any other
    level, is rejected.
    """
    if deadline.remaining_seconds <= PARAMS.short_budget_seconds:
        standalone = plan_standalone(problem, deadline, on_progress)
        extended = extend_problem(problem) if standalone.status == Status.OPTIMAL else None
        if extended is None:
            return standalone
    elif extended := extend_problem(problem):
        standalone_deadline = deadline.with_timeout(
            max(deadline.remaining_seconds * PARAMS.standalone_share, PARAMS.min_standalone_seconds)
        )
        standalone = plan_standalone(problem, standalone_deadline, on_progress)
    else:
        return plan_standalone(problem, deadline, on_progress)
    if standalone.status == Status.OUT_OF_TIME:
        has_solution = Event()
        standalone = plan_roster(
            problem, deadline.with_stop_condition(has_solution.is_set), lambda _: has_solution.set()
        )
    if standalone.status == Status.INFEASIBLE or deadline.is_expired():
        return standalone
    if standalone.score:
        if solution := _plan_with_forecast(problem, extended.end, standalone, deadline):
            return solution
        extended = prioritize_period_coverage(extended, problem, standalone.score.gaps)
    combined = _plan_extended(extended, standalone, deadline).schedule
    if combined and (solution := _truncate_to_period(problem, combined, standalone, combined.end)):
        return solution
    if standalone.status == Status.OPTIMAL or deadline.is_expired():
        return standalone
    retry = plan_standalone(problem, deadline, on_progress)
    is_better = not standalone.score or (
        retry.score and retry.score.levels <= standalone.score.levels
    )
    return retry if is_better else standalone


def _plan_with_forecast(
    problem: Problem, last_day: date, standalone: Solution, deadline: Deadline
) -> Solution | None:
    """Plan against forecast coverage. Returns None if none is needed, or no result is valid."""
    extended = extend_with_forecast(problem, last_day)
    if extended is None or standalone.score is None:
        return None
    tradable = find_duties_with_minimum(problem)
    extended = prioritize_period_coverage(extended, problem, standalone.score.gaps, tradable)
    search_deadline = deadline.with_time_share(PARAMS.extended_share)
    schedules = plan_with_relaxed_tail(extended, problem.end, search_deadline)
    solutions = (
        _truncate_to_period(problem, schedule, standalone, last_day, tradable)
        for schedule in schedules
    )
    return next(filter(None, solutions), None)


def _plan_extended(extended: Problem, standalone: Solution, deadline: Deadline) -> Solution:
    """Plan the period and the later days. The period's own plan stays unless it is beaten."""
    if standalone.schedule is None or standalone.score is None:
        return standalone
    continuation_problem = extended.as_replan(
        replace(standalone.schedule, end=extended.end), standalone.schedule.end + DAY
    )
    continuation = plan_roster(
        continuation_problem,
        deadline.with_time_share(PARAMS.continuation_share),
        lambda _: None,
    )
    score = continuation.schedule and check(extended, continuation.schedule)
    is_free = (
        score
        and score.levels <= standalone.score.levels
        and not extended.department.is_maximization
    )
    if is_free and standalone.status == Status.OPTIMAL:
        return continuation
    search_deadline = deadline.with_time_share(PARAMS.extended_share)
    combined = plan_roster(
        extended, search_deadline, lambda _: None, initial_schedule=continuation.schedule
    )
    if score and score.valid and (combined.score is None or score.levels <= combined.score.levels):
        return continuation
    return combined


def _truncate_to_period(
    problem: Problem,
    combined: Schedule,
    standalone: Solution,
    last_day: date,
    tradable: Collection[str] = (),
) -> Solution | None:
    """Return the period's part of a longer plan, unless it gives up more than cost.

    Open priced positions count as more than cost, except on the `tradable` duties.
    """

    def get_rank(score: Score) -> tuple[tuple[float, ...], int]:
        traded = sum(
            gap.position_count for gap in score.gaps if gap.duty in tradable and not gap.is_required
        )
        return score.levels[: Level.COST], score.uncovered_count - traded

    if standalone.score is None:
        return None
    schedule = combined.slice_days(problem.start, problem.end)
    score, standalone_levels = check(problem, schedule), standalone.score.levels
    if get_rank(score) > get_rank(standalone.score):
        return None
    is_comparable = score.levels[: Level.COST] == standalone_levels[: Level.COST]
    cost_increase = score.levels[Level.COST] - standalone_levels[Level.COST]
    extra_cost = cost_increase if is_comparable and cost_increase > TOLERANCE else 0.0
    status = standalone.status if is_comparable and not extra_cost else Status.FEASIBLE
    solution = Solution(status, schedule, score, standalone.bound if is_comparable else None)
    return replace(solution, outlook=Outlook(last_day, extra_cost))
