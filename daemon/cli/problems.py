"""Builds a `Problem` from a command's arguments, or raises `InvalidInputError`."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from datetime import date, time
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from radshift.config.actuals.absences import ABSENCES_FILE, read_recorded_absences
from radshift.config.errors import (
    InvalidInputError,
    ValidationIssue,
    ValidationIssues,
    quote_text,
    suggest_correction,
)
from radshift.config.folder import DepartmentConfig, load_folder
from radshift.config.io import limits
from radshift.config.schedules import read_schedule
from radshift.daemon.cli.lazy_imports import import_lazily
from radshift.daemon.cli.options import parse_iso_date, resolve_database_path
from radshift.model.department import Department
from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.formatting import format_dates
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule

# SQLAlchemy is loaded only if the department has a database.
if TYPE_CHECKING:
    from radshift.daemon.cli.stored_inputs import load_stored_problem
else:
    load_stored_problem = import_lazily("radshift.daemon.cli.stored_inputs:load_stored_problem")


def print_notes(notes: Iterable[ValidationIssue]) -> None:
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)


def load_config_and_print_notes(directory: Path) -> DepartmentConfig:
    config = load_folder(directory)
    print_notes(config.notes)
    return config


@dataclass(frozen=True, kw_only=True)
class DatabaseBackedConfig(DepartmentConfig):
    """A department's configuration, with the paths from which stored events are loaded."""

    directory: Path
    database: Path


def load_inputs(directory: Path, db: Path | None, no_db: bool) -> DepartmentConfig:
    """Load a department's files, and select its database unless it has none or `no_db` is set."""
    if db and no_db:
        raise InvalidInputError.from_issue("--no-db", "contradicts --db: give one of them")
    config, database = load_config_and_print_notes(directory), resolve_database_path(directory, db)
    if no_db or not (db or database.exists()):
        return config
    note = "adds its leave, absences, requests and published periods; --no-db leaves them out"
    print_notes([ValidationIssue(str(database), note)])
    values = {field.name: getattr(config, field.name) for field in fields(config)}
    return DatabaseBackedConfig(**values, directory=directory, database=database)


def load_problem(config: DepartmentConfig, first: date, last: date) -> Problem:
    """Return the problem of the days `first` to `last`, from the files and any database."""
    if not isinstance(config, DatabaseBackedConfig):
        return Problem(config.department, first, last)
    return load_stored_problem(config.directory, config.database, config, first, last)


def validate_day_range(location: str, first: date, last: date) -> None:
    """Raise `InvalidInputError` if `last` precedes `first` or the range exceeds the limit."""
    if last < first:
        raise InvalidInputError.from_issue(
            location, f"the last day, {last}, is before the first, {first}: swap them"
        )
    if (last - first).days >= limits.MAX_DAYS:
        raise InvalidInputError.from_issue(
            location, f"{first} to {last} is past the limit of {limits.MAX_DAYS:,} days"
        )


def build_plan_problem(
    config: DepartmentConfig, first: date, last: date, history: list[Path] | None
) -> Problem:
    """Return the problem of planning these days, between the --history schedules."""
    validate_day_range("--to", first, last)
    problem = load_problem(config, first, last)
    occupied_ranges = [(first, last)]
    for path in history or ():
        neighbour = read_schedule(path, config)
        for start, end in occupied_ranges:
            if start <= neighbour.end and neighbour.start <= end:
                raise InvalidInputError.from_issue(
                    f"--history {path}",
                    f"{neighbour.start} to {neighbour.end} overlaps {start} to {end}: "
                    "give only schedules of other days",
                )
        occupied_ranges.append((neighbour.start, neighbour.end))
        missed = problem.missed | read_recorded_absences(path, config).missed
        # A file replaces the published periods that it overlaps.
        retained = (
            published
            for published in problem.neighbours
            if published.end < neighbour.start or neighbour.end < published.start
        )
        problem = replace(problem, neighbours=(*retained, neighbour), missed=missed)
    return problem


def build_replan_problem(
    config: DepartmentConfig,
    path: Path,
    today: date,
    first: date | None,
    last: date | None,
    history: list[Path] | None,
) -> Problem:
    """Return the problem of planning a schedule again from `today`, by default to its end."""
    existing = read_schedule(path, config)
    first, last = first or existing.start, last or existing.end
    validate_day_range("--to", first, last)
    range_text = f"{path.name} covers {existing.start} to {existing.end}"
    if first > existing.start:
        raise InvalidInputError.from_issue(
            "--from", f"{first} would drop days that are kept: {range_text}"
        )
    if today > last:
        raise InvalidInputError.from_issue(
            "--today", f"{today} is after the last day to plan, {last}"
        )
    if today < first:
        raise InvalidInputError.from_issue(
            "--today", f"{today} is before {first}, so nothing would be kept"
        )
    if today - DAY > existing.end:
        raise InvalidInputError.from_issue(
            "--today", f"the days before {today} are kept, but {range_text}"
        )
    existing = existing.slice_days(first, last)
    return build_schedule_problem(config, existing, path, history).as_replan(existing, today)


def load_problem_and_schedule(
    config: DepartmentConfig, path: Path, period: str | None, history: list[Path] | None
) -> tuple[Problem, Schedule]:
    """Read the schedule at `path`, and return its problem and the schedule."""
    schedule = read_schedule(path, config)
    if period:
        schedule = _extend_to_period(schedule, period)
    return build_schedule_problem(config, schedule, path, history), schedule


def build_schedule_problem(
    config: DepartmentConfig, schedule: Schedule, path: Path, history: list[Path] | None
) -> Problem:
    """Return the problem of the days of `schedule`, with the absences.csv next to `path`."""
    problem = build_plan_problem(config, schedule.start, schedule.end, history)
    recorded = read_recorded_absences(path, config)
    if recorded.days:
        names = ", ".join(sorted({absence.name for absence in recorded.days}))
        print_notes([ValidationIssue(ABSENCES_FILE, f"counts {names} as out on the days it lists")])
    absences = (*problem.absences, *recorded.days)
    return replace(problem, absences=absences, missed=problem.missed | recorded.missed)


def _extend_to_period(schedule: Schedule, period: str) -> Schedule:
    try:
        first, last = map(parse_iso_date, period.split(".."))
    except (ValueError, typer.BadParameter):
        raise InvalidInputError.from_issue(
            "--period", "write two dates, as 2027-01-04..2027-01-31"
        ) from None
    validate_day_range("--period", first, last)
    if schedule.start < first or last < schedule.end:
        raise InvalidInputError.from_issue(
            "--period", f"must include the schedule's dates, {schedule.start} to {schedule.end}"
        )
    return replace(schedule, start=first, end=last)


def parse_absence_options(
    problem: Problem,
    config: DepartmentConfig,
    names: list[str] | None,
    first: date | None,
    last: date | None,
) -> list[Absence]:
    """Return the absences that --absent, --from and --to give."""
    if not (names or first or last):
        return []
    if not names:
        raise InvalidInputError.from_issue("--absent", "is missing: say who is out on those days")
    if not first:
        raise InvalidInputError.from_issue(
            "--from", "is missing: give the first day of the absence"
        )
    last = last or first
    validate_day_range("--to", first, last)
    issues, absences = ValidationIssues(), []
    if last < problem.start or problem.end < first:
        issues.add_error(
            "--from", f"{first} is outside the schedule, {problem.start} to {problem.end}"
        )
    for name in names:
        try:
            absences.append(Absence(config.find_person(name), first, last))
        except ValueError as error:
            issues.add_error("--absent", str(error))
    issues.raise_errors()
    return absences


def build_absence_notes(problem: Problem, absences: Iterable[Absence]) -> Iterator[ValidationIssue]:
    """Yield a note for each absence that vacates no duty, or not all of its duties."""
    for absence in absences:
        name, days = absence.name, list_days(absence.first, absence.last)
        worked_days = [day for day in days if problem.repair.published.duties_of(name, day)]
        if not worked_days and not any(vacated.name == name for vacated in problem.vacated):
            yield ValidationIssue(
                "--absent", f"{name} has no duty on {format_dates(days)}, so needs no cover"
            )
        elif past_days := [day for day in worked_days if day < problem.cutoff.first_mutable_day]:
            yield ValidationIssue(
                "--today",
                f"{name} stays on the schedule on {format_dates(past_days)}, which is past",
            )


def infer_absence_report_times(problem: Problem, schedule: Schedule) -> Problem:
    """Return `problem` with its recorded absences as the repair of `schedule` saw them.

    An absence from absences.csv is kept only if it caused a missed duty, or a check would excuse
    too much. If `schedule` still assigns that person to the previous night, it was reported after
    that night ended. An absence from the database has its real report time, and is unchanged.
    """
    department, missed_days = problem.department, {(name, day) for day, _, name in problem.missed}

    def add_report_time(absence: Absence) -> Absence:
        previous_day = absence.first - DAY
        nights = schedule.duties_of(absence.name, previous_day) & department.overnight_duties
        ends = (department.get_interval(previous_day, night).end for night in nights)
        return replace(absence, reported=max(ends, default=None))

    absences = (
        absence if absence.reported else add_report_time(absence)
        for absence in problem.absences
        if absence.reported or (absence.name, absence.first) in missed_days
    )
    return replace(problem, absences=tuple(absences))


def set_current_time(problem: Problem, today: date | None, now: time | None = None) -> Problem:
    """Return the problem as of a day, and of a time on that day if one is given."""
    updated = replace(problem, today=today, now=now)
    if updated.cutoff.first_mutable_day > problem.end:
        raise InvalidInputError.from_issue(
            "--today", f"{today} is after the schedule's last day, {problem.end}"
        )
    return updated


def parse_relaxed_rules(department: Department, names: list[str] | None) -> frozenset[str]:
    """Return the hard rules that --bend names, as the department spells them."""
    hard_rule_names = {
        rule.name.casefold(): rule.name for rule in department.rules if rule.penalty is None
    }
    for name in names or ():
        if name.casefold() not in hard_rule_names:
            hint = suggest_correction(name, hard_rule_names.values())
            raise InvalidInputError.from_issue(
                "--bend", f"{quote_text(name)} is no hard rule: {hint}"
            )
    return frozenset(hard_rule_names[name.casefold()] for name in names or ())
