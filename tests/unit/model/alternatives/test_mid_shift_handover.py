"""Declining a move undoes it, and keeps the hours worked before it."""

from datetime import date, datetime, time

import pytest

from radshift.model.alternatives.mid_shift_handover import record_handovers
from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.problem.repair_inputs import DeclinedMove
from radshift.model.problem.work_timeline import build_timeline
from radshift.model.schedule import Assignment, Schedule, ShiftSegment

DAY = date(2027, 1, 12)
DUTIES = tuple(Duty(name=name, start=time(8), end=time(17)) for name in ("Body", "Neuro"))
WARD = Department("", (Person("Fay"), Person("Gus")), DUTIES, timezone="America/Chicago")


def build_segment(duty, start, end):
    hours = (datetime.combine(DAY, time(hour), WARD.zone) for hour in (start, end))
    return ShiftSegment(DAY, duty, "Fay", *hours)


@pytest.mark.parametrize("called_for", ["Neuro", "Body"])
def test_declined_recall_keeps_the_earlier_segment(called_for):
    morning, afternoon = build_segment("Body", 8, 9), build_segment(called_for, 13, 17)
    assignments, segments = frozenset([afternoon.assignment]), frozenset([morning, afternoon])
    published = Schedule(DAY, DAY, assignments, stints=segments)
    declined_moves = (DeclinedMove(DAY, "Fay", ("Body", "Neuro")),)
    problem = Problem(
        WARD, DAY, DAY, published=published, today=DAY, now=time(12), declined_moves=declined_moves
    )
    assert [work[:5] for work in build_timeline(problem, published)] == [morning]

    repaired = published.edited(add=[Assignment(DAY, called_for, "Gus")], remove=assignments)
    recorded = record_handovers(problem, repaired).stints
    assert [segment for segment in recorded if segment.name == "Fay"] == [morning]
