"""One daemon under load, on loopback: a rush of sick calls, five years of history, a whole year.

python -m tests.benchmarks.load [rush] [history] [year]
"""

import argparse
import re
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

import psutil
from sqlalchemy import inspect

from radshift.bot.slack.connection.middleware import MAX_BURST_REQUESTS
from radshift.config.writing.files import create_directory
from radshift.config.writing.tables import serialize_csv
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.features.proposals.publication import add_version
from radshift.storage import tables
from radshift.storage.content import VersionContent
from radshift.storage.database import Database
from tests.benchmarks.sick_calls import format_percentiles, run_daemon
from tests.support.harness import DaemonHarness, fetch_url, wait_until

MONDAY = date(2027, 1, 11)
WEEK = timedelta(7)
PEOPLE = 51  # in each of 19 departments; with the hospitalists' 36 that is 1,005
SECTIONS = [f"Section {letter}" for letter in "ABCDEFGHIJ"]
PAGES = ["schedule", "tallies", "own feed", "department feed", "board"]  # as /rota links lists them
RULES = """
[[rule]]
name = "Days a week"
kind = "count"
unit = "days"
per = "week"
max = 4

[[rule]]
name = "Preferred sections"
kind = "preference"
columns = ["First", "Second"]
costs = [1, 2]
otherwise = 10
"""


def build_department_files(number):
    """Its people's names say which department they are in, so that a leak can be seen."""
    random = Random(number)
    staff = [
        (f"Dept{number:02} Doctor{n:02}", f"{n}@{number}.example.org", "chief" * (n < 2), *liked)
        for n in range(PEOPLE)
        for liked in [random.sample(SECTIONS, 2)]
    ]
    settings = f'format = 1\nname = "Dept{number:02}"\ntimezone = "America/Chicago"\n'
    settings += f'[slack]\nchannel = "#dept{number:02}"\n{RULES}'
    for section in SECTIONS:
        settings += f'[[duty]]\nname = "{section}"\nneed = 3\ndays = ["weekdays"]\n'
    return {
        "department.toml": settings.encode(),
        "staff.csv": serialize_csv(["Name", "Email", "Role", "First", "Second"], staff),
    }


@contextmanager
def start_harness(count, *examples):
    with TemporaryDirectory() as root:
        sources = [Path(root, "sources", f"dept{number:02}") for number in range(count)]
        for number, source in enumerate(sources):
            create_directory(source, build_department_files(number))
        options = {"now": f"{MONDAY} 06:00", "published": None, "toml": "", "files": {}}
        with closing(DaemonHarness(Path(root), None, [*sources, *examples], **options)) as harness:
            yield harness


@contextmanager
def begin_write(harness, key):
    with (
        closing(Database(harness.database)) as database,
        UnitOfWorkFactory(database, lambda: harness.now).begin_write(key, 30) as uow,
    ):
        yield uow


def approve_proposal(harness, number, description):
    chief = harness.get_user(f"Dept{number:02} Doctor00")
    chief.click_button("Approve", chief.expect_message(description, "Reject"))


def on_duty(harness, number, monday):
    with begin_write(harness, f"dept{number:02}") as uow:
        schedule = uow.load_version(uow.get_published_period(monday).version_id).schedule
    return sorted({(day, name) for day, _, name in schedule.assignments})


def measure_rush(calls, departments, seconds=60):
    with start_harness(departments - 1, "hospitalists") as harness:
        settings = harness.directories[-1] / "department.toml"
        settings.write_text(settings.read_text().replace("[planning]", "[planning]\nseconds = 900"))
        with run_daemon(harness) as daemon:
            for number in range(departments - 1):
                approve_proposal(harness, number, "Proposed schedule")
            wait_until(lambda: not daemon.run_query("SELECT 1 FROM outbox WHERE state = 'waiting'"))
            time.sleep(10)  # until the quarter's search has both cores
            working = [pair for n in range(departments - 1) for pair in on_duty(harness, n, MONDAY)]
            selected, started_at = Random(0).sample(working, calls), time.monotonic()

            def call(index):
                day, person = selected[index][0], harness.get_user(selected[index][1])
                time.sleep(max(0, started_at + index * seconds / calls - time.monotonic()))
                sent = time.monotonic()
                person.send_command(f"/sick {day}")
                return time.monotonic() - sent

            with ThreadPoolExecutor(32) as pool:
                acks = list(pool.map(call, range(calls)))
            wait_until(lambda: not daemon.run_query("SELECT 1 FROM jobs WHERE lane = 'repair'"))
            wait_until(lambda: not daemon.run_query("SELECT 1 FROM outbox WHERE state = 'waiting'"))
            drained = time.monotonic() - started_at
            assert daemon.run_query("SELECT 1 FROM jobs WHERE lane = 'plan'"), (
                "the plan ended early"
            )
            check_rush(harness, daemon, selected)
    print(
        f"{departments} departments: {calls} calls in {seconds} s, {len(harness.slack.actors)} "
        f"people"
    )
    print(f"  acknowledged while a quarter is planned: {format_percentiles(acks)}")
    print(f"  all in proposals {drained:.1f} s after the first; none lost, doubled or leaked")


def check_rush(harness, daemon, selected):
    expected = sorted((str(day), name) for day, name in selected)
    stored = "SELECT first, name FROM absences JOIN people ON people.id = person_id"
    proposed = """SELECT value ->> 'first', value ->> 'name' FROM proposals,
        json_each(summary, '$.out') WHERE state = 'open' AND kind = 'repair'"""
    assert sorted(daemon.run_query(stored)) == sorted(daemon.run_query(proposed)) == expected
    keys = []
    for channel in harness.slack.state.channels.values():
        owner = harness.slack.state.get_name(channel.id.replace("D", "U")).lower()
        for message in channel.messages:
            assert all(tag.lower() in owner for tag in re.findall(r"Dept\d\d", message.text))
            keys += [message.metadata["event_payload"]["key"]] if message.metadata else []
    assert len(keys) == len(set(keys))
    assert daemon.list_errors() == []


def simulate_week(harness, daemon, monday, random):
    """Its plan is approved, and then three sick calls are."""
    approve_proposal(harness, 0, "Proposed schedule")
    daemon.wait_until_idle()
    # A chief who is out gets no card, so the one who approves never is.
    working = [pair for pair in on_duty(harness, 0, monday) if not pair[1].endswith("Doctor00")]
    for day, name in sorted(random.sample(working, 3)):
        harness.now += day - harness.now.date()
        daemon.set_clock(harness.now)
        if harness.get_user(name).send_command("/sick").contains_text("finding cover"):
            approve_proposal(harness, 0, f"{name} is out")
        daemon.wait_until_idle()


def copy_week_back(harness, weeks):
    """Gives each earlier week the rows that the lived one has."""
    kinds = tables.AbsenceRow, tables.ProposalRow, tables.MoveRow, tables.AuditRow, tables.OutboxRow
    with begin_write(harness, "dept00") as uow:
        versions = [
            uow.load_version(row.id).schedule for row in uow.records.find_rows(tables.VersionRow)
        ]
        rows = [row for kind in kinds for row in uow.records.find_rows(kind)]
        for back in (WEEK * number for number in range(weeks, 0, -1)):
            for schedule in versions:
                earlier = frozenset(a._replace(day=a.day - back) for a in schedule.assignments)
                days = {"start": schedule.start - back, "end": schedule.end - back}
                add_version(uow, VersionContent(replace(schedule, assignments=earlier, **days)))
            for row in rows:
                names = set(inspect(type(row)).columns.keys()) - {"id", "topic"}
                cells = {name: getattr(row, name) for name in names}
                moved = {
                    name: cell - back for name, cell in cells.items() if isinstance(cell, date)
                }
                uow.records.session.add(type(row)(**cells | moved))


def time_actions(harness, daemon, index):
    """The seconds that each thing takes. Tallies and feeds are remembered until a change."""
    doctor, seconds = harness.get_user(f"Dept00 Doctor{index + 2:02}"), {}

    def time_action(name, act, *arguments):
        daemon.wait_until_idle()
        started_at = time.monotonic()
        result = act(*arguments)
        seconds[name] = time.monotonic() - started_at
        return result

    links = doctor.send_command("/rota links").links
    reply = time_action("/sick", doctor.types, f"/sick {MONDAY + timedelta(4)}")
    for line in ("/rota", "/rota today", "/rota week"):
        time_action(line, doctor.types, line)
    time_action("Home tab, after a change", doctor.open_home)
    time_action("Home tab, again", doctor.open_home)
    time_action("Take it back", doctor.click_button, "Take it back", reply)
    for name, link in zip(PAGES, links, strict=True):
        assert time_action(f"{name}, after a change", fetch_url, link)[0] == 200
        time_action(f"{name}, again", fetch_url, link)
    return seconds


def measure_history(years, round_count=31):
    """The daemons are asked in turn, so that whatever disturbs one disturbs the others."""
    with ExitStack() as stack:
        sides = []
        for weeks in (0, 52, 52 * years):
            harness = stack.enter_context(start_harness(1))
            with run_daemon(harness) as daemon:
                simulate_week(harness, daemon, MONDAY, Random(0))
            copy_week_back(harness, weeks)
            sides.append((harness, stack.enter_context(run_daemon(harness))))
        visits = [[time_actions(*side, index) for side in sides] for index in range(round_count)]
    print(f"{f'ms, median of {round_count}':32}  1 week  1 year {years} years   ratio")
    for name in visits[0][0]:
        ms = [1000 * median(visit[side][name] for visit in visits) for side in range(3)]
        print(f"{name:32}", *(f"{entry:7.1f}" for entry in ms), f"{ms[-1] / ms[0]:7.2f}")


def measure_year(weeks):
    with start_harness(1) as harness, run_daemon(harness) as daemon:
        random, process, started_at = Random(0), psutil.Process(daemon.pid), time.monotonic()
        for week in range(1, weeks + 1):
            # The chief approves four times a week, and is a flood past once a second.
            time.sleep(max(0, started_at + 4 * week - MAX_BURST_REQUESTS / 2 - time.monotonic()))
            monday = MONDAY + WEEK * (week - 1)
            harness.now += monday - harness.now.date()
            daemon.set_clock(harness.now)
            simulate_week(harness, daemon, monday, random)
            fetch_url(
                next(post.links[0] for post in reversed(harness.channel.messages) if post.links)
            )
            if week in (1, 4, weeks) or week % 13 == 0:
                worker = min(process.children(), key=lambda child: child.create_time())
                daemon_megabytes, solver = (
                    member.memory_info().rss / 1e6 for member in (process, worker)
                )
                print(
                    f"week {week:2}: daemon {daemon_megabytes:.1f} MB, repair worker {solver:.1f} "
                    f"MB",
                    flush=True,
                )
        assert daemon.list_errors() == []


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["rush", "history", "year"])
    parser.add_argument("--calls", type=int, default=200)
    parser.add_argument("--departments", type=int, default=20)
    parser.add_argument("--years", type=int, default=5)
    parser.add_argument("--weeks", type=int, default=52)
    given = parser.parse_args()
    parts = {
        "rush": lambda: measure_rush(given.calls, given.departments, 60 * given.calls // 200),
        "history": lambda: measure_history(given.years),
        "year": lambda: measure_year(given.weeks),
    }
    for part in given.parts:
        parts[part]()
