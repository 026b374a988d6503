"""Lexicographic optimisation: each level is held at its best while the next is minimised."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf, isclose
from typing import NamedTuple

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import MipBackend, MipOutcome, MipTask, create_mip_backend
from radshift.model.engine.mip.cuts import add_cuts
from radshift.model.engine.mip.formulation import Formulation
from radshift.model.engine.mip.model import MipModel
from radshift.model.rules.formulation.linear import Floats
from radshift.model.rules.formulation.program import LinearProgram
from radshift.model.schedule import Schedule
from radshift.model.score import Level, Score
from radshift.model.solution import Status

_TOLERANCE = 1e-6


@dataclass(frozen=True)
class LexicographicParams:
    """How the time is shared out among the levels."""

    level_share: float = 0.6  # of the time left, for each level but the last
    first_solution_share: float = 1  # of that, for as long as there is no solution at all
    # The most that a level's relaxation gets before its MIP. It is often integral, and far quicker
    # than the solver's own set-up. 0 goes straight to the MIP.
    relaxation_seconds: float = 2
    tie_seconds: float = inf  # for the levels after CHANGES, once CHANGES is at its minimum


class LevelsOutcome(NamedTuple):
    """The best values of a model's variables, and what is proven about each level."""

    status: Status
    values: Floats | None
    bounds: Mapping[Level, float]  # lower bounds, each for solutions that attain those before it


@dataclass(frozen=True)
class LexicographicResult:
    """The best schedule that the MIP found, and what is proven about each level."""

    status: Status
    schedule: Schedule | None = None
    # Lower bounds, each for schedules that attain those before it.
    bounds: Mapping[Level, float] = field(default_factory=dict)

    def verify_against(self, score: Score) -> "LexicographicResult":
        """Return this result, without its proof of optimality if `score` contradicts the bounds."""
        is_consistent = all(
            isclose(score.levels[level], bound, rel_tol=1e-5, abs_tol=1e-3)
            for level, bound in self.bounds.items()
        )
        if self.status == Status.OPTIMAL and not is_consistent:
            return LexicographicResult(Status.FEASIBLE, self.schedule)
        return self


class LexicographicSolver:
    """Solves a program with the department's solver, and answers in schedules."""

    def __init__(self, program: LinearProgram, deadline: Deadline, tie_seconds: float = inf):
        """Give the levels after CHANGES at most `tie_seconds`, once CHANGES is at its minimum."""
        settings = program.cells.problem.department.solver
        self.formulation = Formulation(program)
        self.backend = create_mip_backend(self.formulation.model, settings.name)
        if settings.equalization == "cuts":
            add_cuts(
                self.formulation,
                self.backend,
                deadline.with_time_share(1 / 3),
            )
        self._deadline = deadline
        self._params = LexicographicParams(tie_seconds=tie_seconds)

    def solve(
        self,
        last_level: Level = Level.COST,
        proven_minima: Mapping[Level, float] | None = None,
        on_schedule: Callable[[Schedule], object] | None = None,
    ) -> LexicographicResult:
        """Minimise the levels up to `last_level`, except those in `proven_minima`."""
        formulation, model = self.formulation, self.formulation.model
        caps = {
            level: bound - model.offsets[level] for level, bound in (proven_minima or {}).items()
        }
        task = MipTask(None, caps, 0, self._deadline.seed, self._deadline.work_limit)
        if on_schedule:
            task = replace(
                task,
                on_solution=lambda solution: on_schedule(formulation.decode_schedule(solution)),
            )
        # Usually no gap or violation is necessary, and assuming so gives an easier problem.
        assumed = {
            level: 0.0
            for level in model.objectives
            if level <= min(last_level, Level.SOFT_COVERAGE) and level not in caps
        }
        params = replace(self._params, first_solution_share=0.8) if assumed else self._params
        status, values, bounds = minimise_levels(
            self.backend, replace(task, caps=caps | assumed), self._deadline, params, last_level
        )
        if values is None and assumed:
            status, values, bounds = minimise_levels(
                self.backend, task, self._deadline, self._params, last_level
            )
        schedule = None if values is None else formulation.decode_schedule(values)
        return LexicographicResult(status, schedule, bounds)


def minimise_levels(
    backend: MipBackend,
    task: MipTask,
    deadline: Deadline,
    params: LexicographicParams,
    last_level: Level = Level.COST,
) -> LevelsOutcome:
    """Minimise the objectives in order up to `last_level`, except those that `task` caps."""
    model = backend.model
    if model.offsets[Level.HARD] > _TOLERANCE:
        return LevelsOutcome(Status.INFEASIBLE, None, {})
    caps = {level: _add_tolerance(cap) for level, cap in task.caps.items()}
    bounds = {level: task.caps.get(level, 0.0) for level in Level if level <= last_level}
    pending = [level for level in model.objectives if level <= last_level and level not in caps]
    steps: Sequence[Level | None] = pending or [None]
    values: Floats | None = None
    status = Status.OPTIMAL
    for level in steps:
        if Level.CHANGES in caps and status == Status.OPTIMAL:
            deadline = deadline.with_timeout(params.tie_seconds)
        share = params.level_share if level in pending[:-1] else 1
        share *= params.first_solution_share if values is None else 1
        step = replace(task, objective=level, caps=caps)
        relaxed = MipOutcome(Status.OUT_OF_TIME)
        if params.relaxation_seconds:
            relaxation_deadline = deadline.with_timeout(
                min(deadline.remaining_seconds * share / 4, params.relaxation_seconds)
            )
            relaxed = backend.solve(
                replace(
                    step,
                    relax=True,
                    start={},
                    timeout_seconds=relaxation_deadline.remaining_seconds,
                )
            )
        outcome = _minimise_level(backend, step, relaxed, values, deadline, share)
        if outcome.values is None and values is None:
            return LevelsOutcome(outcome.status, None, {})
        if level and status == Status.OPTIMAL:
            bounds[level] = outcome.bound
            if outcome.status != Status.OPTIMAL:
                status = Status.FEASIBLE
                bounds = {x: bound for x, bound in bounds.items() if x <= level and bound > -inf}
        if outcome.values is None:
            break
        values = outcome.values
        task = replace(task, start=dict(enumerate(values)))
        if level == Level.CHANGES:
            task = replace(task, fixed=_find_fixable_variables(model, relaxed, outcome.objective))
        # Within its tolerances a solver may report 4.999995 for 5, which no later level can keep.
        caps[level or Level.HARD] = _add_tolerance(
            max(outcome.objective, round(outcome.objective, 4))
        )
    bounds = {level: float(bound + model.offsets[level]) for level, bound in bounds.items()}
    return LevelsOutcome(status, values, bounds)


def _minimise_level(
    backend: MipBackend,
    task: MipTask,
    relaxed: MipOutcome,
    incumbent: Floats | None,
    deadline: Deadline,
    share: float,
) -> MipOutcome:
    """Solve one level in this share of the time left, unless its relaxation settles it."""
    model = backend.model
    if relaxed.status == Status.INFEASIBLE or _is_integral(model, relaxed.values):
        return relaxed
    if incumbent is not None and relaxed.status == Status.OPTIMAL:
        objective = float(task.build_columns(model)[0] @ incumbent)
        if objective <= relaxed.bound + _TOLERANCE:
            return MipOutcome(Status.OPTIMAL, incumbent, objective, objective)

    def solve(task: MipTask) -> MipOutcome:
        if deadline.is_expired():
            return MipOutcome(Status.OUT_OF_TIME)
        seconds = deadline.remaining_seconds * share
        return backend.solve(
            replace(task, timeout_seconds=seconds, should_stop=deadline.is_expired)
        )

    # The minimum number of changes is usually less than 1 above the relaxation's, and then most
    # variables keep their values.
    max_objective = relaxed.bound + 0.99
    if task.objective == Level.CHANGES and (
        fixed := _find_fixable_variables(model, relaxed, max_objective)
    ):
        narrow = solve(replace(task, fixed=fixed, start={}))
        if narrow.status == Status.OPTIMAL and narrow.objective <= max_objective:
            return narrow
        if narrow.values is not None:
            fixed = _find_fixable_variables(model, relaxed, narrow.objective)
            wider = solve(replace(task, fixed=fixed, start=dict(enumerate(narrow.values))))
            fallback = MipOutcome(Status.FEASIBLE, narrow.values, narrow.objective, relaxed.bound)
            return fallback if wider.values is None else wider
    return solve(task)


def _find_fixable_variables(
    model: MipModel, relaxed: MipOutcome, max_objective: float
) -> dict[int, float]:
    """Return the values that reduced-cost fixing proves for solutions up to `max_objective`."""
    if relaxed.values is None or relaxed.reduced_costs is None:
        return {}
    is_fixable = np.abs(relaxed.reduced_costs) > max_objective - relaxed.bound + 1e-3
    fixable = np.flatnonzero(is_fixable & model.get_variables()[2])
    return dict(zip(fixable.tolist(), relaxed.values[fixable].round().tolist(), strict=True))


def _is_integral(model: MipModel, values: Floats | None) -> bool:
    if values is None:
        return False
    integers = values[model.get_variables()[2]]
    return bool(np.abs(integers - integers.round()).max(initial=0) < _TOLERANCE)


def _add_tolerance(cap: float) -> float:
    """Add room for rounding. 0 stays 0, so that the solver can drop what it rules out."""
    return cap + _TOLERANCE if abs(cap) > _TOLERANCE else 0.0
