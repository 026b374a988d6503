"""Selects the choices that one step of the search may change."""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.arrays import sum_by_group
from radshift.model.engine.lns.state import SolutionState
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.score import Level

_WINDOW_DAYS = 1, 3, 7, 14, 28, 91
_WEEK_DAYS = 7
_TARGETED_SHARE = 0.75  # of the seeds, drawn from violated rows; of those, from the worst level
_AFFINITY_NOISE = 0.7  # standard deviation of the logarithm


class NeighbourhoodShape(NamedTuple):
    """Which days and duties around a seed cell are free, for the people most related to it."""

    window_days: int
    is_weekly: bool = False  # the window repeats on the same weekdays of other weeks
    is_layer: bool = False  # only a few duties may be newly assigned


def list_shapes(day_count: int) -> list[NeighbourhoodShape]:
    """Return the shapes that differ in a period of `day_count` days."""
    lengths = sorted({min(length, day_count) for length in _WINDOW_DAYS})
    shapes = [NeighbourhoodShape(length) for length in lengths]
    shapes += [NeighbourhoodShape(length, is_layer=True) for length in lengths[2:]]
    if day_count > _WEEK_DAYS:
        shapes += [NeighbourhoodShape(length, is_weekly=True) for length in (1, 2)]
    return shapes


class NeighbourhoodSelector:
    """Draws neighbourhoods around violated rows, most often those of the worst level."""

    def __init__(self, state: SolutionState, random: np.random.Generator):
        self._state, self._index, self._random = state, state.index, random
        self._first_day = int(self._index.choice_days.min())
        self._end_day = int(self._index.choice_days.max()) + 1

    def select_choices(self, shape: NeighbourhoodShape, size: int) -> Ints:
        """Return about `size` sorted choices."""
        index, random = self._index, self._random
        seed = self._draw_seed_choice()
        choices = np.flatnonzero(self._draw_days(shape, index.choice_days[seed])[index.choice_days])
        people, duties = index.choice_people[choices], index.choice_duties[choices]
        duty_count = index.weights.shape[1]
        is_assigned = self._state.is_assigned[choices]

        # A random walk between people and the duties that they may hold or do hold.
        edges = np.where(is_assigned, 3.0, 1.0)
        to_duty = edges / sum_by_group(people, edges, index.person_count)[people]
        to_person = edges / sum_by_group(duties, edges, duty_count)[duties]
        duty_affinities = sum_by_group(
            duties, to_duty * (people == index.choice_people[seed]), duty_count
        )
        duty_affinities *= random.exponential(size=duty_count)
        duty_affinities[index.choice_duties[seed]] += 1
        affinities = np.zeros(index.person_count)
        for weight in 1, 0.3, 0.1:
            reached = sum_by_group(people, to_person * duty_affinities[duties], index.person_count)
            affinities += weight * reached
            duty_affinities = sum_by_group(duties, to_duty * reached[people], duty_count)
        if shape.is_layer:
            duty_affinities[index.choice_duties[seed]] = np.inf
            is_free = self._take_best(duty_affinities, duties, size // 2)
            is_involved = np.bincount(people[is_free], minlength=index.person_count) > 0
            is_free |= is_assigned & is_involved[people]
            choices, people = choices[is_free], people[is_free]
        affinities[index.choice_people[seed]] = np.inf
        return choices[self._take_best(affinities, people, size)]

    def _take_best(self, affinities: Floats, groups: Ints, size: int) -> Bools:
        """Return a mask of about `size` elements: whole groups, in order of noisy affinity."""
        noise = self._random.lognormal(sigma=_AFFINITY_NOISE, size=len(affinities))
        order = np.argsort(-(affinities + 1e-12) * noise)
        counts = np.bincount(groups, minlength=len(affinities))[order]
        is_taken = np.zeros(len(affinities), dtype=bool)
        is_taken[order] = np.cumsum(counts) - counts < max(size, 1)
        return is_taken[groups]

    def _draw_days(self, shape: NeighbourhoodShape, seed_day: int) -> Bools:
        days = np.arange(self._index.day_count)
        first = seed_day - self._random.integers(shape.window_days)
        if shape.is_weekly:
            return np.asarray((days - first) % _WEEK_DAYS < shape.window_days)
        first = np.clip(first, self._first_day, self._end_day - shape.window_days)
        return np.asarray((days >= first) & (days < first + shape.window_days))

    def _draw_seed_choice(self) -> int:
        """Return a choice that a violated row reads, or any choice."""
        index, random = self._index, self._random
        limits = index.program.constraints
        penalties = self._state.get_excess(slice(index.limit_count)) * limits.weights
        rows, sides = np.nonzero(penalties)
        levels = limits.levels[rows, sides]
        worst_level = levels.min(initial=Level.COST)
        targeted_share = 1 if worst_level == Level.HARD else _TARGETED_SHARE
        if not len(rows) or random.random() > targeted_share:
            return int(random.integers(index.choice_count))
        is_eligible = levels == (worst_level if random.random() < targeted_share else levels.max())
        weights = penalties[rows, sides] * is_eligible
        row = random.choice(rows, p=weights / weights.sum())
        term = random.choice(index.sums.terms[index.sums.starts[row] : index.sums.starts[row + 1]])
        _, cells, measures = index.program.expand_terms(np.array([term]))
        choices = np.arange(*np.searchsorted(index.choice_cells, [cells[0], cells[-1] + 1]))
        choices = choices[
            index.weights[
                measures[index.choice_cells[choices] - cells[0]], index.choice_duties[choices]
            ]
            != 0
        ]
        return int(random.choice(choices) if len(choices) else random.integers(index.choice_count))
