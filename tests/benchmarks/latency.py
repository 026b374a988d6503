"""Time everything that users wait for: commands, Slack commands, pages and public functions.

    python -m tests.benchmarks.latency weekly 290x200x7 [EXPORT.csv ...] [--scale 10]

A department is an example's name, PEOPLExDUTIESxDAYS for a generated one, or a real export, whose
last week is the published schedule. `--scale` makes that many disjoint copies of an export's
people and duties. A plan takes the seconds that it is given, so only its overrun is of interest.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from random import Random
from statistics import median, quantiles
from time import monotonic, process_time
from urllib.parse import urlsplit

import psutil

from radshift.bot.slack.listeners import ROTA_SUBCOMMANDS
from radshift.config.examples import EXAMPLES, read_example_files
from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule, write_schedule
from radshift.config.writing.files import write_files
from radshift.config.writing.tables import serialize_csv
from radshift.model.checker import check
from radshift.model.problem import Problem, RepairScope
from radshift.model.schedule import Schedule
from radshift.model.solution import Budget
from radshift.model.solve import solve
from radshift.model.staff import Absence
from tests.benchmarks.generator import START, generate_radiology_group
from tests.benchmarks.sick_calls import FIRST_DAYS, store_published, with_accounts
from tests.support.desk import sign_in
from tests.support.harness import DaemonHarness

SECTIONS = "commands", "functions", "slack", "pages"
SEARCH_SECONDS = 3  # for each command that searches until its time limit
DESK_PAGES = "", "/month", "/inbox", "/leave", "/grid", "/staff", "/duties", "/rules", "/settings"
DESK_PAGES += "/pay", "/pay.csv", "/pay.xlsx", "/corrections", "/sessions"


@dataclass(frozen=True)
class Case:
    """A department's directory and its published schedule."""

    directory: Path
    schedule_path: Path
    schedule: Schedule
    export_path: Path | None

    def sample_sick_calls(self, count):
        """Return `count` seeded (day, name) pairs of people who have a duty."""
        pairs = sorted({(day, name) for day, _, name in self.schedule.assignments})
        return Random(0).sample(pairs, count)


class Timings:
    """Wall and CPU seconds by label. CPU time includes this process and its descendants."""

    def __init__(self):
        self._samples = defaultdict(list)

    @contextmanager
    def measure(self, label):
        start, cpu_start = monotonic(), get_cpu_seconds()
        yield
        self._samples[label].append((monotonic() - start, get_cpu_seconds() - cpu_start))

    def print_table(self, title):
        """Print the median and the 95th percentile of each label, slowest first."""
        print(f"\n{title:<44} runs   wall    p95    CPU    p95")
        by_label = {label: list(zip(*rows, strict=True)) for label, rows in self._samples.items()}
        for label, columns in sorted(by_label.items(), key=lambda item: -median(item[1][0])):
            metrics = (f"{median(column):6.3f} {get_p95(column):6.3f}" for column in columns)
            print(f"{label[:44]:<44} {len(columns[0]):4}", *metrics, flush=True)


def get_p95(values):
    return quantiles(values, n=20, method="inclusive")[-1] if len(values) > 1 else values[0]


def get_cpu_seconds():
    process = psutil.Process()
    times = process.cpu_times()
    workers = (sum(child.cpu_times()[:4]) for child in process.children())
    return process_time() + times.children_user + times.children_system + sum(workers)


def run_cli(*arguments):
    command = [Path(sys.executable).with_name("radshift"), *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert result.returncode in (0, 1) and "Traceback" not in result.stderr, result.stderr


def prepare_case(source, scale, root):
    """Write the department named by `source` under `root`, with a schedule to publish."""
    directory, export_path = root / "department", None
    if Path(source).is_file():
        export_path = Path(source) if scale == 1 else write_copies(Path(source), scale, root)
        run_cli("init", directory, "--schedule", export_path)
        run_cli("import", "schedule", export_path, directory, "--out", root / "imported")
        history = read_schedule(root / "imported" / "schedule.csv", load_folder(directory))
        schedule = history.slice_days(history.end - timedelta(6), history.end)
    else:
        is_example = source in EXAMPLES
        size = () if is_example else map(int, source.split("x"))
        write_files(
            directory, read_example_files(source) if is_example else generate_radiology_group(*size)
        )
        first = date.fromisoformat(str(FIRST_DAYS.get(source, START)))
        day_count = 7 if is_example else int(source.split("x")[-1])
        last = first + timedelta(day_count - 1)
        problem = Problem(load_folder(directory).department, first, last)
        schedule = solve(problem, Budget(2 * SEARCH_SECONDS)).schedule
    write_schedule(root, schedule, ())
    return Case(directory, root / "schedule.csv", schedule, export_path)


def write_copies(export_path, scale, root):
    """Write an export with `scale` copies of each person and duty, and return its path."""
    original = prepare_case(str(export_path), 1, root / "original")
    imported = root / "original" / "imported" / "schedule.csv"
    assignments = sorted(read_schedule(imported, load_folder(original.directory)).assignments)
    suffixes = [chr(ord("a") + index) * 3 for index in range(scale)]
    rows = (
        (day, f"{duty} {suffix}", f"{name}-{suffix}")
        for day, duty, name in assignments
        for suffix in suffixes
    )
    write_files(root, {"export.csv": serialize_csv(("Date", "Duty", "Name"), rows)})
    return root / "export.csv"


def time_commands(case, timings, call_count):
    directory, schedule, root = case.directory, case.schedule_path, case.directory.parent
    period = "--from", case.schedule.start, "--to", case.schedule.end
    out, limit = ("--out", root / "out"), ("--seconds", SEARCH_SECONDS)
    database = "--db", root / "commands.db"
    write_files(root, {"scenarios.toml": b'[[scenario]]\nname = "Unchanged"\n'})
    commands = {
        "--help": (),
        "manifest": (),
        "rules": (directory,),
        "check": (directory, schedule),
        "hours": (directory, schedule, *out),
        "compare": (directory, schedule, schedule, *out),
        "export": (directory, schedule, "--out", root / "schedule.xlsx"),
        "import schedule": (schedule, directory, *out),
        "plan": (directory, *period, *limit, *out),
        "whatif": (directory, root / "scenarios.toml", *period, *limit, *out),
        "risk": (directory, schedule, *limit, *out),
        "publish": (directory, schedule, *database),
        "backup": database,
    }
    if case.export_path:
        commands["init"] = root / "drafted", "--schedule", case.export_path
        commands["backtest"] = directory, case.export_path, "--weeks", 1, *limit
    for name, arguments in commands.items():
        with timings.measure(f"radshift {name}{' (3 s limit)' * ('--seconds' in arguments)}"):
            run_cli(*name.split(), *arguments)
    for day, name in case.sample_sick_calls(call_count // 2):
        with timings.measure("radshift repair"):
            run_cli("repair", directory, schedule, "--absent", name, "--from", day, *out)


def time_functions(case, timings, call_count):
    with timings.measure("load_folder"):
        config = load_folder(case.directory)
    with timings.measure("read_schedule"):
        schedule = read_schedule(case.schedule_path, config)
    with timings.measure("write_schedule"):
        write_schedule(case.directory.parent / "out", schedule, ())
    problem = Problem(config.department, schedule.start, schedule.end)
    with timings.measure("check"):
        check(problem, schedule)
    for day, name in case.sample_sick_calls(call_count):
        sick_call = problem.as_repair(schedule, day, RepairScope.EVENT)
        with timings.measure("solve, a sick call"):
            solve(replace(sick_call, absences=(Absence(name, day, day),)), Budget(10))


@contextmanager
def start_daemon(case, timings):
    """Yield the harness of a daemon that has the case's schedule published, and plans nothing."""
    root = Path(tempfile.mkdtemp(dir=case.directory.parent))
    files = {"staff.csv": with_accounts(case.directory / "staff.csv")}
    options = {"now": f"{case.schedule.start} 00:00", "published": None}
    with closing(
        DaemonHarness(root, None, [case.directory], toml="", files=files, **options)
    ) as harness:
        store_published(harness, [case.schedule])
        with timings.measure("start the daemon"):
            harness.start()
        yield harness


def time_slack(case, harness, timings, call_count):
    chief = harness.get_user("chief")
    for word, *_ in ROTA_SUBCOMMANDS:
        if word != "plan":  # it takes the seconds that the settings give it
            with timings.measure(f"/rota {word}"):
                chief.send_command(f"/rota {word}")
                harness.wait_until_idle()
    with timings.measure("Home tab"):
        chief.open_home()
    for index, (day, name) in enumerate(case.sample_sick_calls(call_count + 1)):
        person = harness.get_user(name)
        chief.read_messages()
        label = "/sick, to the chief's card" if index else "/sick, while the worker starts"
        with timings.measure(label):
            with timings.measure("/sick, to the acknowledgement"):
                reply = person.send_command(f"/sick {day}") or person.expect_message("Recorded")
            chief.expect_message(f"{name} is out")
        harness.wait_until_idle()
        person.click_button("Take it back", reply)
        harness.wait_until_idle()


def time_pages(harness, timings):
    client, links = sign_in(harness), harness.get_user("chief").send_command("/rota links").links
    paths = ["/healthz", *(f"/desk{page}" for page in DESK_PAGES)]
    for path in (*paths, *(urlsplit(link).path for link in links)):
        for _ in range(3):
            with timings.measure(f"GET {re.sub(r'[A-Za-z0-9_-]{30,}', 'TOKEN', path)}"):
                response = client.get(path)
            assert response.status == 200, f"{path}: {response.status}"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("departments", nargs="+")
    parser.add_argument("--scale", type=int, default=1, help="copies of each export, up to 26")
    parser.add_argument("--calls", type=int, default=20, help="the number of sick calls")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS)
    arguments = parser.parse_args()
    for source in arguments.departments:
        with tempfile.TemporaryDirectory() as root:
            case, timings = prepare_case(source, arguments.scale, Path(root)), Timings()
            if "commands" in arguments.only:
                time_commands(case, timings, arguments.calls)
            if "functions" in arguments.only:
                time_functions(case, timings, arguments.calls)
            if {"slack", "pages"} & set(arguments.only):
                with start_daemon(case, timings) as harness:
                    if "slack" in arguments.only:
                        time_slack(case, harness, timings, arguments.calls)
                    if "pages" in arguments.only:
                        time_pages(harness, timings)
            timings.print_table(f"{source[-30:]}, {len(case.schedule.roster_lines)} people")


if __name__ == "__main__":
    main()
