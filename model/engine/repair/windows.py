"""The windows of days in which a repair looks for changes, as masks over the horizon."""

from collections.abc import Iterable, Iterator
from datetime import date

import numpy as np

from radshift.model.rules.base import Rule
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.linear import Bools, DayFlag
from radshift.model.rules.support.context import RuleContext
from radshift.model.score import Score


def find_affected_days(context: RuleContext, gap_days: Iterable[date], score: Score) -> Bools:
    """Return a mask of `gap_days` and the days with a forced change or a violation in `score`."""
    problem = context.problem
    forced_changes = (
        problem.repair.unrepaired_schedule.assignments ^ problem.repair.baseline.assignments
    )
    days = {*gap_days, *(assignment.day for assignment in forced_changes)}
    days.update(_iterate_linked_days(context))
    days.update(min(violation.last, problem.end) for violation in score.broken)
    return np.array([day in days for day in problem.horizon.days])


def iterate_windows(cells: Cells, affected: Bools, margin_days: Iterable[int]) -> Iterator[Bools]:
    """Yield `affected` widened by each of `margin_days`, and finally all mutable days."""
    is_mutable = cells.day_flags & DayFlag.MUTABLE > 0
    for margin in margin_days:
        is_near = np.convolve(np.pad(affected, margin), np.ones(2 * margin + 1), "valid") > 0
        if not (is_near & is_mutable).any() or is_near[is_mutable].all():
            break
        yield is_near & is_mutable
    yield is_mutable


def _iterate_linked_days(context: RuleContext) -> Iterator[date]:
    """Yield the linked days that a substitute would have to take over too."""
    problem = context.problem
    for rule in problem.department.get_rules(Rule):
        if rule.should_hand_over(problem):
            for vacated in problem.vacated:
                yield from rule.find_tied_days(context, vacated)
