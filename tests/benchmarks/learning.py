"""How like a real group a plan is, drafted with no edit, at several cut-off dates.

For each cut-off it runs `init` on the rows before, adds the next four weeks' leave, and runs
`plan`. The figures are counted here from the rows. Exits with 1 if a "must" is missed.

    python -m tests.benchmarks.learning [--back 0 2 4] [--seconds 20] [--history]
"""

import argparse
import csv
import sys
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from itertools import groupby
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from tests.benchmarks.real_group import EXPORT, ExportIndex, time_command

MIN_POSITION_OVERLAP, PAIRS, DAYS_OFF_BY, WEEKEND_DAYS_OFF_BY, INIT_SECONDS = (
    0.88,
    0.62,
    2.0,
    1.2,
    10,
)


def compute_overlap(planned, actual):
    planned, actual = Counter(planned), Counter(actual)
    return 2 * (planned & actual).total() / (planned.total() + actual.total())


def group_duties_by_person_day(work):
    assigned = defaultdict(set)
    for day, duty, name in work:
        assigned[name, day].add(duty)
    return assigned


def compute_similarity(plan, real, before, staff, days):
    """Places, pairs, the two differences in days, and then two pairs of (planned, real)."""
    sides = group_duties_by_person_day(plan), group_duties_by_person_day(real)
    observed = {frozenset(duties) for duties in group_duties_by_person_day(before).values()}

    def compute_mean_difference(days):
        worked = [
            [sum((name, day) in assigned for day in days) for assigned in sides] for name in staff
        ]
        return fmean(abs(planned_count - actual_count) for planned_count, actual_count in worked)

    def get_longest_run(assigned):
        lines = ([(name, day) in assigned for day in days] for name in staff)
        return max(len(list(run)) for line in lines for works, run in groupby(line) if works)

    return (
        compute_overlap((entry[:2] for entry in plan), (entry[:2] for entry in real)),
        compute_overlap((entry[1:] for entry in plan), (entry[1:] for entry in real)),
        compute_mean_difference(days),
        compute_mean_difference([day for day in days if day.weekday() > 4]),
        [get_longest_run(assigned) for assigned in sides],
        [
            sum(len(d) > 1 and frozenset(d) not in observed for d in assigned.values())
            for assigned in sides
        ],
    )


def run_backtest(options, rows, first, scratch):
    """Drafts from the days before `first`, and plans the 28 from it."""
    days = [first + timedelta(n) for n in range(28)]
    header, *lines = options.export.read_text().splitlines()
    earlier = [x for x in lines if datetime.strptime(x.split(",")[0], "%m/%d/%Y").date() < first]
    history, directory, out = scratch / "history.csv", scratch / str(first), scratch / "out"
    history.write_text("\n".join([header, *earlier]))
    seconds, _ = time_command("init", directory, "--schedule", history)
    work = {
        (d, duty, n)
        for d, on in rows.held.items()
        for n, day_duties in on.items()
        for duty in day_duties
    }
    before, real = {a for a in work if a[0] < first}, {a for a in work if a[0] in days}
    staff_names = {name for _, _, name in before}
    with (directory / "requests.csv").open("a") as requests:
        for name, day in sorted(rows.off):
            if day in days and name in staff_names:
                print(name, day, day, "leave", "", "", sep=",", file=requests)
    flags = "--seconds", options.seconds, *(("--history", history) if options.history else ())
    time_command("plan", directory, "--from", first, "--to", days[-1], "--out", out, *flags)
    planned = csv.reader((out / "schedule.csv").read_text().splitlines()[1:])
    plan = {(datetime.fromisoformat(d).date(), duty, name) for d, duty, name in planned if name}
    staff = (staff_names | {name for _, _, name in real}) - rows.outside
    return (*compute_similarity(plan, real, before, staff, days), seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--export", type=Path, default=EXPORT)
    parser.add_argument("--back", type=int, nargs="+", default=[0, 2, 4], help="weeks from the end")
    parser.add_argument("--seconds", type=float, default=20, help="for each plan")
    parser.add_argument("--history", action="store_true", help="give plan the earlier weeks too")
    options = parser.parse_args()
    if not options.export.exists():
        print(f"Skipped: there is no {options.export}.")
        return 0
    rows, met = ExportIndex(options.export), True
    start, end = min(rows.held), max(rows.held)
    print(
        "| Weeks drafted from | Places | Pairs | Days off by | Weekend days off by "
        "| Longest run (real) | New combinations (real) | `init` |\n" + "|---" * 8 + "|"
    )
    for back in options.back:
        first = end - timedelta(27 + 7 * back)
        with TemporaryDirectory() as scratch:
            positions, pairs, days, weekend, run, new, seconds = run_backtest(
                options, rows, first, Path(scratch)
            )
        print(
            f"| {(first - start).days // 7} | {positions:.0%} | {pairs:.0%} | {days:.1f} "
            f"| {weekend:.1f} | {run[0]} ({run[1]}) | {new[0]} ({new[1]}) | {seconds:.1f} s |",
            flush=True,
        )
        met &= (
            positions >= MIN_POSITION_OVERLAP
            and pairs >= PAIRS
            and run[0] <= run[1]
            and new[0] <= new[1]
        )
        met &= days <= DAYS_OFF_BY and weekend <= WEEKEND_DAYS_OFF_BY and seconds <= INIT_SECONDS
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
