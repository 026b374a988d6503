"""Turns an instance of Curtois and Qu's shift scheduling benchmark into an ordinary department."""

import re
from collections import defaultdict
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import PurePath
from typing import Any, NamedTuple, TypeVar

import tomlkit

from radshift.config.errors import (
    InvalidInputError,
    ValidationIssues,
    quote_text,
    suggest_correction,
)
from radshift.config.io import limits
from radshift.config.io.encodings import decode_text
from radshift.config.schema.syntax import SETTINGS_FILE
from radshift.config.writing.tables import serialize_csv

DAY_ZERO = date(2027, 1, 4)
T = TypeVar("T")

_LIMITS = ("Max hours", "Min hours", "Longest run", "Shortest run", "Shortest rest", "Max weekends")
_RULES: list[dict[str, Any]] = [
    {"name": "Hours", "kind": "count", "unit": "hours", "min": "Min hours", "max": "Max hours"},
    {"name": "Runs of work", "kind": "run", "min": "Shortest run", "max": "Longest run"},
    {"name": "Days off after work", "kind": "rest", "min": "Shortest rest"},
    {"name": "Weekends", "kind": "count", "unit": "weekends", "max": "Max weekends"},
]


class ShiftType(NamedTuple):
    """A shift of the benchmark, with the shifts that may not follow it the next day."""

    name: str
    minutes: int
    forbidden_successors: tuple[str, ...]


class Employee(NamedTuple):
    """An employee of the benchmark, with the most shifts of each type and the other limits."""

    name: str
    caps: dict[str, int]
    limits: list[float]  # in the order of _LIMITS


class Instance:
    """A parsed benchmark instance. Raises `InvalidInputError` with every issue in the file."""

    def __init__(self, file: str, data: bytes) -> None:
        self._file, self._issues = file, ValidationIssues()
        self._sections: dict[str, list[tuple[int, list[str]]]] = defaultdict(list)
        self._split_sections(decode_text(file, data))
        self._shift_ids, self._staff_ids = self._collect_ids("SHIFTS"), self._collect_ids("STAFF")
        horizon = self._parse_section("HORIZON", 1, self._parse_horizon)
        self._issues.raise_errors()
        self.days = horizon[0]
        self.shifts = self._parse_section("SHIFTS", 3, self._parse_shift)
        self.staff = self._parse_section("STAFF", 8, self._parse_employee)
        self.days_off = self._parse_section("DAYS_OFF", None, self._parse_days_off)
        self.on_requests = self._parse_section("SHIFT_ON_REQUESTS", 4, self._parse_request)
        self.off_requests = self._parse_section("SHIFT_OFF_REQUESTS", 4, self._parse_request)
        self.coverage = self._parse_section("COVER", 5, self._parse_coverage)
        self._issues.raise_errors()

    def _split_sections(self, text: str) -> None:
        section_names = ["HORIZON", "SHIFTS", "STAFF", "COVER", "DAYS_OFF"]
        section_names += ["SHIFT_ON_REQUESTS", "SHIFT_OFF_REQUESTS"]
        section = ""
        for line_number, line in enumerate(text.splitlines(), 1):
            content = line.partition("#")[0].strip()
            if content.startswith("SECTION_"):
                if (section := content.removeprefix("SECTION_")) not in section_names:
                    self._add_issue(
                        line_number,
                        f"{quote_text(section)} is no section: "
                        f"{suggest_correction(section, section_names)}",
                    )
            elif content:
                self._sections[section].append(
                    (line_number, [f.strip() for f in content.split(",")])
                )
        if missing := [f"SECTION_{name}" for name in section_names[:4] if not self._sections[name]]:
            raise InvalidInputError.from_issue(
                self._file,
                f"is no benchmark instance, or is cut short: it lacks {', '.join(missing)}",
            )

    def _add_issue(self, line: int, text: str) -> None:
        self._issues.add_error(f"{self._file}, line {line}", text)

    def _collect_ids(self, section: str) -> set[str]:
        ids = set()
        for line_number, (name, *_) in self._sections[section]:
            if not name or name in ids:
                self._add_issue(
                    line_number, f"the id {quote_text(name)} is empty or used twice: change it"
                )
            ids.add(name)
        return ids

    def _parse_section(self, section: str, width: int | None, parse: Callable[..., T]) -> list[T]:
        entries = []
        for line_number, fields in self._sections[section]:
            try:
                if width not in (None, len(fields)):
                    raise ValueError(f"has {len(fields)} fields, but SECTION_{section} has {width}")
                entries.append(parse(*fields))
            except ValueError as error:
                self._add_issue(line_number, str(error))
        return entries

    def _parse_horizon(self, days: str) -> int:
        if not 0 < _parse_count(days) <= limits.MAX_DAYS:
            raise ValueError(f"the horizon must be 1 to {limits.MAX_DAYS:,} days")
        return _parse_count(days)

    def _parse_shift(self, name: str, minutes: str, followers: str) -> ShiftType:
        forbidden = {
            self._parse_shift_id(successor) for successor in followers.split("|") if successor
        }
        return ShiftType(name, _parse_count(minutes), tuple(sorted(forbidden)))

    def _parse_employee(
        self, name: str, caps: str, max_minutes: str, min_minutes: str, *other_limits: str
    ) -> Employee:
        pairs = (cap.partition("=") for cap in caps.split("|") if cap)
        values = [
            _parse_count(max_minutes) / 60,
            _parse_count(min_minutes) / 60,
            *map(_parse_count, other_limits),
        ]
        return Employee(
            name, {self._parse_shift_id(s): _parse_count(n) for s, _, n in pairs}, values
        )

    def _parse_days_off(self, name: str, *days: str) -> tuple[str, list[date]]:
        return _validate_id(name, self._staff_ids, "employee"), [
            self._parse_day(day) for day in days if day
        ]

    def _parse_request(
        self, name: str, day: str, shift: str, weight: str
    ) -> tuple[str, date, str, int]:
        employee = _validate_id(name, self._staff_ids, "employee")
        return employee, self._parse_day(day), self._parse_shift_id(shift), _parse_count(weight)

    def _parse_coverage(self, day: str, shift: str, *values: str) -> tuple[object, ...]:
        return self._parse_day(day), self._parse_shift_id(shift), *map(_parse_count, values)

    def _parse_shift_id(self, name: str) -> str:
        return _validate_id(name.strip(), self._shift_ids, "shift")

    def _parse_day(self, text: str) -> date:
        if _parse_count(text) >= self.days:
            raise ValueError(f"day {text} is past the horizon: the last is {self.days - 1}")
        return DAY_ZERO + timedelta(_parse_count(text))


def _parse_count(text: str) -> int:
    if not re.fullmatch(r"-0|[0-9]{1,9}", text.strip()):
        raise ValueError(f"{quote_text(text)} is no whole number of 0 or more")
    return int(text)


def _validate_id(name: str, ids: set[str], noun: str) -> str:
    if name not in ids:
        raise ValueError(f"{quote_text(name)} is no {noun}: {suggest_correction(name, ids)}")
    return name


def convert_nrp_instance(file: str, data: bytes) -> dict[str, bytes]:
    """Convert the instance in `data` to department files by name, with day 0 on `DAY_ZERO`."""
    instance = Instance(file, data)
    names, staff = [shift.name for shift in instance.shifts], instance.staff
    # A cap of 0 is a skill that the person lacks, and one of the whole horizon is no cap.
    skilled = [name for name in names if any(employee.caps.get(name) == 0 for employee in staff)]
    caps = [{s: n for s, n in employee.caps.items() if 0 < n < instance.days} for employee in staff]
    capped = [name for name in names if any(name in employee_caps for employee_caps in caps)]
    people = (
        (
            employee.name,
            "; ".join(f"shift {name}" for name in skilled if employee.caps.get(name) != 0),
            *(f"{value:.15g}" for value in employee.limits),
            *(employee_caps.get(name, "") for name in capped),
        )
        for employee, employee_caps in zip(staff, caps, strict=True)
    )
    requests: list[tuple[object, ...]] = [
        (name, day, day, "leave", "", "") for name, days in instance.days_off for day in days
    ]
    for kind, shift_requests in (("want", instance.on_requests), ("avoid", instance.off_requests)):
        requests += [
            (name, day, day, kind, shift, weight) for name, day, shift, weight in shift_requests
        ]
    cap_columns = [f"Max {name} shifts" for name in capped]
    return {
        SETTINGS_FILE: _render_settings(PurePath(file).stem, instance, skilled, capped).encode(),
        "staff.csv": serialize_csv(("Name", "Skills", *_LIMITS, *cap_columns), people),
        "requests.csv": serialize_csv(("Name", "From", "To", "Kind", "Duty", "Weight"), requests),
        "demand.csv": serialize_csv(
            ("Date", "Duty", "Need", "Gap penalty", "Extra penalty"), instance.coverage
        ),
    }


def _render_settings(name: str, instance: Instance, skilled: list[str], capped: list[str]) -> str:
    duties = [
        {"name": shift.name, "hours": shift.minutes / 60, "need": 0, "max": "any"}
        | ({"requires": [f"shift {shift.name}"]} if shift.name in skilled else {})
        for shift in instance.shifts
    ]
    rules = _RULES + [
        {"name": f"{s} shifts", "kind": "count", "duties": [s], "max": f"Max {s} shifts"}
        for s in capped
    ]
    by_followers = defaultdict(list)
    for shift in instance.shifts:
        by_followers[shift.forbidden_successors].append(shift.name)
    rules += [
        {"name": f"The day after {', '.join(shifts)}", "kind": "conditional", "duties": shifts}
        | {"offset": 1, "then_not": list(followers)}
        for followers, shifts in by_followers.items()
        if followers
    ]
    settings = {
        "format": 1,
        "name": name,
        "timezone": "UTC",
        "calendar": {"cycle_start": DAY_ZERO},
        "group": [{"name": f"shift {shift}"} for shift in skilled],
        "duty": duties,
        "rule": rules,
    }
    last = DAY_ZERO + timedelta(instance.days - 1)
    body = tomlkit.dumps({key: value for key, value in settings.items() if value})
    return f"# A shift scheduling benchmark instance. Plan it from {DAY_ZERO} to {last}.\n\n{body}"
