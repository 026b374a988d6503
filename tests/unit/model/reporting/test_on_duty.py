from datetime import date, datetime, time, timedelta

import pytest

from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_timeline
from radshift.model.reporting.on_duty import list_duty_statuses
from radshift.model.schedule import Assignment, Schedule

NIGHT = Duty(name="Night", start=time(19), end=time(7))
WARD = Department("", (Person("Fay"), Person("Gus")), (NIGHT,), timezone="America/Chicago")


def build_night_problem(day, name):
    schedule = Schedule(day, day, frozenset([Assignment(day, "Night", name)]))
    return Problem(WARD, day, day, published=schedule)


@pytest.mark.parametrize(
    ("day", "hours"), [(date(2027, 1, 12), 12), (date(2027, 3, 13), 11), (date(2027, 11, 6), 13)]
)
def test_a_night_lasts_until_seven_by_the_wall_clock(day, hours):
    morning = day + timedelta(1)
    periods = [build_night_problem(day, "Fay"), build_night_problem(morning, "Gus")]
    (work,) = build_timeline(periods[0], periods[0].published)
    assert work.hours == hours

    (night,) = list_duty_statuses(periods, datetime.combine(morning, time(6, 59), WARD.zone))
    assert (night.now.work_intervals, night.next.work_intervals[0].name) == ((work,), "Gus")
    (night,) = list_duty_statuses(periods, datetime.combine(morning, time(7), WARD.zone))
    assert (night.now, night.next.day) == (None, morning)
