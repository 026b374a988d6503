"""A year of call on the real departments, and a year of the real group through the daemon.

    python -m tests.benchmarks.year call [--department group] [--seconds 60]
    python -m tests.benchmarks.year sick-call
    python -m tests.benchmarks.year journey [--weeks 52] [--seconds 4]

Each department comes from `init` with no edit, except that the daemon needs emails and a chief.
"""

import argparse
import re
import resource
import subprocess
import sys
from collections import Counter, defaultdict
from datetime import date, timedelta
from itertools import groupby
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.daemon.demo.slack import state
from radshift.daemon.jobs.workers import WorkerPool
from radshift.model.checker import check
from radshift.model.problem import Problem
from radshift.model.rules.kinds.equalize import Equalize
from tests.support import harness as harness_module
from tests.support.harness import DaemonHarness
from tests.support.paths import SHARED_DATA
from tests.support.year_journey import YearJourney, edit_staff

RADSHIFT = Path(sys.executable).with_name("radshift")
# Mondays after each export, on which a yearly layer starts.
FIRST_DAYS = {"group": date(2032, 1, 5), "large-group": date(2038, 1, 4)}


def create_department(root, name):
    """Run `init` on the export of `name`. Return the directory and its call duties."""
    export, directory = SHARED_DATA / name / "export.csv", root / name
    if not export.exists():
        sys.exit(f"{export} is missing")
    subprocess.run(
        [RADSHIFT, "init", directory, "--schedule", export], check=True, capture_output=True
    )
    config = load_folder(directory)
    if layers := config.settings.planning.layers:
        return directory, sorted(config.department.find_duties(layers[0].duties))
    print("init proposed no layer: the duties are chosen by their names")
    names = config.department.duties_by_name
    return directory, [name for name in names if re.search("(?i)call|weekend", name)]


def measure_call(root, name, seconds):
    directory, duties = create_department(root, name)
    first, out = FIRST_DAYS[name], root / "out"
    last = first + timedelta(weeks=52, days=-1)
    options = [argument for duty in duties for argument in ("--duties", duty)]
    days = "--from", str(first), "--to", str(last), "--seconds", str(seconds)
    started = perf_counter()
    command = [RADSHIFT, "plan", directory, *days, "--out", out, *options]
    if (run := subprocess.run(command, capture_output=True, text=True)).returncode:
        sys.exit(run.stdout + run.stderr)
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"{name}: {len(duties)} duties, {perf_counter() - started:.0f} s, {megabytes:.0f} MB")

    config = load_folder(directory)
    department, schedule = config.department, read_schedule(out / "schedule.csv", config)
    score = check(Problem(department, first, last).as_layer(duties, None), schedule)
    required_count = sum(gap.position_count for gap in score.gaps if gap.is_required)
    print(f"uncovered: {score.uncovered_count}, of which required: {required_count}")
    print(f"hard violations: {len(score.broken)}")
    weekends = defaultdict(set)
    for day, _, person in schedule.assignments:
        if day.weekday() >= 5:
            weekends[person].add((day - first).days // 7)
    runs = (
        len(list(run))
        for weeks in weekends.values()
        for is_worked, run in groupby(range(52), weeks.__contains__)
        if is_worked
    )
    print(f"most weekends in a row: {max(runs)}")
    for rule in department.get_rules(Equalize):
        selected, problem = rule.select_duties(department), Problem(department, first, last)
        rule_days = set(rule.select_period_days(problem))
        counts = Counter(
            p for day, duty, p in schedule.assignments if duty in selected and day in rule_days
        )
        shares = rule.build_pool(department).get_mean_shares(problem.days)
        unit = sum(counts[person] for person in shares) / (sum(shares.values()) or 1)
        distance = max((abs(counts[p] - share * unit) for p, share in shares.items()), default=0)
        print(f"{rule.name}: at most {distance:.1f} duties from the share")


def start_harness(root, workers, seconds, *, has_layer):
    """Return the real group's running harness on the Friday morning before its first week."""
    root.mkdir()
    directory, duties = create_department(root / "source", "group")
    path = directory / "department.toml"
    text = re.sub(r"(?ms)^\[+planning[^\n]*\n.*?(?=^\[|\Z)", "", path.read_text())
    text += f"\n[planning]\nseconds = {seconds}\n"
    if has_layer:
        names = ", ".join(f'"{duty}"' for duty in duties)
        text += f'[[planning.layer]]\nname = "Call"\nduties = [{names}]\nevery = "year"\n'
        text += f"days_ahead = 3\nseconds = {5 * seconds}\n"
    path.write_text(text)

    def add_accounts(rows):
        for index, row in enumerate(rows):
            row.update(Email=f"person{index}@example.org", Role="" if index else "chief")

    edit_staff(directory, add_accounts)
    now = f"{FIRST_DAYS['group'] - timedelta(3)} 08:00"
    harness = DaemonHarness(root, workers, [directory], now=now, published=None, toml="", files={})
    harness.start()
    return harness


def measure_sick_calls(root, workers, seconds):
    """Time `/sick` to the chief's card, with and without a year of call after the week."""
    monday = FIRST_DAYS["group"]
    for has_layer in (False, True):
        harness = start_harness(root / str(has_layer), workers, seconds, has_layer=has_layer)
        journey = YearJourney(harness, monday, 1)
        harness.set_clock(f"{monday - timedelta(3)} 12:00")
        journey.approve_proposals()
        assignments, timings = journey.list_assignments(), []
        for day in (monday + timedelta(offset) for offset in range(5)):
            name = next(
                a.name
                for a in journey.list_assignments()
                if a.day == day and a.name in journey.names
            )
            journey.chief.read_messages()
            started = perf_counter()
            harness.get_user(name).send_command(f"/sick {day}")
            journey.chief.expect_message(f"{name} is out", "Approve")
            timings.append(perf_counter() - started)
            journey.approve_proposals()
        print(
            f"published to {assignments[-1].day}: "
            f"median {median(timings):.2f} s, worst {max(timings):.2f} s"
        )
        harness.close()


def run_journey(root, workers, seconds, week_count):
    harness = start_harness(root / "journey", workers, seconds, has_layer=True)
    journey, started = YearJourney(harness, FIRST_DAYS["group"], week_count), perf_counter()
    try:
        journey.run()
    finally:
        print(f"{perf_counter() - started:.0f} s: {dict(journey.events)}")
        harness.close()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["call", "sick-call", "journey"])
    parser.add_argument("--department", choices=FIRST_DAYS, default="group")
    parser.add_argument("--seconds", type=int)
    parser.add_argument("--weeks", type=int, default=52)
    arguments = parser.parse_args()
    state.WAIT_TIMEOUT_SECONDS = harness_module.WAIT_TIMEOUT_SECONDS = 600
    with TemporaryDirectory() as directory:
        root = Path(directory)
        if arguments.part == "call":
            measure_call(root, arguments.department, arguments.seconds or 60)
            return
        workers = WorkerPool(idle_timeout_seconds=600)
        try:
            if arguments.part == "sick-call":
                measure_sick_calls(root, workers, arguments.seconds or 4)
            else:
                run_journey(root, workers, arguments.seconds or 4, arguments.weeks)
        finally:
            workers.close()


if __name__ == "__main__":
    main()
