"""The closure order in repairs, doubling up across sites, and like-for-like swaps."""

from datetime import time

import pytest

from radshift.config.folder import load_folder
from radshift.config.inference.locations import infer_short_names, infer_sites
from radshift.model.alternatives.double_up import explain_double_up_refusal, find_double_ups
from radshift.model.alternatives.edit_checker import EditChecker
from radshift.model.alternatives.swaps import find_swaps
from radshift.model.department.duty import Duty
from radshift.model.department.sections import ClosureSettings
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule
from radshift.model.score import Gap
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.builders import build_absence, build_assignment, build_department, get_day
from tests.support.conversations import run_cli
from tests.support.paths import HISTORIES

MORNING, AFTERNOON = {"start": time(8), "end": time(12)}, {"start": time(13), "end": time(17)}


def build_sick_call(duties, **closure):
    """Return the problem in which Ana, who has the first of `duties`, is out for its one day."""
    names = ["Ana", "Ben", "Cy"][: len(duties)]
    department = build_department(names, duties, closure=ClosureSettings(**closure))
    day = get_day(0)
    assignments = (build_assignment(0, d.name, n) for d, n in zip(duties, names, strict=True))
    published = Schedule(day, day, frozenset(assignments))
    return Problem(department, day, day, published=published, absences=(build_absence("Ana", 0),))


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        ((), ("Clinic", False)),
        (("Office", "Remote"), ("Office", True)),
        (("Remote", "Office"), ("Remote", True)),
        (("desk work", "Remote"), ("Office", True)),
        (("Clinic", "Office"), ("Clinic", True)),
    ],
)
def test_listed_duties_give_way_in_order_and_before_any_gap_penalty(order, expected):
    duties = [
        Duty(name="Clinic", gap_penalty=0.5),
        Duty(name="Remote", tags=("desk work",)),
        Duty(name="Office", tags=("desk work",), gap_penalty=1000),
    ]
    score = solve(build_sick_call(duties, order=order), Budget(10)).score
    assert [(gap.duty, gap.is_droppable) for gap in score.new_gaps] == [expected]


@pytest.mark.parametrize(
    ("other", "closure", "refusal"),
    [
        ({"site": "South"}, {}, "different sites"),
        ({"site": "South", "start": time(12), "end": time(17)}, {}, "different sites"),
        ({"site": "South", **AFTERNOON}, {}, ""),
        ({"site": "South"}, {"double_up": ("Clinic",)}, ""),
        ({"site": "North", **MORNING}, {}, "overlapping hours"),
        ({"remote": True, **MORNING}, {}, "overlapping hours"),
        ({"remote": True}, {}, ""),
    ],
)
def test_doubling_up_needs_sites_and_hours_that_allow_it(other, closure, refusal):
    duties = [Duty(name="Clinic", site="North", **MORNING), Duty(name="Other", **other)]
    problem, gap = build_sick_call(duties, **closure), Gap(get_day(0), "Clinic", 1, True)
    schedule = problem.repair.unrepaired_schedule
    offered = find_double_ups(EditChecker(problem, schedule), gap, limit=3)
    assert [option.name for option in offered] == ([] if refusal else ["Ben"])
    explanation = explain_double_up_refusal(problem, schedule, gap)
    assert explanation == (refusal and f"no double-up: {refusal}")


def test_an_inferred_department_has_sites_short_names_and_a_closure_order(tmp_path):
    export, directory = HISTORIES / "two-sites-and-a-locum.csv", tmp_path / "group"
    run_cli("init", directory, "--schedule", export)
    department = load_folder(directory).department
    assert department.closure.order == ("Remote reads",)
    assert [(duty.short_name, duty.site, duty.remote) for duty in department.duties] == [
        ("Northgate", "Northgate", False),
        ("", "", True),
        ("Southbank", "Southbank", False),
    ]


def test_names_give_sites_only_where_the_department_has_several():
    duties = ["Oak MRI x1234 (Oak 8-5)", "Oak Breast", "Elm Hill CT", "Weekend MRI", "Body 1"]
    assert infer_sites(duties) == {}
    sites = infer_sites([*duties, "Remote MRI"])
    assert sites == dict(zip(duties, ["Oak", "Oak", "Elm Hill"], strict=False))
    assert infer_short_names([*duties, "Late (north)", "Late (south)", "7-3 OR"]) == {
        duties[0]: "Oak MRI"
    }


def test_a_call_is_swapped_only_for_a_call():
    names = "Call", "Night call", "Tumor board"
    department = build_department("Ana Ben Cy", [Duty(name=n, need=0, max=1) for n in names])
    own, *others = map(build_assignment, range(3), names, ("Ana", "Ben", "Cy"))
    schedule = Schedule(get_day(0), get_day(2), frozenset([own, *others]))
    problem = Problem(department, schedule.start, schedule.end, published=schedule)
    assert [trade.name for trade in find_swaps(problem, schedule, own)] == ["Ben"]
    assert [trade.name for trade in find_swaps(problem, schedule, own, colleague="Cy")] == ["Cy"]
