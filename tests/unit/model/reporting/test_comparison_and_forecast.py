"""Comparison, workload and the revenue forecast, on cases computed by hand."""

from dataclasses import replace

import pytest

from radshift.model.alternatives.move_warnings import list_move_warnings
from radshift.model.analysis.revenue_forecast import apply_revenue_forecast
from radshift.model.checker import check
from radshift.model.department.calendar import Calendar
from radshift.model.department.duty import Duty
from radshift.model.reporting.comparison import compare_schedules
from radshift.model.reporting.pay import PayPeriod, PayReport, build_pay_lines
from radshift.model.reporting.workload import build_workload, compute_work_totals
from radshift.model.schedule import diff_schedules
from tests.support.builders import (
    build_assignment,
    build_department,
    build_optional_duty,
    build_problem,
    build_rule,
    build_schedule,
    get_day,
)


def test_gap_with_penalty_counts_as_one_violation():
    ward = build_department("Ana", [Duty(name="Day", gap_penalty=50)])
    before, after = build_schedule(Ana="D."), build_schedule(Ana="DD")
    assert compare_schedules(build_problem(ward, before), before, after).rules == (
        ("Cover", (1, 0), (50, 0)),
    )


def test_comparison_of_revenue_and_preferences():
    ward = build_department(
        "Ana Ben Cy",
        rules=[build_rule("fair_revenue", outside_minimum="Cy")],
        revenue={("Ana", "Day"): 100, ("Ben", "Day"): 300},
        ideal={
            ("Ana", 1): ("Day",),
            ("Ana", 2): ("Day",),
            ("Ben", 4): ("Day",),
            ("Ben", 3): ("Day",),
        },
    )
    before, after = build_schedule(Ana=".DDD", Ben="D..."), build_schedule(Ana="DD..", Ben="..DD")
    comparison = compare_schedules(build_problem(ward, before), before, after)
    ana, _, cy = comparison.people
    assert (ana.revenue, ana.rank, ana.preferences) == ((300, 200), (1, 2), (50, 100))
    assert not cy.is_in_minimum and cy.preferences is None
    assert comparison.revenue.to_labeled_dict() == {
        "Total": (600, 800),
        "Minimum": (300, 200),
        "Coefficient of variation": (0, 0.5),
    }
    assert comparison.preferences.total.percent_change == 300
    assert comparison.preferences.minimum.percent_change is None
    assert (
        compare_schedules(build_problem(build_department(), before), before, after).revenue is None
    )


@pytest.mark.parametrize("early", [{"weekend_starts": "17:00"}, {"weekend_duties": "Night"}])
def test_friday_night_counts_as_weekend_in_pay_and_workload_if_configured(early):
    duties = [build_optional_duty("Day"), build_optional_duty("Night", start="20:00", end="08:00")]
    ward = build_department("Ana Ben Cy", duties, calendar=Calendar(**early))
    week = build_schedule(Ana="....N..", Ben="....N.D", Cy="...ND..")
    period = PayPeriod(build_problem(ward, week, published=week), week.assignments, set())
    lines = build_pay_lines([period], get_day(0), get_day(6))
    paid = PayReport(ward, get_day(0), get_day(6), list(lines), []).compute_totals()
    assert [(totals.weekends, totals.weekend_days) for totals in paid.values()] == [
        (1, 1),
        (1, 2),
        (0, 0),
    ]
    workload = build_workload(ward, compute_work_totals(ward, [week]))
    assert [person.counts["Weekends"].count for person in workload.people] == [1, 1, 0]


@pytest.mark.parametrize(
    ("name", "tags", "nights"),
    [
        ("Night", [], 1),
        ("Nocturnist", ["Night"], 1),
        ("Nocturnist", [], 0),
        ("Post-night admin", [], 0),
        ("Admin", ["post-night"], 0),
    ],
)
def test_pay_workload_and_warnings_agree_on_a_night_without_hours(name, tags, nights):
    ward = build_department(
        "Ana", [build_optional_duty("Day"), build_optional_duty(name, tags=tags)]
    )
    before = build_schedule(Ana="..").edited(add=[build_assignment(0, name, "Ana")])
    after = before.edited(add=[build_assignment(1, "Day", "Ana")])
    problem = build_problem(ward, before, published=before)
    lines = build_pay_lines([PayPeriod(problem, before.assignments, set())], get_day(0), get_day(1))
    assert sum(line.is_night for line in lines) == nights
    assert ("Call" in build_workload(ward, compute_work_totals(ward, [before])).headings) == nights
    assert len(list_move_warnings(problem, after, diff_schedules(before, after))) == nights


def test_the_forecast_favours_recent_days_and_falls_back_in_order():
    ward = replace(build_department("Ana Ben Cy"), revenue={("Ana", "Day"): 1, ("Ben", "Day"): 500})
    monday, tuesday, friday = get_day(0), get_day(8), get_day(4)
    actuals = [
        (monday, "Ana", "Day", 100),
        (tuesday, "Ana", "Day", 150),
        (tuesday, "Ana", "Day", 250),
        (monday, "Gone", "Day", 9000),
    ]
    expected = apply_revenue_forecast(ward, actuals, half_life_days=8).get_expected_revenue
    assert [expected(name, "Day", monday) for name in ward.people_by_name] == pytest.approx(
        [300, 500, 400]
    )
    expected = apply_revenue_forecast(
        ward, actuals, half_life_days=8, by_weekday=True
    ).get_expected_revenue
    by_day = [expected("Ana", "Day", date) for date in (monday, tuesday, friday)]
    assert by_day == pytest.approx([100, 400, 300])
    assert apply_revenue_forecast(ward, []) is ward


def test_different_periods_are_compared_rule_by_rule_and_by_the_day():
    rules = [
        build_rule("run", "Short runs", max=1, penalty=10),
        build_rule("never", "No Ben", people="Ben"),
    ]
    ward = build_department(rules=rules, revenue={("Ana", "Day"): 100})
    before, after = build_schedule(Ana="DDD."), build_schedule(7, Ana="D.", Ben=".D")
    comparison = compare_schedules(build_problem(ward, before), before, after)
    assert comparison.difference_count is None and comparison.revenue_per_day == (75, 50)
    assert comparison.rules == (
        ("Short runs", (2, 0), (20, 0)),
        ("No Ben", (0, 1), (0, 0)),
        ("Cover", (1, 0), (0, 0)),
    )


def test_each_ideal_duty_counts_as_a_preference_and_negative_effort_offsets():
    duties = [
        build_optional_duty("Day", effort=3),
        build_optional_duty("Call", alongside="Day", effort=-2),
    ]
    effort = build_rule("count", "Effort", unit="effort", per="day", rolling=2, max=4)
    ward = build_department("Ana", duties, [effort], ideal={("Ana", 1): ("Day", "Call")})
    before = build_schedule(Ana="DD")
    comparison = compare_schedules(
        build_problem(ward, before), before, before.edited(add=[build_assignment(0, "Call", "Ana")])
    )
    assert comparison.people[0].preferences == (50, 100)
    assert comparison.broken == (1, 0)


@pytest.mark.parametrize(("day_off_effort", "broken_count"), [(0, 1), (-1, 1), (-2, 0)])
def test_a_day_off_offsets_effort(day_off_effort, broken_count):
    limit = build_rule("count", unit="effort", max=4, day_off_effort=day_off_effort)
    schedule = build_schedule(Ana="D.D")
    problem = build_problem(
        build_department("Ana", [build_optional_duty("Day", effort=3)], [limit]), schedule
    )
    assert len(check(problem, schedule).broken) == broken_count
