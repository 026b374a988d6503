"""The `hospitalists` quarter through `radshift plan`: at once, on a cold cache, and week by week.

python -m tests.benchmarks.engine_quarter [whole] [cold] [weekly] [blind] [--seconds N]

`cold` is the first plan after installing. `blind` is `weekly` with --no-look-ahead. The weekly ones
count the quarter's shifts `per = "quarter"`, since a period is then a week. The checker scores each
result as one quarter of the example as it ships.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby
from pathlib import Path

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.config.schedules import read_schedule
from radshift.model.checker import check
from radshift.model.problem import Problem
from radshift.model.solve import compile_kernels

RADSHIFT = Path(sys.executable).with_name("radshift")
FIRST, DAYS = date(2027, 4, 1), 91
SECONDS = {"whole": 60, "cold": 30, "weekly": 30, "blind": 30}  # for each plan


def plan_quarter(mode, seconds, scratch):
    """Plans the quarter in this way, and yields the schedule file of each of its periods."""
    files, by_week = read_example_files("hospitalists"), mode in ("weekly", "blind")
    if by_week:
        files["department.toml"] = files["department.toml"].replace(b'"period"', b'"quarter"')
    for name, data in files.items():
        (scratch / name).write_bytes(data)
    cache = {"NUMBA_CACHE_DIR": str(scratch / "cache")} if mode == "cold" else {}
    flags = ["--seconds", seconds] + ["--no-look-ahead"] * (mode == "blind")
    quarter = (FIRST + timedelta(day) for day in range(DAYS))
    for number, period in groupby(quarter, lambda day: by_week and day.isocalendar().week):
        days, out = list(period), scratch / f"plan-{number}"
        command = [RADSHIFT, "plan", scratch, "--from", days[0], "--to", days[-1], "--out", out]
        command = [*map(str, [*command, *flags])]
        subprocess.run(command, stdout=subprocess.DEVNULL, env=os.environ | cache, check=False)
        flags.append(f"--history={out / 'schedule.csv'}")
        yield out / "schedule.csv"


def measure_quarter(mode, seconds):
    """Returns the quarter's score, and the seconds of the longest command."""
    config, assignments, longest = load_config(read_example_files("hospitalists")), frozenset(), 0
    problem = Problem(config.department, FIRST, FIRST + timedelta(DAYS - 1))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        started_at = time.monotonic()
        for path in plan_quarter(mode, seconds, Path(scratch)):
            longest = max(longest, time.monotonic() - started_at)
            if not path.exists():
                return None, longest
            schedule = read_schedule(path, config)
            assignments, started_at = assignments | schedule.assignments, time.monotonic()
    quarter = replace(schedule, start=problem.start, end=problem.end, assignments=assignments)
    return check(problem, quarter), longest


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ways", nargs="*", metavar="WAY", help=", ".join(SECONDS))
    parser.add_argument("--seconds", type=float, help="for each plan, in place of each way's own")
    arguments, quarter_cost = parser.parse_args(), None
    if unknown := set(arguments.ways) - set(SECONDS):
        parser.error(f"no such way: {', '.join(sorted(unknown))}")
    compile_kernels()
    print("| Way | Cost | Against whole | Open places | Required | Seconds | Dearest rules |")
    print("|---" * 7 + "|", flush=True)
    # A cold plan may leave a compiler running, so it comes last.
    for mode in arguments.ways or ("whole", "weekly", "cold"):
        score, seconds = measure_quarter(mode, arguments.seconds or SECONDS[mode])
        if not score or not score.valid:
            print(f"| {mode} | no valid schedule | | | | {seconds:.1f} | |", flush=True)
            continue
        quarter_cost = score.objective if mode == "whole" else quarter_cost
        ratio = f"{score.objective / quarter_cost:,.1f}x" if quarter_cost else ""
        required = sum(gap.position_count for gap in score.gaps if gap.is_required)
        largest_costs = sorted(score.costs.items(), key=lambda item: -item[1])[:4]
        rules = "; ".join(f"{name} {cost:,.0f}" for name, cost in largest_costs)
        cells = (
            f"{score.objective:,.0f}",
            ratio,
            score.uncovered_count,
            required,
            f"{seconds:.1f}",
            rules,
        )
        print(f"| {mode} |", *(f"{cell} |" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
