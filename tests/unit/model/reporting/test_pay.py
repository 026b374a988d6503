"""Pay and compensation, against counts by hand."""

from dataclasses import replace
from datetime import time

import pytest

from radshift.model.department.compensation import CompensationSettings
from radshift.model.department.staff import Person, StaffRequest
from radshift.model.problem.work_timeline import build_timeline
from radshift.model.reporting.compensation import compute_compensation, estimate_revenue
from radshift.model.reporting.pay import PayPeriod, PayReport, build_pay_lines
from radshift.model.schedule import Schedule
from tests.support.builders import (
    build_assignment,
    build_department,
    build_optional_duty,
    build_problem,
    get_day,
)

DAY = build_optional_duty("Day", start="08:00", end="17:00")
NIGHT = build_optional_duty("Night", start="19:00", end="07:00")
UNTIMED_DAY = build_optional_duty("Day")


def sum_pay(duties, assignments, first=0, last=1, requests=()):
    """Return Ana's totals from day `first` to `last`. Each day is a period of its own."""
    ward, periods = build_department("Ana", duties, requests=requests), []
    for index in (0, 1):
        day_assignments = frozenset(
            build_assignment(index, duty, "Ana") for other, duty in assignments if other == index
        )
        schedule = Schedule(get_day(index), get_day(index), day_assignments)
        periods.append(
            PayPeriod(build_problem(ward, schedule, published=schedule), day_assignments, set())
        )
    lines = build_pay_lines(periods, get_day(first), get_day(last))
    return PayReport(ward, get_day(first), get_day(last), lines, []).compute_totals()["Ana"]


@pytest.mark.parametrize(
    ("base", "other", "expected_hours", "expected_assumed"),
    [
        (DAY, build_optional_duty("Conference", alongside="Day"), 9, 0),
        (NIGHT, build_optional_duty("Pager", alongside="Night"), 12, 0),
        (UNTIMED_DAY, build_optional_duty("Conference", alongside="Day"), 8, 8),
        (
            DAY.model_copy(update={"alongside": ("Conference",)}),
            build_optional_duty("Conference"),
            9,
            0,
        ),
        (build_optional_duty("A", alongside="B"), build_optional_duty("B", alongside="A"), 8, 8),
        (DAY, build_optional_duty("Conference", alongside="Day", hours=1), 10, 0),
        (DAY, build_optional_duty("Conference", alongside="Day", start="12:00", end="13:00"), 9, 0),
        (DAY, build_optional_duty("Late", alongside="Day", start="15:00", end="21:00"), 13, 0),
        (
            UNTIMED_DAY,
            build_optional_duty("Conference", alongside="Day", start="12:00", end="13:00"),
            8,
            7,
        ),
        (
            UNTIMED_DAY,
            build_optional_duty("Call", alongside="Day", start="17:00", end="08:00"),
            23,
            8,
        ),
    ],
)
def test_hours_of_two_duties_on_one_day(base, other, expected_hours, expected_assumed):
    totals = sum_pay([base, other], [(0, base.name), (0, other.name)])
    assert (totals.hours, totals.assumed_hours) == (expected_hours, expected_assumed)


def test_overlap_across_midnight_counts_once_in_adjacent_ranges():
    duties = [build_optional_duty("Call", alongside="Day", start="17:00", end="10:00"), DAY]
    assignments = [(0, "Call"), (1, "Day")]
    ranges = (0, 0), (1, 1), (0, 1)
    assert [sum_pay(duties, assignments, *days).hours for days in ranges] == [17, 7, 24]


@pytest.mark.parametrize("hours", [{}, {"start": "19:00", "end": "07:00"}])
def test_uncalled_backup_is_standby_and_no_night(hours):
    totals = sum_pay(
        [NIGHT, build_optional_duty("Backup call", backup_for="Night", **hours)],
        [(0, "Backup call")],
    )
    assert (totals.standby_duties, totals.standby_hours) == (1, 12)
    assert (totals.duties, totals.hours, totals.nights, totals.calls) == (0, 0, 0, 0)


def test_time_at_work_is_no_standby():
    backup = build_optional_duty(
        "Backup", backup_for="Night", alongside="Day", start="07:00", end="07:00"
    )
    totals = sum_pay([DAY, NIGHT, backup], [(0, "Backup"), (0, "Day")])
    assert (totals.hours, totals.standby_hours) == (9, 15)


@pytest.mark.parametrize(
    ("name", "expected"), [("Weekend call", 1), ("OnCall", 1), ("Post-call", 0), ("Recall", 0)]
)
def test_calls(name, expected):
    assert sum_pay([build_optional_duty(name)], [(0, name)]).calls == expected


@pytest.mark.parametrize("hours", [(time(0), time(12)), (time(12), time(17))])
def test_half_a_day_of_leave_halves_assumed_hours(hours):
    leave = StaffRequest("Ana", get_day(0), get_day(0), "leave", hours=hours)
    totals = sum_pay([UNTIMED_DAY], [(0, "Day")], requests=[leave])
    assert (totals.duties, totals.hours) == (1, 4)


def test_compensation_is_a_personal_share_plus_an_equal_share_of_each_days_pool():
    afternoon_off = StaffRequest("Ben", get_day(1), get_day(1), "leave", hours=(time(14), time(17)))
    ward = replace(
        build_department(
            ["Ana", "Ben", Person("Cy", start=get_day(1))], [DAY], requests=[afternoon_off]
        ),
        revenue={("Ana", "Day"): 500, ("Ben", "Day"): 900},
        compensation=CompensationSettings(personal_share=0.6, allotted_share=0.5),
    )
    schedule = Schedule(
        get_day(0),
        get_day(1),
        frozenset([build_assignment(0, "Day", "Ana"), build_assignment(1, "Day", "Ben")]),
    )
    estimated = estimate_revenue(ward, build_timeline(build_problem(ward, schedule), schedule))
    result = compute_compensation(ward, {build_assignment(0, "Day", "Ana"): 1000}, estimated)
    # Ben works 6 of 9 hours. The pools are 200 for two people, and then 120 for three.
    assert {
        name: (compensation.revenue, compensation.estimated_revenue)
        for name, compensation in result.items()
    } == {
        "Ana": (1000, 0),
        "Ben": (600, 600),
        "Cy": (0, 0),
    }
    totals = {name: compensation.total for name, compensation in result.items()}
    assert totals == pytest.approx({"Ana": 300 + 140, "Ben": 180 + 140, "Cy": 40})
