"""Adds what the daemon's database holds to the problem of an offline command."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig
from radshift.daemon.cli.database import read_department
from radshift.daemon.core.declined_moves import load_declined_moves
from radshift.daemon.core.layers import load_published_content
from radshift.daemon.core.problem_loader import load_period_problems, load_problem
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule


def load_stored_problem(
    directory: Path, database: Path, config: DepartmentConfig, first: date, last: date
) -> Problem:
    """Return the problem of planning `first` to `last`, as the daemon would build it."""
    try:
        with read_department(directory, database, config) as uow:
            problem = load_problem(uow, first, last, None)
            missed = (published.missed for published in load_period_problems(uow, first, last))
            return replace(
                problem,
                missed=problem.missed.union(*missed),
                declined_moves=load_declined_moves(uow, first, last),
                period_starts=(),  # the command's days are one period, whatever the cadence
            )
    except InvalidInputError as error:
        raise InvalidInputError.from_issue(
            "--db", f"{error}. --no-db leaves the database out"
        ) from None


def load_stored_schedule(
    directory: Path, database: Path, config: DepartmentConfig, problem: Problem
) -> Schedule:
    """Return what is published on the days of `problem`. The rest is marked as unplanned."""
    with read_department(directory, database, config) as uow:
        return load_published_content(uow, problem.start, problem.end).schedule
