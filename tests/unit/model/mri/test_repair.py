import subprocess
import sys
from dataclasses import replace
from datetime import date, time

import pytest

from radshift.model.department.scanners import Closure
from radshift.model.mri.differences import count_displaced_patients, list_grid_changes
from radshift.model.mri.settings_adapter import with_closures
from radshift.model.problem import Exclusion
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.schedule import Change
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.mri.clinic import (
    AMPLE_BUDGET,
    DAYS_ONLY,
    FRI,
    PUBLISHED,
    RULES,
    SAT,
    STAFF,
    SUN,
    THU,
    build_clinic_problem,
    build_clinic_schedule,
    build_sick_call,
)

SINGLE_DAY_STAFF = STAFF.replace(",3,", ",1,").replace(",2,", ",1,")


def test_a_second_technologist_moves_over_to_keep_the_booked_slots(engine):
    problem = build_sick_call(build_clinic_problem(DAYS_ONLY), "Ana")
    solution = solve(problem, AMPLE_BUDGET)
    assert solution.score.valid and PUBLISHED.grid <= solution.schedule.grid
    assert solution.score.changes == (Change(FRI, "Ben", ("X 09:00/10:00",), ("Y 08:00/09:00",)),)
    kinds = {c.kind for c in list_grid_changes(problem.department, PUBLISHED, solution.schedule)}
    assert kinds == {"slower", "opened"}


def test_nobody_moves_where_no_slot_is_lost(engine):
    solution = solve(build_sick_call(build_clinic_problem(DAYS_ONLY), "Cy"), AMPLE_BUDGET)
    assert not solution.score.changes and solution.schedule.grid == PUBLISHED.grid
    assert solution.proven_smallest


def test_the_desk_is_told_which_slots_close(engine):
    problem = build_sick_call(
        build_clinic_problem(DAYS_ONLY, STAFF.replace("Ben,3,day,X; Y", "Ben,3,day,X")), "Ana"
    )
    solution = solve(problem, AMPLE_BUDGET)
    closed = [
        change
        for change in list_grid_changes(problem.department, PUBLISHED, solution.schedule)
        if change.kind != "opened"
    ]
    assert not solution.score.changes and count_displaced_patients(closed) == 3
    assert [change.text for change in closed] == [
        "Fri Feb 5, scanner Y, 08:00 to 09:00: Head closes (about 2 patients)",
        "Fri Feb 5, scanner Y, 09:30 to 10:00: Head closes (about 1 patient)",
    ]


def test_someone_who_is_off_trades_a_day_that_nobody_booked(engine):
    published = build_clinic_schedule(
        [(FRI, "Y 08:00/09:00", "Ana"), (SUN, "X 08:00/09:00", "Ben")],
        [(FRI, "Y", "08:00 09:30", "Head")],
    )
    solution = solve(
        build_sick_call(build_clinic_problem(DAYS_ONLY, SINGLE_DAY_STAFF), "Ana", published),
        AMPLE_BUDGET,
    )
    assert solution.schedule.roster_lines["Ben"] == {FRI: {"Y 08:00/09:00"}}
    assert published.grid <= solution.schedule.grid


def test_once_the_day_has_begun_nobody_starts_in_the_past(engine):
    problem = build_sick_call(build_clinic_problem(DAYS_ONLY), "Ana", now=time(8, 40))
    solution = solve(problem, AMPLE_BUDGET)
    (change,) = solution.score.changes
    assert change.after[0].startswith("Y 09:00")
    assert [slot.time for slot in PUBLISHED.grid - solution.schedule.grid] == [time(8, 30)]


def test_a_move_that_is_ruled_out_is_not_made(engine):
    ruled_out = Exclusion(build_clinic_schedule([(FRI, "Y 08:00/09:00", "Ben")]).assignments)
    solution = solve(
        build_sick_call(build_clinic_problem(DAYS_ONLY), "Ana", exclusions=(ruled_out,)),
        AMPLE_BUDGET,
    )
    assert solution.schedule.duties_of("Ben", FRI) == {"Y 08:00/09:30"}


def test_a_scanner_that_is_down_loses_its_slots_and_moves_nobody(engine):
    problem = build_clinic_problem(DAYS_ONLY)
    down = with_closures(problem.department, [Closure(scanner="Y", days=[(FRI, FRI)])])
    solution = solve(
        replace(problem, department=down, published=PUBLISHED, today=FRI), AMPLE_BUDGET
    )
    assert solution.score.valid and not solution.score.changes
    assert {slot.scanner for slot in PUBLISHED.grid - solution.schedule.grid} == {"Y"}
    assert any("Ana" in b.text and "closed" in b.text for b in solution.score.relaxed_violations)


def test_new_leave_on_a_saturday_frees_the_whole_weekend(engine):
    published = solve(build_clinic_problem(), Budget(work=12)).schedule
    name = next(name for name in ("Ana", "Ben") if published.duties_of(name, SAT))
    problem = build_clinic_problem(
        RULES.replace('min = "Days"\n', ""), requests=f"{name},{SAT},{SAT},leave,,"
    )
    solution = solve(replace(problem, published=published, today=THU), AMPLE_BUDGET)
    assert solution.score.valid and not solution.schedule.duties_of(name, SUN)


def test_a_roster_without_a_grid_gets_one(engine):
    solution = solve(
        build_sick_call(
            build_clinic_problem(DAYS_ONLY), "Cy", replace(PUBLISHED, grid=frozenset())
        ),
        AMPLE_BUDGET,
    )
    assert len(solution.schedule.grid) == 10 and not solution.score.changes


@pytest.mark.parametrize("day", [date(2027, 2, 9), date(2027, 2, 13)])
def test_a_sick_call_in_the_example_leaves_the_past_and_loses_no_more_than_it_must(
    february, planned, day
):
    published = planned.schedule
    problem = build_sick_call(
        february, min(a for a in published.assignments if a.day == day).name, published, day
    )
    solution = solve(problem, Budget(30))
    assert solution.score.valid and all(change.day >= day for change in solution.score.changes)
    missing = published.grid - solution.schedule.grid
    assert len(missing) <= len(
        published.grid - remove_blocked_slots(problem, problem.repair.baseline).grid
    )
    assert all(slot.day >= day for slot in published.grid ^ solution.schedule.grid)


def test_a_repair_never_loads_the_compiler():
    program = (
        "import sys; from tests.support.mri.clinic import *; "
        "from radshift.model.solve import solve; "
        "assert solve(build_sick_call(build_clinic_problem(DAYS_ONLY), 'Ana')).schedule; "
        "assert 'numba' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
