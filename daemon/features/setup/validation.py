"""Rejects a configuration that parses, but leaves a department without a chief or a solver."""

from datetime import date

from radshift.config.errors import InvalidInputError
from radshift.config.schema.syntax import SETTINGS_FILE
from radshift.model.department import Department
from radshift.model.department.calendar import DAY, format_day


def find_missing_solver(previous: Department | None, department: Department) -> str | None:
    """Return an error message if `department` newly selects a solver that is not installed."""
    name = department.solver.name
    if name == "highs" or (previous and previous.solver.name == name):
        return None
    from radshift.model.engine.mip.backends import SolverNotInstalledError, require_solver

    try:
        require_solver(name)
    except SolverNotInstalledError as error:
        return str(error)
    return None


def require_installed_solver(previous: Department | None, department: Department) -> None:
    """Raise `InvalidInputError` if `department` newly selects a solver that is not installed."""
    if message := find_missing_solver(previous, department):
        raise InvalidInputError.from_issue(f"{SETTINGS_FILE}, [solver]", message)


def find_loss_of_chief(previous: Department, department: Department, today: date) -> str | None:
    """Return an error message if `department` is without a chief sooner than `previous` is."""
    day = _find_first_day_without_chief(department, today)
    if day >= _find_first_day_without_chief(previous, today):
        return None
    start = "" if day == today else f" from {format_day(day)} on"
    return f"The department would have no chief{start}. Make someone else a chief first."


def _find_first_day_without_chief(department: Department, today: date) -> date:
    """Return the first day from `today` on which no chief is employed, or `date.max`."""
    chiefs = [person for person in department.people if person.role == "chief"]
    candidates = {today, *(chief.end + DAY for chief in chiefs if chief.end and chief.end >= today)}
    uncovered = (day for day in candidates if not any(chief.is_employed(day) for chief in chiefs))
    return min(uncovered, default=date.max)
