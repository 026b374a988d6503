"""Plans each example, drafts from that plan alone, and sees which of its rules come back.

A true rule counts if a plan without any rules breaks it. It has come back if a plan of the draft
removes at least three quarters of those breaches, beyond what the example's own plan has. A drafted
rule is false if a second plan of the example breaks it: at all if it is hard, and otherwise more
than twice as often as the first did, and three times more.

    python -m tests.benchmarks.rule_recovery [EXAMPLE...] [--seconds 6]
"""

import argparse
from collections import Counter
from dataclasses import replace
from datetime import date

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.config.inference.backtest import mask_future_inputs
from radshift.config.schedules import serialize_schedule
from radshift.model.checker import check
from radshift.model.problem import Problem
from radshift.model.solution import Budget
from radshift.model.solve import compile_kernels, solve
from tests.support import builders
from tests.support.config_files import infer_files_from_export

PERIODS = builders.PERIODS | {
    "mri": (date(2027, 2, 1), date(2027, 2, 28)),
    "residency": (date(2027, 3, 1), date(2027, 4, 25)),
}


def count_violations(problem, schedule):
    score = check(problem, schedule)
    return Counter(violation.rule for violation in (*score.broken, *score.soft_violations))


def list_violable_rules(problem):
    return [rule for rule in problem.department.rules if not rule.is_objective]


def measure_recovery(name, seconds):
    """Returns the true rules that count, those lost, the drafted rules, and the false ones."""
    true = Problem(load_config(read_example_files(name)).department, *PERIODS[name])
    plans = [solve(true, Budget(seconds, seed)).schedule for seed in (0, 1)]
    # An export shows who works, and no appointment grid.
    first, second = (replace(plan, grid=frozenset()) for plan in plans)
    true = replace(true, department=replace(true.department, mri=None))
    department = load_config(infer_files_from_export(serialize_schedule(first))).department
    draft = replace(
        true, department=mask_future_inputs(department, true.start, set(true.time_off.leave_days))
    )
    bare = replace(true, department=replace(true.department, rules=()))
    inferred_violations, unconstrained_violations = (
        count_violations(true, solve(p, Budget(seconds)).schedule) for p in (draft, bare)
    )
    true_violations = count_violations(true, first)
    counted = [
        rule.name
        for rule in list_violable_rules(true)
        if unconstrained_violations[rule.name] > true_violations[rule.name]
    ]
    missing = [
        rule
        for rule in counted
        if 4 * (inferred_violations[rule] - true_violations[rule])
        > unconstrained_violations[rule] - true_violations[rule]
    ]
    observed, unseen = count_violations(draft, first), count_violations(draft, second)
    false = [
        rule.name + " (hard)" * (rule.penalty is None)
        for rule in list_violable_rules(draft)
        if unseen[rule.name] > (0 if rule.penalty is None else 2 * observed[rule.name] + 2)
    ]
    return counted, missing, [rule.name for rule in list_violable_rules(draft)], false


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("examples", nargs="*", default=list(PERIODS))
    parser.add_argument("--seconds", type=float, default=6, help="for each of four plans")
    options = parser.parse_args()
    compile_kernels()
    print("| Example | True rules that come back | Lost | Drafted rules that are false | Which |")
    print("|---" * 5 + "|")
    for name in options.examples:
        counted, missing, rules, false = measure_recovery(name, options.seconds)
        print(
            f"| `{name}` | {len(counted) - len(missing)} of {len(counted)} | {'; '.join(missing)} "
            f"| {len(false)} of {len(rules)} | {'; '.join(false)} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
