"""Sets up a backtest: the last weeks of a schedule, to be planned from the weeks before them."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date

from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig, load_config
from radshift.config.inference.directory import infer_config_files
from radshift.config.inference.history import History
from radshift.config.inference.sample import Sample
from radshift.config.inference.staff_lists import StaffList
from radshift.model.department import Department
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import Duty
from radshift.model.department.staff import StaffRequest
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule

_DEFAULT_WEEK_COUNT = 4


@dataclass(frozen=True)
class Backtest:
    """The problem of planning the last weeks, and what the department really did."""

    problem: Problem
    training_schedule: Schedule
    actual_schedule: Schedule
    staff: frozenset[str]  # those who worked or were on leave, without outside help
    is_reinferred: bool  # whether it was inferred from `training_schedule` alone
    unknown_names: frozenset[str]  # people and duties of those weeks that the department lacks


def build_backtest(
    config: DepartmentConfig, history: History, week_count: int | None, reinfer: bool | None
) -> Backtest:
    """Return a backtest of the last `week_count` weeks of `history`, of which only leave is known.

    A `config` that was inferred from the whole schedule has seen those weeks, so if `reinfer` is
    None it is inferred again from the earlier weeks.
    """
    last = Sample(history).days[-1]
    length = (last - history.first).days + 1
    first = last + DAY - 7 * (week_count or max(min(_DEFAULT_WEEK_COUNT, length // 14), 1)) * DAY
    earlier = truncate_history(history, first - DAY)
    if not earlier.assignments:
        hint = "give fewer --weeks" if week_count and length > 7 else "give a longer schedule"
        raise InvalidInputError.from_issue(
            history.file, f"has no work before {first} to plan from: {hint}"
        )
    # `init` either inferred the holiday region or was given it, with different results.
    regions = dict.fromkeys((config.department.calendar.holidays, None))
    if reinfer is None:
        drafts = (_infer_department(history, config, region) for region in regions)
        reinfer = _extract_planning_inputs(config.department) in map(
            _extract_planning_inputs, drafts
        )
    department = config.department
    if reinfer:
        department = _infer_department(earlier, config, department.calendar.holidays)
    full_schedule = Schedule(history.first, history.last, history.assignments)
    training_schedule, actual_schedule = (
        full_schedule.slice_days(history.first, first - DAY),
        full_schedule.slice_days(first, last),
    )
    known_assignments = frozenset(
        a
        for a in training_schedule.assignments
        if a.name in department.people_by_name and a.duty in department.duties_by_name
    )
    leave = {(name, day) for name, day in history.leave if first <= day <= last}
    masked = mask_future_inputs(department, first, leave - history.duties_by_person_day.keys())
    problem = Problem(
        masked, first, last, neighbours=(replace(training_schedule, assignments=known_assignments),)
    )
    employed = {person.name for person in department.people if person.is_employed(first)}
    staff = (
        actual_schedule.roster_lines.keys() | {name for name, _ in leave} | employed
    ) - history.outside_help
    words = {word for assignment in actual_schedule.assignments for word in assignment[1:]}
    unknown_names = words - department.people_by_name.keys() - department.duties_by_name.keys()
    return Backtest(
        problem,
        training_schedule,
        actual_schedule,
        frozenset(staff),
        reinfer,
        frozenset(unknown_names),
    )


def truncate_history(history: History, last: date) -> History:
    """Return `history` without anything after the day `last`."""
    work = frozenset(assignment for assignment in history.assignments if assignment.day <= last)
    open_positions = Counter(
        {entry_key: n for entry_key, n in history.open_positions.items() if entry_key[1] <= last}
    )
    leave = frozenset(entry_key for entry_key in history.leave if entry_key[1] <= last)
    restrictions = {
        entry_key: tasks
        for entry_key, tasks in history.restrictions.items()
        if entry_key[1] <= last
    }
    duties = {assignment.duty for assignment in work} | {duty for duty, _ in open_positions}
    return replace(
        history,
        last=last,
        people=frozenset(
            {assignment.name for assignment in work} | {name for name, _ in (*leave, *restrictions)}
        ),
        duties=tuple(sorted(duties)),
        assignments=work,
        open_positions=open_positions,
        leave=leave,
        restrictions=restrictions,
    )


def _infer_department(history: History, config: DepartmentConfig, region: str | None) -> Department:
    department = config.department
    sample = Sample(history, region)
    return load_config(
        infer_config_files(sample, config.file_settings, department.timezone, StaffList())
    ).department


def _extract_planning_inputs(department: Department) -> object:
    """Return the parts of a department that determine a plan, for an equality comparison.

    These are the duties, rules and calendar, and the skills, dates and rule columns of people who
    have skills. Emails and requests are excluded.
    """
    people = {(p.name, p.skills, p.start, p.end) for p in department.people if p.skills}
    columns = {
        c
        for r in department.rules
        for c in (*r.get_number_columns().values(), *r.get_mix_columns().values())
    }
    cells = {
        (p.name, c, p.columns[c]) for p in department.people for c in columns & p.columns.keys()
    }
    return department.duties, department.rules, department.calendar, people, cells


def mask_future_inputs(
    department: Department, first: date, leave: set[tuple[str, date]]
) -> Department:
    """Return `department` with `leave`, no dated coverage, and no pins from the day `first` on.

    Pins to `pinned_only` duties are kept.
    """

    def remove_dated_coverage(duty: Duty) -> Duty:
        on = [
            override
            for override in duty.on
            if not all(isinstance(day, date) for day in override.days)
        ]
        return duty.model_copy(update={"on": tuple(on)})

    leave_requests = [
        StaffRequest(name, day, day, "leave")
        for name, day in sorted(leave)
        if name in department.people_by_name
    ]
    fixed = {duty.name for duty in department.duties if duty.pinned_only}
    retained_requests = [
        r for r in department.requests if r.kind != "pin" or r.last < first or r.duty in fixed
    ]
    return replace(
        department,
        duties=tuple(map(remove_dated_coverage, department.duties)),
        requests=(*retained_requests, *leave_requests),
    )
