"""From /sick to the chief's proposal, through a daemon in its own process, on loopback.

python -m tests.benchmarks.sick_calls [weekly interventional hospitalists mri 104x105x65 ...]
python -m tests.benchmarks.sick_calls --published DIR SCHEDULE.csv [--horizons]
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from datetime import date, timedelta
from itertools import islice
from math import ceil
from pathlib import Path
from random import Random
from statistics import median, quantiles

import psutil

from radshift.config.examples import EXAMPLES, read_example_files
from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.config.writing.tables import serialize_csv
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.demo.slack.workspace import Workspace
from radshift.daemon.features.proposals.publication import add_version
from radshift.daemon.features.setup.departments import open_department
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule
from radshift.storage.content import VersionContent
from radshift.storage.database import Database
from tests.benchmarks.generator import START, generate_radiology_group
from tests.support.daemon_process import DaemonProcess
from tests.support.harness import DaemonHarness, wait_until

FIRST_DAYS = {
    "weekly": "2027-01-11",
    "hospitalists": "2027-04-01",
    "mri": "2027-02-01",
    "residency": "2027-03-01",
}


@contextmanager
def start_harness(name, seconds):
    files = (
        read_example_files(name)
        if name in EXAMPLES
        else generate_radiology_group(*map(int, name.split("x")))
    )
    lines = files["department.toml"].decode().splitlines()
    settings = "\n".join(line for line in lines if not line.startswith("seconds ="))
    files["department.toml"] = settings.replace("[planning]", f"[planning]\nseconds = {seconds}")
    with tempfile.TemporaryDirectory() as temporary:
        (source := Path(temporary, "source", name)).mkdir(parents=True)
        now = f"{FIRST_DAYS.get(name, START)} 05:00"
        options = {"now": now, "published": None, "toml": "", "files": files}
        with closing(DaemonHarness(Path(temporary), None, [source], **options)) as harness:
            yield harness


@contextmanager
def run_daemon(harness):
    daemon = DaemonProcess(harness.directories, harness.database, harness.credentials, harness.now)
    daemon.start()
    try:
        daemon.set_clock(harness.now)
        harness.slack.wait_for_app()
        yield daemon
    finally:
        daemon.stop()


def measure_example(name, calls, seconds):
    with start_harness(name, seconds) as harness, run_daemon(harness) as daemon:
        chief = harness.get_user("chief")
        while daemon.run_query("SELECT 1 FROM jobs"):
            time.sleep(0.5)
        chief.click_button("Approve", chief.expect_message("Proposed schedule", "Reject"))
        daemon.wait_until_idle()
        with (
            closing(Database(harness.database)) as database,
            UnitOfWorkFactory(database).begin_read(name) as uow,
        ):
            schedule = uow.load_version(uow.records.list_periods(date.min)[0].version_id).schedule
        time_sick_calls(harness, daemon, schedule, calls)


def repeat_schedule(schedule, department, times):
    """The same schedule in each of so many periods, less the duties that a holiday closes."""
    stride = timedelta(7 * ceil(len(schedule.days) / 7))
    for shift in (stride * index for index in range(times)):
        start = schedule.start + shift
        period = Problem(department, start, start + stride - timedelta(1))
        moved = (a._replace(day=a.day + shift) for a in schedule.assignments)
        retained = frozenset(a for a in moved if a.day in period.coverage.requirements[a.duty])
        yield Schedule(period.start, period.end, retained)


def measure_longer_horizons(directory, path, calls):
    """The same sick calls in one period, in the first of ten, and in one ten times as long."""
    config = load_folder(directory)
    periods = list(repeat_schedule(read_schedule(path, config), config.department, 10))
    everything = frozenset().union(*(period.assignments for period in periods))
    joined = Schedule(periods[0].start, periods[-1].end, everything)
    for label, published in (
        ("1 period", periods[:1]),
        ("10 periods", periods),
        ("1 x 10", [joined]),
    ):
        print(label, end=", ")
        measure_published(directory, published, periods[0], calls)


def measure_published(directory, periods, schedule, calls):
    """Each is published as a period, whatever the folder says. The calls fall in `schedule`."""
    files = {"staff.csv": with_accounts(directory / "staff.csv")}
    options = {"now": f"{schedule.start} 00:00", "published": None, "toml": "", "files": files}
    with (
        tempfile.TemporaryDirectory() as root,
        closing(DaemonHarness(Path(root), None, [directory.resolve()], **options)) as harness,
    ):
        store_published(harness, periods)
        with run_daemon(harness) as daemon:
            time_sick_calls(harness, daemon, schedule, calls)


def store_published(harness, periods):
    """Store each of `periods` as published, and mark the periods that follow as planned."""
    with closing(Database(harness.database)) as database:
        uow_factory = UnitOfWorkFactory(database, lambda: harness.now)
        with uow_factory.begin_write(open_department(uow_factory, harness.directory)) as uow:
            for published in periods:
                add_version(uow, VersionContent(published))
            for period in islice(uow.cadence.iterate_periods_from(periods[0].start), 60):
                uow.records.claim_idempotency_key(
                    f"plan {period.start}"
                )  # so that no plan runs beside


def with_accounts(staff):
    """An imported instance has no emails and no chief."""
    with staff.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    for number, row in enumerate(rows):
        row.update(Email=f"{number}@example.org", Role="" if number else "chief")
    return serialize_csv(rows[0], (row.values() for row in rows))


def time_sick_calls(harness, daemon, schedule, calls):
    """Each is for another person and day, with no day past, and is taken back before the next."""
    chief, acks, proposals = harness.get_user("chief"), [], []
    working = sorted({(day, person_name) for day, _, person_name in schedule.assignments})
    for day, person_name in Random(0).sample(working, calls):
        person = harness.get_user(person_name)
        chief.read_messages()
        started_at = time.monotonic()
        reply = person.send_command(f"/sick {day}") or person.expect_message("Recorded")
        acks.append(time.monotonic() - started_at)
        proposals.append(
            chief.expect_message(f"{person_name} is out", "Reject").posted_at - started_at
        )
        person.click_button("Take it back", reply)
        daemon.wait_until_idle()
    print(
        f"{harness.directory.name}: to the proposal {format_percentiles(proposals)}; acknowledged "
        f"{format_percentiles(acks)}"
    )


def measure_stock_bolt(calls):
    with Workspace() as slack:
        ana, to = slack.add_user("Ana", "ana@example.org"), slack.credentials
        command = [sys.executable, "-m", "tests.benchmarks.stock_bolt"]
        command += [to.api_url, to.bot_token, to.app_token]
        with psutil.Popen(command, stdout=subprocess.DEVNULL) as bolt:
            try:
                slack.wait_for_app()
                acks, posts = [], []
                for _ in range(calls):
                    started_at = time.monotonic()
                    ana.send_command("/sick")
                    acks.append(time.monotonic() - started_at)
                    posts.append(ana.expect_message("Posted").posted_at - started_at)
                size = bolt.memory_info().rss / 1e6
            finally:
                bolt.kill()
    print(
        f"stock Bolt: to a post {format_percentiles(posts)}; acknowledged "
        f"{format_percentiles(acks)}; {size:.0f} MB"
    )


def measure_acks_while_planning(calls):
    with start_harness("hospitalists", 600) as harness, run_daemon(harness):
        time.sleep(10)  # until both cores are searching
        acks = []
        for person in (harness.configs[0].department.people * 2)[:calls]:
            started_at = time.monotonic()
            harness.get_user(person.name).send_command(f"/sick 2027-08-{len(acks) % 28 + 1:02}")
            acks.append(time.monotonic() - started_at)
            time.sleep(0.1)
    print(f"acknowledged while a quarter is planned: {format_percentiles(acks)}")


def measure_idle_memory():
    """Of `radshift serve` itself, once it has proposed its first plan."""
    with start_harness("weekly", 60) as harness:
        tokens = {
            "SLACK_BOT_TOKEN": harness.credentials.bot_token,
            "SLACK_APP_TOKEN": harness.credentials.app_token,
            "SLACK_API_URL": harness.credentials.api_url,
        }
        command = [
            Path(sys.executable).with_name("radshift"),
            "serve",
            harness.directory,
            "--port",
            "0",
        ]
        with psutil.Popen(command, env=os.environ | tokens, stderr=subprocess.DEVNULL) as daemon:
            try:
                harness.get_user("chief").expect_message("Proposed schedule")
                wait_until(lambda: len(daemon.children()) == 1, "the planning process to end")
                daemon_megabytes, worker = (
                    p.memory_info().rss / 1e6 for p in (daemon, *daemon.children())
                )
            finally:
                daemon.terminate()
    print(
        f"idle: daemon {daemon_megabytes:.0f} MB + worker {worker:.0f} MB = "
        f"{daemon_megabytes + worker:.0f} MB resident"
    )


def format_percentiles(seconds):
    high = quantiles(seconds, n=20, method="inclusive")[-1]
    return f"median {median(seconds):.3f} s, 95th {high:.3f} s, worst {max(seconds):.3f} s"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("departments", nargs="*", help="without any: weekly, acks and memory")
    parser.add_argument("--calls", type=int, default=50)
    parser.add_argument("--plan-seconds", type=int, default=30)
    parser.add_argument("--published", nargs=2, type=Path, metavar=("DIR", "SCHEDULE"))
    parser.add_argument("--horizons", action="store_true", help="with --published")
    arguments = parser.parse_args()
    measure_stock_bolt(arguments.calls)
    for department in arguments.departments:
        measure_example(department, arguments.calls, arguments.plan_seconds)
    if arguments.published:
        directory, path = arguments.published
        if arguments.horizons:
            measure_longer_horizons(directory, path, arguments.calls)
        else:
            given = read_schedule(path, load_folder(directory))
            measure_published(directory, [given], given, arguments.calls)
    elif not arguments.departments:
        measure_example("weekly", arguments.calls, arguments.plan_seconds)
        measure_acks_while_planning(arguments.calls)
        measure_idle_memory()
