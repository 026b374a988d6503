"""Reads INRC-II instances, scores rosters without radshift, and writes them as departments.

The competition is by Ceschia, Dang, De Causmaecker, Haspeslagh and Schaerf (2015). Its files are
not in this repository. A roster is {(nurse, day): (shift, skill)}, with days counted from 0.
"""

import csv
import io
import re
from collections import Counter, defaultdict
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

import tomlkit

from tests.support.paths import SHARED_DATA

INRC2 = SHARED_DATA / "inrc2"
START = date(2027, 1, 4)
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


class Contract(NamedTuple):
    min_shifts: int
    max_shifts: int
    shortest_work: int
    longest_work: int
    shortest_off: int
    longest_off: int
    weekends: int
    whole_weekends: int


class NurseHistory(NamedTuple):
    """A nurse's last shift, and the lengths of the runs under way."""

    shift: str
    same: int
    work: int
    off: int


def _parse_sections(path):
    """Returns each block's lines as words, by the first word of its heading."""
    blocks = re.split(r"\n\s*\n", path.read_text().strip())
    lines = ([re.findall(r"\w+", line) for line in block.splitlines()] for block in blocks)
    return {heading[0]: rest for heading, *rest in lines}


def to_date(number):
    return START + timedelta(number)


class Instance:
    """One instance, named as in `n030w4_1_6-2-9-1`."""

    def __init__(self, name):
        self.name = name
        scenario, history, weeks = name.split("_")
        directory = INRC2 / "instances" / scenario
        parts = _parse_sections(directory / f"Sc-{scenario}.txt")
        self.skills = [skill for (skill,) in parts["SKILLS"]]
        self.shifts = {shift: (int(low), int(high)) for shift, low, high in parts["SHIFT_TYPES"]}
        self.barred = {s: rest for s, _, *rest in parts["FORBIDDEN_SHIFT_TYPES_SUCCESSIONS"]}
        self.contracts = {c: Contract(*map(int, rest)) for c, *rest in parts["CONTRACTS"]}
        self.nurses = {nurse: (c, skills) for nurse, c, _, *skills in parts["NURSES"]}
        before = _parse_sections(directory / f"H0-{scenario}-{history}.txt")["NURSE_HISTORY"]
        self.past = {
            nurse: NurseHistory(shift, *map(int, runs)) for nurse, _, _, shift, *runs in before
        }
        self.cover, self.requests = {}, set()
        for week, number in enumerate(weeks.split("-")):
            parts = _parse_sections(directory / f"WD-{scenario}-{number}.txt")
            for shift, skill, *metrics in parts["REQUIREMENTS"]:
                for day in range(7):
                    pair = metrics[2 * day : 2 * day + 2]
                    self.cover[7 * week + day, shift, skill] = tuple(map(int, pair))
            for nurse, shift, weekday in parts["SHIFT_OFF_REQUESTS"]:
                self.requests.add((nurse, 7 * week + WEEKDAYS.index(weekday), shift))
        self.weeks = week + 1
        self.days = 7 * self.weeks

    def read_published_roster(self):
        texts = (INRC2 / "rosters" / self.name / f"sol-week{w}.txt" for w in range(self.weeks))
        assignment = rf"(\w+) ({'|'.join(WEEKDAYS)}) (\w+) (\w+)"
        return {
            (nurse, 7 * week + WEEKDAYS.index(weekday)): (shift, skill)
            for week, path in enumerate(texts)
            for nurse, weekday, shift, skill in re.findall(assignment, path.read_text())
        }


def score_roster(instance, roster):
    """Returns the number of hard violations, and the costs by kind."""
    hard, costs = 0, Counter()
    present = Counter((day, *duty) for (_, day), duty in roster.items())
    for position, (minimum, optimal) in instance.cover.items():
        hard += present[position] < minimum
        costs["cover"] += 30 * max(optimal - present[position], 0)
    for nurse, (kind, skills) in instance.nurses.items():
        contract, past = instance.contracts[kind], instance.past[nurse]
        assigned = [roster.get((nurse, day), (None, None)) for day in range(instance.days)]
        line = [shift for shift, _ in assigned]
        hard += sum(skill not in (None, *skills) for _, skill in assigned)
        pairs = zip([past.shift, *line], line, strict=False)
        hard += sum(after in instance.barred.get(before, ()) for before, after in pairs)
        works = [shift is not None for shift in line]
        costs["work"] += 30 * _run_days(works, past.work, *contract[2:4])
        costs["off"] += 30 * _run_days([not day for day in works], past.off, *contract[4:6])
        for shift, limits in instance.shifts.items():
            initial_length = past.same if past.shift == shift else 0
            costs["shifts"] += 15 * _run_days([s == shift for s in line], initial_length, *limits)
        costs["requests"] += 10 * sum(
            not instance.requests.isdisjoint({(nurse, day, shift), (nurse, day, "Any")})
            for day, shift in enumerate(line)
            if shift
        )
        weekends = [sum(works[day : day + 2]) for day in range(5, instance.days, 7)]
        costs["split"] += 30 * contract.whole_weekends * weekends.count(1)
        costs["weekends"] += 30 * max(sum(map(bool, weekends)) - contract.weekends, 0)
        costs["totals"] += 20 * max(
            contract.min_shifts - sum(works), sum(works) - contract.max_shifts, 0
        )
    return hard, costs


def _run_days(line, initial_length, shortest, longest):
    """Counts the days by which runs are too short or too long."""
    line, end, days = [True] * initial_length + line, 0, -max(initial_length - longest, 0)
    for is_on, run in groupby(line):
        length = len(list(run))
        end += length
        if is_on:
            days += max(length - longest, 0) + (end < len(line)) * max(shortest - length, 0)
    return days


def build_department_files(instance, week=None):
    """Returns the folder that knows everything or, given a week, nothing of the later ones."""
    known_day_count = instance.days if week is None else 7 * week + 7
    cover = {
        (day, shift, skill): instance.cover[min(day, known_day_count - 7 + day % 7), shift, skill]
        for day, shift, skill in instance.cover
    }
    settings = {
        "format": 1,
        "name": instance.name,
        "timezone": "UTC",
        "calendar": {"cycle_start": START, "cycle_days": instance.days},
        "group": [{"name": name} for name in (*instance.contracts, *instance.skills)],
        "duty": [
            {"name": f"{shift} {skill}", "tags": [shift], "requires": [skill]}
            | {"need": 0, "max": "any", "gap_penalty": 30}
            for shift in instance.shifts
            for skill in instance.skills
        ],
        "rule": [
            {"name": f"{rule['kind']} {number}"} | rule
            for number, rule in enumerate(
                [*_build_minimum_rules(cover), *_build_rules(instance)], 1
            )
        ],
    }
    staff = [(nurse, kind, "; ".join(skills)) for nurse, (kind, skills) in instance.nurses.items()]
    wishes = [
        (nurse, to_date(day), to_date(day), "avoid", "" if shift == "Any" else shift, 10)
        for nurse, day, shift in sorted(instance.requests)
        if day < known_day_count
    ]
    needs = [(to_date(day), " ".join(duty), need) for (day, *duty), (_, need) in cover.items()]
    return {
        "department.toml": tomlkit.dumps(settings),
        "staff.csv": _format_table("Name,Groups,Skills", staff),
        "requests.csv": _format_table("Name,From,To,Kind,Duty,Weight", wishes),
        "demand.csv": _format_table("Date,Duty,Need", needs),
    }


def _build_minimum_rules(cover):
    days = defaultdict(list)
    for (day, *duty), (minimum, _) in cover.items():
        if minimum:
            days[" ".join(duty), minimum].append(to_date(day))
    for (duty, minimum), dates in days.items():
        yield {"kind": "demand", "duties": [duty], "days": dates, "min": minimum}


def _build_rules(instance):
    def build_run_rules(shortest, longest, **rule):
        yield {"kind": "run", "max": longest} | rule
        yield from ({"kind": "run", "min": length} | rule for length in range(2, shortest + 1))

    for shift, limits in instance.shifts.items():
        yield from build_run_rules(*limits, duties=[shift], penalty=15)
        if forbidden := instance.barred[shift]:
            yield {"kind": "conditional", "duties": [shift], "then_not": forbidden}
    for name, contract in instance.contracts.items():
        selector = {"people": [name], "penalty": 30}
        yield from build_run_rules(*contract[2:4], **selector)
        yield from (
            {"kind": "rest", "min": n} | selector for n in range(2, contract.shortest_off + 1)
        )
        count = {"kind": "count", "per": "block"} | selector
        yield count | {"unit": "days", "per": "day", "rolling": contract.longest_off + 1, "min": 1}
        yield count | {"unit": "weekends", "max": contract.weekends}
        yield count | {"min": contract.min_shifts, "max": contract.max_shifts, "penalty": 20}
        if contract.whole_weekends:
            yield {"kind": "link", "days": ["sat", "sun"], "same_duty": False} | selector


def build_history_file(instance):
    """Returns a schedule of the days before the first, which ends in the runs under way."""
    rows = []
    for nurse, past in instance.past.items():
        other = next(shift for shift in instance.shifts if shift != past.shift)
        shifts = {back: past.shift if back < past.same else other for back in range(past.work)}
        rows += [
            (to_date(-1 - back), f"{shift} {instance.nurses[nurse][1][0]}", nurse)
            for back, shift in (shifts or {past.off: other}).items()
        ]
    # An open place marks each end, so that the days between are known to be days off.
    ends = [(day, rows[0][1], "") for day in (min(rows)[0] - timedelta(1), to_date(-1))]
    return _format_table("Date,Duty,Name", sorted(rows + ends))


def read_roster(path):
    """Reads the schedule.csv that `radshift plan` writes."""
    with path.open(encoding="utf-8-sig") as file:
        return {
            (row["Name"], (date.fromisoformat(row["Date"]) - START).days): tuple(
                row["Duty"].split()
            )
            for row in csv.DictReader(file)
            if row["Name"] and row["Duty"]
        }


def _format_table(header, rows):
    text = io.StringIO()
    csv.writer(text).writerows([header.split(","), *rows])
    return text.getvalue()
