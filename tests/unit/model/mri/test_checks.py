from datetime import time

import pytest

from radshift.config.errors import InvalidInputError
from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.model.checker import check
from radshift.model.department.scanners import Closure
from radshift.model.mri.settings_adapter import with_closures
from radshift.model.problem import Problem
from radshift.model.rules.grid.metrics import compute_grid_metrics
from tests.support.mri.clinic import (
    FRI,
    SUN,
    THU,
    build_clinic_files,
    build_clinic_problem,
    build_clinic_schedule,
)

ANA = THU, "X 08:00/09:00", "Ana"


@pytest.mark.parametrize(("method", "count"), [("P1", 6), ("P2", 11), ("P3", 44), ("P4", 79)])
def test_plannings_of_the_example(method, count):
    example_contents = read_example_files("mri")
    settings = example_contents["department.toml"].replace(b'= "P4"', f'= "{method}"'.encode())
    department = load_config(example_contents | {"department.toml": settings}).department
    assert len(department.duties) == 6 * count
    duty = department.duties_by_name["C 16:30/18:30"]
    assert duty.tags == ("C", "evening", "16:30/18:30") and duty.end == time(23, 30)


def test_objective_and_indicators_of_a_schedule_worked_out_by_hand():
    candidate = build_clinic_schedule(
        [ANA, (THU, "X 09:00/10:00", "Ben"), (FRI, "Y 09:00/10:00", "Ana")],
        [(THU, "X", "08:30 09:00 09:30", "Head"), (THU, "X", "10:00", "Knee")],
    )
    problem = build_clinic_problem(rules="")
    metrics = compute_grid_metrics(problem, candidate)
    assert metrics.patients == 1 + 1 + 1.5 + 0.5  # both are there only at 09:30
    assert (metrics.weekday_use, metrics.weekend_use) == (4 / 32, 0)
    assert metrics.category_changes == metrics.scanner_changes == metrics.planning_changes == 1
    assert (
        check(problem, candidate).objective == 4 + 4 + 6 - 1
    )  # slots, patients, days off, a change


@pytest.mark.parametrize(
    ("duties", "slots", "words"),
    [
        ([ANA], [(THU, "X", "09:00", "Head")], "09:00 to 09:30 has Head, but nobody is there"),
        ([ANA], [(THU, "X", "08:00", "Needle")], "does not do it"),
        ([ANA], [(THU, "X", "08:15", "Head")], "no such slot"),
        ([ANA], [(THU, "X", "08:00", "Head"), (THU, "X", "08:00", "Knee")], "more than one"),
        ([(THU, "Y 09:00/10:00", "Ana")], [(THU, "Y", "11:00", "Needle")], "not offered"),
        ([(FRI, "Y 09:00/10:00", "Ana")], [(FRI, "Y", "11:00", "Needle")], "needs 2 present"),
        ([ANA, (*ANA[:2], "Ben"), (THU, "X 09:00/10:30", "Cy")], [], "09:30 to 10:30 has Ana, Ben"),
        ([(THU, "Y 08:00/09:00", "Cy")], [], "needs Y and day"),
    ],
)
def test_what_breaks_the_grid(duties, slots, words):
    (violation,) = check(
        build_clinic_problem(rules=""), build_clinic_schedule(duties, slots)
    ).broken
    assert words in violation.text


def test_a_closure_takes_every_slot_that_it_touches():
    closure = Closure(scanner="X", days=[(THU, THU)], start=time(8, 15), end=time(8, 30))
    problem = Problem(with_closures(build_clinic_problem(rules="").department, [closure]), THU, SUN)
    (violation,) = check(
        problem, build_clinic_schedule([ANA], [(THU, "X", "08:00 08:30", "Head")])
    ).broken
    assert violation.text.endswith("08:00 to 08:30 has Head, but the scanner is closed.")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('scanners = "Y"', 'scanners = "Z"', 'Needle names the scanner "Z"'),
        ("people = 2", "people = 3", "raise most_at_scanner"),
        ("[2, 3]", "[3, 2]", "falls as the crew grows"),
        ("meal_after = 1", "meal_after = 2", "outside meal_between"),
        ("hours = 3", "hours = 16", "past midnight"),
        ('closes = "12:00"', 'closes = "07:00"', "no slot fits"),
        ('end = "11:30"', 'end = "09:00"', "not after the start"),
        ('name = "Knee"', 'name = "Head"', 'two categories are named "Head"'),
        ("meal_minutes", "meal_minuts", 'did you mean "meal_minutes"'),
        ('{ name = "X" }', '{ name = "X", plannings = "8/9" }', "such as 08:00/09:00"),
    ],
)
def test_bad_settings_are_named_with_their_line(old, new, words):
    with pytest.raises(InvalidInputError) as raised:
        load_config(build_clinic_files(edit=(old, new)))
    assert words in str(raised.value) and "department.toml, line" in str(raised.value)
