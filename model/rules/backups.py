"""Backup call: the order in which backups are called, and the activations in a repair."""

from collections.abc import Iterator
from datetime import date

from radshift.model.department.calendar import DAY
from radshift.model.problem import Problem
from radshift.model.schedule import Activation, Schedule

# Offsets from an activation, in days, on which rest rules may keep the backup off duty.
_REST_DAY_OFFSETS = range(-1, 4)


def list_backups_by_rank(problem: Problem, day: date, duty: str) -> list[list[str]]:
    """Return the names of the backups who can work `duty` on `day`, grouped by call order."""
    if not problem.is_repair:
        return []
    department, baseline = problem.department, problem.repair.baseline
    by_order: dict[int, list[str]] = {}
    for backup in department.backups_by_duty.get(duty, ()):
        for name in baseline.people_on(backup, day):
            if name in department.people_by_name and problem.availability.can_work(
                department.people_by_name[name], day, duty
            ):
                by_order.setdefault(department.duties_by_name[backup].backup_order, []).append(name)
    return list(by_order.values())


def find_activations(problem: Problem, schedule: Schedule) -> tuple[Activation, ...]:
    """Return each assignment that `schedule` adds for someone who was its backup that day."""
    if not (problem.is_repair and problem.department.backups_by_duty):
        return ()
    baseline, backups = problem.repair.baseline, problem.department.backups_by_duty
    return tuple(
        Activation(day, name, backup_duties[0], duty)
        for day, duty, name in sorted(schedule.assignments - baseline.assignments)
        if (
            backup_duties := [
                b for b in backups.get(duty, ()) if b in baseline.duties_of(name, day)
            ]
        )
    )


def list_possible_activations(
    problem: Problem, backup: str
) -> Iterator[tuple[date, str, frozenset[str]]]:
    """Yield `(day, name, duties)` for each assignee of `backup` in the baseline.

    Assigning any of `duties` to that person takes them off the backup duty.
    """
    if not problem.is_repair or backup not in problem.department.duties_by_backup:
        return
    department, baseline = problem.department, problem.repair.baseline
    duties = department.duties_by_backup[backup] - department.compatible_duties[backup]
    for day in problem.days:
        for name in baseline.people_on(backup, day):
            if name in department.people_by_name:
                yield day, name, duties - baseline.duties_of(name, day)


def find_backup_rest_days(
    problem: Problem, duties: frozenset[str], *, include_own_absences: bool = False
) -> set[date]:
    """Return the days on which `block` and `link` rules do not apply to backup `duties`.

    These surround each absence from a duty that they back up and, with `include_own_absences`, from
    `duties` themselves. Otherwise a backup who needs a rest day would have to give up the whole
    block, or could not be called.
    """
    backed = problem.department.duties_by_backup
    if not duties <= backed.keys():
        return set()
    relevant_duties = frozenset(duties if include_own_absences else ()).union(
        *map(backed.__getitem__, duties)
    )
    return {
        day + offset * DAY
        for day, missed in problem.credit.by_day.items()
        if any(assignment.duty in relevant_duties for assignment in missed)
        for offset in _REST_DAY_OFFSETS
    }
