"""A diving heuristic on column generation: solve the relaxation, then drive it to integers.

Columns are not fixed one by one. A growing concave penalty, the pull, rewards each person for the
options that they already work most.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from radshift.model.engine.column_generation.beam import create_beam
from radshift.model.engine.column_generation.bound import compute_lagrangian_bound
from radshift.model.engine.column_generation.counters import choose_counters
from radshift.model.engine.column_generation.equalization import (
    create_windowed_master,
    move_windows,
)
from radshift.model.engine.column_generation.loop import add_columns, solve_pricing, store_column
from radshift.model.engine.column_generation.master import add_share, set_prices, sweep_master
from radshift.model.engine.column_generation.pricing import create_pricing_problem
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.search.annealing_loop import Candidate
from radshift.model.engine.search.automaton import Int32s
from radshift.model.engine.search.options import UnsupportedProblemError
from radshift.model.engine.search.roster_state import evaluate_roster
from radshift.model.engine.search.search_model import SearchModel
from radshift.model.score import Level


@dataclass(frozen=True)
class DivingParams:
    """The course of a dive. Shares are of its time; coarse and fine are the search model's."""

    penalty: float = 0.1  # of the augmented Lagrangian, in coarse costs
    sweep_count: int = 10  # over the restricted master, after each round of pricing
    dual_step: float = 0.1  # how far the duals move after a sweep
    relaxed_share: float = 0.3  # at which the pull toward integer values starts
    integral_share: float = 0.92  # by which it should have done its work
    initial_pull: float = 0.1  # in fine costs
    pull_gain: float = 12  # how fast the pull reacts to being behind or ahead
    fixing_growth: float = 1.3  # of the pull in each round of `fix_columns` that ends fractional
    settling_rounds: int = 4  # that must end integral before `fix_columns` returns
    rounds_per_bound_step: int = 50  # that earn the bound one more subgradient step,
    max_bound_steps: int = 20  # up to this
    bound_share: float = 0.1  # of those rounds' time, after which the bound is given up
    max_construction_attempts: int = 25  # at a first column that keeps the person's own hard rules


PARAMS = DivingParams()


class DivingHeuristic:
    """Finds rosters, and a Lagrangian bound, by repeated dives over one pool of columns."""

    def __init__(
        self,
        model: SearchModel,
        seed: int,
        deadline: Deadline,
        integer_day_count: int | None = None,
    ):
        """With `integer_day_count`, the later days stay fractional and no bound is computed."""
        self._model, self._deadline = model, deadline
        self.master = master = create_windowed_master(model)
        self._integer_days = slice(integer_day_count)
        self._is_partial = integer_day_count is not None
        master.integrality[:] = 0
        master.integrality[self._integer_days] = 1
        self._penalty = max(PARAMS.penalty * model.coarse_cost, model.fine_cost)
        self._pricing = create_pricing_problem(
            model, choose_counters(model), master.weights, master.price
        )
        self._beam = create_beam(model)
        self._random = np.random.default_rng(seed)
        self._person_count = len(model.domains.option_counts)
        # since the last bound
        self._round_count, self._started_seconds = 0, deadline.elapsed_seconds
        self.dive_count = 0  # that got past the relaxation
        self.bound = -np.inf  # on the cost, for rosters that break nothing above the COST level

    def construct(self) -> Iterator[None]:
        """Build a first roster greedily, yielding after each person so that the caller can stop."""
        master = self.master
        for person in self._random.permutation(self._person_count).tolist():
            set_prices(master, person, 1e12, 0.0, 0.5)
            for _ in range(PARAMS.max_construction_attempts):
                cost, _ = solve_pricing(self._pricing, self._beam, person)
                if cost == np.inf:
                    self._drop_counters(person)
                    continue
                if cost < master.cost[person, 0]:
                    store_column(master, self._beam, person, 0, cost)
                if self._satisfies_personal_rules(person):
                    break
            if master.cost[person, 0] == np.inf:
                raise UnsupportedProblemError
            add_share(master, person, 0, 1.0)
            yield

    @property
    def roster(self) -> Int32s:
        """The master's solution rounded: each person's column with the largest share."""
        master = self.master
        roster: Int32s = master.columns[np.arange(self._person_count), master.share.argmax(axis=1)]
        return roster

    def dive(self, shares: Iterable[float]) -> Iterator[Candidate[Int32s]]:
        """Yield the rounded roster after one round for each of `shares`, until it is integral."""
        model, penalty = self._model, self._penalty
        pull, initial_fractionality, previous_share, integral_rounds = 0.0, 0.0, 0.0, 0
        for share in shares:
            if pull:
                # Columns get fixed in an avalanche, so feedback on the pull evens out the pace.
                target = np.interp(
                    share, (PARAMS.relaxed_share, PARAMS.integral_share), (initial_fractionality, 0)
                )
                lag = np.clip(
                    10 * (self._compute_fractionality() - target) / initial_fractionality
                    + (target == 0),
                    -1,
                    2,
                )
                pull = min(
                    pull * float(np.exp(PARAMS.pull_gain * lag * (share - previous_share))), penalty
                )
            elif share >= PARAMS.relaxed_share:
                self.dive_count += 1
                if not self._is_partial:
                    self.update_bound()
                pull, initial_fractionality = (
                    PARAMS.initial_pull * model.fine_cost,
                    self._compute_fractionality() + 1e-9,
                )
            previous_share = share
            self._run_round(pull)
            yield evaluate_roster(model, self.roster)
            integral_rounds = (
                integral_rounds + 1 if pull and self._compute_fractionality() < 1e-5 else 0
            )
            if integral_rounds > 3:
                return

    def fix_columns(self) -> None:
        """End a dive that is still fractional, by a pull that grows without limit."""
        pull, integral_rounds = self._penalty, 0
        while integral_rounds < PARAMS.settling_rounds and not self._deadline.is_expired():
            self._run_round(pull)
            if self._compute_fractionality() < 1e-5:
                integral_rounds += 1
            else:
                pull *= PARAMS.fixing_growth

    def _run_round(self, pull: float) -> None:
        """Price one column for each person, and then sweep the restricted master."""
        master, penalty, order = (
            self.master,
            self._penalty,
            self._random.permutation(self._person_count),
        )
        self._round_count += 1
        add_columns(master, self._pricing, self._beam, order, penalty, pull)
        for _ in range(PARAMS.sweep_count):
            move_windows(self._model, master, penalty)
            sweep_master(master, order, penalty, pull, PARAMS.dual_step)

    def update_bound(self) -> None:
        """Compute the bound from the current duals, in a fraction of the time spent on them."""
        deadline, multipliers = self._deadline, self._pricing.tables.multiplier
        steps = min(1 + self._round_count // PARAMS.rounds_per_bound_step, PARAMS.max_bound_steps)
        if self._round_count:
            deadline = deadline.with_timeout(
                (deadline.elapsed_seconds - self._started_seconds) * PARAMS.bound_share
            )
        bound = compute_lagrangian_bound(self._model, self.master, multipliers, steps, deadline)
        self.bound, self._round_count, self._started_seconds = (
            max(self.bound, bound),
            0,
            deadline.elapsed_seconds,
        )

    def _compute_fractionality(self) -> float:
        """Return 0 where everyone has one column, and toward 1 the more their days are split."""
        worked = self.master.option_shares[:, self._integer_days]
        return 1 - float(np.einsum("pdo,pdo->", worked, worked)) / worked[..., 0].size

    def _satisfies_personal_rules(self, person: int) -> bool:
        totals = self._model.totals
        rows = slice(totals.personal_starts[person], totals.personal_starts[person + 1])
        values = self._beam.final_values[: rows.stop - rows.start]
        is_violated = (values[:, None] - totals.bounds[rows]) * [-1, 1] > 1e-6
        return not (totals.levels[rows][is_violated] == Level.HARD).any()

    def _drop_counters(self, person: int) -> None:
        """Price this person's totals by multipliers alone, since no column fits their bands."""
        counters = self._pricing.counters
        counters.row[person], counters.band[person] = -1, 0
