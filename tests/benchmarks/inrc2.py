"""INRC-II through `radshift plan`, a week at a time or whole, beside the best published costs.

python -m tests.benchmarks.inrc2 [INSTANCE...] [--seconds N] [--whole] [--no-look-ahead]

An instance is the start of a name in best.csv, such as n030w4; "n" is all of them.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from math import inf
from pathlib import Path
from statistics import mean

from radshift.model.solve import compile_kernels
from tests.benchmarks.engine import read_bound
from tests.benchmarks.inrc2_instances import (
    INRC2,
    Instance,
    build_department_files,
    build_history_file,
    read_roster,
    score_roster,
    to_date,
)

RADSHIFT = Path(sys.executable).with_name("radshift")


def plan_weeks(instance, scratch, weeks, flags):
    """Plans these weeks in turn, where None is all at once. Returns the roster and last bound."""
    roster, history = {}, [scratch / "before.csv"]
    history[0].write_text(build_history_file(instance))
    for week in weeks:
        for name, text in build_department_files(instance, week).items():
            (scratch / name).write_text(text)
        first, last = (0, instance.days - 1) if week is None else (7 * week, 7 * week + 6)
        out = scratch / f"from-{first}"
        command = [RADSHIFT, "plan", scratch, "--from", to_date(first), "--to", to_date(last)]
        command += ["--out", out, *flags, *(f"--history={path}" for path in history)]
        subprocess.run([*map(str, command)], stdout=subprocess.DEVNULL, check=False)
        if not json.loads((out / "report.json").read_text())["valid"]:
            break
        history.append(out / "schedule.csv")
        roster |= read_roster(history[-1])
    return roster, read_bound(out)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="*", default=["n030w4"])
    parser.add_argument("--seconds", default="20", help="for each plan")
    parser.add_argument("--whole", action="store_true")
    parser.add_argument("--no-look-ahead", action="store_true")
    arguments = parser.parse_args()
    if not INRC2.is_dir():
        sys.exit(f"Skipped: the instances are not in {INRC2}.")
    flags = ["--seconds", arguments.seconds] + ["--no-look-ahead"] * arguments.no_look_ahead
    compile_kernels()
    print("| Instance | Best published | radshift | Ratio | Bound (gap) |\n|---|---|---|---|---|")
    ratios = []
    for row in csv.DictReader((INRC2 / "best.csv").read_text().splitlines()):
        if not row["instance"].startswith(tuple(arguments.instances)):
            continue
        instance = Instance(row["instance"])
        weeks = [None] if arguments.whole else range(instance.weeks)
        with tempfile.TemporaryDirectory() as scratch:
            roster, bound = plan_weeks(instance, Path(scratch), weeks, flags)
        hard, costs = score_roster(instance, roster)
        best, cost = (
            int(row["best_whole" if arguments.whole else "best_week_by_week"]),
            costs.total(),
        )
        result = "invalid | " if hard else f"{cost:,} | {cost / best:.3f}"
        bound = bound if arguments.whole else ""
        print(f"| {instance.name} | {best:,} | {result} | {bound} |", flush=True)
        ratios.append(inf if hard else cost / best)
    if not ratios:
        parser.error("no instance's name starts so")
    print(f"Mean ratio: {mean(ratios):.3f}")


if __name__ == "__main__":
    main()
