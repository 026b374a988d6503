"""Symmetry reduction: where a `same` rule ties days, interchangeable duties are planned as one.

Teams 1 to 10 become one duty for ten people, so a search need not keep each run on one team.
Afterwards the runs get their teams by greedy interval colouring, which never splits a run. Both
problems therefore have the same optimum and the same bounds.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from radshift.model.checker import check
from radshift.model.department import Department, RuleSettings
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import Duty
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.kinds.same import Same
from radshift.model.schedule import Assignment, Schedule
from radshift.model.solution import Solution

DutyClass = tuple[Duty, ...]  # interchangeable duties; the first stands for all


def solve_aggregated(problem: Problem, solve: Callable[[Problem], Solution]) -> Solution:
    """Call `solve` with each class of duties merged, and return a solution of `problem` itself."""
    classes = find_duty_classes(problem)
    if not classes:
        return solve(problem)
    solution = solve(replace(problem, department=_merge_duties(problem.department, classes)))
    if solution.schedule is None:
        return solution
    schedule = solution.schedule
    for duties in classes:
        merged = [item for item in schedule.assignments if item.duty == duties[0].name]
        schedule = schedule.edited(set(_assign_members(problem, schedule, duties)), merged)
    return replace(solution, schedule=schedule, score=check(problem, schedule))


def find_duty_classes(problem: Problem) -> list[DutyClass]:
    """Return the sets of two or more duties that can be merged without changing the optimum."""
    department = problem.department
    if all(rule.by for rule in department.get_rules(Same)):  # symmetry alone costs little
        return []
    # Each of these refers to single duties, on days that the colouring would have to match.
    has_fixed_duties = problem.previous_plan or problem.exclusions or problem.declined_moves
    is_layer = problem.unplanned or problem.earlier_layers
    if has_fixed_duties or is_layer or any(n.end >= problem.start for n in problem.neighbours):
        return []
    by_settings = defaultdict(list)
    for duty in department.duties:
        if _has_constant_coverage(duty):
            by_settings[duty.model_dump_json(exclude={"name"})].append(duty)
    classes = (tuple(duties) for duties in by_settings.values() if len(duties) > 1)
    return [duties for duties in classes if _is_interchangeable(problem, duties)]


def _has_constant_coverage(duty: Duty) -> bool:
    """Return whether `duty` has exactly `need` equal positions on each day on which it runs."""
    has_range = duty.min or duty.max is not None or duty.pinned_only
    return not (has_range or duty.on or duty.backup_for or duty.get_versions().boundaries)


def _is_interchangeable(problem: Problem, duties: DutyClass) -> bool:
    department, names = problem.department, {duty.name for duty in duties}
    referenced_selectors = {
        *(selector for rule in department.rules for selector in _list_duty_selectors(rule)),
        *(request.duty for request in department.requests),
        *(
            selector
            for duty in department.duties
            for selector in (*duty.alongside, *duty.backup_for)
        ),
    }
    other_rules = (rule for rule in department.get_rules(Rule) if not rule.is_duty_symmetric)
    return (
        names.isdisjoint(referenced_selectors)
        and not duties[0].is_compatible(duties[1])
        and all(
            names.isdisjoint(rule.select_duties(department))
            and names.isdisjoint(department.find_duties(_list_duty_selectors(rule)))
            for rule in other_rules
        )
        and all(len(_get_previous_assignees(problem, duty)) <= duty.need for duty in duties)
    )


def _list_duty_selectors(rule: RuleSettings) -> tuple[str, ...]:
    return tuple(
        selector for selectors in rule.get_duty_references().values() for selector in selectors
    )


def _get_previous_assignees(problem: Problem, duty: Duty) -> set[str]:
    """Return who has `duty` on the day before the period."""
    day = problem.start - DAY
    return {name for schedule in problem.neighbours for name in schedule.people_on(duty.name, day)}


def _merge_duties(department: Department, classes: list[DutyClass]) -> Department:
    """Move each class's `need` to its first duty. The others remain for the earlier days."""
    duties, class_tags = dict(department.duties_by_name), {}
    for members in classes:
        tag = f"class of {members[0].name}"
        for index, duty in enumerate(members):
            headcount = 0 if index else duty.need * len(members)
            duties[duty.name] = duty.model_copy(
                update={"need": headcount, "tags": (*duty.tags, tag)}
            )
            class_tags[duty.name] = tag

    def restate_rule(rule: RuleSettings) -> RuleSettings:
        if not isinstance(rule, Same) or rule.by:
            return rule
        selectors = {class_tags.get(name, name) for name in rule.select_duties(department)}
        return rule.model_copy(update={"by": tuple(sorted(selectors))})

    rules = tuple(map(restate_rule, department.rules))
    return replace(department, duties=tuple(duties.values()), rules=rules)


def _assign_members(problem: Problem, merged: Schedule, duties: DutyClass) -> Iterator[Assignment]:
    """Yield the class's assignments. A run keeps its duty, and a new one gets the first vacancy."""
    current = {name: d.name for d in duties for name in _get_previous_assignees(problem, d)}
    for day in problem.days:
        assignees = sorted(merged.people_on(duties[0].name, day))
        current = {name: current[name] for name in assignees if name in current}
        vacancies = [duty.name for duty in duties for _ in range(duty.need)]
        for duty_name in current.values():
            vacancies.remove(duty_name)
        newcomers = [name for name in assignees if name not in current]
        current.update(zip(newcomers, vacancies, strict=False))
        yield from (Assignment(day, duty_name, name) for name, duty_name in current.items())
