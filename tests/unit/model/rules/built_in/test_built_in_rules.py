"""The built-in rules: coverage, one duty at a time, qualifications and staff requests."""

from dataclasses import replace
from datetime import time

import pytest

from radshift.model.checker import check
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Exclusion, Problem
from radshift.model.score import Gap
from radshift.model.solution import Status
from radshift.model.solve import solve
from tests.support.builders import (
    build_absence,
    build_assignment,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_schedule,
    format_roster_line,
    get_day,
)


def solve_plan(department, days=1, **overrides):
    return solve(Problem(department, get_day(0), get_day(days - 1), **overrides))


def list_violation_texts(department, schedule, **overrides):
    return [
        violation.text
        for violation in check(build_problem(department, schedule, **overrides), schedule).broken
    ]


def test_short_staffing_leaves_a_gap_and_never_fails():
    solution = solve_plan(build_department("Ana", [Duty(name="Day", need=3)]))
    assert solution.status == Status.OPTIMAL
    assert solution.score.gaps == (Gap(get_day(0), "Day", 2, is_required=True),)


def test_a_date_overrides_the_usual_need():
    overrides = [{"days": [get_day(1)], "need": 2}, {"days": "wed", "need": 0}]
    department = build_department(duties=[Duty(name="Day", on=overrides)])
    schedule = solve_plan(department, 3).schedule
    assert [len(schedule.people_on("Day", schedule_day)) for schedule_day in schedule.days] == [
        1,
        2,
        0,
    ]
    assert list_violation_texts(department, build_schedule(Ana="DDD", Ben="DD.")) == [
        "Day on Mon Jan 4 has Ana, Ben, but takes at most 1.",
        "Day on Wed Jan 6 has Ana, but does not run that day.",
    ]


@pytest.mark.parametrize(("price", "line"), [(4, "."), (6, "D")])
def test_gap_penalty_is_weighed_against_shift_requests(price, line):
    shift_request = build_request("Ana", "avoid", 0, weight=5)
    solution = solve_plan(
        build_department("Ana", [Duty(name="Day", gap_penalty=price)], [], [shift_request])
    )
    assert (format_roster_line(solution.schedule, "Ana"), solution.score.objective) == (
        line,
        min(price, 5),
    )


def test_only_compatible_duties_are_combined():
    department = build_department(
        "Ana", [Duty(name="Day", tags="early"), "Night", Duty(name="Call")]
    )
    assert solve_plan(department).score.uncovered_count == 2
    together = replace(
        department, duties=(*department.duties[:2], Duty(name="Call", alongside="early"))
    )
    assert solve_plan(together).schedule.duties_of("Ana", get_day(0)) == {"Call", "Day"}
    doubled = build_schedule(Ana="D").edited(add=[build_assignment(0, "Night", "Ana")])
    assert list_violation_texts(together, doubled) == ["Ana has both Day and Night on Mon Jan 4."]


def test_a_night_does_not_run_into_the_next_morning():
    night = Duty(name="Night", days="mon", start=time(20), end=time(9))
    department = build_department(
        "Ana", [night, Duty(name="Day", days="tue", start=time(8), end=time(16))]
    )
    assert solve_plan(department, 2).score.uncovered_count == 1
    assert list_violation_texts(department, build_schedule(Ana="ND")) == [
        "Ana's Night on Mon Jan 4 runs into the next duty."
    ]


def test_duties_go_to_the_qualified_and_outside_ones_only_where_pinned():
    people = ["Ana", Person("Ben", skills=frozenset(["neuro"]))]
    duties = [Duty(name="Day", requires="neuro"), Duty(name="Float", pinned_only=True)]
    department = build_department(
        people, duties, [], [build_request("Ben", "pin", 1, duty="Float")]
    )
    schedule = solve_plan(department, 2).schedule
    assert (format_roster_line(schedule, "Ana"), format_roster_line(schedule, "Ben")) == (
        "..",
        "DF",
    )
    assert list_violation_texts(department, build_schedule(Ana="DF", Ben="..")) == [
        "Ana has Day on Mon Jan 4, which needs neuro.",
        "Ben is pinned to Float on Tue Jan 5.",
        "Ana has Float on Tue Jan 5, which is only ever pinned.",
    ]


def test_nobody_works_on_leave_unavailable_out_or_off_the_staff():
    department = build_department(
        [Person("Ana", start=get_day(1), end=get_day(5))],
        requests=[build_request("Ana", "leave", 2)],
        unavailable=frozenset([("Ana", get_day(3))]),
    )
    absences = (build_absence("Ana", 4),)
    assert (
        format_roster_line(solve_plan(department, 7, absences=absences).schedule, "Ana")
        == ".D...D."
    )
    reasons = [
        text.split("but ")[1]
        for text in list_violation_texts(department, build_schedule(Ana="D" * 7), absences=absences)
    ]
    assert reasons == [
        "is not on the staff that day.",
        "is on leave or unavailable.",
        "is on leave or unavailable.",
        "is out.",
        "is not on the staff that day.",
    ]


def test_heavier_shift_request_wins_and_other_is_reported():
    shift_requests = [
        build_request("Ana", "want", 0, 1, "Day", 2),
        build_request("Ben", "want", 1, weight=3),
    ]
    solution = solve_plan(build_department(requests=shift_requests), 2)
    assert format_roster_line(solution.schedule, "Ana") == "D."
    assert [(b.text, b.cost) for b in solution.score.soft_violations] == [
        ("Ana asked for Day on Tue Jan 5.", 2)
    ]


def test_exclusion_binds_solver_and_checker():
    department = build_department(
        duties=[build_optional_duty("Day")], requests=[build_request("Ana", "want", 0)]
    )
    exclusions = (Exclusion(frozenset([build_assignment(0, "Day", "Ana")])),)
    assert format_roster_line(solve_plan(department, exclusions=exclusions).schedule, "Ana") == "."
    assert list_violation_texts(department, build_schedule(Ana="D"), exclusions=exclusions) == [
        "It repeats what was ruled out."
    ]
