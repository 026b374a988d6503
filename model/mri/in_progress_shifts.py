"""Limits what may still change on a day that has begun."""

import numpy as np

from radshift.model.department.shift_patterns import ShiftPattern, to_minutes
from radshift.model.problem import Problem, get_mri_settings
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.linear import Bools, Ints


def mask_possible_options(problem: Problem, choice: Ints) -> Bools:
    """Return a mask of each cell's options that change no past start or meal of `choice`."""
    possible = np.ones((*choice.shape, len(problem.department.duties_by_name) + 1), dtype=bool)
    if problem.now is None or problem.today not in problem.days:
        return possible
    now, today = to_minutes(problem.now), problem.horizon.days.index(problem.today)

    def get_elapsed_times(pattern: ShiftPattern | None) -> tuple[int, ...]:
        return (
            tuple(minute for minute in (pattern.start, pattern.meal_start) if minute < now)
            if pattern
            else ()
        )

    posts = [*map(get_mri_settings(problem).posts.get, problem.department.duties_by_name), None]
    histories = [get_elapsed_times(post.pattern if post else None) for post in posts]
    for person, option in enumerate(choice[:, today]):
        possible[person, today] = [history == histories[option] for history in histories]
    return possible


def fix_started_shifts(cells: Cells) -> Cells:
    """In a replan, fix today's duty of each person whose shift has started."""
    problem = cells.problem
    if problem.previous_plan is None or problem.now is None or problem.today not in problem.days:
        return cells
    now, today = to_minutes(problem.now), problem.horizon.days.index(problem.today)
    started_posts = {
        name for name, post in get_mri_settings(problem).posts.items() if post.pattern.start < now
    }
    is_open = np.ones(cells.free.shape, dtype=bool)
    for row, name in enumerate(problem.department.people_by_name):
        possible = cells.sets.sets[cells.free[row, today]]
        is_open[row, today] = (
            not started_posts & possible & problem.previous_plan.duties_of(name, problem.today)
        )
    return cells.build_subproblem(is_open, problem.previous_plan)
