"""Equalization in the restricted master: each group's totals are kept within one moving window.

The window is as wide as the spread. It comes to rest where the duals of those above it and of
those below it cancel, and such duals are those of the rows for each pair of people.
"""

import numpy as np

from radshift.model.engine.column_generation.master import RestrictedMaster, create_master
from radshift.model.engine.search.roster_state import build_initial_penalties
from radshift.model.engine.search.search_model import SearchModel
from radshift.model.rules.formulation.linear import Floats


def create_windowed_master(model: SearchModel) -> RestrictedMaster:
    """Return a master that charges a total outside its window as if against half of its group."""
    master, weights = create_master(model), build_initial_penalties(model).groups
    for group, rows in _list_spread_groups(model):
        master.weights[rows] = weights[group] * (rows.stop - rows.start) / 2
    return master._replace(totals=master.totals._replace(bounds=master.totals.bounds.copy()))


def move_windows(model: SearchModel, master: RestrictedMaster, penalty: float) -> None:
    """Move each window to the position that minimizes the augmented Lagrangian."""
    for group, rows in _list_spread_groups(model):
        spread, max_shift = model.groups.spread[group], master.weights[rows.start, 0] / penalty
        shifted = master.values[rows] + master.duals[rows] / penalty
        # The slope in the window's start is piecewise linear, with these breakpoints.
        starts = np.sort(
            np.add.outer(shifted, [-spread - max_shift, -spread, 0, max_shift]), axis=None
        )
        above = shifted - starts[:, None]
        slopes = -(above - above.clip(0, spread)).clip(-max_shift, max_shift).sum(axis=1)
        start = np.interp(0, slopes, starts)
        master.totals.bounds[rows] = start, start + spread


def project_duals(model: SearchModel, duals: Floats) -> tuple[Floats, float]:
    """Shrink each group's duals to ones that its pairs can bear. Return them with their constant.

    The pair of someone above and someone below gets the product of their duals over the sum on
    either side, which must not pass the group's penalty.
    """
    duals, constant, weights = duals.copy(), 0.0, build_initial_penalties(model).groups
    for group, rows in _list_spread_groups(model):
        above, below = np.maximum(duals[rows], 0), np.maximum(-duals[rows], 0)
        duals[rows] = 0
        if flow := min(above.sum(), below.sum()):
            above, below = above / above.sum(), below / below.sum()
            flow = min(flow, weights[group] / (above.max() * below.max()))
            duals[rows] = flow * (above - below)
            constant -= flow * model.groups.spread[group]
    return duals, constant


def _list_spread_groups(model: SearchModel) -> list[tuple[int, slice]]:
    """List the groups that have a spread, each with its rows."""
    groups = model.groups
    return [
        (group, rows)
        for group, rows in enumerate(groups.list_row_slices())
        if groups.spread[group] >= 0
    ]
