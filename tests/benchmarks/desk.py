"""The desk's grid in a real browser, and sick calls while ten chiefs edit. All on loopback.

python -m tests.benchmarks.desk [40x30x91 250x150x31 large-group] [--edits N] [--calls N]

A size is people x duties x days, and a name is a real department in ../shared.
Times are by the wall clock; mean CPU times are beside them.
"""

import argparse
import csv
import multiprocessing
import os
import re
import shutil
import time
import traceback
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, contextmanager
from datetime import timedelta
from pathlib import Path
from random import Random
from statistics import mean, median, quantiles
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from urllib.parse import urlencode

import psutil
from playwright.sync_api import sync_playwright

from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.features.access.sessions import create_sign_in_link
from radshift.daemon.features.proposals.publication import add_version
from radshift.daemon.features.setup.departments import open_department
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule
from radshift.storage.content import VersionContent
from radshift.storage.database import Database
from tests.benchmarks.generator import START, generate_radiology_group
from tests.benchmarks.sick_calls import run_daemon
from tests.support.browser import BROWSER_EXECUTABLES, CHROMIUM_FLAGS
from tests.support.cli import read_csv_rows, run_radshift
from tests.support.desk import Client
from tests.support.harness import DaemonHarness, wait_until
from tests.support.paths import SHARED_DATA

CHIEFS = 10
PAUSE = 2.0  # seconds between one chief's clicks, on average
GRID = f"/desk/grid/{START}"
PAGES = ["/desk", "/desk/inbox", "/desk/month", "/desk/leave", "/desk/pay"]
SETUP_PAGES = ["/desk/staff", "/desk/duties", "/desk/rules"]
# From the key to the frame that shows the checked draft, by the page's own clock.
TIMED_KEY = """async (key) => {
  const began = performance.now();
  document.getElementById("sheet").dispatchEvent(new KeyboardEvent("keydown", { key }));
  const answered = { attributeFilter: ["data-waiting"] };
  await new Promise((done) => new MutationObserver(done).observe(document.body, answered));
  await new Promise(requestAnimationFrame);
  await new Promise((drawn) => setTimeout(drawn));
  return (performance.now() - began) / 1000;
}"""
TIMED_REVIEW = """async () => {
  const began = performance.now();
  await (await fetch(`${document.getElementById("sheet").dataset.address}/diff`)).json();
  return (performance.now() - began) / 1000;
}"""
SELECT = """async ([selector, fraction]) => {
  const found = document.querySelectorAll(selector);
  const cell = found[Math.floor(fraction * found.length)].parentElement;
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  cell.click();
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
}"""
DRAWN = """async () => {
  await new Promise(requestAnimationFrame);
  await new Promise((drawn) => setTimeout(drawn));
  return document.getElementById("cursor") && performance.now() / 1000;
}"""


def build_greedy_schedule(department, days):
    """Fills each place with the least loaded person who can work it. The flaws are left in."""
    problem, assignments, load = (
        Problem(department, START, START + timedelta(days - 1)),
        set(),
        Counter(),
    )
    for day in problem.days:
        today = {person.name: set() for person in department.people}
        for duty in (name for name, needs in problem.coverage.requirements.items() if day in needs):
            able = [
                person.name
                for person in department.people
                if today[person.name] <= department.compatible_duties[duty]
                and problem.availability.can_work(person, day, duty)
            ]
            for name in sorted(able, key=load.__getitem__)[
                : problem.coverage.requirements[duty][day].min_count
            ]:
                assignments.add(Assignment(day, duty, name))
                today[name].add(duty)
                load[name] += 1
    return Schedule(problem.start, problem.end, frozenset(assignments))


def generate_department(size, directory):
    """Write a generated department into `directory`, and return its schedule."""
    people, duties, days = map(int, size.split("x"))
    files = generate_radiology_group(people, duties, days)
    files["staff.csv"] = files["staff.csv"].replace(b".org,,", b".org,chief,", CHIEFS)
    directory.mkdir(parents=True)
    for name, content in files.items():
        (directory / name).write_bytes(content)
    return build_greedy_schedule(load_folder(directory).department, days)


def infer_department(name, directory):
    """Write the real department `name` into `directory` with a chief, and return its schedule."""
    export = SHARED_DATA / name / "export.csv"
    assert run_radshift("init", directory, "--schedule", export).status == 0
    staff = read_csv_rows(directory / "staff.csv")
    with (directory / "staff.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, staff[0])
        table.writeheader()
        table.writerows([staff[0] | {"Email": "chief@example.org", "Role": "chief"}, *staff[1:]])
    return read_schedule(export, load_folder(directory))


@contextmanager
def start_desk(name):
    """Yield a running daemon with one published period, and a sign-in link for each chief."""
    with TemporaryDirectory() as root:
        source = Path(root, "source", name)
        schedule = (generate_department if name[0].isdigit() else infer_department)(name, source)
        options = {"now": f"{schedule.start} 05:00", "published": None, "toml": "", "files": {}}
        with (
            closing(DaemonHarness(Path(root), None, [source], **options)) as harness,
            closing(Database(harness.database)) as database,
        ):
            uow_factory = UnitOfWorkFactory(database, lambda: harness.now)
            key = open_department(uow_factory, harness.directory)
            with uow_factory.begin_write(key) as uow:
                add_version(uow, VersionContent(schedule))
            with run_daemon(harness) as daemon:
                daemon.wait_until_idle()
                with uow_factory.begin_write(key) as uow:
                    links = [create_sign_in_link(uow, chief) for chief in uow.authorization.chiefs]
                yield harness, daemon, schedule, links


def format_percentiles(seconds):
    high = quantiles(seconds, n=20, method="inclusive")[-1]
    return f"median {median(seconds) * 1000:.0f} ms, 95th percentile {high * 1000:.0f} ms"


def get_cpu_seconds(pid):
    return sum(psutil.Process(pid).cpu_times()[:2])


def measure_browser(browser, daemon, link, edits):
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.goto(link)
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url("**/desk")
        devtools = context.new_cdp_session(page)
        devtools.send("Performance.enable", {"timeDomain": "threadTicks"})

        def get_worker_cpu_seconds():
            metrics = devtools.send("Performance.getMetrics")["metrics"]
            drawing = next(metric["value"] for metric in metrics if metric["name"] == "ThreadTime")
            workers = sum(
                get_cpu_seconds(child.pid) for child in psutil.Process(daemon.pid).children()
            )
            return get_cpu_seconds(daemon.pid), workers, drawing

        def time_action(action, *arguments):
            """The wall time that the action reports, and the CPU time of each process."""
            before = get_worker_cpu_seconds()
            wall = action(*arguments)
            after = get_worker_cpu_seconds()
            return wall, *(max(0, end - start) for start, end in zip(before, after, strict=True))

        def report(label, runs):
            wall, *used = zip(*runs, strict=True)
            shown = format_percentiles(wall) if runs[1:] else f"{wall[0] * 1000:.0f} ms"
            parts = zip(("daemon", "workers", "page"), used, strict=True)
            spent = ", ".join(f"{name} {mean(metric) * 1000:.0f} ms" for name, metric in parts)
            print(f"  {label}: {shown} (CPU: {spent})")

        def open_grid():
            page.goto(f"{daemon.url}/desk/grid")
            return page.evaluate(DRAWN)

        def open_page(path):
            assert page.goto(daemon.url + path).ok, path
            return page.evaluate("performance.getEntriesByType('navigation')[0].duration / 1000")

        for path in (*PAGES, *SETUP_PAGES):
            report(path, [time_action(open_page, path) for _ in range(3)])
        report("first view", [time_action(open_grid)])
        random, runs = Random(0), []
        for _ in range(edits):
            page.evaluate(SELECT, ["#sheet .entry", random.random()])
            runs.append(time_action(page.evaluate, TIMED_KEY, "Delete"))
        assert page.locator("#sheet del").count() >= edits
        report("review", [time_action(page.evaluate, TIMED_REVIEW)])
        report("an edit", runs)
        page.click("[data-action=showDutyRows]")
        runs = []
        for _ in range(5):
            page.evaluate(SELECT, ["#sheet .open", random.random()])
            runs.append(time_action(page.evaluate, TIMED_KEY, "Enter"))
            page.keyboard.press("Escape")
        report("who could take a position", runs)


def iterate_desk_actions(client, schedule, random):
    """Takes someone off, asks who could step in, undoes it and opens a page, over and over."""
    assignments, state = sorted(schedule.assignments), client.get(f"{GRID}/state").json

    def post(action, **fields):
        path = f"{GRID}/{action}?layout={state['layoutStamp']}"
        reply = client.post(path, json_body={"revision": state["revision"], **fields})
        state.update(reply.json if reply.status == 200 else {})
        return reply

    while True:
        day, duty, name = random.choice(assignments)
        yield post("edit", remove=[[str(day), duty, name]])
        yield client.get(f"{GRID}/candidates?{urlencode({'day': day, 'duty': duty})}")
        yield post("undo")
        yield client.get(random.choice(PAGES))


def simulate_chiefs(url, links, schedule, busy, action_count):
    """The chiefs, who click while `busy` is set. In a process, so as not to slow the timing one."""

    def simulate_chief(number):
        client, random = Client(SimpleNamespace(daemon=SimpleNamespace(url=url))), Random(number)
        home = client.post(links[number])
        client.csrf_token = re.search(r'csrf-token" content="(\w+)"', home.html)[1]
        for reply in iterate_desk_actions(client, schedule, random):
            assert reply.status in (200, 422), reply.text  # a sick call may have overtaken it
            with action_count.get_lock():
                action_count.value += 1
            time.sleep(random.uniform(0, 2 * PAUSE))
            while not busy.is_set():
                time.sleep(random.uniform(0, 2 * PAUSE))

    with ThreadPoolExecutor(len(links)) as pool:
        for failed in as_completed(pool.submit(simulate_chief, n) for n in range(len(links))):
            traceback.print_exception(failed.exception())
            os._exit(1)


def time_sick_calls(harness, daemon, schedule, links, calls):
    """Each call twice in a row, with the desk idle and in use, so that noise falls on both."""
    chief, context = harness.get_user("Radiologist 001"), multiprocessing.get_context("spawn")
    lists = [a for a in sorted(schedule.assignments) if a.duty.startswith("List")]
    first, *selected = Random(0).sample([a for a in lists if a.name != chief.name], calls + 1)
    busy, action_count, runs = context.Event(), context.Value("i"), {False: [], True: []}

    def call(day, _, name):
        started_at, used = time.monotonic(), get_cpu_seconds(daemon.pid)
        answer = harness.get_user(name).send_command(f"/sick {day}")
        acknowledged = time.monotonic() - started_at
        chief.expect_message("Proposed repair", f"{name} is out")
        proposed, used = time.monotonic() - started_at, get_cpu_seconds(daemon.pid) - used
        harness.get_user(name).click_button("Take it back", answer)
        daemon.wait_until_idle()
        return acknowledged, proposed, used

    chiefs = context.Process(
        target=simulate_chiefs, args=(daemon.url, links, schedule, busy, action_count)
    )
    chiefs.start()
    try:
        wait_until(lambda: action_count.value >= len(links), "every chief's first edit")
        call(*first)
        for index, assignment in enumerate(selected):
            for is_busy in (index % 2 == 1, index % 2 == 0):
                (busy.set if is_busy else busy.clear)()
                time.sleep(PAUSE)
                runs[is_busy].append(call(*assignment))
        assert chiefs.is_alive()
    finally:
        chiefs.kill()
    for is_busy, label in ((False, "desk idle"), (True, f"{len(links)} chiefs editing")):
        acknowledged, proposed, used = zip(*runs[is_busy], strict=True)
        print(f"  sick call, {label}: acknowledged {format_percentiles(acknowledged)}")
        print(
            f"    proposed {format_percentiles(proposed)} (CPU: daemon {mean(used) * 1000:.0f} ms)"
        )
    print(f"    meanwhile {action_count.value} clicks")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", default=["40x30x91", "250x150x31", "large-group"])
    parser.add_argument("--edits", type=int, default=30)
    parser.add_argument(
        "--calls", type=int, default=8, help="on the first size, if it is generated"
    )
    options = parser.parse_args()
    executable = next(filter(None, map(shutil.which, BROWSER_EXECUTABLES)))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=CHROMIUM_FLAGS)
        for size in options.sizes:
            with start_desk(size) as (harness, daemon, schedule, (browser_link, *links)):
                print(f"{size}: {len(schedule.assignments):,} assignments")
                measure_browser(browser, daemon, browser_link, options.edits)
                if options.calls and size == options.sizes[0] and size[0].isdigit():
                    time_sick_calls(harness, daemon, schedule, links, options.calls)
                assert daemon.list_errors() == []


if __name__ == "__main__":
    main()
