"""The set-up pages and their previews on a real department, against a target of 1 s each.

python -m tests.benchmarks.setup_pages [EXPORT] [--repeats N]

The export is published in the department's periods, and today is four weeks before its end. Each
figure is the median over HTTP on loopback, without rendering in a browser.
"""

import argparse
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from datetime import timedelta
from itertools import islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from urllib.parse import urlencode

import psutil

from radshift.config.schedules import read_schedule
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.features.planning.imports import import_schedule
from radshift.daemon.features.setup.departments import open_department
from radshift.storage.database import Database
from tests.benchmarks.sick_calls import with_accounts
from tests.support.desk import sign_in
from tests.support.harness import DaemonHarness
from tests.support.paths import SHARED_DATA

PAGES = ["staff", "duties", "rules", "settings", "rules/new", "staff/qualifications", "staff/edit"]


@contextmanager
def serve_export(export):
    """Yield a running harness for the department inferred from `export`."""
    with TemporaryDirectory() as root:
        source = Path(root, "source", "department")
        command = [Path(sys.executable).with_name("radshift"), "init", source, "--schedule", export]
        subprocess.run(command, check=True, capture_output=True)
        files = {"staff.csv": with_accounts(source / "staff.csv")}
        options = {"now": "2027-01-01", "published": None, "toml": "", "files": files}
        with closing(DaemonHarness(Path(root), None, [source], **options)) as harness:
            schedule = read_schedule(export, harness.configs[0])
            harness.now = harness.now.combine(schedule.end - timedelta(27), harness.now.timetz())
            with closing(Database(harness.database)) as database:
                uow_factory = UnitOfWorkFactory(database, lambda: harness.now)
                with uow_factory.begin_write(
                    open_department(uow_factory, harness.directory)
                ) as uow:
                    import_schedule(uow, schedule, should_announce=False)
                    for period in islice(uow.cadence.iterate_periods_from(schedule.start), 60):
                        uow.records.claim_idempotency_key(f"plan {period.start}")  # none runs
            harness.start()
            yield harness


def build_form(**texts):
    return {f"was:{key}": "" for key in texts} | {f"is:{key}": text for key, text in texts.items()}


def list_requests(department):
    """Return the label, path and form of each request. A page has no form."""
    person, duty = department.people[1].name, department.duties[0].name
    weekends = build_form(name="Weekends", per="month", max="2", unit="weekends")
    cell = {"person": person, "duty": duty, "was": "0", "0": "0"}
    return [
        *((page, page, None) for page in PAGES),
        ("a duty's form", f"duties/edit?{urlencode({'name': duty})}", None),
        ("a rule's form", "rules/edit?kind=count&requirement=at-most-two-weekends-a-month", None),
        ("the calendar's form", "settings/edit?name=calendar", None),
        ("preview: hard rule", "rules/edit?kind=count", weekends),
        ("preview: soft rule", "rules/edit?kind=count", weekends | build_form(penalty="20")),
        ("preview: shares", "rules/edit?kind=equalize", build_form(duties=duty, spread="1")),
        ("preview: new hire", "staff/edit", build_form(Name="New Hire", can_do=duty)),
        ("preview: new duty", "duties/edit", build_form(name="New", qualified_people=person)),
        ("preview: matrix", "staff/qualifications", cell),
    ]


def measure_cpu_seconds():
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "export", nargs="?", type=Path, default=SHARED_DATA / "large-group/export.csv"
    )
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if not options.export.exists():
        sys.exit(f"Skipping: {options.export} is absent.")
    with serve_export(options.export) as harness:
        chief = sign_in(harness)
        for label, path, form in list_requests(harness.configs[0].department):
            samples = []
            for index in range(options.repeats):
                wall, cpu = time.perf_counter(), measure_cpu_seconds()
                url = f"/desk/{path}"
                response = chief.post(url, form | {"repeat": index}) if form else chief.get(url)
                assert response.status == 200, response.text[:500]
                samples.append((time.perf_counter() - wall, measure_cpu_seconds() - cpu))
            wall, cpu = map(median, zip(*samples, strict=True))
            print(f"{label:24} {wall:5.2f} s, {cpu:5.2f} s of CPU", flush=True)


if __name__ == "__main__":
    main()
