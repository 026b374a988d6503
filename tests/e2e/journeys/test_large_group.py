"""The whole loop on a real department of 147 people. Its names and tasks are only read."""

import csv
from datetime import timedelta

import pytest
import tomlkit

from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.model.checker import check
from radshift.model.problem import Problem
from radshift.model.score import Level
from tests.support.cli import read_csv_rows, run_radshift
from tests.support.database import list_published_schedules
from tests.support.paths import SHARED_DATA

EXPORT = SHARED_DATA / "large-group" / "export.csv"
PLAN_SECONDS = 5

pytestmark = pytest.mark.skipif(not EXPORT.exists(), reason="../shared/large-group is absent")


@pytest.fixture
def department_directory(tmp_path):
    """The inferred department, with emails, a chief and a short time limit."""
    directory = tmp_path / "large-group"
    assert run_radshift("init", directory, "--schedule", EXPORT).status == 0
    staff = read_csv_rows(directory / "staff.csv")
    for number, person in enumerate(staff):
        person["Email"] = f"person{number}@example.org"
    chief = {"Name": "Hana Ito", "Email": "hana@example.org", "Role": "chief"}
    with (directory / "staff.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, staff[0])
        writer.writeheader()
        writer.writerows([*staff, chief])
    path = directory / "department.toml"
    settings = tomlkit.parse(path.read_text(encoding="utf-8"))
    settings.setdefault("planning", {})["seconds"] = PLAN_SECONDS
    path.write_text(tomlkit.dumps(settings), encoding="utf-8")
    return directory


def test_the_friday_plan_is_approved_and_a_sick_call_is_repaired(
    create_harness, department_directory
):
    config = load_folder(department_directory)
    history = read_schedule(EXPORT, config)
    friday, tuesday = history.end - timedelta(2), history.end + timedelta(2)
    harness = create_harness(department_directory, now=f"{friday} 11:59", published=EXPORT)
    chief = harness.get_user("Hana Ito")

    harness.set_clock(f"{friday} 12:00")
    chief.click_button("Approve", chief.expect_message("Approve"))
    harness.channel.expect_message("is published")
    week = list_published_schedules(harness)[-1]
    problem = Problem(config.department, week.start, week.end, neighbours=(history,))
    score = check(problem, week)
    assert (week.start, len(week.days)) == (history.end + timedelta(1), 7)
    assert score.valid
    assert score.levels[Level.COVERAGE] == 0

    duty, name = min(
        (duty, name)
        for day, duty, name in week.assignments
        if day == tuesday and problem.coverage.requirements[duty][day].gap_penalty is None
        if len(week.people_on(duty, day)) == problem.coverage.requirements[duty][day].min_count
    )
    harness.set_clock(f"{tuesday} 05:00")
    harness.get_user(name).send_command("/sick")
    chief.click_button("Approve", chief.expect_message("Proposed repair", f"{name} is out"))
    harness.channel.expect_message("has changed", f"{name} is out")
    repaired = list_published_schedules(harness)[-1]
    assert not repaired.duties_of(name, tuesday)
    assert len(repaired.people_on(duty, tuesday)) == len(week.people_on(duty, tuesday))
    assert len({name for _, _, name in repaired.assignments ^ week.assignments}) <= 4
