"""Rule kinds in plans, repairs, conflict reports and explanations."""

from dataclasses import replace
from datetime import date, time

import pytest

from radshift.model.alternatives.explanations import explain_move
from radshift.model.alternatives.swaps import find_takers
from radshift.model.checker import check
from radshift.model.department.calendar import Calendar
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.support.builders import (
    build_absence,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    compute_forced_levels,
    format_roster_line,
    get_day,
)

DAY = build_optional_duty("Day", start=time(8), end=time(16))
NIGHT = build_optional_duty("Night", start=time(20), end=time(8))


def solve_repair(department, published, absence):
    problem = build_problem(
        department, published, published=published, absences=(absence,), today=absence.first
    )
    solution = solve(problem, Budget(60))
    assert solution.score.valid
    return problem, solution


def test_a_supervisor_who_is_out_is_replaced_or_the_resident_goes_too():
    supervision_rules = [build_rule("supervision", people="Ana", supervisors=["Ben", "Cy"])]
    published = build_schedule(Ana="DD", Ben="DD")
    _, solution = solve_repair(
        build_department("Ana Ben Cy", [DAY], supervision_rules), published, build_absence("Ben", 1)
    )
    assert len(solution.score.changes) == 1
    needed = [Duty(name="Day", need=1, max=2)]
    _, solution = solve_repair(
        build_department("Ana Ben Cy", needed, supervision_rules),
        published,
        build_absence("Ben", 1),
    )
    assert format_roster_line(solution.schedule, "Cy") == ".D"
    _, solution = solve_repair(
        build_department("Ana Ben", needed, supervision_rules), published, build_absence("Ben", 1)
    )
    assert (
        format_roster_line(solution.schedule, "Ana") == "D."
        and solution.score.newly_uncovered_count == 1
    )


@pytest.mark.parametrize(
    "pattern_rule",
    [
        build_rule("block", length=4),
        build_rule("repeat", every=2),
        build_rule("template", people="Ben", pattern="off", starts=get_day(0)),
    ],
    ids=lambda value: type(value).__name__,
)
def test_substitute_takes_one_day_of_pattern(pattern_rule):
    _, solution = solve_repair(
        build_department(rules=[pattern_rule]), build_schedule(Ana="DDDD"), build_absence("Ana", 1)
    )
    assert [format_roster_line(solution.schedule, name) for name in ("Ana", "Ben")] == [
        "D.DD",
        ".D..",
    ]


def test_leave_in_published_block_needs_one_substitute():
    published = build_schedule(Ana="DDDD")
    problem = build_problem(
        build_department(rules=[build_rule("block", length=4)]), published, published=published
    )
    solution = solve(problem.with_requests(build_request("Ana", "leave", 2)), Budget(60))
    assert format_roster_line(solution.schedule, "Ben") == "..D."


def test_a_swap_moves_a_whole_block_and_keeps_the_rest_by_the_clock():
    rules = [
        build_rule("block", "Blocks", duties="Day", length=2),
        build_rule("rest_after", hours=11),
    ]
    published = build_schedule(Ana="..DD", Ben="DD..", Cy=".N..")
    problem = build_problem(
        build_department("Ana Ben Cy", [DAY, NIGHT], rules), published, published=published
    )
    (trade,) = find_takers(problem, published, Assignment(get_day(3), "Day", "Ana"))
    assert sorted(trade.add) == [Assignment(get_day(n), "Day", "Ben") for n in (2, 3)]


def test_a_last_resort_outranks_a_second_move_but_not_a_gap():
    duties = [Duty(name="Day", requires="senior"), "Evening"]
    senior = frozenset(["senior"])
    staff = [*(Person(name, groups=senior) for name in ("Ana", "Ben", "Locum")), Person("Cy")]
    cost_rules = [build_rule("cost", "Locum last", people="Locum", last_resort=True)]
    published = build_schedule(Ana="D", Ben="E")
    problem, solution = solve_repair(
        build_department(staff, duties, cost_rules), published, build_absence("Ana", 0)
    )
    assert [change.name for change in solution.score.changes] == ["Ben", "Cy"]
    explanation = explain_move(problem, solution.schedule, solution.score.changes[0], Budget(30))
    assert 'Locum: would go against "Locum last".' in explanation.lines
    _, solution = solve_repair(
        build_department(staff[:3], duties, cost_rules), published, build_absence("Ana", 0)
    )
    assert not solution.score.uncovered_count and solution.proven_smallest


def test_duty_minimum_is_required_and_remainder_is_penalized():
    duties = [Duty(name="Day", need=3, min=2, gap_penalty=1), Duty(name="Call", gap_penalty=50)]
    solution = solve(Problem(build_department(duties=duties), get_day(0), get_day(0)), Budget(60))
    assert solution.schedule.people_on("Day", get_day(0)) == ["Ana", "Ben"]
    assert not any(gap.is_required for gap in solution.score.gaps)
    alone = solve(Problem(build_department("Ana", duties[:1]), get_day(0), get_day(0)), Budget(60))
    assert [gap.is_required for gap in alone.score.gaps] == [True]


@pytest.mark.parametrize(
    ("settings", "kept", "broken"),
    [
        ({"kind": "never", "days": "weekend"}, "....D", "....N"),
        ({"kind": "never", "days": "weekdays"}, "....N", "....D"),
        ({"kind": "count", "days": "weekend", "max": 1}, "....D.D", "....N.D"),
        ({"kind": "count", "unit": "weekends", "max": 1}, "....N.N....D", "......N....N"),
        ({"kind": "equalize", "day_weights": {"weekend": 2}, "spread": 1}, "....D", "....N"),
    ],
)
def test_friday_night_counts_as_weekend(settings, kept, broken):
    calendar = Calendar(weekend_starts=time(17))
    department = build_department(
        duties=[DAY, NIGHT], rules=[build_rule(**settings)], calendar=calendar
    )
    for line in (kept, broken):
        problem, schedule = (
            build_problem(department, build_schedule(Ana=line)),
            build_schedule(Ana=line),
        )
        assert check(problem, schedule).valid == (line == kept)
        assert (compute_forced_levels(problem, schedule)[1] is not None) == (line == kept)


def test_a_holiday_that_moves_rotates_by_its_name():
    rotation_rules = [build_rule("holiday_rotation", holidays="thanksgiving", years=2)]
    department = build_department(
        "Ana Ben Cy", rules=rotation_rules, calendar=Calendar(holidays="US")
    )
    past_assignees = {date(2025, 11, 27): "Ana", date(2026, 11, 26): "Cy"}
    past = tuple(
        Schedule(d, d, frozenset([Assignment(d, "Day", n)])) for d, n in past_assignees.items()
    )
    now = date(2027, 11, 25)
    assert solve(Problem(department, now, now, past), Budget(60)).schedule.people_on(
        "Day", now
    ) == ["Ben"]


def test_a_day_of_leave_deducts_a_working_day_and_not_a_call():
    duties = [DAY, build_optional_duty("Call", start=time(8), end=time(8))]
    hours = build_rule("count", people="Ana", unit="hours", min=40, max=40, on_leave="deduct")
    department = build_department(
        duties=duties, rules=[hours], requests=[build_request("Ana", "leave", 0)]
    )
    schedule = build_schedule(Ana=".DDDD")
    assert check(build_problem(department, schedule), schedule).valid
    shorter = replace(department, rules=(hours.model_copy(update={"leave_day": 6}),))
    (violation,) = check(build_problem(shorter, schedule), schedule).violations
    assert "the least is 34" in violation.text


@pytest.mark.parametrize(
    "clashing",
    [
        build_rule("rest_after", hours=11),
        build_rule("rest_after", days_off=1),
        build_rule("hours", max=15, window=24),
        build_rule("free_time", every=3),
        build_rule("block", length=3),
        build_rule("repeat", every=1),
        build_rule("template", pattern="Day", starts=get_day(0)),
        build_rule("supervision", supervisors="Ben"),
        build_rule("apart", same_duty=False),
    ],
    ids=lambda clashing: type(clashing).__name__,
)
def test_a_rule_that_clashes_with_pins_is_named(clashing):
    pins = [
        build_request("Ana", "pin", n, duty=duty) for n, duty in enumerate(["Night", "Day", "Day"])
    ]
    pins += [build_request("Ben", "pin", 1, duty="Day"), build_request("Ben", "leave", 2)]
    department = build_department(duties=[DAY, NIGHT], rules=[clashing], requests=pins)
    solution = solve(Problem(department, get_day(0), get_day(2)), Budget(60))
    assert solution.status == Status.INFEASIBLE
    assert any(clashing.requirement() in conflict.text for conflict in solution.conflict)


def test_one_long_week_is_listed_once_with_the_cost_of_all_its_windows():
    department = build_department(
        duties=[DAY], rules=[build_rule("hours", max=20, window=72, penalty=1)]
    )
    schedule = build_schedule(Ana="DDDDD")
    score = check(build_problem(department, schedule), schedule)
    (violation,) = score.violations
    assert violation.text == (
        "Ana has 24 hours of work from Mon Jan 4 08:00 to Thu Jan 7 08:00; the most is 20."
    )
    assert violation.cost == score.objective == 12
