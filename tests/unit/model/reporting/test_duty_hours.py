"""The residency example, and hours against the limits."""

from dataclasses import replace
from datetime import date, time

import pytest

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.model.checker import check
from radshift.model.department.calendar import Calendar
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.reporting.duty_hours import compute_duty_hours
from radshift.model.solution import Budget
from radshift.model.solve import solve
from radshift.templates.html.pages.hours import build_hours_csv, render_hours_page
from tests.support.acgme_oracle import count_hours, is_within_limits
from tests.support.builders import (
    build_absence,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    compute_forced_levels,
    get_day,
)

FILES = read_example_files("residency")


@pytest.fixture(scope="module")
def spring_plan():
    """Eight weeks, with the change of the clocks and a holiday."""
    problem = Problem(load_config(FILES).department, date(2027, 3, 1), date(2027, 4, 25))
    return problem, solve(problem, Budget(work=60))


def test_the_residency_is_covered_within_the_limits_by_an_independent_count(spring_plan):
    problem, plan = spring_plan
    assert plan.score.valid and not plan.score.uncovered_count
    counted = count_hours(FILES, plan.schedule.assignments, problem.start, problem.end)
    assert len(counted) == 24 and all(map(is_within_limits, counted.values()))
    reported = compute_duty_hours(problem, plan.schedule).people
    assert [person.name for person in reported] == list(counted)
    for person in reported:
        assert person.total == counted[person.name]["hours"] and not person.violated_rules
        weekly_hours = person.usage_by_rule["80 hours a week"].value
        assert weekly_hours == pytest.approx(counted[person.name]["weekly"])
        continuous_hours = person.usage_by_rule["24 continuous hours, plus 4 for hand-over"].value
        assert continuous_hours == counted[person.name]["continuous"]
        assert person.usage_by_rule["8 hours between duties"].value == counted[person.name]["rest"]


def test_the_backup_takes_a_sick_residents_night(spring_plan):
    problem, plan = spring_plan
    night = date(2027, 3, 10)
    (sick,) = plan.schedule.people_on("Night float", night)
    (backup,) = plan.schedule.people_on("Night backup", night)
    absences = (Absence(sick, night, night),)
    repair = solve(replace(problem, published=plan.schedule, today=night, absences=absences))
    assert [change.name for change in repair.score.changes] == [backup]
    assert backup in repair.schedule.people_on("Night float", night)


@pytest.mark.parametrize(
    ("line", "leave_day_count", "weekly_hours", "breaks", "violated"),
    [
        ("." * 6 + "D" * 22, 6, 98, (0, 4), ["Hours", "Free"]),
        ("." * 7 + "DDDDD.." * 3, 7, 70, (6, 3), []),
        ("." * 7 + "DDDDDD." * 3, 7, 84, (3, 3), ["Hours"]),
        ("." * 7 + "DDDDDD." * 3, 0, 63, (10, 4), []),
    ],
)
def test_leave_is_excluded_from_both_sides_of_an_average(
    line, leave_day_count, weekly_hours, breaks, violated
):
    rules = [
        build_rule("hours", "Hours", max=80, average_per="block"),
        build_rule("free_time", "Free", average_per="block"),
    ]
    leave = [build_request("Ana", "leave", 0, leave_day_count - 1)] if leave_day_count else []
    duties = [build_optional_duty("Day", start=time(7), end=time(21))]
    calendar = Calendar(cycle_start=get_day(0), cycle_days=28)
    schedule = build_schedule(Ana=line)
    problem = build_problem(
        build_department("Ana", duties, rules, leave, calendar=calendar), schedule
    )
    (ana,) = compute_duty_hours(problem, schedule).people
    assert ana.usage_by_rule["Hours"].value == pytest.approx(weekly_hours)
    assert ana.usage_by_rule["Free"][:2] == breaks
    assert ana.violated_rules == violated
    assert {violation.rule for violation in check(problem, schedule).broken} == set(violated)
    assert (compute_forced_levels(problem, schedule)[1] is None) == bool(violated)


def test_each_limit_is_read_at_its_worst_with_the_week_before_and_without_days_out():
    duties = [
        build_optional_duty("Day", start=time(8), end=time(18)),
        build_optional_duty("Call", start=time(8), end=time(8)),
    ]
    rules = [
        build_rule("hours", "Hours", max=60),
        build_rule("free_time", "Free"),
        build_rule("rest_after", "Rest", duties="Call", hours=14),
        build_rule("count", "Spacing", duties="Call", per="day", rolling=3, max=1),
    ]
    department, week = (
        build_department("Ana Ben", duties, rules),
        build_schedule(7, Ana="DC.DDDD", Ben="DDC...."),
    )
    problem = replace(
        build_problem(department, week),
        neighbours=(build_schedule(Ana="......C"),),
        absences=(build_absence("Ben", 8),),
    )
    hours = compute_duty_hours(problem, week)
    ana, ben = hours.people
    assert (ana.weeks, ben.total) == ({get_day(7): 74}, 34)
    values = {name: reading.value for name, reading in ana.usage_by_rule.items()}
    assert values == {"Hours": 88, "Free": 1, "Rest": 0, "Spacing": 2}
    assert (ana.violated_rules, ben.violated_rules) == (["Hours", "Rest", "Spacing"], [])
    assert "Rest" not in ben.usage_by_rule
    assert "Ana,74.0,no,88.0,60" in build_hours_csv(hours).decode()
    assert "<b>Ana</b> is outside: Hours; Rest; Spacing." in render_hours_page(
        department, hours, {}
    )
