"""Time and memory to read a folder and a schedule, at a large size and at ten times that.

    python -m tests.benchmarks.reading [--people 250] [--days 365]

The peers only split the same files into cells: the standard csv module, and openpyxl.
"""

import argparse
import csv
import io
import multiprocessing
import random
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import openpyxl
import xlsxwriter

from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.config.writing.tables import serialize_csv

DUTIES = [f"Duty {number}" for number in range(150)]


def generate_tables(people, length):
    rng = random.Random(0)
    names = [f"Person {number}" for number in range(people)]
    days = [date(2027, 1, 4) + timedelta(offset) for offset in range(length)]
    leave = ((name, day) for name in names for day in rng.sample(days, length // 15))
    work = ((day, name) for day in days for name in names if rng.random() < 0.6)
    return {
        "staff": [("Name", "FTE"), *((name, 1) for name in names)],
        "availability": [
            ("Name", *days),
            *((name, *(int(rng.random() < 0.9) for _ in days)) for name in names),
        ],
        "requests": [("Name", "From", "To", "Kind"), *((n, d, d, "leave") for n, d in leave)],
        "revenue": [
            ("Name", *DUTIES),
            *((name, *(rng.randrange(9000) for _ in DUTIES)) for name in names),
        ],
        "schedule": [("Date", "Duty", "Name"), *((d, rng.choice(DUTIES), n) for d, n in work)],
    }


def write_tables(root, people, length, ending):
    (root / "folder").mkdir()
    duties = "".join(f'[[duty]]\nname = "{duty}"\n' for duty in DUTIES)
    (root / "folder" / "department.toml").write_text(f'name = "Large"\ntimezone = "UTC"\n{duties}')
    for name, rows in generate_tables(people, length).items():
        path = (root if name == "schedule" else root / "folder") / f"{name}.{ending}"
        if ending == "csv":
            path.write_bytes(serialize_csv(rows[0], rows[1:]))
            continue
        with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)


def read_with_radshift(root, ending):
    return read_schedule(root / f"schedule.{ending}", load_folder(root / "folder"))


def read_with_peer(root, ending):
    paths = root.rglob(f"*.{ending}")
    if ending == "csv":
        return [list(csv.reader(io.StringIO(path.read_text()))) for path in paths]
    return [list(openpyxl.load_workbook(path, read_only=True).active.values) for path in paths]


def get_peak_megabytes():
    unit = 1e6 if sys.platform == "darwin" else 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def measure_reader(reader, root, ending):
    before, started_at = get_peak_megabytes(), perf_counter()
    reader(root, ending)
    return perf_counter() - started_at, get_peak_megabytes() - before


def run_in_new_process(task, *arguments):
    """In a new process, so that its peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(task, *arguments).result()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=250)
    parser.add_argument("--days", type=int, default=365)
    size = parser.parse_args()
    print("| Files | People x duties x days | radshift | Peer, cells only |\n|---|---|---|---|")
    for ending in "csv", "xlsx":
        for people in size.people, 10 * size.people:
            with TemporaryDirectory() as directory:
                run_in_new_process(write_tables, Path(directory), people, size.days, ending)
                metrics = (
                    run_in_new_process(measure_reader, reader, Path(directory), ending)
                    for reader in (read_with_radshift, read_with_peer)
                )
                cells = " | ".join(f"{seconds:.2f} s, {mb:.0f} MB" for seconds, mb in metrics)
                print(
                    f"| {ending} | {people} x {len(DUTIES)} x {size.days} | {cells} |", flush=True
                )


if __name__ == "__main__":
    main()
