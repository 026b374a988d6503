"""A hospital group on one machine, on loopback: Friday noon, sick calls, memory and a large feed.

python -m tests.benchmarks.hospital_group [group] [feed] [--departments 200]
"""

import argparse
import re
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from statistics import quantiles
from tempfile import TemporaryDirectory

import psutil

from radshift.config.writing.files import create_directory
from radshift.daemon.app import tune_interpreter
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.links import get_link_url
from radshift.daemon.demo.slack.sockets import DeliveryError
from radshift.daemon.features.proposals.publication import add_version
from radshift.daemon.features.setup.departments import open_department
from radshift.daemon.wiring.routes import create_web_app
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule
from radshift.storage.content import VersionContent
from radshift.storage.database import Database
from radshift.storage.states import LinkKind
from tests.benchmarks.generator import START, generate_radiology_group
from tests.benchmarks.load import MONDAY, build_department_files
from tests.benchmarks.sick_calls import run_daemon
from tests.support.harness import DaemonHarness, fetch_url, wait_until

FRIDAY = MONDAY + timedelta(4)
IDLE_SECONDS = 5
DRAIN_SECONDS = 30
PROPOSED = """SELECT value ->> 'name' FROM proposals, json_each(summary, '$.out')
    WHERE state = 'open' AND kind = 'repair'"""


def print_row(description, measured, must=""):
    print(f"| {description} | {measured} | {must} |", flush=True)


def publish_rotation(uow, first, last):
    """Fills every place with the next person on the staff, and returns the schedule."""
    people = uow.config.department.people[2:]  # the chiefs stay well, to be asked
    needs = Problem(uow.config.department, first, last).coverage.requirements
    positions = sorted(
        (day, duty)
        for duty, days in needs.items()
        for day in days
        for _ in range(uow.config.department.duties_by_name[duty].need)
    )
    assignments = (
        Assignment(*position, people[n % len(people)].name) for n, position in enumerate(positions)
    )
    schedule = Schedule(first, last, frozenset(assignments))
    add_version(uow, VersionContent(schedule))
    return schedule


@contextmanager
def start_friday_morning(count):
    """Yields the hospital with this week published, and who works today."""
    with TemporaryDirectory() as root:
        sources = {n: Path(root, "sources", f"dept{n}") for n in range(100, 100 + count)}
        for number, source in sources.items():
            create_directory(source, build_department_files(number))
        options = {"now": f"{FRIDAY} 06:00", "published": None, "toml": "", "files": {}}
        with closing(DaemonHarness(Path(root), None, list(sources.values()), **options)) as harness:
            working = []
            with closing(Database(harness.database)) as database:
                uow_factory = UnitOfWorkFactory(database, lambda: harness.now)
                for directory in harness.directories:
                    with uow_factory.begin_write(open_department(uow_factory, directory)) as uow:
                        week = publish_rotation(uow, MONDAY, MONDAY + timedelta(6))
                    working += sorted(a.name for a in week.assignments if a.day == FRIDAY)
            yield harness, working


def time_sick_calls(harness, daemon, names, interval):
    """Returns the seconds to each acknowledgement and to each stored proposal. Never is inf."""
    actors = {actor.name: actor for actor in harness.slack.actors.values()}
    started_at, sent, stored = time.monotonic(), {}, {}

    def call(index):
        time.sleep(max(0, started_at + index * interval - time.monotonic()))
        sent[names[index]] = at = time.monotonic()
        try:
            actors[names[index]].send_command(f"/sick {FRIDAY}")
        except DeliveryError:
            return float("inf")
        return time.monotonic() - at

    end = started_at + len(names) * interval + DRAIN_SECONDS
    with ThreadPoolExecutor(32) as pool:
        calls = [pool.submit(call, index) for index in range(len(names))]
        while time.monotonic() < end and not stored.keys() >= set(names):
            time.sleep(0.1 if interval >= 1 else 0.5)
            proposals = daemon.run_query(PROPOSED)
            stored = {name: time.monotonic() for (name,) in proposals} | stored
        pool.shutdown(cancel_futures=True)
    acks = [float("inf") if future.cancelled() else future.result() for future in calls]
    return acks, [stored.get(name, float("inf")) - sent.get(name, 0) for name in names]


def format_percentiles(seconds):
    done = [duration for duration in seconds if duration < float("inf")]
    never = f", {len(seconds) - len(done)} not by the end" if len(done) < len(seconds) else ""
    if len(done) < 2:
        return f"too few{never}"
    cuts = quantiles(done, n=20, method="inclusive")
    return f"median {cuts[9]:.2f} s, 95th {cuts[-1]:.2f} s, worst {max(done):.2f} s{never}"


def format_faults(harness, daemon, names):
    absent = "SELECT name FROM absences JOIN people ON people.id = person_id"
    stored = Counter(name for (name,) in daemon.run_query(absent))
    keys, leaked = Counter(), 0
    for channel in list(harness.slack.state.channels.values()):
        for message in list(channel.messages):
            owner = harness.slack.state.get_name(channel.id.replace("D", "U")).lower()
            leaked += any(tag.lower() not in owner for tag in re.findall(r"Dept\d+", message.text))
            keys.update([message.metadata["event_payload"]["key"]] if message.metadata else [])
    twice = (stored, keys, Counter(daemon.run_query(PROPOSED)))
    doubled = sum(count > 1 for counts in twice for count in counts.values())
    lost_count, errors = len(set(names) - set(stored)), daemon.list_errors()
    first = f", the first: {errors[0][:200]}" if errors else ""
    return (
        f"{lost_count} not stored, {doubled} doubled, {leaked} leaked, {len(errors)} errors{first}"
    )


def format_backlog(daemon):
    [(plans,)] = daemon.run_query("SELECT count(*) FROM jobs WHERE lane = 'plan'")
    [(messages,)] = daemon.run_query("SELECT count(*) FROM outbox WHERE state = 'waiting'")
    [(proposed,)] = daemon.run_query("SELECT count(*) FROM proposals WHERE kind = 'plan'")
    return f"{proposed} plans proposed; {plans} plans and {messages} messages still queued"


def get_rss_megabytes(daemon):
    process = psutil.Process(daemon.pid)
    return sum(member.memory_info().rss for member in (process, *process.children())) / 1e6


def measure_group(departments, calls):
    """A minute of sick calls, from the moment at which every department's plan falls due."""
    with start_friday_morning(departments) as (harness, working):
        names, started_at = Random(0).sample(working, calls), time.monotonic()
        with run_daemon(harness) as daemon:
            wait_until(lambda: fetch_url(f"{daemon.url}/healthz")[0] == 200, "health")
            size = f"{departments} departments, {len(harness.slack.actors):,} people"
            print_row(f"Start to healthy: {size}", f"{time.monotonic() - started_at:.1f} s", "30 s")
            time.sleep(IDLE_SECONDS)
            print_row(
                "Memory when idle, with the worker", f"{get_rss_megabytes(daemon):.0f} MB", "1 GB"
            )

            daemon.set_clock(harness.now + timedelta(hours=6))
            acks, proposals = time_sick_calls(harness, daemon, names, 60 / calls)
            print_row(
                f"{calls} calls in a minute: acknowledged", format_percentiles(acks), "each 1 s"
            )
            print_row(
                "The same: proposal stored", format_percentiles(proposals), "at 60 calls, 95th 3 s"
            )
            print_row("After them", format_backlog(daemon))
            print_row("All calls", format_faults(harness, daemon, names), "none")


def measure_feed():
    tune_interpreter()
    with TemporaryDirectory() as root, closing(Database(Path(root, "radshift.db"))) as database:
        create_directory(directory := Path(root, "large"), generate_radiology_group(250, 150, 365))
        now = datetime(START.year, START.month, START.day, 12, tzinfo=UTC)
        uow_factory = UnitOfWorkFactory(database, lambda: now)
        with uow_factory.begin_write(key := open_department(uow_factory, directory)) as uow:
            publish_rotation(uow, START, START + timedelta(364))
            link = get_link_url(uow, LinkKind.CALENDAR, None) + ".ics"
        client = create_web_app(uow_factory, [key], dict).test_client()
        started_at = time.process_time()
        first = client.get(link)
        built_at = time.process_time()
        again = client.get(link, headers={"If-None-Match": first.headers["ETag"]})
        ended, events = time.process_time(), first.data.count(b"BEGIN:VEVENT")
    print_row(
        f"The feed at 250 x 150 x 365, {events:,} events",
        f"{built_at - started_at:.2f} s of CPU",
        "2 s",
    )
    print_row(
        "The same, unchanged", f"{again.status_code} in {ended - built_at:.3f} s of CPU", "304"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["group", "feed"])
    parser.add_argument("--departments", type=int, default=200)
    parser.add_argument("--calls", type=int, nargs="+", default=[60, 600], help="in a minute")
    given = parser.parse_args()
    print("| | Measured | Must |\n|---|---|---|")
    for calls in given.calls if "group" in given.parts else ():
        measure_group(given.departments, calls)
    if "feed" in given.parts:
        measure_feed()
