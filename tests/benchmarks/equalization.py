"""Three ways to write equalization in the MIP, on HiGHS with the same time.

python -m tests.benchmarks.equalization [--seconds N]

First come seeded call rosters that meet the conditions of Damci-Kurt's inequalities: every duty
takes one person, and every duty counts 1. Wishes pull against an even share. Then comes the work
that the engine gives the MIP: the interventional quarter, and sick calls on the hospitalists'.
"""

import argparse
import time
from dataclasses import replace
from datetime import date, timedelta
from itertools import product
from math import inf
from random import Random
from statistics import mean

from radshift.model.analysis.absence_simulation import build_absence_problem
from radshift.model.checker import check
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
from radshift.model.solve import solve
from tests.support.builders import load_example_problem

START = date(2027, 1, 4)
SIZES = ((6, 3, 14), (10, 4, 28), (16, 6, 42))  # people, duties, days
SEEDS = range(3)
FORMS = ("pairwise", "cuts", "compact")


def call_roster(people, duties, days, seed):
    random = Random(seed)
    staff = tuple(Person(f"P{number}") for number in range(people))
    calls = tuple(Duty(name=f"Call {number}", gap_penalty=100) for number in range(duties))
    wishes = tuple(
        StaffRequest(
            person.name, day, day, "avoid", random.choice(["", call.name]), random.randint(1, 9)
        )
        for person in staff
        for call in calls
        for keenness in [random.random()]
        for day in (START + timedelta(offset) for offset in range(days))
        if random.random() < keenness / 2
    )
    shared = [{"duties": call.name, "spread": 1} for call in calls] + [
        {"days": "weekend", "spread": 0}
    ]
    rules = [KINDS["equalize"](name=str(rule), penalty=10, **rule) for rule in shared]
    rules.append(KINDS["run"](name="At most 4 in a row", max=4))
    department = Department("Calls", staff, calls, tuple(rules), requests=wishes)
    return Problem(department, START, START + timedelta(days - 1))


def measure_formulation(problem, seconds):
    """The bound at the root, the bound at the end, the cost and the seconds."""
    started_at, program = time.monotonic(), build_program(Cells.from_problem(problem))
    exact = LexicographicSolver(program, Deadline.from_budget(Budget(seconds)))
    root = exact.backend.solve(MipTask(Level.COST, {}, seconds / 3, relax=True)).bound
    result = exact.solve()
    cost = check(problem, result.schedule).objective if result.schedule else inf
    bound = result.bounds.get(Level.COST, -inf)
    return root + program.offsets[Level.COST], bound, cost, time.monotonic() - started_at


def with_formulation(problem, form):
    solver = SolverSettings(equalization=form)
    return replace(problem, department=replace(problem.department, solver=solver))


def call_rosters(seconds):
    print("| Size | Form | Root bound | Bound | Cost | Seconds |", "|---" * 6 + "|", sep="\n")
    for size, form in product(SIZES, FORMS):
        runs = [
            measure_formulation(with_formulation(call_roster(*size, seed), form), seconds)
            for seed in SEEDS
        ]
        means = " | ".join(f"{mean(column):,.1f}" for column in zip(*runs, strict=True))
        print(f"| {' x '.join(map(str, size))} | {form} | {means} |", flush=True)


def measure_examples(seconds, calls=20):
    quarter, roster = load_example_problem("interventional"), load_example_problem("hospitalists")
    published = solve(roster, Budget(2 * seconds)).schedule
    sick = Random(0).sample(sorted(published.assignments), calls)
    for form in FORMS:
        objective = solve(with_formulation(quarter, form), Budget(seconds)).score.objective
        started_at = time.monotonic()
        for day, _, name in sick:
            solve(
                build_absence_problem(
                    replace(with_formulation(roster, form), published=published), name, day
                )
            )
        took = (time.monotonic() - started_at) / calls
        print(f"{form}: interventional {objective:,.1f}; a hospitalists' repair {took:.2f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    given = parser.parse_args().seconds
    call_rosters(given)
    measure_examples(given)
