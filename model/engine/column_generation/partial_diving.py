"""Dives that make only the first days integral, and leave the others a linear relaxation."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from radshift.model.engine.column_generation.diving import DivingHeuristic
from radshift.model.engine.column_generation.master import RestrictedMaster
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.search.automaton import Int32s
from radshift.model.engine.search.search_model import SearchModel


@dataclass(frozen=True)
class PartialDivingParams:
    """The length of a dive. The relaxation is nearly tight, so many short dives are best."""

    round_count: int = 80
    time_share: float = 0.7  # of the time left, after which a dive starts to fix its columns
    min_rounds: int = 25  # that must fit in the time left for another dive to start


PARAMS = PartialDivingParams()


def run_partial_dives(
    model: SearchModel, integer_day_count: int, deadline: Deadline, seed: int
) -> Iterator[tuple[float, Int32s]]:
    """Yield each dive's relaxed cost, and a roster of which `integer_day_count` days count."""
    diving = DivingHeuristic(model, seed, deadline, integer_day_count)
    for _ in diving.construct():
        if deadline.is_expired():
            return
    for dive_count in count(1):
        started = deadline.elapsed_seconds
        shares = deadline.with_time_share(PARAMS.time_share).iterate_progress(PARAMS.round_count)
        round_count = sum(1 for _ in diving.dive(shares))
        round_seconds = (deadline.elapsed_seconds - started) / max(round_count, 1)
        diving.fix_columns()
        if deadline.is_expired():
            return
        yield _compute_relaxed_cost(diving.master), diving.roster
        is_work_done = (
            deadline.work_limit and dive_count * PARAMS.round_count >= deadline.work_limit
        )
        if is_work_done or deadline.remaining_seconds < PARAMS.min_rounds * round_seconds:
            return


def _compute_relaxed_cost(master: RestrictedMaster) -> float:
    """Return the cost of the master's columns, plus the penalties of the shared rows."""
    shared, is_used = slice(master.totals.personal_starts[-1], None), master.share > 1e-9
    excess = np.maximum((master.values[shared, None] - master.totals.bounds[shared]) * [-1, 1], 0)
    column_cost = master.cost[is_used] @ master.share[is_used]
    return float(column_cost + (excess * master.weights[shared]).sum())
