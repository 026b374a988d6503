"""Array operations on groups of consecutive elements."""

import numpy as np

from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.rules.formulation.program import expand_indexed_ranges


def get_group_starts(sorted_groups: Ints, group_count: int) -> Ints:
    """Return the offset of each group in `sorted_groups`, followed by its length."""
    return np.append(0, np.cumsum(np.bincount(sorted_groups, minlength=group_count)))


def expand_groups(starts: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """Return the index into `groups`, and the offset, of each element of their ranges."""
    return expand_indexed_ranges(starts[groups], starts[groups + 1])


def sum_by_group(groups: Ints, values: Floats | Bools, group_count: int) -> Floats:
    return np.bincount(groups, values, group_count).astype(float, copy=False)
