"""Rounds the relaxation in the manner of RENS, and improves the result in the manner of RINS."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import (
    Emphasis,
    MipBackend,
    MipOutcome,
    MipTask,
    create_mip_backend,
)
from radshift.model.engine.mip.formulation import Formulation
from radshift.model.rules.formulation.linear import Floats
from radshift.model.rules.formulation.program import LinearProgram
from radshift.model.schedule import Schedule
from radshift.model.score import Level

_ONE = 1 - 1e-6  # above which a variable counts as set


@dataclass(frozen=True)
class RoundingParams:
    """Limits of the sub-MIPs."""

    attempt_seconds: float = 1.5  # for the first rounding; the nth gets n times that
    max_nodes: int = 200  # of branch and bound, in each rounding
    release_step: float = 0.1  # the fraction of the fixings that each further rounding releases
    max_attempts: int = 4  # roundings without a solution; also the improvements under a work limit
    window_share: float = 0.25  # of the days, on which an improvement step fixes nothing
    improvement_seconds: float = 6  # for each such step
    improvement_nodes: int = 50


PARAMS = RoundingParams()


def iterate_roundings(program: LinearProgram, deadline: Deadline) -> Iterator[Schedule]:
    """Yield a rounding of the relaxation, and then improvements of it until `deadline`."""
    formulation = Formulation(program)
    backend = create_mip_backend(formulation.model, program.cells.problem.department.solver.name)
    if relaxation := _solve_relaxation(formulation, backend, deadline):
        search = _SubMipSearch(formulation, backend, deadline, *relaxation)
        yield from map(formulation.decode_schedule, search.find_solutions())


def _solve_relaxation(
    formulation: Formulation, backend: MipBackend, deadline: Deadline
) -> tuple[MipTask, Floats] | None:
    """Return the last level's task, with its maxima rounded up, and that task's LP solution."""
    caps: dict[Level, float] = {}
    values = None
    for level in formulation.model.objectives:
        task = MipTask(
            level, caps, deadline.remaining_seconds, relax=True, emphasis=Emphasis.INTERIOR_POINT
        )
        outcome = backend.solve(task)
        if (values := outcome.values) is None:
            return None
        caps[level] = ceil(outcome.objective - 1e-6)
    if values is None:
        return None
    # A maximum of counts is an integer, which the relaxation ignores to its great gain.
    maxima = {top: float(ceil(values[top] - 1e-6)) for top in formulation.max_variables}
    task = replace(
        task,
        lower_bounds=maxima,
        emphasis=Emphasis.DEFAULT,
        timeout_seconds=deadline.remaining_seconds,
    )
    values = backend.solve(task).values
    return None if values is None else (task, values)


class _SubMipSearch:
    """Solves sub-MIPs in which most assignments that the relaxation sets to 1 are fixed."""

    def __init__(
        self,
        formulation: Formulation,
        backend: MipBackend,
        deadline: Deadline,
        task: MipTask,
        relaxed_values: Floats,
    ):
        self._backend, self._deadline = backend, deadline
        self._task = replace(
            task, relax=False, max_nodes=PARAMS.max_nodes, should_stop=deadline.is_expired
        )
        self._random = np.random.default_rng(deadline.seed)
        day_count = len(formulation.program.cells.problem.horizon.days)
        choices = [
            (variable, cell % day_count)
            for cell, duties in formulation.choices.items()
            for variable in duties.values()
        ]
        self._variables, self._days = np.array(choices, dtype=int).reshape(-1, 2).T
        self._is_set = relaxed_values[self._variables] > _ONE

    def find_solutions(self) -> Iterator[Floats]:
        """Yield the values of ever better solutions."""
        best = self._solve_with_fixings()
        if best.values is None:
            return
        yield (values := best.values)
        deadline = self._deadline
        for _ in (
            deadline.iterate_progress(deadline.work_limit and PARAMS.max_attempts)
            if len(self._days)
            else ()
        ):
            outcome = self._improve(values)
            if outcome.values is not None and outcome.objective <= best.objective + 1e-9:
                best, values = outcome, outcome.values
                yield values

    def _solve_with_fixings(self) -> MipOutcome:
        """Solve with ever fewer fixings, until there is a solution."""
        for attempt in range(PARAMS.max_attempts):
            is_kept = self._random.random(len(self._days)) >= PARAMS.release_step * attempt
            fixings = dict.fromkeys(self._variables[self._is_set & is_kept].tolist(), 1.0)
            task = replace(self._task, lower_bounds={**self._task.lower_bounds, **fixings})
            outcome = self._solve(task, PARAMS.attempt_seconds * (1 + attempt))
            if outcome.values is not None or self._deadline.is_expired():
                break
        return outcome

    def _improve(self, values: Floats) -> MipOutcome:
        """Fix what `values` and the relaxation both set, except in a random window of days."""
        offsets = self._days - self._days.min()
        day_count = offsets.max() + 1
        distances = (offsets - self._random.integers(day_count)) % day_count
        is_fixed = self._is_set & (values[self._variables] > _ONE)
        is_fixed &= distances >= PARAMS.window_share * day_count
        fixings = dict.fromkeys(self._variables[is_fixed].tolist(), 1.0)
        task = replace(
            self._task,
            lower_bounds=fixings,
            start=dict(enumerate(values)),
            max_nodes=PARAMS.improvement_nodes,
        )
        return self._solve(task, PARAMS.improvement_seconds)

    def _solve(self, task: MipTask, seconds: float) -> MipOutcome:
        seed = int(self._random.integers(2**30))
        seconds = self._deadline.with_timeout(seconds).remaining_seconds
        return self._backend.solve(replace(task, timeout_seconds=seconds, seed=seed))
