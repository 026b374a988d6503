"""Chooses one worker's search: the diving heuristic where it suits, and otherwise annealing."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, repeat
from math import inf
from sys import maxsize

import numpy as np

from radshift.model.engine.annealing.roster_chain import (
    RosterChain,
    build_cold_cooling,
    build_hot_cooling,
)
from radshift.model.engine.column_generation.diving import DivingHeuristic
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.search.annealing_loop import Candidate, run_annealing
from radshift.model.engine.search.automaton import Int32s
from radshift.model.engine.search.roster_state import evaluate_roster
from radshift.model.engine.search.search_model import SearchModel, compute_level_weights


@dataclass(frozen=True)
class StrategyParams:
    """How a worker divides its time. A round of a dive prices one column for each person."""

    first_dive_rounds: int = 120  # each later dive has twice as many,
    max_dive_rounds: int = 1000  # up to this
    min_dive_rounds: int = 35  # that must fit in the remaining time for a dive to start
    timed_rounds: int = 3  # that are run first, to see whether a dive fits
    polish_share: float = 0.04  # of a dive's time, for annealing its result
    polish_sweeps: int = 10  # instead of `polish_share`, under a work limit
    bound_share: float = 0.05  # of one worker's time or work, for a bound where it doesn't dive
    max_empty_start_cells: int = 5_000  # from which annealing starts from a constructed roster
    hot_shares: tuple[float, ...] = 0.12, 0.4  # by worker: the share of annealing spent hot


PARAMS = StrategyParams()


def search_rosters(
    model: SearchModel, deadline: Deadline, worker: int, on_bound: Callable[[float], None]
) -> Iterator[Candidate[Int32s]]:
    """Yield rosters until the deadline. Workers differ in their seed and in how they cool."""
    seed = deadline.seed * 2 + worker
    roster = np.zeros(model.domains.cost.shape[:2], dtype=np.int32)
    cooling = build_hot_cooling(model, hot_share=PARAMS.hot_shares[worker])
    # Where people are compared, annealing finds better rosters than a dive does.
    uses_diving = not len(model.groups.spread)
    if (
        uses_diving
        or roster.size > PARAMS.max_empty_start_cells
        or evaluate_roster(model, roster).levels[-1] == np.inf
    ):
        diving = DivingHeuristic(model, seed, deadline)
        for _ in diving.construct():
            if deadline.is_expired():
                return
        yield (best := evaluate_roster(model, diving.roster))
        for candidate in _run_dives(model, diving, deadline, seed, on_bound) if uses_diving else ():
            best = candidate if candidate.levels < best.levels else best
            yield candidate
        roster = best.solution
        if diving.dive_count:
            cooling = build_cold_cooling(model)
    computes_bound = worker == 1 and not uses_diving and (model.groups.spread >= 0).all()
    annealing_deadline = deadline.with_timeout(
        deadline.remaining_seconds * (1 - PARAMS.bound_share * computes_bound)
    )
    roster_chain = RosterChain(model, roster, seed, caps_penalties=worker == 1 and not uses_diving)
    yield from run_annealing(roster_chain, cooling, annealing_deadline.iterate_progress())
    if computes_bound:
        for bound in _iterate_relaxation_bounds(model, deadline, seed):
            on_bound(bound)


def _iterate_relaxation_bounds(
    model: SearchModel, deadline: Deadline, seed: int
) -> Iterator[float]:
    """Yield ever better bounds: of each person alone, and then from the relaxation's duals."""
    rounds = int(deadline.work_limit * PARAMS.bound_share) if deadline.work_limit else maxsize
    if rounds < PARAMS.min_dive_rounds or deadline.is_expired():
        return
    diving = DivingHeuristic(model, seed, deadline)
    diving.update_bound()
    yield diving.bound
    steps = chain(diving.construct(), diving.dive(repeat(0, rounds)))
    for round_number, _ in enumerate(steps, 1 - len(model.domains.option_counts)):
        if deadline.is_expired():
            return
        if round_number > 0 and not round_number % PARAMS.min_dive_rounds:
            diving.update_bound()
            yield diving.bound


def _run_dives(
    model: SearchModel,
    diving: DivingHeuristic,
    deadline: Deadline,
    seed: int,
    on_bound: Callable[[float], None],
) -> Iterator[Candidate[Int32s]]:
    """Run ever longer dives, each polished by cold annealing, while another one fits."""
    rounds, round_seconds, remaining_work = PARAMS.first_dive_rounds, inf, deadline.work_limit
    # The quickest round counts, since the first may wait for the compiler.
    for _ in range(PARAMS.timed_rounds):
        started_seconds = deadline.elapsed_seconds
        yield from diving.dive(islice(deadline.iterate_progress(), 1))
        round_seconds = min(round_seconds, deadline.elapsed_seconds - started_seconds)
    while (
        not deadline.is_expired()
        and deadline.remaining_seconds > PARAMS.min_dive_rounds * round_seconds
    ):
        if remaining_work is not None:
            if remaining_work <= 0:
                return
            rounds, remaining_work = min(rounds, remaining_work), remaining_work - rounds
        # If two dives don't fit, one long dive is better than a short one and idle time.
        is_last = deadline.remaining_seconds < 2.5 * rounds * round_seconds
        dive_deadline = deadline.with_timeout(
            deadline.remaining_seconds * (1 - PARAMS.polish_share)
        )
        started_seconds = deadline.elapsed_seconds
        best = evaluate_roster(model, diving.roster)
        for round_number, candidate in enumerate(
            diving.dive(dive_deadline.iterate_progress(None if is_last else rounds)), 1
        ):
            round_seconds = (deadline.elapsed_seconds - started_seconds) / round_number
            best = min(best, candidate, key=lambda entry: _compute_weighted_cost(model, entry))
            yield candidate
        on_bound(diving.bound)
        polish_deadline = deadline.with_timeout(
            (deadline.elapsed_seconds - started_seconds) * PARAMS.polish_share
        )
        shares = polish_deadline.iterate_progress(
            PARAMS.polish_sweeps if deadline.work_limit else None
        )
        yield from run_annealing(
            RosterChain(model, best.solution, seed), build_cold_cooling(model), shares
        )
        rounds = min(2 * rounds, PARAMS.max_dive_rounds)


def _compute_weighted_cost(model: SearchModel, candidate: Candidate[Int32s]) -> float:
    """Weight the levels as a dive does: annealing fixes violations more easily than high costs."""
    return float(np.dot(candidate.levels, compute_level_weights(model.coarse_cost)))
