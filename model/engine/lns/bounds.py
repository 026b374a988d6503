"""Proves lower bounds on each level, by solving the subproblem in which every choice is free."""

from dataclasses import dataclass, replace
from math import inf

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.lns.index import ProgramIndex
from radshift.model.engine.lns.search import NeighbourhoodSearch
from radshift.model.engine.lns.state import SolutionState
from radshift.model.engine.lns.subproblem import build_subproblem
from radshift.model.engine.mip.backends import Emphasis, HighsBackend, MipTask
from radshift.model.rules.formulation.linear import Floats
from radshift.model.score import Level

_TOLERANCE = 1e-4


@dataclass(frozen=True)
class BoundParams:
    """What the relaxation leaves out."""

    max_members: int = 40  # of an equalization, whose rows are quadratic in that number


PARAMS = BoundParams()


class BoundProver:
    """Solves a relaxation without the large equalizations, and offers `search` its solutions."""

    def __init__(self, search: NeighbourhoodSearch):
        program = search.index.program
        comparisons = [c for c in program.balance_terms if c.sums.size <= PARAMS.max_members]
        self._search = search
        self._state = SolutionState(ProgramIndex(replace(program, balance_terms=comparisons)))
        # By level. Each holds for the solutions that attain the ones before it.
        self.bounds = [0.0] * Level.COST + [-inf]

    def prove_priority_levels(self, deadline: Deadline) -> bool:
        """Bound the levels above COST. Return whether the search's solution attains them all."""
        for level in list(Level)[: Level.COST]:
            if self._search.levels[level] > self.bounds[level] + _TOLERANCE:
                self._update_bound(level, deadline, relax=False)
            if self._search.levels[level] > self.bounds[level] + _TOLERANCE:
                return False
        return True

    def prove_cost(self, deadline: Deadline, relax: bool) -> None:
        """Bound COST by the LP relaxation or by branch and bound, after `prove_priority_levels`."""
        self._update_bound(Level.COST, deadline, relax)

    def _update_bound(self, level: Level, deadline: Deadline, relax: bool) -> None:
        """Raise the lower bound of `level` by solving the whole problem, or its LP if `relax`."""
        state, choices = self._state, np.arange(self._state.index.choice_count)
        state.assign(choices, self._search.get_solution())
        subproblem = build_subproblem(state, choices, last_level=level, is_exact=True)
        backend, current = HighsBackend(subproblem), dict(enumerate(state.is_assigned.tolist()))
        task = MipTask(
            Level.COST,
            {},
            deadline.remaining_seconds,
            deadline.seed,
            deadline.work_limit,
            relax=True,
        )
        # The model's objective omits a constant, so it is measured from the current solution.
        reference = backend.solve(replace(task, fixed=current))
        if reference.values is None or deadline.is_expired():
            return
        task = replace(
            task, timeout_seconds=deadline.remaining_seconds, should_stop=deadline.is_expired
        )
        if not relax:
            task = replace(
                task,
                relax=False,
                emphasis=Emphasis.QUICK_START,
                start=dict(enumerate(reference.values.tolist())),
                on_solution=self._offer_solution,
            )
        outcome = backend.solve(task)
        if not relax and outcome.values is not None:
            self._offer_solution(outcome.values)
        bound = state.get_levels()[level] - max(reference.objective - outcome.bound, 0)
        self.bounds[level] = max(self.bounds[level], round(bound, 5))

    def _offer_solution(self, values: Floats) -> None:
        self._search.offer_solution(values[: self._state.index.choice_count] > 0.5)
