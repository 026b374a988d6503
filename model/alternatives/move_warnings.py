"""Warnings about moves that violate no rule, but that a chief should see."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from radshift.model.alternatives.parameters import PARAMS
from radshift.model.department.calendar import DAY, format_day
from radshift.model.department.duty import Duty
from radshift.model.problem import Problem
from radshift.model.schedule import Change, Schedule


def list_move_warnings(
    problem: Problem, schedule: Schedule, changes: Iterable[Change]
) -> tuple[str, ...]:
    """Return a sentence for each move from a night straight to a day, or just before leave."""
    warnings = (
        text
        for change in changes
        for find_warnings in (_generate_rest_warnings, _generate_leave_warnings)
        for text in find_warnings(problem, schedule, change)
    )
    return tuple(dict.fromkeys(warnings))


def _generate_rest_warnings(problem: Problem, schedule: Schedule, change: Change) -> Iterator[str]:
    department, name = problem.department, change.name

    def list_duties(day: date) -> list[Duty]:
        names = (part.duties_of(name, day) for part in (schedule, *problem.neighbours))
        return _list_worked_duties(problem, frozenset[str]().union(*names))

    new_duties = _list_worked_duties(problem, set(change.after) - set(change.before))
    pairs = [
        (change.day - DAY, night, duty)
        for night in list_duties(change.day - DAY)
        for duty in new_duties
    ]
    pairs += [
        (change.day, night, duty) for night in new_duties for duty in list_duties(change.day + DAY)
    ]
    for day, night, duty in pairs:
        night_end = department.get_interval(day, night.name).end
        rest = department.get_interval(day + DAY, duty.name).start - night_end
        is_short = night.start is None or rest < timedelta(hours=PARAMS.min_rest_hours)
        if night.is_night and not duty.is_night and is_short:
            day_text = format_day(day + DAY)
            yield f"{name} goes straight from {night.name} to {duty.name} on {day_text}."


def _generate_leave_warnings(problem: Problem, schedule: Schedule, change: Change) -> Iterator[str]:
    was_off = not _list_worked_duties(problem, change.before)
    is_called_in = was_off and _list_worked_duties(problem, change.after)
    if is_called_in and any(
        (request.name, request.kind, request.first) == (change.name, "leave", change.day + DAY)
        for request in problem.department.requests
    ):
        leave_start = format_day(change.day + DAY)
        yield f"{change.name} is called in on the eve of leave, which starts {leave_start}."


def _list_worked_duties(problem: Problem, names: Iterable[str]) -> list[Duty]:
    """Return the duties in `names` that exist and are not backup duties."""
    duties = problem.department.duties_by_name
    return [
        duties[name] for name in sorted(names) if name in duties and not duties[name].backup_for
    ]
