"""The board with five years of history, through a daemon in its own process.

python -m tests.benchmarks.board [--years N] [--turns N]
"""

import argparse
import time
from itertools import cycle
from random import Random
from statistics import median, quantiles

from radshift.daemon.cli.database import write_department
from radshift.daemon.features.proposals.publication import add_version
from radshift.model.department.calendar import DAY, list_days
from radshift.model.schedule import Assignment, Schedule
from radshift.storage.content import VersionContent
from tests.benchmarks.load import MONDAY, SECTIONS, WEEK, begin_write, start_harness
from tests.benchmarks.sick_calls import run_daemon
from tests.support.harness import fetch_url


def format_doctor_name(number):
    return f"Dept00 Doctor{number:02}"


def publish_history(harness, weeks, years):
    """Periods of so many weeks, back over the years. Everyone works up to three days a week."""
    with write_department(harness.directory, harness.database):
        pass
    starts = [MONDAY - WEEK * weeks * n for n in range(52 * years // weeks, -3, -1)]
    with begin_write(harness, "dept00") as uow:
        for start in starts:
            days = list_days(start, start + WEEK * weeks - DAY)
            staff = cycle(map(format_doctor_name, range(51)))
            assignments = frozenset(
                Assignment(day, duty, next(staff))
                for day in days
                if day.weekday() < 5
                for duty in SECTIONS * 3
            )
            add_version(uow, VersionContent(Schedule(days[0], days[-1], assignments)))


def time_call_ms(act, *arguments):
    started_at = time.monotonic()
    act(*arguments)
    return 1000 * (time.monotonic() - started_at)


def format_percentiles(ms):
    return f"{median(ms):.0f} ms, {quantiles(ms, n=20, method='inclusive')[-1]:.0f} ms"


def measure_history(years, round_count):
    print("| Periods | History | The page now | JSON, any instant | Peer: /healthz |")
    for weeks, back in ((1, 0), (1, years), (13, years)):
        with start_harness(1) as harness:
            publish_history(harness, weeks, back)
            with run_daemon(harness) as daemon:
                daemon.wait_until_idle()
                link, random = (
                    harness.get_user(format_doctor_name(5)).send_command("/rota links").links[-1],
                    Random(0),
                )
                assert b"Doctor" in fetch_url(f"{link}.json?at={MONDAY}T12:00")[1]
                days = (MONDAY - DAY * random.randint(0, 364 * back) for _ in range(round_count))
                # In turn, so that noise, such as the solver's start, falls on all three alike.
                rounds = (
                    (link, f"{link}.json?at={day}T12:00", f"{daemon.url}/healthz") for day in days
                )
                times = [[time_call_ms(fetch_url, url) for url in urls] for urls in rounds]
                columns = map(format_percentiles, zip(*times, strict=True))
                print(f"| {weeks} weeks | {back} years | {' | '.join(columns)} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--years", type=int, default=5)
    parser.add_argument("--turns", type=int, default=100)
    given = parser.parse_args()
    print("Each figure is the median, and then the 95th percentile.")
    measure_history(given.years, given.turns)
