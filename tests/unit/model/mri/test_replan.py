from dataclasses import replace
from datetime import date, time

import pytest

from radshift.model.checker import check
from radshift.model.rules.grid.metrics import find_unmet_demand
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.support.mri.clinic import (
    FRI,
    RULES,
    SAT,
    SUN,
    THU,
    build_clinic_problem,
    build_clinic_schedule,
)

BRIEFLY = Budget(work=12)
# It keeps every rule, but wastes most of what its people could do.
POOR = build_clinic_schedule(
    [
        *((day, "X 08:00/09:00", "Cy") for day in (THU, FRI)),
        *((day, "Y 09:00/10:30", "Ana") for day in (FRI, SAT, SUN)),
        *((day, "Y 09:00/10:30", "Ben") for day in (FRI, SAT, SUN)),
    ],
    [
        (THU, "X", "08:00 08:30 09:30", "Knee"),
        (FRI, "X", "08:00 08:30", "Knee"),
        (FRI, "Y", "10:00 11:00", "Needle"),
    ],
)


def test_the_days_left_are_planned_afresh_around_the_past_roster_and_grid(engine):
    problem = build_clinic_problem().as_replan(POOR, SAT)
    progress_reports = []
    solution = solve(problem, replace(BRIEFLY, on_progress=progress_reports.append))
    assert solution.schedule.slice_days(THU, FRI) == POOR.slice_days(THU, FRI)
    # Each weekend day Ana and Ben part, to fill 5 slots of Head each, worth 1 + 2 / 2 apiece.
    assert solution.score.objective == pytest.approx(check(problem, POOR).objective + 2 * 10 * 2)
    assert solution.score.objective == pytest.approx(
        check(build_clinic_problem(), solution.schedule).objective
    )
    assert max(best.objective for best in progress_reports) == pytest.approx(
        solution.score.objective
    )
    assert solution.score.objective <= solution.bound <= solution.score.objective + 1e-3
    assert (solution.status == Status.OPTIMAL) == (engine == "exact")


def test_hours_already_worked_count_towards_the_least(engine):
    """Knee lacks one slot of its four. It gets the two before a meal, which saves a change."""
    problem = build_clinic_problem().as_replan(POOR, FRI)
    solution = solve(problem, BRIEFLY)
    assert not find_unmet_demand(problem, solution.schedule)
    assert sum(slot.category == "Knee" for slot in solution.schedule.slice_days(FRI, SUN).grid) == 2


def test_on_a_day_under_way_those_at_work_stay_and_the_slots_that_are_over_too(engine):
    problem = build_clinic_problem().as_replan(POOR, FRI, time(9))
    solution = solve(problem, BRIEFLY)
    friday = solution.schedule.slice_days(FRI, FRI)
    assert friday.duties_of("Cy", FRI) == {"X 08:00/09:00"}
    assert all(" 09:00/" in duty for _, duty, name in friday.assignments if name != "Cy")
    over = {slot for slot in friday.grid if slot.time < time(9)}
    assert over == {slot for slot in POOR.slice_days(FRI, FRI).grid if slot.scanner == "X"}
    assert check(problem, POOR).objective < solution.score.objective <= solution.bound


def test_a_change_of_category_after_the_last_slot_that_is_over_has_its_price():
    """Head gains half a point on Knee in the one slot before Cy's meal, and a change costs 1."""
    solution = solve(build_clinic_problem().as_replan(POOR, THU, time(8, 30)), BRIEFLY)
    assert (THU, "X", time(8, 30), "Knee") in solution.schedule.grid


def test_a_past_that_broke_the_rules_does_not_substitute_the_way(engine):
    crowded = POOR.edited(
        add=build_clinic_schedule([(THU, "X 08:00/09:00", n) for n in ("Ana", "Ben")]).assignments
    )
    solution = solve(
        build_clinic_problem(RULES.replace('max = "Days"\n', "")).as_replan(crowded, FRI), BRIEFLY
    )
    assert solution.score.valid and solution.schedule.slice_days(THU, THU) == crowded.slice_days(
        THU, THU
    )


def test_the_sequential_version_keeps_the_past_too(engine):
    problem = build_clinic_problem(version=("[mri]", '[mri]\nversion = "sequential"')).as_replan(
        POOR, SAT
    )
    solution = solve(problem, BRIEFLY)
    assert solution.schedule.slice_days(THU, FRI) == POOR.slice_days(THU, FRI)
    assert solution.score.objective > check(problem, POOR).objective


def test_the_example_gets_back_what_an_emptied_grid_has_lost(february, planned):
    today, complete = date(2027, 2, 15), planned.schedule
    past = complete.slice_days(february.start, date(2027, 2, 14))
    solution = solve(february.as_replan(replace(complete, grid=past.grid), today), Budget(work=25))
    assert (
        solution.status == Status.FEASIBLE
        and solution.schedule.slice_days(past.start, past.end) == past
    )
    assert solution.score.valid and not any(solution.score.shortfall)
    assert 0.99 * planned.score.objective <= solution.score.objective <= solution.bound
    assert planned.score.objective <= solution.bound <= planned.bound
