"""Plans a period against the linear relaxation of its later days.

The later days stay a convex combination of columns. That can meet a fractional forecast, and does
not fit the period to one particular future.
"""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import islice

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.portfolio import Portfolio
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.schedule import Schedule


@dataclass(frozen=True)
class RelaxedPlanParams:
    """How many dives are run."""

    worker_count: int = 2
    max_dives: int = 12  # for each worker


PARAMS = RelaxedPlanParams()


def plan_with_relaxed_tail(extended: Problem, end: date, deadline: Deadline) -> list[Schedule]:
    """Return unchecked schedules of `extended` up to `end`, ordered by the cost with their tail.

    The list is empty if the problem does not suit column generation, or no dive ends in time.
    """
    from radshift.model.engine.column_generation.partial_diving import run_partial_dives
    from radshift.model.engine.search.options import UnsupportedProblemError, has_many_options
    from radshift.model.engine.search.search_model import build_search_model

    cells = Cells.from_problem(extended)
    if has_many_options(cells):
        return []
    try:
        model = build_search_model(build_program(cells))
    except UnsupportedProblemError:
        return []
    integer_day_count = extended.horizon.days.index(end) + 1 - model.options.first_column
    portfolio = Portfolio(deadline)
    results: list[tuple[float, int, np.typing.NDArray[np.int32]]] = []

    def run_worker(worker: int) -> None:
        seed = deadline.seed * PARAMS.worker_count + worker
        dives = run_partial_dives(model, integer_day_count, portfolio.deadline, seed)
        with suppress(UnsupportedProblemError):
            for cost, roster in islice(dives, PARAMS.max_dives):
                results.append((cost, worker, roster))

    for worker in range(PARAMS.worker_count):
        portfolio.start_worker(partial(run_worker, worker))
    portfolio.finish()
    ranked = sorted(results, key=lambda result: result[:2])
    return [
        model.options.decode_schedule(roster).slice_days(extended.start, end)
        for *_, roster in ranked
    ]
