"""Pages and sick calls with five years of schedules, with and without configuration revisions.

python -m tests.benchmarks.revisions DIR SCHEDULE.csv [--revisions 0 200] [--repeats 8]

The schedule's first four weeks are published 66 times, and the revisions are spread evenly over
those years. CPU time is that of the daemon, its workers and the Slack stand-in together.
"""

import argparse
import tempfile
import time
from contextlib import closing
from datetime import timedelta
from itertools import islice
from pathlib import Path
from random import Random
from statistics import median

import psutil

from radshift.config.editing.entries import find_entry
from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.config.writing.files import write_files
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.features.proposals.publication import add_version
from radshift.daemon.features.setup.departments import open_department
from radshift.daemon.features.setup.directory_sync import activate_config
from radshift.storage.content import VersionContent
from radshift.storage.database import Database
from tests.benchmarks.sick_calls import repeat_schedule, with_accounts
from tests.support.desk import sign_in
from tests.support.harness import DaemonHarness

PERIOD_DAYS, PERIOD_COUNT = 28, 66


def edit_config(uow, rng):
    """Stores one revision, of a person's FTE or of a duty's effort."""
    department, value = uow.config.department, f"{rng.uniform(0.9, 1):.4f}"
    if rng.random() < 0.5:
        config = find_entry(uow.config, "staff", rng.choice(department.people).name).apply_edits(
            {"FTE": value}
        )
    else:
        config = find_entry(uow.config, "duties", rng.choice(department.duties).name).apply_edits(
            {"effort": value}
        )
    activate_config(uow, config, "the benchmark")
    return config


def store_history(harness, periods, revision_count):
    """Stores the revisions and `periods`, and leaves the clock at the start of the last one."""
    start, end, rng = harness.now, harness.now + (periods[-1].start - periods[0].start), Random(0)
    with closing(Database(harness.database)) as database:
        uow_factory = UnitOfWorkFactory(database, lambda: harness.now)
        key = open_department(uow_factory, harness.directory)
        for index in range(1, revision_count + 1):
            harness.now = start + (end - start) * index / revision_count
            with uow_factory.begin_write(key) as uow:
                write_files(harness.directory, edit_config(uow, rng).files)
        harness.now = end
        with uow_factory.begin_write(key) as uow:
            for period in periods:
                add_version(uow, VersionContent(period))
            for period in islice(uow.cadence.iterate_periods_from(periods[-1].start), 60):
                uow.records.claim_idempotency_key(
                    f"plan {period.start}"
                )  # so that no plan runs beside


def get_cpu_seconds():
    children = (child.cpu_times() for child in psutil.Process().children(recursive=True))
    return time.process_time() + sum(times.user + times.system for times in children)


def wait_until_idle():
    """Waits for the workers to start and the solvers to compile."""
    previous = -1
    while (current := get_cpu_seconds()) - previous > 0.1:
        previous = current
        time.sleep(2)


def measure_actions(label, actions):
    """Prints the CPU time of the first action, and the medians of the others."""
    wall_seconds, cpu_seconds = [], []
    for action in actions:
        cpu_start, wall_start = get_cpu_seconds(), time.monotonic()
        action()
        wall_seconds.append(time.monotonic() - wall_start)
        cpu_seconds.append(get_cpu_seconds() - cpu_start)
    metrics = cpu_seconds[0], median(cpu_seconds[1:]), median(wall_seconds[1:])
    print(f"| {label} |", *(f"{1000 * seconds:.0f} ms |" for seconds in metrics), flush=True)


def generate_sick_calls(harness, schedule, count):
    """Yields actions that each go from /sick to the chief's card. Each call is then taken back."""
    chief, replies = harness.get_user("chief"), []
    working = sorted({(day, name) for day, _, name in schedule.assignments if name != chief.name})
    for day, name in Random(0).sample(working, count):

        def call_in_sick(day=day, name=name):
            person = harness.get_user(name)
            replies.append(person.send_command(f"/sick {day}") or person.expect_message("Recorded"))
            chief.expect_message(f"{name} is out", "Reject")

        chief.read_messages()
        yield call_in_sick
        harness.get_user(name).click_button("Take it back", replies.pop())
        harness.wait_until_idle()


def generate_page_loads(harness, client, url, count):
    """Yields actions that each load `url`, after an audit entry has invalidated cached pages."""

    def load_page():
        assert client.get(url).status == 200

    for _ in range(count):
        with harness.daemon.uow_factory.begin_write(harness.daemon.keys[0]) as uow:
            uow.add_audit_entry(None, "Benchmark")
        yield load_page


def run_benchmark(directory, schedule_path, revision_count, repeat_count):
    config = load_folder(directory)
    schedule = read_schedule(schedule_path, config)
    template = schedule.slice_days(schedule.start, schedule.start + timedelta(PERIOD_DAYS - 1))
    periods = list(repeat_schedule(template, config.department, PERIOD_COUNT))
    files = {"staff.csv": with_accounts(directory / "staff.csv")}
    options = {"now": f"{schedule.start} 00:00", "published": None, "toml": "", "files": files}
    with (
        tempfile.TemporaryDirectory() as root,
        closing(DaemonHarness(Path(root), None, [directory.resolve()], **options)) as harness,
    ):
        store_history(harness, periods, revision_count)
        harness.start()
        wait_until_idle()
        client, links = (
            sign_in(harness),
            harness.get_user("chief").send_command("/rota links").links,
        )
        urls = {name: f"/desk/{name}" for name in ("month", "grid", "pay")}
        for name in ("board", "schedule", "tallies", "calendar"):
            urls[name] = next(link for link in links if f"/{name}" in link)
        print(f"\n| {revision_count} revisions | First, CPU | Median, CPU | Median, elapsed |")
        measure_actions("sick call", generate_sick_calls(harness, periods[-1], repeat_count))
        for name, url in urls.items():
            measure_actions(name, generate_page_loads(harness, client, url, repeat_count))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path)
    parser.add_argument("schedule", type=Path)
    parser.add_argument("--revisions", type=int, nargs="+", default=[0, 200])
    parser.add_argument("--repeats", type=int, default=8)
    arguments = parser.parse_args()
    for count in arguments.revisions:
        run_benchmark(arguments.directory, arguments.schedule, count, arguments.repeats)
