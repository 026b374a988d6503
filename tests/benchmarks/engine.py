"""radshift beside the textbook MIP on HiGHS and on CP-SAT, all re-scored by the checker.

python -m tests.benchmarks.engine [CASE...] [--seconds N] [--alone] [--keep DIR]

Each run is a whole command in a process of its own. The peers need `pip install '.[bench]'`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.config.importers.nrp import convert_nrp_instance
from radshift.config.schedules import read_schedule
from radshift.model.checker import check
from radshift.model.problem import Problem
from radshift.model.solve import compile_kernels
from tests.benchmarks.generator import START, generate_radiology_group
from tests.support.paths import SHARED_DATA

NRP = SHARED_DATA / "nrp" / "instances"
# By instance: its weeks, and the best penalty known.
NRP_FACTS = {
    1: (2, 607), 3: (2, 1001), 5: (4, 1143), 7: (4, 1056), 9: (4, 439), 11: (4, 3443),
    13: (4, 1348), 15: (6, 3829), 17: (8, 5746), 19: (12, 3149), 21: (26, 21133), 23: (52, 17428),
}  # fmt: skip
BOTH = ("highs", "cp-sat")


@dataclass(frozen=True)
class Case:
    files: Callable[[], dict[str, bytes]]
    first: date
    days: int
    seconds: float = 60
    peers: tuple[str, ...] = BOTH
    reference: float | None = None

    @property
    def last(self):
        return self.first + timedelta(self.days - 1)


def _load_nrp_files(number):
    path = NRP / f"Instance{number}.txt"
    return convert_nrp_instance(path.name, path.read_bytes())


def list_cases():
    cases_by_name = {}
    for number, (weeks, best) in NRP_FACTS.items() if NRP.is_dir() else ():
        seconds, peers = (60, BOTH) if weeks < 26 else (120, ())
        cases_by_name[f"nrp{number}"] = Case(
            partial(_load_nrp_files, number), START, 7 * weeks, seconds, peers, best
        )
    cases_by_name["hospitalists"] = Case(
        partial(read_example_files, "hospitalists"), date(2027, 4, 1), 91
    )
    interventional = Case(
        partial(read_example_files, "interventional"), START, 98, 60, ("highs",), 2326.9
    )
    cases_by_name["interventional"] = interventional
    cases_by_name["interventional-5s"] = replace(interventional, seconds=5)
    for size in ((39, 68, 93), (104, 105, 65), (250, 150, 365)):
        seconds, peers = (60, BOTH) if size[2] < 365 else (120, ())
        case = Case(partial(generate_radiology_group, *size), START, size[2], seconds, peers)
        cases_by_name["x".join(map(str, size))] = case
    return cases_by_name


def run_command(command):
    """Wall seconds, and peak memory in MB."""
    started_at = time.monotonic()
    process = subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL)
    _, _, usage = os.wait4(process.pid, 0)
    return time.monotonic() - started_at, usage.ru_maxrss / 1024


def read_bound(out):
    """The bound and the gap in a plan's report.json, where it has them."""
    path = out / "report.json"
    report = json.loads(path.read_text()) if path.exists() else {}
    bound, gap = report.get("bound"), report.get("gap")
    return "" if bound is None or gap is None else f"{bound:,.1f} ({gap:.1%})"


def measure_case(name, case, root):
    files, directory = case.files(), root / name / "department"
    directory.mkdir(parents=True, exist_ok=True)
    for file, data in files.items():
        (directory / file).write_bytes(data)
    config = load_config(files)
    problem = Problem(config.department, case.first, case.last)
    for solver in ("radshift", *case.peers):
        out = root / name / solver
        if solver == "radshift":
            command = [Path(sys.executable).with_name("radshift"), "plan", directory]
            command += ["--from", case.first, "--to", case.last, "--seconds", case.seconds]
            command += ["--out", out, "--no-look-ahead"]  # as the peers see only the period
        else:
            command = [sys.executable, "-m", "tests.benchmarks.textbook", solver, directory]
            command += [case.first, case.last, case.seconds, out]
        seconds, megabytes = run_command(command)
        verdict = "no schedule | |"
        if (out / "schedule.csv").exists():
            schedule = read_schedule(out / "schedule.csv", config)
            score = check(problem, replace(schedule, start=case.first, end=case.last))
            gap = f"{abs(score.objective / case.reference - 1):.2%}" if case.reference else ""
            broken = "" if score.valid else " (breaks hard rules)"
            verdict = f"{score.objective:,.1f}{broken} | {gap} | {score.uncovered_count}"
        verdict += f" | {read_bound(out)} | {seconds:.1f} | {megabytes:.0f}"
        print(f"| {name} | {solver} | {verdict} |", flush=True)


def main():
    cases_by_name = list_cases()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="CASE", help=", ".join(cases_by_name))
    parser.add_argument("--seconds", type=float, help="in place of each case's own")
    parser.add_argument("--alone", action="store_true", help="without the peers")
    parser.add_argument("--keep", type=Path, help="a folder for the departments and schedules")
    arguments = parser.parse_args()
    if not NRP.is_dir():
        print(f"Skipping the nrp cases: their instances are not in {NRP}.")
    if unknown := set(arguments.names) - set(cases_by_name):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    compile_kernels()
    print(
        "| Case | Solver | Objective | From the best | Open places | Bound (gap) | Seconds | MB |",
        "|---" * 8 + "|",
        sep="\n",
    )
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.names or cases_by_name:
            case = cases_by_name[name]
            peers = () if arguments.alone else case.peers
            case = replace(case, seconds=arguments.seconds or case.seconds, peers=peers)
            measure_case(name, case, arguments.keep or Path(scratch))


if __name__ == "__main__":
    main()
