"""SCIP with and without Damci-Kurt's inequalities, on departments of the paper's Table 4 sizes.

python -m tests.benchmarks.branch_and_cut [CLIENT...] [--seconds N] [--seed N]

The paper's data are private. These departments are seeded, with its numbers of physicians, duties,
days and equalization rules. Both runs use its pairwise formulation.
The gap is (cost - bound) / cost.
"""

import argparse
from dataclasses import replace
from datetime import timedelta
from itertools import cycle, product
from random import Random
from statistics import mean

from radshift.model.department import Department, SolverSettings
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person, StaffRequest
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import MipTask
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.problem import Problem
from radshift.model.rules import KINDS
from radshift.model.rules.formulation.cells import Cells
from radshift.model.score import Level
from radshift.model.solution import Budget
from tests.benchmarks.generator import START

# By client: physicians, duties, days (Table 4) and equalization rules (Table 3).
CLIENTS = {
    1: (32, 52, 72, 17), 2: (30, 35, 403, 8), 3: (38, 34, 219, 4), 4: (17, 14, 158, 44),
    5: (36, 47, 73, 23), 6: (39, 68, 93, 7), 7: (64, 60, 68, 9), 8: (104, 105, 65, 12),
}  # fmt: skip
POOL_SIZE = 5  # physicians who share a set of duties
UTILIZATION = 0.6  # the fraction of person-days with a duty
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def generate_problem(person_count, duty_count, day_count, rule_count, seed):
    """Return pools of physicians whose requests conflict with an equal share of their duties."""
    random = Random(seed)
    pools = [f"pool-{index}" for index in range(person_count // POOL_SIZE)]
    people = tuple(
        Person(f"P{index}", groups=frozenset([pool]), skills=frozenset([pool]))
        for index, pool in zip(range(person_count), cycle(pools))
    )
    days_per_week = min(round(7 * UTILIZATION * person_count / duty_count), 7)
    duties = tuple(
        Duty(
            name=f"Duty {index}",
            requires=[pool],
            days=random.sample(WEEKDAYS, days_per_week),
            gap_penalty=100,
        )
        for index, pool in zip(range(duty_count), cycle(pools))
    )
    requests = tuple(
        StaffRequest(person.name, day, day, "avoid", "", random.randint(1, 9))
        for person in people
        for probability in [random.random()]
        for day in (START + timedelta(offset) for offset in range(day_count))
        if random.random() < probability
    )
    scopes = product([("all", 1), ("weekend", 0), ("weekdays", 1), ("mon", 0)], duties)
    rules = [
        KINDS["equalize"](
            name=f"{duty.name}, {days}",
            people=duty.requires,
            duties=duty.name,
            days=days,
            spread=spread,
            penalty=10,
        )
        for _, ((days, spread), duty) in zip(range(rule_count), scopes, strict=False)
    ]
    rules.append(KINDS["run"](name="At most 5 in a row", max=5, penalty=20))
    department = Department("Pools", people, duties, tuple(rules), requests=requests)
    return Problem(department, START, START + timedelta(day_count - 1))


def measure_gap(problem, equalization, seconds):
    """Return the gap in percent, and a table cell with the cost, the bound and the cut counts."""
    settings = SolverSettings(name="scip", equalization=equalization)
    program = build_program(
        Cells.from_problem(
            replace(problem, department=replace(problem.department, solver=settings))
        )
    )
    backend = LexicographicSolver(program, Deadline.from_budget(Budget(seconds))).backend
    outcome = backend.solve(MipTask(Level.COST, {}, seconds))
    cost, bound = (
        value + program.offsets[Level.COST] for value in (outcome.objective, outcome.bound)
    )
    gap = 100.0 if outcome.values is None else 100 * (cost - max(bound, 0)) / (cost or 1)
    depths = backend.cut_depths
    cut_counts = f", {depths.count(0)} + {len(depths) - depths.count(0)} cuts" if depths else ""
    return gap, f"{gap:.2f}% ({bound:,.0f} to {cost:,.0f}{cut_counts})"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clients", nargs="*", type=int, default=list(CLIENTS), metavar="CLIENT")
    parser.add_argument("--seconds", type=float, default=20, help="for each solve")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print("| Client | Size | Gap without cuts | With cuts (at the root + below it) |")
    print("|---" * 4 + "|")
    reductions = []
    for client in arguments.clients:
        problem = generate_problem(*CLIENTS[client], arguments.seed)
        (plain_gap, plain_cell), (cut_gap, cut_cell) = (
            measure_gap(problem, form, arguments.seconds) for form in ("pairwise", "cuts")
        )
        reductions.append(plain_gap - cut_gap)
        size = " x ".join(map(str, CLIENTS[client][:3]))
        print(f"| {client} | {size} | {plain_cell} | {cut_cell} |", flush=True)
    print(f"The cuts reduce the gap by {mean(reductions):.2f} points on average.")


if __name__ == "__main__":
    main()
