"""The task that solves the rest of a draft."""

from radshift.model.department.formatting import format_count, format_list
from radshift.model.editing.completion import (
    build_completion_problem,
    build_solver_edit,
    find_fixed_assignments,
)
from radshift.model.editing.draft import DraftEdit, ScheduleDraft
from radshift.model.messages.summary import TIMEOUT_WARNING
from radshift.model.problem import Problem
from radshift.model.schedule import diff_schedules
from radshift.model.solution import Budget, Status
from radshift.templates.formatting import phrases

_TIMEOUT_NOTE = "The time ran out before the solver found anything. The draft is as it was."
_NO_IMPROVEMENT_NOTE = "The solver found nothing that it could improve."


def complete_draft(
    problem: Problem, draft: ScheduleDraft, from_scratch: bool, budget: Budget
) -> tuple[DraftEdit, str]:
    """Return the edit that completes `draft`, which may be empty, and a note for its owner.

    With `from_scratch`, everything that is not locked is replanned.
    """
    from radshift.model.solve import solve

    required, forbidden = find_fixed_assignments(problem, draft, from_scratch=from_scratch)
    for entry in sorted(required):
        is_qualified = problem.department.is_qualified(entry.name, entry.day, entry.duty)
        if reason := problem.availability.get_unavailability_reason(entry) or (
            "" if is_qualified else "is not qualified"
        ):
            position = phrases.format_duty_on_day(entry.day, entry.duty)
            return (
                DraftEdit(),
                f"Nothing was solved: {entry.name} is to keep {position}, but {reason}.",
            )
    remaining_problem = build_completion_problem(problem, draft, from_scratch=from_scratch)
    solution = solve(remaining_problem, budget)
    if solution.status == Status.OUT_OF_TIME:
        return DraftEdit(), _TIMEOUT_NOTE
    schedule = solution.schedule
    if not (
        schedule and required <= schedule.assignments and forbidden.isdisjoint(schedule.assignments)
    ):
        conflict_text = format_list((entry.text for entry in solution.conflict), max_items=6)
        reason = f" These can't all hold: {conflict_text}" if conflict_text else ""
        return (
            DraftEdit(),
            f"No schedule keeps both the hard rules and what you have fixed.{reason}",
        )
    step = build_solver_edit(draft, schedule)
    if step.is_empty:
        return step, _TIMEOUT_NOTE if solution.timed_out else _NO_IMPROVEMENT_NOTE
    change_count_text = format_count(len(diff_schedules(draft.schedule, schedule)), "change")
    warning = f" {TIMEOUT_WARNING}" if solution.timed_out else ""
    return step, f"The solver made {change_count_text}. Undo takes that back.{warning}"
