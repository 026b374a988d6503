"""Forecasts the revenue table from actual revenue."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from statistics import fmean

from radshift.model.department import Department


def apply_revenue_forecast(
    department: Department,
    actuals: Iterable[tuple[date, str, str, float]],
    *,
    half_life_days: float = 90,
    by_weekday: bool = False,
) -> Department:
    """Return `department` with revenue forecast from `actuals` of (day, name, duty, dollars).

    A person's revenue for a duty is the first available of: their average on that weekday, with
    `by_weekday`; their overall average; the revenue table's entry; the mean of their colleagues'
    values.
    """
    earned: dict[tuple[str, str], dict[date, float]] = defaultdict(lambda: defaultdict(float))
    for day, name, duty, dollars in actuals:
        if name in department.people_by_name and duty in department.duties_by_name:
            earned[name, duty][day] += dollars
    if not earned:
        return department

    revenue = {key: value for key, value in department.revenue.items() if key[:2] not in earned}
    for (name, duty), history in earned.items():
        revenue[name, duty] = _compute_weighted_average(history, half_life_days)
        for weekday in {day.weekday() for day in history} if by_weekday else ():
            weekday_history = {
                day: dollars for day, dollars in history.items() if day.weekday() == weekday
            }
            revenue[name, duty, weekday] = _compute_weighted_average(
                weekday_history, half_life_days
            )
    for duty in department.duties_by_name:
        if amounts := [
            revenue[name, duty] for name in department.people_by_name if (name, duty) in revenue
        ]:
            for name in department.people_by_name:
                revenue.setdefault((name, duty), fmean(amounts))
    return replace(department, revenue=revenue)


def _compute_weighted_average(history: Mapping[date, float], half_life_days: float) -> float:
    """Return the mean of `history`, in which a day's weight halves every `half_life_days`."""
    latest = max(history)
    weights = [0.5 ** ((latest - day).days / half_life_days) for day in history]
    return fmean(history.values(), weights)
