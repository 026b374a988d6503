"""Adaptive large neighbourhood search (LNS), in which each step solves a small MIP."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from threading import Lock
from time import thread_time

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.lns.construction import construct_solution
from radshift.model.engine.lns.index import ProgramIndex
from radshift.model.engine.lns.neighbourhoods import (
    NeighbourhoodSelector,
    NeighbourhoodShape,
    list_shapes,
)
from radshift.model.engine.lns.solver import solve_subproblem
from radshift.model.engine.lns.state import SolutionState
from radshift.model.engine.lns.subproblem import build_subproblem
from radshift.model.engine.search.annealing_loop import Candidate
from radshift.model.rules.formulation.linear import Bools, Ints
from radshift.model.rules.formulation.program import LinearProgram
from radshift.model.schedule import Schedule
from radshift.model.score import Level


@dataclass(frozen=True)
class SearchParams:
    """How neighbourhoods are chosen and sized. Times are CPU seconds of one worker."""

    initial_size: int = 300  # choices
    repair_size: int = 120  # the initial size while a hard limit is violated
    min_size: int = 50
    growth: float = 1.15  # of the size, after a step that was faster than the target
    min_step_seconds: float = 0.1  # the target at first
    step_share: float = 0.02  # of the time so far: the target later on
    timeout_factor: float = 10  # times the target, after which a step is cut off
    exploration: float = 0.3  # the share of steps whose shape is drawn uniformly
    decay: float = 0.9  # of a shape's statistics, at each of its steps
    seconds_per_choice: float = 1e-4  # replaces the measured time under a work limit


PARAMS = SearchParams()

CandidateCallback = Callable[[Candidate[Callable[[], Schedule]]], None]


@dataclass
class _ShapeStatistics:
    """The size that a shape currently has, and its recent relative gain and time."""

    shape: NeighbourhoodShape
    size: float
    gain: float = 0
    seconds: float = 0

    def record_step(self, size: int, gain: float, seconds: float, target_seconds: float) -> None:
        self.gain = PARAMS.decay * self.gain + gain
        self.seconds = PARAMS.decay * self.seconds + seconds
        factor = PARAMS.growth if seconds <= target_seconds else (target_seconds / seconds) ** 0.4
        self.size = max(min(self.size, size) * factor, PARAMS.min_size)


class NeighbourhoodSearch:
    """One current solution, which any number of threads improve after `construct`.

    `on_candidate` receives the levels of each better solution, and a function that decodes it.
    """

    def __init__(self, program: LinearProgram, on_candidate: CandidateCallback):
        self.index = ProgramIndex(program)
        self._state = SolutionState(self.index)
        self._on_candidate = on_candidate
        self._lock = Lock()
        self.levels: tuple[float, ...] = (np.inf,)

    def construct(self, deadline: Deadline) -> bool:
        """Construct the first solution. Return False, and report nothing, on a timeout."""
        if is_complete := construct_solution(self._state, deadline):
            self._accept(self._state.get_levels())
        return is_complete

    def get_solution(self) -> Bools:
        """Return a copy of the mask of assigned choices."""
        with self._lock:
            return self._state.is_assigned.copy()

    def offer_solution(self, is_assigned: Bools) -> None:
        """Continue from the solution `is_assigned`, unless it is worse than the current one."""
        self._try_assignment(np.arange(len(is_assigned)), is_assigned)

    def improve(self, deadline: Deadline, worker: int = 0) -> None:
        """Search until `deadline`. Under a work limit, a step is one neighbourhood."""
        if not self.index.choice_count:
            return
        random = np.random.default_rng([deadline.seed, worker])
        selector = NeighbourhoodSelector(self._state, random)
        shapes = list_shapes(int(np.ptp(self.index.choice_days)) + 1)
        size = PARAMS.repair_size if self.levels[Level.HARD] else PARAMS.initial_size
        statistics = [_ShapeStatistics(shape, size) for shape in shapes]
        total_seconds = 0.0
        for _ in deadline.iterate_progress():
            started, selected = thread_time(), _draw_shape(statistics, random)
            target_seconds = max(PARAMS.min_step_seconds, total_seconds * PARAMS.step_share)
            with self._lock:
                choices = selector.select_choices(selected.shape, int(selected.size))
                model = build_subproblem(self._state, choices)
                current = self._state.is_assigned[choices]
            step_deadline = deadline.with_timeout(target_seconds * PARAMS.timeout_factor)
            step_deadline = replace(step_deadline, seed=int(random.integers(2**31)))
            values = solve_subproblem(model, current, step_deadline)
            gain = 0.0
            if values is not None:
                gain = self._try_assignment(choices[values != current], values[values != current])
            seconds = thread_time() - started
            if deadline.work_limit:
                seconds = len(choices) * PARAMS.seconds_per_choice
            selected.record_step(len(choices), gain, seconds, target_seconds)
            total_seconds += seconds

    def _try_assignment(self, choices: Ints, values: Bools) -> float:
        """Keep `values` unless they are worse. Return the relative gain on the first level."""
        with self._lock:
            changed = self._state.assign(choices, values)
            before, after = self.levels, self._state.get_levels()
            if after > before:
                self._state.flip(changed)
            if after >= before:
                return 0
            self._accept(after)
        old, new = next(pair for pair in zip(before, after, strict=False) if pair[0] != pair[1])
        return (old - new) / max(abs(old), abs(new))

    def _accept(self, levels: tuple[float, ...]) -> None:
        self.levels = levels
        decode = partial(self.index.decode, self._state.is_assigned.copy())
        self._on_candidate(Candidate(levels, decode))


def _draw_shape(
    statistics: list[_ShapeStatistics], random: np.random.Generator
) -> _ShapeStatistics:
    """Draw a shape, favouring those with the highest recent gain per second."""
    rates = np.array([entry.gain / max(entry.seconds, 1e-9) for entry in statistics])
    shares = PARAMS.exploration / len(rates)
    shares += (1 - PARAMS.exploration) * rates / max(rates.sum(), 1e-12)
    return statistics[random.choice(len(rates), p=shares / np.sum(shares))]
