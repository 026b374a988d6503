"""Measures the similarity of a plan to the real schedule of the same days."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import NamedTuple

from radshift.model.department.calendar import DAY, Calendar
from radshift.model.schedule import Schedule


class PersonLoad(NamedTuple):
    """What one person works in a schedule, in days."""

    days: int
    weekend_days: int
    longest_run: int

    @staticmethod
    def from_schedule(schedule: Schedule, name: str, calendar: Calendar) -> "PersonLoad":
        worked = sorted(schedule.roster_lines.get(name, ()))
        runs: dict[date, int] = {}
        for day in worked:
            runs[day] = runs.get(day - DAY, 0) + 1
        weekend_days = sum(map(calendar.is_weekend, worked))
        return PersonLoad(len(worked), weekend_days, max(runs.values(), default=0))


@dataclass(frozen=True)
class Similarity:
    """Metrics of a plan against the real schedule. The fields are keys of backtest.json.

    Each pair has the plan's value and then the real one.
    """

    places: float  # the overlap of the two multisets of (date, duty), from 0 to 1
    pairs: float  # the same for (duty, person)
    days_off_by: float  # the mean over the staff of the difference in days worked
    weekend_days_off_by: float
    longest_run: tuple[int, int]
    new_combinations: tuple[int, int]  # person-days with duties that nobody held together before
    loads: dict[str, tuple[PersonLoad, PersonLoad]]


def compute_similarity(
    plan: Schedule, real: Schedule, before: Schedule, staff: Collection[str], calendar: Calendar
) -> Similarity:
    """Compare `plan` with the `real` schedule, which follows the history `before`."""
    loads = {
        n: (
            PersonLoad.from_schedule(plan, n, calendar),
            PersonLoad.from_schedule(real, n, calendar),
        )
        for n in sorted(staff)
    }
    seen = {
        duties for roster_line in before.roster_lines.values() for duties in roster_line.values()
    }

    def count_new_combinations(schedule: Schedule) -> int:
        daily_duties = (
            duties
            for roster_line in schedule.roster_lines.values()
            for duties in roster_line.values()
        )
        return sum(len(duties) > 1 and duties not in seen for duties in daily_duties)

    def get_longest_run(side: int) -> int:
        return max((pair[side].longest_run for pair in loads.values()), default=0)

    return Similarity(
        _compute_dice_coefficient(
            (a[:2] for a in plan.assignments), (a[:2] for a in real.assignments)
        ),
        _compute_dice_coefficient(
            (a[1:] for a in plan.assignments), (a[1:] for a in real.assignments)
        ),
        fmean([abs(a.days - b.days) for a, b in loads.values()] or [0]),
        fmean([abs(a.weekend_days - b.weekend_days) for a, b in loads.values()] or [0]),
        (get_longest_run(0), get_longest_run(1)),
        (count_new_combinations(plan), count_new_combinations(real)),
        loads,
    )


def _compute_dice_coefficient(ours: Iterable[Hashable], theirs: Iterable[Hashable]) -> float:
    """Return twice the size of the intersection of two multisets, over their total size."""
    a, b = Counter(ours), Counter(theirs)
    return 2 * (a & b).total() / (a.total() + b.total()) if a or b else 1
