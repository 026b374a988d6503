"""The most that column generation can prove about `hospitalists`, with and without cuts.

python -m tests.benchmarks.equalization_bound [--rounds N]

The Lagrangian bound is below the value of the relaxation. Above it is that of a linear program over
the columns met on the way, which has Damci-Kurt's penalised row for each pair of people. Their
inequalities (4) are then separated on it until none is violated. No figure depends on the clock.
"""

import argparse
from itertools import pairwise, permutations, repeat

import highspy
import numpy as np

from radshift.model.engine.column_generation.diving import DivingHeuristic
from radshift.model.engine.column_generation.master import add_share, create_master
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.cuts import PARAMS, find_most_violated
from radshift.model.engine.search.search_model import build_search_model
from radshift.model.rules.formulation.cells import Cells
from radshift.model.score import Level
from radshift.model.solution import Budget
from tests.support.builders import load_example_problem

UNIT = 1000  # of cost, in the linear program


class Master:
    """The master problem over the columns in a pool, as a linear program for HiGHS."""

    def __init__(self, model, pool):
        self.model, self.lp = model, highspy.Highs()
        self.lp.silent()
        totals, groups = model.totals, model.groups
        self.person, column_index = np.nonzero(np.isfinite(pool.cost))
        self.options = pool.columns[self.person, column_index]
        self.patterns = model.domains.pattern[self.person[:, None], self.options]
        for cost in pool.cost[self.person, column_index]:
            self.add_variable(cost)
        self.adds = np.array(
            [*map(self._get_row_contributions, repeat(pool), self.person, column_index)]
        ).T
        for person in range(len(pool.cost)):
            self.add_row(self.person == person, 1, 1)
        for row in range(totals.personal_starts[-1], groups.starts[0]):
            sides = zip((1, -1), totals.levels[row], totals.weights[row], strict=True)
            slack = {self.add_variable(w): sign for sign, level, w in sides if level == Level.COST}
            self.add_row(self.adds[row], *(totals.bounds[row] - totals.base[row]), slack)
        self.excess = {}
        for group, ends in enumerate(pairwise(groups.starts)):
            total = {row: self.add_variable(0) for row in range(*ends)}
            for row, variable in total.items():
                self.add_row(self.adds[row], -totals.base[row], -totals.base[row], {variable: -1})
            for first, other in permutations(total, 2):
                excess = self.excess[first, other] = self.add_variable(groups.weights[group])
                pair = {total[first]: 1, total[other]: -1, excess: -1}
                self.add_row([], -np.inf, groups.spread[group], pair)

    def _get_row_contributions(self, pool, person, column_index):
        """Returns what one column adds to each row."""
        empty = create_master(self.model)._replace(columns=pool.columns, flags=pool.flags)
        add_share(empty, person, column_index, 1.0)
        return empty.values - self.model.totals.base

    def add_variable(self, cost):
        self.lp.addCol(cost / UNIT, 0, np.inf, 0, [], [])
        return self.lp.getNumCol() - 1

    def add_row(self, by_column, low, high, others=()):
        terms = {at: float(by_column[at]) for at in np.flatnonzero(by_column)} | dict(others)
        self.lp.addRow(low, high, len(terms), list(terms), list(terms.values()))

    def solve(self):
        self.lp.run()
        assert self.lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return UNIT * self.lp.getObjectiveValue() + self.model.options.program.offsets[Level.COST]

    def get_positions(self, row):
        """Returns, by column and day, the place that counts in this total, or 0 for none."""
        totals, days = self.model.totals, np.arange(self.options.shape[1])
        items = np.searchsorted(totals.starts, np.flatnonzero(totals.row == row), "right") - 1
        counts = np.isin(
            (self.person[:, None] * len(days) + days) * totals.items + self.options, items
        )
        return (self.patterns * len(days) + days) * counts

    def separate(self):
        """Adds each pair's most violated inequality, and returns how many there were."""
        values, groups, added = np.array(self.lp.getSolution().col_value), self.model.groups, 0
        shares = values[: len(self.person)].repeat(self.options.shape[1])
        size = len(self.model.options.patterns) * self.options.shape[1]
        positions = {
            row: self.get_positions(row) for row in range(groups.starts[0], groups.starts[-1])
        }
        worked = {row: np.bincount(at.ravel(), shares, size)[1:] for row, at in positions.items()}
        for (first, other), excess in self.excess.items():
            spread = int(groups.spread[groups.row_group[first]])
            violation, selected = find_most_violated(worked[first], worked[other], spread)
            if violation - values[excess] > PARAMS.min_violation:
                within = np.append(False, selected)[positions[first]].sum(axis=1)
                beyond = np.append(False, ~selected)[positions[other]].sum(axis=1)
                self.add_row(
                    within - beyond, -np.inf, (selected.sum() + spread - 1) / 2, {excess: -1}
                )
                added += 1
        return added


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=550, help="of column generation")
    model = build_search_model(
        build_program(Cells.from_problem(load_example_problem("hospitalists")))
    )
    diving = DivingHeuristic(model, 0, Deadline.from_budget(Budget(work=1)))
    diving.update_bound()
    print(f"Bound from each person alone: {diving.bound:,.0f}", flush=True)
    list(diving.construct())
    list(diving.dive(repeat(0, parser.parse_args().rounds)))
    diving.update_bound()
    print(f"The best bound, with the duals: {diving.bound:,.0f}", flush=True)
    master = Master(model, diving.master)
    print(f"The relaxation is at most: {master.solve():,.0f}", flush=True)
    cuts = 0
    while added := master.separate():
        cuts += added
        master.solve()
    print(f"With the {cuts} violated inequalities, at most: {master.solve():,.0f}")


if __name__ == "__main__":
    main()
