"""How many uncoverable sick calls does preferring a sturdier plan remove, at equal cost?

Each week is the weekly example with its days off drawn afresh. The peer is the planner's first
optimal plan. Both are judged by `assess_coverage_risk`, with full repairs where a
shortcut proves nothing.

    python -m tests.benchmarks.cover_risk [--weeks 20]
"""

import argparse
from dataclasses import replace
from datetime import date
from random import Random
from statistics import median
from time import perf_counter

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.model.analysis.risk import assess_coverage_risk
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.roster.plan import plan_roster
from radshift.model.engine.roster.robustness import improve_robustness
from radshift.model.problem import Problem
from radshift.model.solution import Budget


def generate_week(example, seed):
    """As many days off as the example has, on other people and days."""
    pinned = {(pin.name, pin.day) for pin in example.requests.pins}
    cells = [(name, day) for name in example.department.people_by_name for day in example.days]
    off = Random(seed).sample(sorted(set(cells) - pinned), len(example.department.unavailable))
    return replace(example, department=replace(example.department, unavailable=frozenset(off)))


def time_call(function, *arguments):
    started_at = perf_counter()
    return function(*arguments), perf_counter() - started_at


def count_uncoverable_calls(problem, solution):
    risk = assess_coverage_risk(problem, solution.schedule, Budget(300), weak_points_only=True)
    assert not risk.unexamined_count
    return sum(call.uncovered_count > 0 for call in risk.simulations)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--weeks", type=int, default=20)
    weeks = parser.parse_args().weeks
    example = Problem(
        load_config(read_example_files("weekly")).department, date(2027, 1, 11), date(2027, 1, 15)
    )

    print("week  cost  gaps  first plan  preferred  seconds")
    rows = []
    for seed in range(weeks):
        problem = generate_week(example, seed)
        first = plan_roster(problem, Deadline.from_budget(Budget()), lambda _: None)
        preferred, seconds = time_call(
            improve_robustness, problem, first, Deadline.from_budget(Budget())
        )
        assert preferred.score.levels == first.score.levels
        before = count_uncoverable_calls(problem, first)
        after = before if preferred is first else count_uncoverable_calls(problem, preferred)
        rows.append((before, after, seconds))
        cost, gaps = first.score.objective, first.score.uncovered_count
        print(f"{seed:4} {cost:5g} {gaps:5} {before:11} {after:10} {seconds:8.2f}", flush=True)

    before, after, seconds = zip(*rows, strict=True)
    print(
        f"Uncoverable sick calls: {sum(before)} become {sum(after)}. "
        f"{sum(a < b for b, a, _ in rows)} weeks gain, {sum(a > b for b, a, _ in rows)} lose. "
        f"The preference takes {median(seconds):.2f} s (median), at most {max(seconds):.2f} s."
    )
    schedule = plan_roster(example, Deadline.from_budget(Budget()), lambda _: None).schedule
    risk, seconds = time_call(assess_coverage_risk, example, schedule, Budget(300))
    print(
        f"Full report on the example week: {len(risk.simulations)} sick calls in {seconds:.1f} s."
    )


if __name__ == "__main__":
    main()
