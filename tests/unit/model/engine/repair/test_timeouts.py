"""A repair under a time limit. Contention is simulated, so each result is deterministic."""

from dataclasses import replace
from itertools import count

import pytest

from radshift.daemon.features.drafts.tasks import complete_draft
from radshift.model.checker import check
from radshift.model.editing.draft import DraftEdit, ScheduleDraft
from radshift.model.engine import deadline
from radshift.model.engine.mip.lexicographic import LexicographicResult, LexicographicSolver
from radshift.model.messages.summary import TIMEOUT_WARNING
from radshift.model.problem import RepairScope
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.support.builders import (
    build_absence,
    build_assignment,
    build_department,
    build_problem,
    build_rule,
    build_schedule,
    format_roster_line,
    get_day,
)

WARD = build_department(
    "Ana Ben Cara Dev Eli",
    ("Day", "Evening", "Night"),
    [build_rule("count", per="period", max=7)],
)
PUBLISHED = build_schedule(Ana="DDDDDDD", Ben="EEEEEEE", Cara="NNNNNNN")
SICK_CALL = build_problem(
    WARD,
    PUBLISHED,
    published=PUBLISHED,
    absences=(build_absence("Ana", 0, 2),),
    scope=RepairScope.EVENT,
)
# It covers the three days, and also exchanges the duties of Ben and Cara for no reason.
RESHUFFLED = build_schedule(Ana="...DDDD", Ben="NNNNNNN", Cara="EEEEEEE", Dev="DDD....")


def interrupt_solver(monkeypatch, schedule):
    """Make each MIP time out with `schedule` as its incumbent."""
    status = Status.FEASIBLE if schedule else Status.OUT_OF_TIME
    result = LexicographicResult(status, schedule)
    monkeypatch.setattr(LexicographicSolver, "solve", lambda *_, **__: result)


@pytest.mark.parametrize("seconds_per_clock_read", [0.01, 0.3, 1, 100])
def test_starved_repair_is_no_larger_than_plain_substitution(monkeypatch, seconds_per_clock_read):
    ticks = count(step=seconds_per_clock_read)
    monkeypatch.setattr(deadline, "monotonic", lambda: next(ticks))
    solution = solve(SICK_CALL, Budget(5))
    assert (solution.score.uncovered_count, len(solution.score.changes)) == (0, 3)
    assert solution.score == check(SICK_CALL, solution.schedule)


@pytest.mark.parametrize("incumbent", [None, RESHUFFLED])
def test_interrupted_mip_falls_back_on_substitutes(monkeypatch, incumbent):
    interrupt_solver(monkeypatch, incumbent)
    solution = solve(SICK_CALL, Budget(5))
    assert [(change.day, change.after) for change in solution.score.changes] == [
        (get_day(index), ("Day",)) for index in range(3)
    ]
    assert solution.proven_smallest and not solution.timed_out  # three gaps need three changes


def test_oversized_incumbent_is_discarded_although_it_covers_more(monkeypatch):
    one_day_only = build_rule("count", people=("Dev", "Eli"), per="period", max=1)
    ward = replace(WARD, rules=(one_day_only,))
    interrupt_solver(
        monkeypatch, build_schedule(Ana="...DDDD", Ben="NNNNNNN", Cara="EEEEEEE", Dev="D", Eli=".D")
    )
    solution = solve(replace(SICK_CALL, department=ward), Budget(5))
    assert format_roster_line(solution.schedule, "Ben") == "EEEEEEE"
    assert (solution.score.uncovered_count, len(solution.score.changes)) == (1, 2)
    assert solution.timed_out and not solution.proven_smallest


def test_finished_repair_with_an_uncoverable_gap_is_not_a_timeout():
    solution = solve(replace(SICK_CALL, department=build_department("Ana Ben Cara", WARD.duties)))
    assert solution.score.uncovered_count == 3
    assert solution.proven_smallest and not solution.timed_out


@pytest.mark.parametrize(
    ("max_shift_count", "expected_note"),
    [
        (1, f"The solver made 2 changes. Undo takes that back. {TIMEOUT_WARNING}"),
        (0, "The time ran out before the solver found anything. The draft is as it was."),
    ],
)
def test_solve_the_rest_reports_a_timeout(monkeypatch, max_shift_count, expected_note):
    limit = build_rule("count", people=("Dev", "Eli"), per="period", max=max_shift_count)
    problem = build_problem(replace(WARD, rules=(limit,)), PUBLISHED, published=PUBLISHED)
    cleared = DraftEdit(
        remove=frozenset(build_assignment(index, "Day", "Ana") for index in range(3))
    )
    interrupt_solver(monkeypatch, None)
    _, note = complete_draft(
        problem, ScheduleDraft(PUBLISHED).apply_edit(cleared), False, Budget(5)
    )
    assert note == expected_note
