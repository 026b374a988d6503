"""Short reasons, which anyone may read, against a person or a schedule."""

from collections.abc import Iterable

from radshift.model.alternatives.linked_transfer import find_displaced
from radshift.model.department.formatting import format_count, format_list
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import TOLERANCE, Level, Score


def format_rule_names(names: Iterable[str]) -> str:
    """Format the rule `names` as a short quoted list."""
    return format_list((f'"{name}"' for name in dict.fromkeys(names)), max_items=3)


def get_ineligibility_reason(problem: Problem, schedule: Schedule, assignment: Assignment) -> str:
    """Return why `assignment` is impossible whoever else moves, or "" if it is possible."""
    day, name = assignment.day, assignment.name
    duty = problem.department.duties_by_name[assignment.duty]
    person = problem.department.people_by_name[name]
    if assignment in schedule.assignments:
        return "already on it"
    if problem.time_off.is_away(name, day) or problem.time_off.is_absent(name, day, duty.name):
        return "away that day"
    if problem.time_off.overlaps_leave_hours(name, day, duty.name):
        return "away for some of those hours"
    if problem.time_off.runs_into_leave(name, day, duty.name):
        return "away from midnight"
    if problem.availability.is_too_late(name, day, duty.name):
        return "could not be there in time"
    if assignment in problem.time_off.declined:
        return "has said that they can't"
    if not duty.get_version(day).is_qualified(person.get_version(day)):
        return f"not qualified (it needs {format_list(duty.get_version(day).requires)})"
    if not problem.availability.can_work(person, day, duty.name):
        return f"{duty.name} is not open that day"
    if pinned := find_displaced(problem, schedule, [assignment]) & problem.requests.pins:
        return f"pinned to {min(pinned).duty} that day"
    return ""


def format_drawback(other: Score, chosen: Score, counts_moves: bool = True) -> str:
    """Return the most important way in which `other` is worse than `chosen`, or ""."""
    ignored = () if counts_moves else (Level.CHANGES, Level.MOVE_FAIRNESS)
    for level in (level for level in Level if level not in ignored):
        excess = other.levels[level] - chosen.levels[level]
        if abs(excess) > TOLERANCE:
            return _format_worse_level(level, other, chosen) if excess > 0 else ""
    return ""


def _format_worse_level(level: Level, other: Score, chosen: Score) -> str:
    violated_rules = [
        v.rule for v in other.violations if v.level == level and v not in chosen.violations
    ]
    extra_move_count = len(other.changes) - len(chosen.changes)
    match level:
        case Level.COVERAGE | Level.SOFT_COVERAGE if (
            position_count := other.uncovered_count - chosen.uncovered_count
        ) > 0:
            return f"would leave {format_count(position_count, 'more place')} uncovered"
        case Level.COVERAGE | Level.SOFT_COVERAGE if not violated_rules:
            return "would leave a place uncovered that matters more"
        case Level.CHANGES if violated_rules and extra_move_count <= 0:
            return f"would go against {format_rule_names(violated_rules)}"
        case Level.CHANGES | Level.COST if extra_move_count > 0 and chosen.changes:
            return f"would take {format_count(extra_move_count, 'more move')}"
        case Level.CHANGES:
            return "would move someone at shorter notice"
        case Level.MOVE_FAIRNESS:
            return "would fall on someone who has been moved more lately"
        case Level.COST:
            increases = {
                rule: cost - chosen.costs.get(rule, 0) for rule, cost in other.costs.items()
            }
            increases |= {r: -cost for r, cost in chosen.costs.items() if r not in other.costs}
            worst_rule = max(increases, key=increases.__getitem__)
            return f"would do worse on {format_rule_names([worst_rule])}"
        case Level.RELAXED if skipped := sorted(set(chosen.activations) - set(other.activations)):
            return f"would pass over {skipped[0].name}, who is on {skipped[0].backup}"
        case Level.RELAXED if not violated_rules:
            return "would disturb the schedule more"
        case _:
            return (
                f"would break {format_rule_names(violated_rules)}"
                if violated_rules
                else "would cover less"
            )
