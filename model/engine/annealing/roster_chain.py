"""Simulated annealing over whole rosters, for rules of any shape."""

from dataclasses import dataclass, field

import numpy as np

from radshift.model.engine.annealing.evaluation import create_move_buffers, try_moves
from radshift.model.engine.annealing.move_generator import create_move_generator
from radshift.model.engine.annealing.move_sampling import SiteSampler
from radshift.model.engine.search.annealing_loop import Candidate, CoolingSchedule, PenaltyParams
from radshift.model.engine.search.automaton import Int32s
from radshift.model.engine.search.roster_state import (
    Penalties,
    build_initial_penalties,
    compute_excess,
    compute_levels,
    create_roster_state,
)
from radshift.model.engine.search.search_model import SearchModel
from radshift.model.score import Level


@dataclass(frozen=True)
class RosterChainParams:
    """The length of a sweep, and how the penalties above the COST level adapt."""

    min_sweep_moves: int = 20_000  # in a sweep, which is one unit of a work limit
    moves_per_row: int = 2  # amortizes the evaluation of all rows after a sweep
    max_retries: int = 12  # of an exchange that the rows reject, each with a second block
    penalty: PenaltyParams = field(default=PenaltyParams(growth=1.15, decay=0.98))
    penalty_range: tuple[float, float] = 1 / 16, 64  # as factors of the initial penalty
    cap: PenaltyParams = field(default=PenaltyParams(growth=2, decay=0.95))
    min_cap: float = 8.0  # on a capped penalty, in temperatures
    max_cap: float = 1e12


PARAMS = RosterChainParams()


def build_hot_cooling(model: SearchModel, hot_share: float) -> CoolingSchedule:
    """Return a cooling schedule that spends `hot_share` of the time on the large costs first."""
    coarse, fine = model.coarse_cost, model.fine_cost
    warm = min(0.08 * coarse, 6 * fine)
    return (
        (0, 0.25 * coarse),
        (hot_share, 0.08 * coarse),
        (hot_share + 0.05, warm),
        (0.93, min(warm / 2, fine)),
        (1, min(warm / 10, 0.15 * fine)),
    )


def build_cold_cooling(model: SearchModel) -> CoolingSchedule:
    """Return a cooling schedule that is cold enough to improve a good roster without losing it."""
    return (0, 0.4 * model.fine_cost), (1, 0.1 * model.fine_cost)


class RosterChain:
    """An annealing chain whose solutions are rosters: an option for each person and day."""

    def __init__(self, model: SearchModel, roster: Int32s, seed: int, caps_penalties: bool = False):
        """With `caps_penalties`, a penalty is at most an adaptive multiple of the temperature.

        The chain can then still cross rows with large penalties when it is cold.
        """
        self._model = model
        self._state, self._folded_cost = create_roster_state(model, roster)
        self._workspace = (
            create_move_generator(model, self._state.roster, seed),
            create_move_buffers(model),
        )
        self._initial_penalties, self._penalties = (
            build_initial_penalties(model),
            build_initial_penalties(model),
        )
        self._excess = compute_excess(model, self._state.values)
        self._site_sampler = SiteSampler(model, seed)
        self._min_cap = PARAMS.min_cap if caps_penalties else np.inf
        self._caps = [
            np.full(penalties.shape, self._min_cap) for penalties in self._initial_penalties
        ]
        self._min_folded_cost = float(model.domains.cost.min(axis=2).sum())

    def sweep(self, temperature: float) -> Candidate[Int32s]:
        model, state = self._model, self._state
        move_count = max(PARAMS.min_sweep_moves, PARAMS.moves_per_row * len(model.totals.base))
        pairs = zip(self._penalties, self._caps, strict=True)
        penalties = Penalties(
            *(np.minimum(uncapped, caps * temperature) for uncapped, caps in pairs)
        )
        tables = model.domains, model.automaton, model.totals, model.groups, penalties
        sites = self._site_sampler.draw_sites(move_count, state, self._excess[0])
        self._folded_cost += try_moves(
            *tables,
            state,
            *self._workspace,
            sites,
            temperature,
            *self._get_max_gains(penalties),
            PARAMS.max_retries,
        )
        self._excess = compute_excess(model, state.values)
        return Candidate(
            compute_levels(model, self._excess, self._folded_cost), state.roster.copy()
        )

    def _get_max_gains(self, penalties: Penalties) -> tuple[float, float]:
        """Return upper bounds on how far the folded cost and the penalized rows can fall."""
        path_cost = self._folded_cost - self._min_folded_cost
        if (self._model.groups.spread < 0).any():  # a minimax term has no known minimum
            return path_cost, np.inf
        pairs = zip(penalties, self._excess, strict=True)
        return path_cost, sum(float((weights * excess).sum()) for weights, excess in pairs)

    def adapt_penalties(self) -> None:
        low, high = PARAMS.penalty_range
        levels = self._model.totals.levels, self._model.groups.levels
        kinds = zip(self._penalties, self._initial_penalties, self._excess, levels, strict=True)
        for penalties, initial, excess, level in kinds:
            adapted = PARAMS.penalty.adapt(penalties, excess > 0, initial * low, initial * high)
            np.copyto(penalties, adapted, where=level < Level.COST)
        self._caps = [
            PARAMS.cap.adapt(caps, excess > 0, self._min_cap, max(self._min_cap, PARAMS.max_cap))
            for caps, excess in zip(self._caps, self._excess, strict=True)
        ]
