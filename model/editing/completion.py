"""Builds the problem that completes a draft and keeps its locks and manual edits."""

from dataclasses import replace

from radshift.model.analysis.disruption import find_disruption
from radshift.model.department.staff import StaffRequest
from radshift.model.editing.draft import Assignments, CellLock, DraftEdit, ScheduleDraft
from radshift.model.problem import Exclusion, Problem, RepairScope
from radshift.model.schedule import Assignment, Schedule


def build_completion_problem(
    problem: Problem, draft: ScheduleDraft, *, from_scratch: bool
) -> Problem:
    """Return the problem of completing `draft`, which edits the baseline of `problem`.

    It is a repair of the gaps and of the rules that the edits violate or, with `from_scratch`, a
    new plan of all that is not locked.
    """
    edited = problem.with_published(draft.schedule)
    if from_scratch:
        remaining = edited.as_replan(draft.schedule, problem.today or problem.start, problem.now)
    else:
        remaining = replace(
            edited,
            scope=RepairScope.REQUIRED,
            repair_targets=find_disruption(problem, edited).repair_targets,
        )
    required, forbidden = find_fixed_assignments(problem, draft, from_scratch=from_scratch)
    pins = (StaffRequest(name, day, day, "pin", duty) for day, duty, name in sorted(required))
    department = replace(remaining.department, requests=(*remaining.department.requests, *pins))
    return replace(
        remaining, department=department, exclusions=(Exclusion(forbidden),) if forbidden else ()
    )


def find_fixed_assignments(
    problem: Problem, draft: ScheduleDraft, *, from_scratch: bool
) -> tuple[Assignments, Assignments]:
    """Return the unfrozen assignments that the solver must keep, and those it must not add."""
    manual_edits = DraftEdit() if from_scratch else draft.manual_edit
    department, locked = problem.department, set(manual_edits.add | manual_edits.remove)
    for day, duty, name in draft.net_edit.lock | _find_cleared_days(manual_edits, draft.schedule):
        duties = (
            [duty]
            if duty
            else [
                item
                for item in department.duties_by_name
                if day in problem.coverage.requirements[item]
            ]
        )
        duties += draft.schedule.duties_of(name, day)
        people = [name] if name else department.people_by_name
        locked.update(Assignment(day, d, person) for d in duties for person in people)
    mutable = frozenset(
        item
        for item in locked
        if item.duty in department.duties_by_name and item.name in department.people_by_name
        if not problem.cutoff.is_frozen(item.day, item.duty)
    )
    return mutable & draft.schedule.assignments, mutable - draft.schedule.assignments


def _find_cleared_days(edits: DraftEdit, schedule: Schedule) -> set[CellLock]:
    """Return locks for the person-days that `edits` cleared.

    A person who was only replaced is free for other work.
    """
    refilled = {(day, duty) for day, duty, _ in edits.add}
    vacated = {
        CellLock(day, name=name) for day, duty, name in edits.remove if (day, duty) not in refilled
    }
    return {c for c in vacated | edits.days_off if not schedule.duties_of(c.name, c.day)}


def build_solver_edit(draft: ScheduleDraft, solved: Schedule) -> DraftEdit:
    """Return the edit that turns the schedule of `draft` into `solved`."""
    old, new = draft.schedule.assignments, solved.assignments
    return DraftEdit(new - old, old - new, by_solver=True)
