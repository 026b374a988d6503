"""What does planning for revenue gain on the interventional example, and what does fairness cost?

Each plan keeps the same hard rules and gets the same time. Only the objective differs.

    python -m tests.benchmarks.revenue [--seconds 60]
"""

import argparse
from dataclasses import replace

from radshift.model.reporting.comparison import compare_schedules
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.builders import load_example_problem


def build_variant(problem, blind=False, **objective):
    department = problem.department
    rules = tuple(
        rule.model_copy(update=objective) if rule.is_maximization else rule
        for rule in department.rules
    )
    revenue = {} if blind else department.revenue
    return replace(problem, department=replace(department, rules=rules, revenue=revenue))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=60)
    budget = Budget(parser.parse_args().seconds)
    problem = load_example_problem("interventional")
    everyone = tuple(problem.department.people_by_name)
    variants = {
        "fair revenue": problem,
        "blind, wishes only": build_variant(problem, blind=True),
        "blind, rules only": build_variant(problem, blind=True, exchange_rate=0),
        "pure revenue": build_variant(problem, exchange_rate=0, outside_minimum=everyone),
    }
    print(
        f"{'plan':20} {'total $':>10} {'lowest $':>9} {'variation':>9} {'wishes met':>10}  status"
    )
    schedules = {}
    for name, variant_problem in variants.items():
        solution = solve(variant_problem, budget)
        assert solution.score.valid and not solution.score.uncovered_count, (
            f"{name} needs more time"
        )
        schedules[name] = solution.schedule
        comparison = compare_schedules(problem, solution.schedule, solution.schedule)
        total, lowest, variation = (
            pair.after for pair in comparison.revenue.to_labeled_dict().values()
        )
        wishes = comparison.preferences.total.after
        print(
            f"{name:20} {total:10,.0f} {lowest:9,.0f} {variation:9.3f} {wishes:9.1f}%  "
            f"{solution.status}",
            flush=True,
        )
    fair = schedules.pop("fair revenue")
    for name, other in schedules.items():
        revenue = compare_schedules(problem, other, fair).revenue
        print(
            f"Fair revenue against {name}: total {revenue.total.percent_change:+.1f}%, "
            f"lowest {revenue.minimum.percent_change:+.1f}%"
        )


if __name__ == "__main__":
    main()
