"""The whole loop on a real group's export. Its names and tasks are read, never written here."""

import csv
from datetime import timedelta

import pytest

from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from tests.support.cli import read_csv_rows, run_radshift
from tests.support.paths import SHARED_DATA

EXPORT = SHARED_DATA / "group" / "export.csv"
PHONE_VIEWPORT = {"width": 390, "height": 844}

pytestmark = pytest.mark.skipif(not EXPORT.exists(), reason="../shared/group is absent")


@pytest.fixture
def department_directory(tmp_path):
    """The inferred department, with the two edits that Slack needs: emails and a chief."""
    directory = tmp_path / "group"
    assert run_radshift("init", directory, "--schedule", EXPORT).status == 0
    staff = read_csv_rows(directory / "staff.csv")
    for number, person in enumerate(staff):
        person["Email"] = f"person{number}@example.org"
    with (directory / "staff.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, staff[0])
        table.writeheader()
        table.writerows(
            [*staff, {"Name": "Hana Ito", "Email": "hana@example.org", "Role": "chief"}]
        )
    return directory


def find_assignment_with_longest_duty_name(directory):
    """Search required duties on the second-to-last Tuesday, so that the period has future days."""
    config = load_folder(directory)
    schedule = read_schedule(EXPORT, config)
    day = schedule.end - timedelta((schedule.end.weekday() - 1) % 7 + 7)
    required = [duty.name for duty in config.department.duties if duty.gap_penalty is None]
    assignments = [
        assignment
        for assignment in schedule.assignments
        if assignment.day == day and assignment.duty in required
    ]
    return max(sorted(assignments), key=lambda assignment: len(assignment.duty))


def test_a_sick_call_is_repaired_approved_and_shown(create_harness, department_directory, browser):
    day, duty, name = find_assignment_with_longest_duty_name(department_directory)
    harness = create_harness(department_directory, now=f"{day} 06:00", published=EXPORT)
    hana = harness.get_user("Hana Ito")
    harness.get_user(name).send_command("/sick")
    card = hana.expect_message("Proposed repair", f"{name} is out")
    harness.wait_until_idle()
    moves = [line for line in card.text.splitlines() if "→" in line]
    short_name = harness.configs[0].department.duties_by_name[duty].short_name
    assert 1 <= len(moves) <= 2 and any(short_name in move.partition("→")[2] for move in moves)

    with browser.new_context(viewport=PHONE_VIEWPORT) as context:
        page = context.new_page()
        page.goto(f"{harness.slack.url}/?as={hana.id}")
        article = page.locator("article", has_text="Proposed repair")
        approve = article.get_by_role("button", name="Approve").bounding_box()
        available_height = page.locator("main").bounding_box()["height"]
        assert approve["y"] + approve["height"] - article.bounding_box()["y"] <= available_height

        hana.click_button("Approve", card)
        diff = harness.channel.expect_message("has changed", f"{name} is out", short_name)
        page.goto(diff.links[0])
        assert page.locator(".out del").count() == 0  # the channel's link shows no absences
        page.goto(f"{hana.send_command('/rota links').links[0]}?day={day}")
        linked_day = page.locator(".days > [open]")
        assert linked_day.locator(".out del").first.inner_text() == name
        assert linked_day.locator("ins").count() >= len(moves)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE_VIEWPORT["width"]
