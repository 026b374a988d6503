"""Times `radshift allocate-leave` on a year's round of 150 people with 20 choices each.

Run: python -m tests.benchmarks.leave_rounds [weeks] [ranges] [coverage]
"""

import random
import resource
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from tests.support.conversations import run_cli

PERSON_COUNT, CHOICE_COUNT, SECTION_COUNT = 150, 20, 10
FIRST_MONDAY = date(2028, 1, 3)
POPULAR_WEEKS = {11, 12, *range(24, 34), 46, 50, 51}
# By name: the cap on leave, each section's daily need, and the lengths of a choice in days.
VARIANTS = {
    "weeks": (20, 10, (7,)),
    "ranges": (20, 10, (3, 5, 7, 7, 14)),
    "coverage": (None, 13, (7,)),
}


def write_inputs(directory, at_once, need, lengths):
    rng, sections = random.Random(1), [f"Section {index}" for index in range(SECTION_COUNT)]
    settings = ['format = 1\nname = "Large"\ntimezone = "America/Chicago"']
    settings += [
        f'[[duty]]\nname = "{section} reading"\nneed = {need}\ndays = "weekdays"\n'
        f'requires = ["{section}"]\nstart = 08:00:00\nend = 17:00:00'
        for section in sections
    ]
    settings += [
        '[[duty]]\nname = "Night"\nneed = 2\nstart = 19:00:00\nend = 07:00:00',
        '[[rule]]\nname = "Post-call"\nkind = "rest_after"\nduties = "Night"\ndays_off = 1',
        '[[rule]]\nname = "Leave"\nkind = "leave"\ndays_a_year = 30',
        f"at_once = {at_once}" if at_once else "",
    ]
    staff, bids = [",".join(["Name", *sections])], ["Name,From,To,Rank"]
    for index in range(PERSON_COUNT):
        skills = {index % SECTION_COUNT, rng.randrange(3 * SECTION_COUNT)}
        flags = (str(int(section in skills)) for section in range(SECTION_COUNT))
        staff.append(",".join([f"Reader {index:03}", *flags]))
        weeks = sorted(range(51 + 1), key=lambda w: rng.expovariate(1 + 5 * (w in POPULAR_WEEKS)))
        for rank, week in enumerate(weeks[:CHOICE_COUNT], 1):
            first = FIRST_MONDAY + timedelta(weeks=week)
            last = first + timedelta(rng.choice(lengths) - 1)
            bids.append(f"Reader {index:03},{first},{last},{rank}")
    (directory / "department").mkdir()
    (directory / "department/department.toml").write_text("\n".join(settings))
    (directory / "department/staff.csv").write_text("\n".join(staff))
    (directory / "bids.csv").write_text("\n".join(bids))


def run_variant(name):
    with tempfile.TemporaryDirectory() as temporary:
        directory = Path(temporary)
        write_inputs(directory, *VARIANTS[name])
        start, cpu_start = time.monotonic(), resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        result = run_cli(
            "allocate-leave", directory / "department", directory / "bids.csv", "--out", directory
        )
        cpu_seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - cpu_start
        assert result.returncode == 0, result.stderr
        summary = " ".join(result.stdout.splitlines()[:2])
        print(f"{name}: {time.monotonic() - start:.1f} s, {cpu_seconds:.1f} s of CPU. {summary}")


if __name__ == "__main__":
    for variant in sys.argv[1:] or VARIANTS:
        run_variant(variant)
