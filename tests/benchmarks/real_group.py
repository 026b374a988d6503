"""Every sick call of a real group's last four weeks, on a department drafted with no edit.

Who is off, and whether a place could have been covered, is worked out here from the file's rows,
with no use of the solver or the checker. Exits with 1 if an aim is missed.

    python -m tests.benchmarks.real_group [--export FILE] [--timed 20] [--show]
"""

import argparse
import csv
import re
import resource
import subprocess
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.model.alternatives.repair_alternatives import find_repair_alternatives
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.paths import SHARED_DATA

EXPORT = SHARED_DATA / "group" / "export.csv"
RADSHIFT = Path(sys.executable).with_name("radshift")
MEDIAN_CHANGES, MAX_CHANGES, MAX_ALTERNATIVE_MOVES, SECONDS = 2, 6, 3, 3


class ExportIndex:
    """The export, whose columns are a date, a last name, a first name and a task."""

    def __init__(self, path):
        self.held = defaultdict(lambda: defaultdict(set))  # by day and name
        self.skills, self.restricted = defaultdict(set), defaultdict(set)
        self.off, self.outside = set(), set()
        for text, last, first, task in list(csv.reader(path.read_text().splitlines()))[1:]:
            day = datetime.strptime(text, "%m/%d/%Y").date()
            name = first if first == last else f"{first} {last}"
            if re.search(r"(?i)vacation|^off\b", task):
                self.off.add((name, day))
            elif task.lower().startswith("no "):
                self.restricted[name, day].add(task[3:].lower())
            elif name.lower() != "open":
                self.held[day][name].add(task)
                self.skills[name].add(task)
                self.outside |= {name} if "locum" in name.lower() else set()
        self.weeks = Counter(
            (n, day.isocalendar()[:2]) for day, on in self.held.items() for n in on
        )

    def is_forbidden(self, name, day, duty):
        words = self.restricted.get((name, day), ())
        return (
            (name, day) in self.off
            or name in self.outside
            or any(word in duty.lower() for word in words)
            or ("call" in words and name not in self.held[day])
        )

    def could_take(self, name, day, duty):
        """Skilled, not barred, and within the busiest week that they have worked."""
        busiest = max(days for (other, _), days in self.weeks.items() if other == name)
        has_capacity = name in self.held[day] or self.weeks[name, day.isocalendar()[:2]] < busiest
        return duty in self.skills[name] and has_capacity and not self.is_forbidden(name, day, duty)


def can_be_covered(rows, duties, absent, day, may_double):
    """Depth-first search of that day for full cover with at most WAY_OUT_MOVES people moved."""

    def search(required, moved):
        if not required:
            return True
        duty, *rest = required
        for name in rows.skills.keys() - {absent}:
            assigned = moved.get(name, rows.held[day].get(name, set()))
            if duty in assigned or len({*moved, name}) > MAX_ALTERNATIVE_MOVES:
                continue
            if not rows.could_take(name, day, duty):
                continue
            clashing = {
                assigned_duty
                for assigned_duty in assigned
                if not duties[assigned_duty].is_compatible(duties[duty])
            }
            if may_double and name not in moved and search(rest, moved | {name: assigned | {duty}}):
                return True
            if clashing <= rows.held[day].get(name, set()) and not (clashing and name in moved):
                after = moved | {name: assigned - clashing | {duty}}
                if search([*rest, *sorted(clashing)], after):
                    return True
        return False

    return search(sorted(rows.held[day][absent]), {})


@dataclass
class Outcome:
    """What a proposed schedule does, counted from its assignments alone."""

    moves: int
    opened: list[str]
    wrongly_called: list[str]

    @classmethod
    def from_proposal(cls, rows, published, proposed, absent, day):
        added = proposed.assignments - published.assignments
        removed = published.assignments - proposed.assignments
        moved = {(assignment.name, assignment.day) for assignment in added | removed} - {
            (absent, day)
        }
        opened = Counter(assignment[:2] for assignment in removed) - Counter(
            assignment[:2] for assignment in added
        )
        wrong = [
            assignment.name
            for assignment in added
            if rows.is_forbidden(assignment.name, assignment.day, assignment.duty)
        ]
        return cls(len(moved), [duty for _, duty in opened.elements()], wrong)


@dataclass
class Call:
    name: str
    day: date
    repair: Outcome
    alternatives: list[Outcome]
    seconds: float
    missed_cover: bool  # the search covers everything, and the repair does not
    missed_alternative: bool  # the search does so by doubling up, and no way out does


def simulate_sick_call(rows, department, published, name, day, show):
    started_at = perf_counter()
    absences = (Absence(name, day, day),)
    period = department, published.start, published.end
    problem = Problem(*period, absences=absences, published=published, today=day)
    solution = solve(problem, Budget(60))
    offered = find_repair_alternatives(problem, solution, Budget(10))
    seconds = perf_counter() - started_at
    repair = Outcome.from_proposal(rows, published, solution.schedule, name, day)
    alternatives = [
        Outcome.from_proposal(rows, published, alternative.solution.schedule, name, day)
        for alternative in offered
    ]
    has_alternative = any(
        not alternative.opened and alternative.moves <= MAX_ALTERNATIVE_MOVES
        for alternative in alternatives
    )
    stuck = bool(repair.opened)
    missed_cover = stuck and can_be_covered(rows, department.duties_by_name, name, day, False)
    missed_alternative = (
        stuck
        and not has_alternative
        and can_be_covered(rows, department.duties_by_name, name, day, True)
    )
    if show or missed_cover or missed_alternative:
        missed = ", MISSED" if missed_cover or missed_alternative else ""
        print(f"{day:%a %F} {name}, on {sorted(rows.held[day][name])} ({seconds:.2f} s{missed})")
        for change in solution.score.changes:
            print(f"    {change.day} {change.name}: {change.before} -> {change.after}")
        for line in (*(f"Open: {duty}" for duty in repair.opened), *(w.text for w in offered)):
            print(f"    {line}", flush=True)
    return Call(name, day, repair, alternatives, seconds, missed_cover, missed_alternative)


def time_command(*arguments):
    """The wall and CPU seconds of a whole command."""

    def get_child_cpu_seconds():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    started_at, used = perf_counter(), get_child_cpu_seconds()
    subprocess.run([RADSHIFT, *map(str, arguments)], check=True, capture_output=True)
    return perf_counter() - started_at, get_child_cpu_seconds() - used


def print_times(description, times):
    wall, cpu = zip(*times, strict=True)
    print(
        f"{description}: {median(wall):.2f} s at the median, {max(wall):.2f} s at worst "
        f"(CPU {median(cpu):.2f} and {max(cpu):.2f} s; {len(times)} runs)"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--export", type=Path, default=EXPORT)
    parser.add_argument("--timed", type=int, default=20, help="calls to run as whole commands")
    parser.add_argument("--every", type=int, default=1, help="take only every so many calls")
    parser.add_argument("--show", action="store_true", help="print every proposal")
    options = parser.parse_args()
    if not options.export.exists():
        print(f"Skipped: there is no {options.export}.")
        return 0
    rows = ExportIndex(options.export)
    with TemporaryDirectory() as scratch:
        directory, out = Path(scratch, "group"), Path(scratch, "out")
        drafting = time_command("init", directory, "--schedule", options.export)
        config = load_folder(directory)
        published = read_schedule(options.export, config)
        days = [published.end - timedelta(back) for back in reversed(range(28))]
        worked = [(name, day) for day in days for name in sorted(rows.held[day])]
        calls = [
            simulate_sick_call(rows, config.department, published, name, day, options.show)
            for name, day in worked[:: options.every]
        ]
        # The slowest in process are among those timed, so that the worst is no luck of the draw.
        by_time = sorted(calls, key=lambda call: -call.seconds)
        slowest = options.timed // 4
        others = by_time[slowest:]
        sample = by_time[:slowest] + Random(0).sample(
            others, min(options.timed - slowest, len(others))
        )
        repair = "repair", directory, options.export, "--out", out
        commands = [
            time_command(*repair, "--absent", call.name, "--from", call.day) for call in sample
        ]
    return 0 if print_summary(calls, drafting, commands) else 1


def print_summary(calls, drafting, commands):
    """Prints the figures, and returns whether every aim is met."""
    moves = [call.repair.moves for call in calls]
    stuck = [call for call in calls if call.repair.opened]
    helped = sum(
        any(
            not alternative.opened and alternative.moves <= MAX_ALTERNATIVE_MOVES
            for alternative in call.alternatives
        )
        for call in stuck
    )
    wrong = sum(bool(call.repair.wrongly_called) for call in calls)
    wrongly_called_count = sum(
        any(alternative.wrongly_called for alternative in call.alternatives) for call in calls
    )
    missed = sum(call.missed_cover or call.missed_alternative for call in calls)
    seconds = [call.seconds for call in calls]
    print(f"Sick calls: {len(calls)}")
    print(f"Changes: {median(moves):g} at the median, {max(moves)} at worst", end=" ")
    print(dict(sorted(Counter(moves).items())))
    print(f"Repairs that call in someone off, restricted or from outside: {wrong}")
    print(f"Calls with a way out that gives such a person more work: {wrongly_called_count}")
    print(f"Fully covered: {len(calls) - len(stuck)}; with a short way out: {helped}")
    print(f"With neither: {len(stuck) - helped}; where the search does better: {missed}")
    print(f"In process: {median(seconds):.2f} s at the median, {max(seconds):.2f} s at worst")
    print_times("radshift init", [drafting])
    print_times("radshift repair", commands)
    in_time = max(wall for wall, _ in [drafting, *commands]) <= SECONDS
    small = median(moves) <= MEDIAN_CHANGES and max(moves) <= MAX_CHANGES
    return small and in_time and not wrong and not missed


if __name__ == "__main__":
    sys.exit(main())
