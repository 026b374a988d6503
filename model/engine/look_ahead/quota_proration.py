"""Shares out pro rata the quotas whose windows go on after the last day that is planned."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import TypeVar

from radshift.model.department import Department, RuleSettings
from radshift.model.department.calendar import DAY
from radshift.model.problem import Problem
from radshift.model.rules.kinds.count import Count
from radshift.model.rules.support.limits import resolve_limit
from radshift.model.rules.support.windows import build_windows

R = TypeVar("R", bound=RuleSettings)

_MIN_PACE_PENALTY = (
    10  # of being off the pace of a hard quota: a duty that nobody prefers costs that
)
_MIN_RANGE_SHARE = 0.4  # of a quota's unseen part: the narrowest range that is held to a pace


def exclude_days(rule: R, first: date, last: date = date.max) -> R:
    """Return a copy of `rule` that does not apply from `first` to `last`."""
    return rule.model_copy(update={"except_days": (*rule.except_days, (first, last))})


def find_open_window(problem: Problem, rule: RuleSettings, day: date) -> list[date]:
    """Return the days that the quota `rule` counts together with `day`, if any come after it."""
    if not isinstance(rule, Count) or rule.rolling > 1:
        return []
    for window in build_windows(problem, rule.per):
        if window[0] <= day < window[-1]:
            days = problem.horizon.select_days(rule.days, rule.except_days, window)
            return days if days and days[0] <= day < days[-1] else []
    return []


def prorate_rule(problem: Problem, rule: RuleSettings, last: date) -> Iterator[RuleSettings]:
    """Yield the rules that replace `rule` if nothing after `last` is planned.

    An open quota becomes a soft one on the planned part of its window. A hard quota also stays in
    force.
    """
    window = find_open_window(problem, rule, last)
    planned_days = [day for day in window if day <= last and day in problem.horizon.known_days]
    if not planned_days or not isinstance(rule, Count):
        yield rule
        return
    if rule.penalty is not None:
        yield exclude_days(rule, window[0])
    else:
        yield rule

    names_by_limits = defaultdict(list)
    # A quota that deducts leave has already allowed for it.
    leave = {} if rule.on_leave == "deduct" else _find_leave(problem.department, window)
    for person in rule.select_people(problem.department):
        leave_days = leave.get(person.name, set())
        share = len(set(planned_days) - leave_days) / max(len(set(window) - leave_days), 1)
        names_by_limits[
            resolve_limit(rule.min, person), resolve_limit(rule.max, person), share
        ].append(person.name)
    penalty = _compute_pace_penalty(problem.department) if rule.penalty is None else rule.penalty
    partial_rule = exclude_days(exclude_days(rule, date.min, window[0] - DAY), last + DAY)
    for number, ((minimum, maximum, share), names) in enumerate(names_by_limits.items(), 1):
        limits = _prorate_limits(minimum, maximum, share)
        settings = {"name": f"{rule.name}, pro rata {number}", "people": tuple(names)}
        yield partial_rule.model_copy(update={**settings, **limits, "penalty": penalty})


def _find_leave(department: Department, window: list[date]) -> dict[str, set[date]]:
    """Return each person's whole days of leave from the first day of `window` to its last."""
    leave = defaultdict(set)
    for request in department.requests:
        if request.kind == "leave" and not request.hours:
            leave[request.name].update(request.list_days(window[0], window[-1]))
    return leave


def _prorate_limits(
    minimum: float | None, maximum: float | None, share: float
) -> dict[str, float | None]:
    """Scale a quota's limits, and leave room between them for what the rest can make up."""
    if not minimum or maximum is None:
        return {"min": minimum and minimum * share, "max": maximum and maximum * share}
    margin = max(_MIN_RANGE_SHARE * maximum * (1 - share) - (maximum - minimum) * share, 0) / 2
    return {"min": max(minimum * share - margin, 0), "max": maximum * share + margin}


def _compute_pace_penalty(department: Department) -> float:
    """Return the penalty for a hard quota's pace: the highest rule penalty, but below any gap's."""
    max_penalty = max([_MIN_PACE_PENALTY, *(rule.penalty or 0 for rule in department.rules)])
    return min(
        [max_penalty, *(duty.gap_penalty / 2 for duty in department.duties if duty.gap_penalty)]
    )
