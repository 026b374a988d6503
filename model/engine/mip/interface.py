"""The types that every MIP backend shares: a task, its outcome and the protocols."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from math import inf
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from radshift.model.engine.mip.model import MipModel, Pairs
from radshift.model.rules.formulation.linear import Floats
from radshift.model.score import Level
from radshift.model.solution import Status


class Emphasis(Enum):
    """A hint on how to solve a task. It affects speed alone, and only HiGHS takes it."""

    DEFAULT = auto()
    INTERIOR_POINT = auto()  # quicker than the simplex method on a relaxation solved from scratch
    BOUND_ONLY = auto()  # the same without crossover, where no vertex is needed
    QUICK_START = auto()  # probing and sub-MIP heuristics would take most of a small MIP's time


@dataclass(frozen=True)
class MipTask:
    """One solve of a model: what to minimise, under which extra bounds, and for how long."""

    # One of the model's objectives, or costs by variable. None asks for any solution.
    objective: Level | Mapping[int, float] | None
    caps: Mapping[Level, float]  # upper bounds on other objectives, without their offsets
    timeout_seconds: float
    seed: int = 0
    max_nodes: int | None = None  # a limit on branch-and-bound nodes
    relax: bool = False  # solve the linear relaxation
    emphasis: Emphasis = Emphasis.DEFAULT
    lower_bounds: Mapping[int, float] = field(default_factory=dict)  # lower bounds by variable
    fixed: Mapping[int, float] = field(default_factory=dict)  # values by variable
    start: Mapping[int, float] = field(default_factory=dict)  # a warm start, whole or in part
    should_stop: Callable[[], bool] | None = None
    on_solution: Callable[[Floats], object] | None = None

    def build_columns(self, model: MipModel) -> tuple[Floats, Floats, Floats]:
        """Return each variable's cost, lower bound and upper bound under this task."""
        low, high, _ = model.get_variables()
        low[list(self.lower_bounds)] = list(self.lower_bounds.values())
        low[list(self.fixed)] = high[list(self.fixed)] = list(self.fixed.values())
        high[list(model.caps.values())] = [self.caps.get(level, inf) for level in model.caps]
        if isinstance(self.objective, Level):
            return model.objectives[self.objective], low, high
        costs, objective = np.zeros(len(low)), self.objective or {}
        costs[list(objective)] = list(objective.values())
        return costs, low, high


@dataclass(frozen=True)
class MipOutcome:
    """A solver's answer. The objective and its lower bound leave the model's offsets out."""

    status: Status
    values: Floats | None = None
    objective: float = inf
    bound: float = -inf
    reduced_costs: Floats | None = None  # of a relaxation, where the solver gives them


class MipBackend(Protocol):
    """A solver for one model. Each solve sees the rows that were added since the last."""

    model: MipModel

    def solve(self, task: MipTask) -> MipOutcome: ...


class Cut(NamedTuple):
    """A globally valid inequality: the weighted sum of `pairs` is at most `upper_bound`."""

    pairs: Pairs
    upper_bound: float


class CutSeparator(Protocol):
    """Finds the cuts that an LP solution violates, at nodes of depth up to `max_depth`."""

    max_depth: int

    def find_cuts(self, values: Floats) -> Iterable[Cut]: ...


@runtime_checkable
class BranchAndCutBackend(MipBackend, Protocol):
    """A backend that calls a separator during branch and bound."""

    def set_separator(self, separator: CutSeparator) -> None: ...
