"""Someone who is away for the afternoon keeps the morning of a duty that has not started."""

from datetime import date, time

import pytest

from radshift.model.alternatives.mid_shift_handover import record_handovers
from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Absence, Person
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_timeline
from radshift.model.schedule import Assignment, Schedule

DAY = date(2027, 1, 12)
DUTIES = tuple(Duty(name=name, start=time(8), end=time(17)) for name in ("Body", "Neuro"))
WARD = Department("", tuple(map(Person, ("Ana", "Ben", "Eli", "Fay"))), DUTIES)
AFTERNOON = Absence("Ana", DAY, DAY, (time(14), time(23, 59)))


def build_schedule(assignees):
    return Schedule(DAY, DAY, frozenset(Assignment(DAY, *pair) for pair in assignees.items()))


def apply_changes(*steps):
    """Publish each `(absences, assignees)` in turn, and return who works which hours."""
    schedule = build_schedule({"Neuro": "Ana", "Body": "Ben"})
    for absences, assignees in steps:
        problem = Problem(
            WARD, DAY, DAY, published=schedule, today=DAY, now=time(6), absences=absences
        )
        schedule = record_handovers(problem, build_schedule(assignees))
    return {
        f"{work.name} {work.duty} {work.start.astimezone(WARD.zone).hour}"
        f"-{work.end.astimezone(WARD.zone).hour}"
        for work in build_timeline(problem, schedule)
    }


@pytest.mark.parametrize(
    ("assignees", "expected"),
    [
        ({"Neuro": "Eli", "Body": "Ben"}, {"Eli Neuro 14-17", "Ben Body 8-17"}),
        ({"Neuro": "Ben", "Body": "Eli"}, {"Ben Body 8-14", "Ben Neuro 14-17", "Eli Body 14-17"}),
        ({"Body": "Ben"}, {"Ben Body 8-17"}),
    ],
    ids=["substitute", "chain", "uncovered"],
)
def test_only_the_rest_is_covered(assignees, expected):
    assert apply_changes(((AFTERNOON,), assignees)) == {"Ana Neuro 8-14", *expected}


@pytest.mark.parametrize(
    ("absences", "assignee", "expected"),
    [
        ((AFTERNOON,), "Fay", {"Ana Neuro 8-14", "Fay Neuro 14-17"}),
        ((), "Ana", {"Ana Neuro 8-17"}),
        ((Absence("Ana", DAY, DAY),), "Fay", {"Fay Neuro 8-17"}),
    ],
    ids=["another_substitute", "back_after_all", "out_all_day"],
)
def test_later_change_of_the_substitute(absences, assignee, expected):
    first, second = ({"Neuro": name, "Body": "Ben"} for name in ("Eli", assignee))
    assert apply_changes(((AFTERNOON,), first), (absences, second)) == {"Ben Body 8-17", *expected}


@pytest.mark.parametrize("hours", [None, (time(0), time(12)), (time(8, 30), time(23))])
def test_duty_changes_hands_whole_without_a_morning_to_keep(hours):
    step = (Absence("Ana", DAY, DAY, hours),), {"Neuro": "Eli", "Body": "Ben"}
    assert apply_changes(step) == {"Eli Neuro 8-17", "Ben Body 8-17"}
