"""The outer loop of simulated annealing, for rosters with and without a grid.

Hard rules are relaxed into penalties that adapt: they grow while a rule is violated and decay while
it is kept, so that a chain can pass through invalid rosters and return (strategic oscillation).
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from radshift.model.rules.formulation.linear import Floats

T = TypeVar("T")

# Points of (share of the time, temperature), joined geometrically.
CoolingSchedule = Sequence[tuple[float, float]]


class Candidate(NamedTuple, Generic[T]):
    """A solution in a search's own encoding, with its levels as that search counts them."""

    levels: tuple[float, ...]
    solution: T


class AnnealingChain(Protocol[T]):
    """A current solution, with the moves that change it and the penalties that it is charged."""

    def sweep(self, temperature: float) -> Candidate[T]:
        """Try a batch of moves under the Metropolis criterion, and return a copy of the result."""

    def adapt_penalties(self) -> None:
        """Raise the penalties of what the last sweep left violated, and lower the others."""


@dataclass(frozen=True)
class PenaltyParams:
    """The factors by which a penalty changes after a sweep."""

    growth: float  # where its constraint is violated
    decay: float  # where it is kept

    def adapt(
        self, penalties: Floats, violated: ArrayLike, low: ArrayLike, high: ArrayLike
    ) -> Floats:
        """Return the penalties for the next sweep, kept between `low` and `high`."""
        factors = np.where(violated, self.growth, self.decay)
        return np.asarray(np.clip(penalties * factors, low, high))


def run_annealing(
    chain: AnnealingChain[T], cooling: CoolingSchedule, progress_values: Iterable[float]
) -> Iterator[Candidate[T]]:
    """Yield the result of one sweep for each of `progress_values`, which run from 0 to 1."""
    times, temperatures = np.array(cooling).T
    for progress in progress_values:
        yield chain.sweep(float(np.exp(np.interp(progress, times, np.log(temperatures)))))
        chain.adapt_penalties()
