"""In a repair, every person-day that differs from the published schedule is penalized."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

import numpy as np

from radshift.model.problem import Problem
from radshift.model.rules.base import ConstraintBuilder, Rule
from radshift.model.rules.formulation.linear import DayFlag, Ints, LinearExpression
from radshift.model.schedule import Change, Schedule, diff_schedules
from radshift.model.score import Level


class MinimalChanges(Rule):
    """Adds a cost for each change. The checker's counterpart is `compute_stability_costs`."""

    is_local = True

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem, cells = builder.problem, builder.cells
        if not problem.is_repair:
            return
        people = builder.department.people
        level, penalty = _get_change_penalty(problem)
        day_penalties = (
            np.array([_get_notice_factor(problem, day) for day in problem.horizon.days]) * penalty
        )
        move_counts = np.array([problem.times_moved.get(person.name, 0) for person in people])
        may_differ = (cells.free != 0) | (cells.fixed != cells.baseline)
        may_differ &= cells.day_flags & DayFlag.MUTABLE > 0
        for row, column in np.argwhere(may_differ & (cells.free == 0)):
            may_differ[row, column] = not problem.time_off.is_away(
                people[row].name, problem.horizon.days[column]
            )

        for (added, duty_count), set_ids in _group_duty_sets(
            builder, cells.baseline[may_differ]
        ).items():
            cell_rows, cell_columns = np.nonzero(may_differ & np.isin(cells.baseline, set_ids))
            # A day differs if a duty is gone, or if one that could go with them all is added.
            duty_columns = np.nonzero(cells.members[cells.baseline[cell_rows, cell_columns]])[1]
            indicators = [
                1 - builder.build_indicators(cell_rows, columns, cell_columns, span=1)
                for columns in duty_columns.reshape(len(cell_rows), duty_count).T
            ]
            if added:
                person_rows, indices = np.unique(cell_rows, return_inverse=True)
                staff = [people[row] for row in person_rows]
                indicators.append(builder.build_works(staff, added)[indices, cell_columns])
            for cost_level, weights in (
                (level, day_penalties[cell_columns]),
                (Level.MOVE_FAIRNESS, move_counts[cell_rows]),
            ):
                if len(indicators) == 1:
                    builder.add_cost(indicators[0] * weights, cost_level)
                else:
                    stacked = LinearExpression.stack(indicators)
                    for cell in np.flatnonzero(weights):
                        builder.add_max_cost(stacked[cell], weights[cell], cost_level)


def _group_duty_sets(
    builder: ConstraintBuilder, set_ids: Ints
) -> dict[tuple[frozenset[str], int], list[int]]:
    """Group the distinct `set_ids` by the duties that could be added to them, and by their size."""
    all_duties, groups = frozenset(builder.department.duties_by_name), defaultdict(list)
    for set_id in sorted(set(set_ids.tolist())):
        duties = builder.cells.sets.sets[set_id] & all_duties
        addable = all_duties.intersection(
            *map(builder.department.compatible_duties.__getitem__, duties)
        )
        groups[addable, len(duties)].append(set_id)
    return groups


def find_changes(problem: Problem, schedule: Schedule) -> tuple[Change, ...]:
    """Return the changes from the baseline, except on a person's days of absence or leave."""
    if not problem.is_repair:
        return ()
    changes = diff_schedules(problem.repair.baseline, schedule)
    return tuple(
        change for change in changes if not problem.time_off.is_away(change.name, change.day)
    )


def compute_stability_costs(
    problem: Problem, changes: tuple[Change, ...]
) -> Iterator[tuple[Level, float]]:
    """Yield the level and cost of each of `changes`, and of moving someone moved recently."""
    level, penalty = _get_change_penalty(problem)
    for change in changes:
        yield level, penalty * _get_notice_factor(problem, change.day)
        yield Level.MOVE_FAIRNESS, problem.times_moved.get(change.name, 0)


def _get_change_penalty(problem: Problem) -> tuple[Level, float]:
    penalty = problem.department.stability.change_penalty
    return (Level.CHANGES, 1) if penalty is None else (Level.COST, penalty)


def _get_notice_factor(problem: Problem, day: date) -> float:
    stability = problem.department.stability
    is_short_notice = (day - (problem.today or problem.start)).days < stability.short_notice_days
    return stability.short_notice_factor if is_short_notice and stability.short_notice_days else 1
