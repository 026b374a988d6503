"""Plans of the real departments and of seeded ones of their shape, beside HiGHS and CP-SAT.

python -m tests.benchmarks.large_departments commands [CASE...]
python -m tests.benchmarks.large_departments peers [CASE...] [--seconds N]

`commands` runs `radshift plan` with nothing compiled, once for each of a case's time limits.
`peers` gives the same rules to each solver, and prints when radshift reached each peer's final
cost. radshift's time includes building its model, and the peers' does not. Each run has a process
of its own. The real departments are read from ../shared, and skipped where it is absent.
"""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from radshift.config.examples import read_example_files
from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule, write_schedule
from radshift.model.checker import check
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.formulation import Formulation
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.score import Level
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.benchmarks.engine import run_command
from tests.benchmarks.teaching_department import START, generate_teaching_department
from tests.benchmarks.textbook import PEERS
from tests.support.paths import SHARED_DATA

SHARED = SHARED_DATA
RADSHIFT = Path(sys.executable).with_name("radshift")


@dataclass(frozen=True)
class Case:
    source: str | int  # a directory of SHARED, an example's name, or a number of people to generate
    day_count: int
    time_limits: tuple[float, ...]
    has_peers: bool = False


CASES = {
    "group-week": Case("group", 7, (1, 3, 10, 30), has_peers=True),
    "group-month": Case("group", 28, (2, 20), has_peers=True),
    "large-group-week": Case("large-group", 7, (2, 10), has_peers=True),
    "large-group-month": Case("large-group", 28, (5, 20, 300), has_peers=True),
    "residency": Case("residency", 56, (2,)),
    "seeded-150-month": Case(150, 28, (5, 20), has_peers=True),
    "seeded-150-year": Case(150, 364, (60,)),
    "seeded-1500-week": Case(1500, 7, (30,)),
}


def prepare_case(case, directory):
    """Write the department. Return the first day to plan, and the path of its history or None."""
    if case.source == "residency" or isinstance(case.source, int):
        is_example = case.source == "residency"
        files = (
            read_example_files(case.source)
            if is_example
            else generate_teaching_department(case.source, case.day_count)
        )
        directory.mkdir(parents=True)
        for name, content in files.items():
            (directory / name).write_bytes(content)
        return date(2027, 3, 1) if is_example else START, None
    export = SHARED / case.source / "export.csv"
    subprocess.run(
        [RADSHIFT, "init", directory, "--schedule", export], check=True, capture_output=True
    )
    schedule = read_schedule(export, load_folder(directory))
    first_day = schedule.end + timedelta(1 - (schedule.end.weekday() + 1) % 7)
    write_schedule(
        directory.parent / "history", schedule.slice_days(schedule.start, first_day - timedelta(1))
    )
    return first_day, directory.parent / "history" / "schedule.csv"


def load_problem(directory, first_day, last_day, history_path):
    config = load_folder(directory)
    neighbours = (read_schedule(history_path, config),) if history_path else ()
    return Problem(config.department, first_day, last_day, neighbours=neighbours)


def measure_commands(name, case, arguments, _seconds):
    directory, first_day, last_day, history_path = arguments
    problem = load_problem(*arguments)
    for seconds in case.time_limits:
        output_directory = directory.parent / f"plan-{seconds}"
        os.environ["NUMBA_CACHE_DIR"] = str(directory.parent / f"cache-{seconds}")
        command = [RADSHIFT, "plan", directory, "--from", first_day, "--to", last_day]
        command += ["--seconds", seconds, "--out", output_directory]
        elapsed, megabytes = run_command(
            command + (["--history", history_path] if history_path else [])
        )
        result = "no schedule"
        if (output_directory / "schedule.csv").exists():
            schedule = read_schedule(output_directory / "schedule.csv", load_folder(directory))
            gap = json.loads((output_directory / "report.json").read_text()).get("gap")
            result = format_levels(check(problem, schedule).levels)
            result += "" if gap is None else f", gap {gap:.1%}"
        print(
            f"{name}, --seconds {seconds}: {result}; {elapsed:.1f} s, {megabytes:.0f} MB",
            flush=True,
        )


def solve_with_peer(peer, arguments, seconds):
    problem = load_problem(*arguments)
    formulation = Formulation(build_program(Cells.from_problem(problem)))
    values = PEERS[peer](formulation, seconds)
    return None if values is None else check(problem, formulation.decode_schedule(values)).levels


def solve_with_radshift(arguments, seconds):
    reports = []
    solution = solve(load_problem(*arguments), Budget(seconds, on_progress=reports.append))
    return solution.score.levels, reports


def run_in_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        return executor.submit(function, *arguments).result()


def measure_peers(name, case, arguments, seconds):
    if not case.has_peers:
        return
    levels, reports = run_in_process(solve_with_radshift, arguments, seconds)
    print(
        f"{name}, radshift: {format_levels(levels)}; first at {reports[0].seconds:.2f} s",
        flush=True,
    )
    for peer in PEERS:
        result = "no schedule"
        if levels := run_in_process(solve_with_peer, peer, arguments, seconds):
            target = round(levels[Level.COVERAGE]), levels[Level.COST] + 1e-4
            times = (
                f"{r.seconds:.2f} s" for r in reports if (r.uncovered_count, r.objective) <= target
            )
            result = f"{format_levels(levels)}; radshift reached it at {next(times, 'no time')}"
        print(f"{name}, {peer} after {seconds:g} s: {result}", flush=True)


def format_levels(levels):
    return f"{levels[Level.COVERAGE]:g} required positions open, cost {levels[Level.COST]:,.1f}"


def main():
    measurements = {"commands": measure_commands, "peers": measure_peers}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measurement", choices=measurements)
    parser.add_argument("names", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--seconds", type=float, default=60, help="for each solver in `peers`")
    options = parser.parse_args()
    for name in options.names or CASES:
        case = CASES[name]
        if str(case.source).endswith("group") and not (SHARED / case.source).is_dir():
            print(f"Skipping {name}: {SHARED / case.source} is absent.")
            continue
        with tempfile.TemporaryDirectory() as root:
            directory = Path(root) / "department"
            first_day, history_path = prepare_case(case, directory)
            last_day = first_day + timedelta(case.day_count - 1)
            arguments = directory, first_day, last_day, history_path
            measurements[options.measurement](name, case, arguments, options.seconds)


if __name__ == "__main__":
    main()
