"""The MRI example through the command line: plans, sick calls, and the gain over today's practice.

    python -m tests.benchmarks.mri [--seconds 120] [--sick-calls 12] [--only plans|calls|gain]

Every plan is scored again by the tests' own scorer. With the defaults it takes about ten minutes.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import monotonic

from radshift.config.examples import read_example_files
from radshift.config.writing.files import write_files
from tests.support.mri import scorer

FEBRUARY = "--from", "2027-02-01", "--to", "2027-02-28"
PLANS = [("P4", "integrated"), ("P4", "sequential"), ("P1", "integrated"), ("P1", "sequential")]


def run_command(*arguments, out):
    """The report, the seconds of the whole command, and its peak memory in MB."""
    command = [Path(sys.executable).with_name("radshift"), *arguments, "--out", out]
    started_at = monotonic()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds, process.returncode = monotonic() - started_at, status
    assert status == 0, command
    return json.loads((out / "report.json").read_text()), seconds, usage.ru_maxrss / 1024


def measure_plan(root, plannings, version, *budget):
    files, directory = read_example_files("mri"), root / f"{plannings}-{version}"
    settings = files["department.toml"].decode().replace('= "P4"', f'= "{plannings}"')
    files["department.toml"] = settings.replace('= "integrated"', f'= "{version}"').encode()
    write_files(directory, files)
    report, seconds, memory = run_command(
        "plan", directory, *FEBRUARY, *budget, out=directory / "plan"
    )
    written = {
        name: (directory / "plan" / name).read_bytes() for name in ("schedule.csv", "grid.csv")
    }
    objective, patients = scorer.score_files(files | written)
    assert abs(objective - report["objective"]) < 1e-3
    bound = f"{report['bound']:,.1f} ({report['gap']:.2%})" if report["bound"] else "none"
    return (
        f"{plannings} {version}: objective {objective:,.1f}, bound {bound}, "
        f"{patients:,.0f} patients, {seconds:.1f} s, {memory:.0f} MB"
    )


def measure_sick_calls(root, count):
    directory = root / "P4-integrated"
    schedule = directory / "plan" / "schedule.csv"
    calls = Random(0).sample(scorer.parse_rows(schedule.read_bytes()), count)
    times, patient_counts, moved = [], [], []
    for call in calls:
        absence = "--absent", call["Name"], "--from", call["Date"], "--today", call["Date"]
        report, seconds, _ = run_command(
            "repair", directory, schedule, *absence, out=root / "repair"
        )
        assert report["valid"]
        times.append(seconds)
        patient_counts.append(report["patients_to_phone"])
        moved.append(len(report["changes"]))
    return (
        f"{count} sick calls, whole command: median {median(times):.1f} s, slowest "
        f"{max(times):.1f} s; on average {sum(patient_counts) / count:.1f} patients to phone and "
        f"{sum(moved) / count:.1f} changes"
    )


def measure_scenarios(root, seconds):
    """R0P1 is today's rules with every contracted day placed at a scanner."""
    only = [word for name in ("R0P1", "R0P4", "R2P4", "R1P4", "R4P4") for word in ("--only", name)]
    arguments = root / "P4-integrated", *FEBRUARY, *only, "--seconds", seconds
    report, _, _ = run_command("whatif", *arguments, out=root / "whatif")
    return "\n".join(
        f"{scenario['name']}: {scenario['figures']['Patients']:,} patients, "
        f"{scenario['gain']:+.1f}%"
        for scenario in report["scenarios"]
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=120, help="for each plan")
    parser.add_argument("--sick-calls", type=int, default=12)
    parser.add_argument("--only", choices=["plans", "calls", "gain"])
    options = parser.parse_args()
    with TemporaryDirectory() as directory:
        root = Path(directory)
        # This also compiles the search, if it has never run here.
        print("With 100 steps of work:", measure_plan(root, *PLANS[0], "--work", 100), flush=True)
        for plannings, version in PLANS if options.only in (None, "plans") else ():
            print(measure_plan(root, plannings, version, "--seconds", options.seconds), flush=True)
        if options.only in (None, "calls"):
            print(measure_sick_calls(root, options.sick_calls), flush=True)
        if options.only in (None, "gain"):
            print(measure_scenarios(root, max(options.seconds * 2 / 3, 60)))


if __name__ == "__main__":
    main()
