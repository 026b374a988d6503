"""Plans the residency's eight weeks, counts its hours from the files, and tries sick calls.

python -m tests.benchmarks.residency [SECONDS [SEED]]

For sick calls through Slack: python -m tests.benchmarks.sick_calls residency
"""

import random
import sys
import time
from dataclasses import replace
from datetime import date
from statistics import median

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.acgme_oracle import count_hours, is_within_limits


def main(seconds=60, seed=0):
    files, observed = read_example_files("residency"), []
    problem = Problem(load_config(files).department, date(2027, 3, 1), date(2027, 4, 25))
    plan = solve(problem, Budget(seconds, seed=seed, on_progress=observed.append))
    covered = next((f"{p.seconds:.1f} s" for p in observed if not p.uncovered_count), "never")
    print(
        f"{plan.score.uncovered_count} uncovered (none from {covered}), cost "
        f"{plan.score.objective:g}"
    )
    assigned = sorted(plan.schedule.assignments)
    counted = count_hours(files, assigned, problem.start, problem.end).values()
    print(f"{sum(map(is_within_limits, counted))} of {len(counted)} residents keep the limits")

    by_day = [
        a
        for a in assigned
        if problem.department.duties_by_name[a.duty].has_label(("rotation", "reading"))
    ]
    for label, duties in ("by day", by_day), ("out of hours", sorted({*assigned} - {*by_day})):
        times, moves, uncovered = [], [], 0
        for day, _, name in random.Random(seed).sample(duties, 15):
            absences = (Absence(name, day, day),)
            started_at = time.process_time()
            sick = replace(problem, published=plan.schedule, today=day, absences=absences)
            score = solve(sick, Budget(10)).score
            times.append(time.process_time() - started_at)
            moves.append(len(score.changes))
            uncovered += sum(gap.position_count - gap.activated_count for gap in score.new_gaps)
        print(
            f"Sick calls {label}: median {median(times):.2f} s of CPU, slowest {max(times):.2f} s, "
            f"at most {max(moves)} moves, {uncovered} places left open"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
