"""Who is least and most loaded in a plan, as lines for the terminal."""

from collections.abc import Iterator, Mapping

from radshift.model.analysis.similarity import PersonLoad
from radshift.model.department.formatting import format_list
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule

_MAX_LISTED_NAMES = 3


def format_workload_summary(problem: Problem, schedule: Schedule) -> Iterator[str]:
    """Yield the extremes of days and weekend days among those who could have worked."""
    department = problem.department
    loads = {
        person.name: PersonLoad.from_schedule(schedule, person.name, department.calendar)
        for person in department.people
        if person.name in schedule.roster_lines
        or (
            any(duty.is_qualified(person) for duty in department.duties)
            and not all(problem.time_off.is_away(person.name, day) for day in problem.days)
        )
    }
    if not loads:
        return
    yield "\nLoad"
    yield f"  Days worked: {_format_extremes({name: load.days for name, load in loads.items()})}."
    if any(load.weekend_days for load in loads.values()):
        weekend_days = {name: load.weekend_days for name, load in loads.items()}
        yield f"  Weekend days: {_format_extremes(weekend_days)}."
    runs = {name: load.longest_run for name, load in loads.items()}
    yield f"  Most days in a row: {_format_value_with_names(runs, max(runs.values()))}."


def _format_extremes(values_by_name: Mapping[str, int]) -> str:
    minimum, maximum = min(values_by_name.values()), max(values_by_name.values())
    if minimum == maximum:
        return f"{maximum} for everyone"
    return (
        f"least {_format_value_with_names(values_by_name, minimum)}; "
        f"most {_format_value_with_names(values_by_name, maximum)}"
    )


def _format_value_with_names(values_by_name: Mapping[str, int], value: int) -> str:
    names = sorted(name for name, person_value in values_by_name.items() if person_value == value)
    return f"{value} ({format_list(names, max_items=_MAX_LISTED_NAMES)})"
