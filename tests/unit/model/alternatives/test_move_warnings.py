"""The warnings about moves that violate no rule."""

from datetime import time

import pytest

from radshift.model.alternatives.move_warnings import list_move_warnings
from radshift.model.department.duty import Duty
from radshift.model.schedule import diff_schedules
from tests.support.builders import build_department, build_problem, build_request, build_schedule

DUTIES = [
    Duty(name="Day", start=time(8), end=time(17)),
    Duty(name="Evening", start=time(15), end=time(23)),
    Duty(name="Night", start=time(19), end=time(7)),
    Duty(name="Call", backup_for="Night"),
]
SHORT_REST_WARNING = "Ana goes straight from Night to Day on Tue Jan 5."
BEFORE_LEAVE_WARNING = "Ana is called in on the eve of leave, which starts Thu Jan 7."


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("N..", "ND.", (SHORT_REST_WARNING,)),
        (".D.", "ND.", (SHORT_REST_WARNING,)),
        ("...", "ND.", (SHORT_REST_WARNING,)),
        ("N..", "NE.", ()),  # eight hours of rest
        ("N..", "NN.", ()),
        ("C..", "CD.", ()),
        ("...", "..D", (BEFORE_LEAVE_WARNING,)),
        ("..E", "..D", ()),  # she was to work anyway
    ],
)
def test_move_warnings(before, after, expected):
    old, new = build_schedule(Ana=before), build_schedule(Ana=after)
    problem = build_problem(
        build_department("Ana", DUTIES, requests=[build_request("Ana", "leave", 3)]), old
    )
    assert list_move_warnings(problem, new, diff_schedules(old, new)) == expected
