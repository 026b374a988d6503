"""Solves a subproblem heuristically, as RINS (relaxation induced neighbourhood search) does."""

from dataclasses import dataclass, replace

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import Emphasis, HighsBackend, MipTask
from radshift.model.engine.mip.model import MipModel
from radshift.model.rules.formulation.linear import Bools
from radshift.model.score import Level

_TOLERANCE = 1e-5


@dataclass(frozen=True)
class SolverParams:
    """The effort spent on one subproblem."""

    max_nodes: int = 20  # of branch and bound


PARAMS = SolverParams()


def solve_subproblem(
    model: MipModel, current: Bools, deadline: Deadline, max_loss: float = np.inf
) -> Bools | None:
    """Return new values for the choices, whose values are `current`, or None on a timeout.

    The choices that the relaxation leaves unchanged are fixed, and the MIP decides the rest. If its
    objective exceeds the relaxation's by more than `max_loss`, it is solved again with none fixed.
    """
    backend, choice_count = HighsBackend(model), len(current)
    task = MipTask(Level.COST, {}, deadline.remaining_seconds, deadline.seed, relax=True)
    relaxed = backend.solve(task)
    if relaxed.values is None:
        return None
    values = relaxed.values[:choice_count]
    if np.abs(values - values.round()).max() < _TOLERANCE:
        return values > 0.5
    task = replace(
        task,
        relax=False,
        max_nodes=PARAMS.max_nodes,
        emphasis=Emphasis.QUICK_START,
        should_stop=deadline.is_expired,
    )
    unchanged = np.flatnonzero(np.abs(values - current) < _TOLERANCE)
    for fixed in dict(zip(unchanged.tolist(), current[unchanged].tolist(), strict=True)), {}:
        start = dict(enumerate(current.tolist()))
        outcome = backend.solve(
            replace(task, timeout_seconds=deadline.remaining_seconds, fixed=fixed, start=start)
        )
        if outcome.values is None:
            break
        current = outcome.values[:choice_count] > 0.5
        if outcome.objective - relaxed.objective <= max_loss:
            break
    return current
