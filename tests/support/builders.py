"""Builders for small departments and schedules.

A schedule is a string for each person, with one letter a day: the duty's initial, or a dot for off.
"""

from datetime import date
from functools import cache

import numpy as np

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.model.department import Department
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Absence, Person, StaffRequest
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.problem import Problem
from radshift.model.rules import KINDS
from radshift.model.rules.formulation.cells import Cells
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Level
from radshift.model.solution import Budget

MONDAY = date(2027, 1, 4)
INITIALS = {"D": "Day", "E": "Evening", "N": "Night", "C": "Call", "F": "Float"}
PERIODS = {
    "weekly": (date(2027, 1, 11), date(2027, 1, 15)),
    "interventional": (date(2027, 1, 4), date(2027, 4, 11)),
    "hospitalists": (date(2027, 4, 1), date(2027, 6, 30)),
}


@cache
def load_example_problem(name):
    """Return the problem of the shipped example `name`, for its own period."""
    return Problem(load_config(read_example_files(name)).department, *PERIODS[name])


def get_day(day_index):
    """Return the date `day_index` days after `MONDAY`."""
    return MONDAY + day_index * DAY


def build_rule(kind, name="The rule", **settings):
    return KINDS[kind](name=name, **settings)


def build_optional_duty(name, **settings):
    return Duty(name=name, need=0, max="any", **settings)


def build_request(name, kind, first, last=None, duty="", weight=1):
    return StaffRequest(
        name, get_day(first), get_day(first if last is None else last), kind, duty, weight
    )


def build_absence(name, first, last=None, hours=None):
    return Absence(name, get_day(first), get_day(first if last is None else last), hours)


def build_assignment(day_index, duty, name):
    return Assignment(get_day(day_index), duty, name)


def build_department(people="Ana Ben", duties=("Day",), rules=(), requests=(), **overrides):
    """People and duties may be given by name alone. Such a duty needs one person every day."""
    people = people.split() if isinstance(people, str) else people
    return Department(
        "Small",
        tuple(Person(p) if isinstance(p, str) else p for p in people),
        tuple(Duty(name=duty) if isinstance(duty, str) else duty for duty in duties),
        tuple(rules),
        requests=tuple(requests),
        **overrides,
    )


def build_schedule(first=0, **lines):
    assignments = {
        build_assignment(first + day_index, INITIALS[letter], name)
        for name, line in lines.items()
        for day_index, letter in enumerate(line)
        if letter != "."
    }
    return Schedule(
        get_day(first), get_day(first + max(map(len, lines.values())) - 1), frozenset(assignments)
    )


def build_problem(department, schedule, **overrides):
    """Return a problem for the period of `schedule`."""
    return Problem(department, schedule.start, schedule.end, **overrides)


def format_roster_line(schedule, name):
    return "".join(min(schedule.duties_of(name, d), default=".")[0] for d in schedule.days)


def compute_forced_levels(problem, schedule):
    """Fix the MIP's variables to `schedule`, and return the decoded schedule and its levels.

    The levels are None if the MIP is infeasible.
    """
    solver = LexicographicSolver(
        build_program(Cells.from_problem(problem)), Deadline.from_budget(Budget(120))
    )
    values = np.zeros(solver.formulation.model.variable_count)
    for variable, value in solver.formulation.encode_schedule(schedule).items():
        solver.formulation.model.add_row([(variable, 1)], float(value), float(value))
        values[variable] = value
    result = solver.solve()
    levels = result.schedule and tuple(result.bounds[level] for level in Level)
    return solver.formulation.decode_schedule(values), levels
