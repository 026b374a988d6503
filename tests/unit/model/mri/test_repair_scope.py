"""A repair of a roster and grid that already have their flaws."""

from dataclasses import replace
from datetime import date

from radshift.model.analysis.disruption import find_disruption
from radshift.model.checker import check
from radshift.model.department.staff import StaffRequest
from radshift.model.problem import RepairScope
from radshift.model.rules.grid.metrics import find_unmet_demand
from radshift.model.schedule import Change
from radshift.model.solve import solve
from tests.support.mri.clinic import (
    AMPLE_BUDGET,
    DAYS_ONLY,
    FRI,
    PUBLISHED,
    SAT,
    STAFF,
    SUN,
    THU,
    build_clinic_problem,
    build_clinic_schedule,
    build_sick_call,
)

ANA_ON_LEAVE = f"Ana,{FRI},{FRI},leave,,"
BEN_TO_Y = Change(FRI, "Ben", ("X 09:00/10:00",), ("Y 08:00/09:00",))
Y_IS_DOWN = '[[mri.closure]]\nscanner = "Y"\ndays = "fri"\n'


def build_duty_toml(name, **settings):
    lines = [f"{key} = {value}" for key, value in settings.items()]
    return "\n".join(["[[duty]]", f'name = "{name}"', 'days = "fri"', *lines, ""])


def with_duties(published, *duties):
    return published.edited(add=build_clinic_schedule(duties).assignments)


def test_older_leave_and_the_slots_that_it_stops_are_left_alone(engine):
    problem = build_sick_call(build_clinic_problem(DAYS_ONLY, requests=ANA_ON_LEAVE), "Cy")
    solution = solve(problem, AMPLE_BUDGET)
    assert solution.schedule == problem.repair.baseline and solution.score.valid
    assert {violation.rule for violation in solution.score.inherited} == {
        "Appointment grid",
        "Leave and pins",
        "Least hours",
    }


def test_a_wider_scope_works_that_leave_in(engine):
    problem = build_clinic_problem(DAYS_ONLY, requests=ANA_ON_LEAVE).as_repair(
        PUBLISHED, FRI, RepairScope.REQUIRED
    )
    solution = solve(problem, AMPLE_BUDGET)
    assert solution.score.changes == (BEN_TO_Y,) and PUBLISHED.grid <= solution.schedule.grid


def test_someone_on_leave_staffs_no_slot(engine):
    """With Cy on leave and Ben out, only Ana is left for X, and Y has fewer slots to lose."""
    published = replace(PUBLISHED, grid=frozenset(s for s in PUBLISHED.grid if s.scanner == "X"))
    problem = build_sick_call(
        build_clinic_problem(DAYS_ONLY, requests=f"Cy,{FRI},{FRI},leave,,"), "Ben", published
    )
    solution = solve(problem, AMPLE_BUDGET)
    assert [change.name for change in solution.score.changes] == ["Ana"]
    assert solution.schedule.duties_of("Cy", FRI) == {"X 09:00/10:00"}
    assert solution.score.valid and published.grid <= solution.schedule.grid


def test_slots_of_an_older_closure_stay_while_others_are_won_back(engine):
    published = build_clinic_schedule(
        [(FRI, "Y 08:00/09:00", "Ana"), (FRI, "X 09:00/10:00", "Ben")],
        [(FRI, "Y", "08:00", "Head"), (FRI, "X", "09:00 09:30", "Knee")],
    )
    solution = solve(
        build_sick_call(build_clinic_problem(DAYS_ONLY + Y_IS_DOWN), "Ben", published), AMPLE_BUDGET
    )
    assert solution.score.valid and len(solution.score.changes) == 1
    assert published.grid <= solution.schedule.grid


def test_a_closure_that_is_the_event_closes_its_slots(engine):
    before, after = (
        build_clinic_problem(DAYS_ONLY + more).as_repair(PUBLISHED, FRI) for more in ("", Y_IS_DOWN)
    )
    event = replace(
        after, scope=RepairScope.EVENT, repair_targets=find_disruption(before, after).repair_targets
    )
    solution = solve(event, AMPLE_BUDGET)
    assert solution.score.valid and {slot.scanner for slot in solution.schedule.grid} == {"X"}


def test_a_crowd_is_thinned_only_by_the_event_that_made_it_one(engine):
    alone = {"most": ("[mri]", "[mri]\nmost_at_scanner = 1"), "people": ("people = 2", "")}
    before = build_clinic_problem(DAYS_ONLY).as_repair(PUBLISHED, FRI)
    after = build_clinic_problem(DAYS_ONLY, **alone).as_repair(PUBLISHED, FRI, RepairScope.EVENT)
    assert not solve(after, AMPLE_BUDGET).score.changes
    solution = solve(
        replace(after, repair_targets=find_disruption(before, after).repair_targets), AMPLE_BUDGET
    )
    assert solution.score.valid and len(solution.score.changes) == 1
    assert PUBLISHED.grid <= solution.schedule.grid


def test_an_older_gap_is_filled_only_on_request(engine):
    problem = build_sick_call(
        build_clinic_problem(DAYS_ONLY + build_duty_toml("Desk"), STAFF + "Di,1,day,\n"), "Ana"
    )
    score = solve(problem, AMPLE_BUDGET).score
    assert score.changes == (BEN_TO_Y,) and (
        score.uncovered_count,
        score.newly_uncovered_count,
    ) == (1, 0)
    assert not solve(
        replace(problem, scope=RepairScope.REQUIRED), AMPLE_BUDGET
    ).score.uncovered_count


def test_booked_slots_come_before_priced_positions_and_the_cheaper_is_left(engine):
    rules = (
        DAYS_ONLY
        + build_duty_toml("Teaching", gap_penalty=1)
        + build_duty_toml("Audit", gap_penalty=500)
    )
    published = build_clinic_schedule(
        [(FRI, "X 08:00/09:00", "Ana"), (FRI, "Audit", "Ben"), (FRI, "Teaching", "Cy")],
        [(FRI, "X", "08:00", "Head")],
    )
    solution = solve(build_sick_call(build_clinic_problem(rules), "Ana", published), AMPLE_BUDGET)
    assert published.grid <= solution.schedule.grid
    assert [gap.duty for gap in solution.score.new_gaps] == ["Teaching"]


def test_a_priced_position_is_refilled_by_someone_who_can_be_spared(engine):
    published = with_duties(PUBLISHED, (FRI, "Teaching", "Di"))
    problem = build_clinic_problem(
        DAYS_ONLY + build_duty_toml("Teaching", gap_penalty=0.1), STAFF + "Di,1,day,\n"
    )
    solution = solve(build_sick_call(problem, "Di", published), AMPLE_BUDGET)
    assert len(solution.score.changes) == 1 and not solution.score.uncovered_count
    assert published.grid <= solution.schedule.grid


def test_each_of_the_periods_that_a_repair_spans_has_its_own_least_hours(engine):
    """Knee wants 1 hour in each half. The first has 1.5, and Ben can save the second's."""
    knee = [(FRI, "X", "09:00 09:30 11:30", "Knee"), (SAT, "X", "09:00 09:30", "Knee")]
    published = build_clinic_schedule([(day, "X 09:00/10:00", "Cy") for day in (FRI, SAT)], knee)
    problem = replace(
        build_clinic_problem(DAYS_ONLY, hours=("least_hours = 1", "")), period_starts=(SAT,)
    )
    leave = StaffRequest("Cy", FRI, SUN, "leave")
    solution = solve(problem.as_repair(published, THU).with_requests(leave), AMPLE_BUDGET)
    assert solution.score.valid and published.grid <= solution.schedule.grid

    lopsided = replace(published, grid=published.slice_days(THU, FRI).grid)
    assert [
        (entry.required_hours, entry.planned_hours)
        for entry in find_unmet_demand(problem, lopsided)
    ] == [(1, 0)]
    assert [(b.first, b.last) for b in check(problem, lopsided).relaxed_violations] == [(SAT, SUN)]


def test_a_sick_weekend_across_two_periods_of_the_example(february, planned):
    saturday, sunday, published = date(2027, 2, 13), date(2027, 2, 14), planned.schedule
    name = min(a for a in published.assignments if a.day == saturday).name
    problem = build_sick_call(replace(february, period_starts=(sunday,)), name, published, saturday)
    problem = replace(problem, absences=(replace(problem.absences[0], last=sunday),))
    solution = solve(problem, replace(AMPLE_BUDGET, work=None))
    assert solution.score.valid
    assert {slot.day for slot in published.grid - solution.schedule.grid} <= {saturday, sunday}
