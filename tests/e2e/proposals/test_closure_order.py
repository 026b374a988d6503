"""A short-staffed morning: what is dropped, how the card says it, and the chief's other choices."""

from datetime import date

import pytest

from tests.support.database import get_duties_by_day
from tests.support.desk import assert_accessible, open_desk_page, sign_in
from tests.support.harness import WARD

NORTH, SOUTH = "North (on site) 0800-1600", "South (on site) 0800-1700"
DUTIES = {"Ana Ruiz": NORTH, "Ben Ode": SOUTH, "Cara Lind": "Remote reads", "Eli Fox": "Admin day"}
SETTINGS = f"""
name = "Ward"
timezone = "America/Chicago"
closure = {{ order = ["Admin day", "Remote reads"] }}
duty = [
  {{ name = "{NORTH}", short_name = "North", site = "North", days = ["weekdays"] }},
  {{ name = "{SOUTH}", short_name = "South", site = "South", days = ["weekdays"] }},
  {{ name = "Remote reads", remote = true, days = ["weekdays"] }},
  {{ name = "Admin day", days = ["weekdays"] }},
]
[[rule]]
name = "Offices"
kind = "never"
people = ["Hana Ito", "Omar Reyes", "Dev Rao"]
offer_to_bend = false
"""


@pytest.fixture
def harness(create_harness, tmp_path):
    directory, published = tmp_path / "ward", tmp_path / "weeks.csv"
    directory.mkdir()
    (directory / "department.toml").write_text(SETTINGS)
    staff = (WARD / "staff.csv").read_text().splitlines()
    (directory / "staff.csv").write_text("\n".join(",".join(r.split(",")[:3]) for r in staff))
    days = [date(2027, 1, day) for day in (*range(11, 16), *range(18, 23))]
    rows = [f"{day},{duty},{name}" for day in days for name, duty in DUTIES.items()]
    published.write_text("\n".join(["Date,Duty,Name", *rows]))
    return create_harness(directory, published=published)


def count_card_words(card):
    return sum(any(map(str.isalnum, word)) for word in card.text.split())


def test_the_first_duty_in_the_order_is_dropped_and_is_no_alarm(harness):
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    card = hana.expect_message("Eli Fox: Admin day → North", "Drops: Admin day")
    card.wait_for_text("Or: Cara Lind covers North. Drops: Remote reads.")
    assert count_card_words(card) <= 45
    assert "0800" not in card.text
    assert "Drops: Admin day" in sign_in(harness).get("/desk/inbox").text

    hana.click_button("Approve", card)
    assert "Uncovered" not in harness.channel.expect_message("Drops: Admin day").text
    assert "Admin day: 1 dropped" in hana.send_command("/rota today").text
    assert "UNCOVERED" not in hana.send_command("/rota now").text
    assert "Admin day" not in hana.send_command("/rota pending").text.partition("Gaps")[2][:60]


def test_one_click_publishes_another_outcome(harness):
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    card = hana.expect_message("Drops: Admin day").wait_for_text("Or: Cara Lind")
    hana.click_button("Publish this", card)
    harness.channel.expect_message("Cara Lind: Remote reads → North", "Drops: Remote reads")
    assert get_duties_by_day(harness, "Cara Lind")[11] == NORTH
    assert get_duties_by_day(harness, "Eli Fox")[11] == "Admin day"


def test_a_long_absence_has_a_brief_card_with_details_and_ranked_choices(harness):
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick until Jan 22")
    card = hana.expect_message("Drops: Admin day (10 days)")
    harness.wait_until_idle()
    assert count_card_words(card) <= 120
    hana.click_button("Choose who covers", card)
    lines = hana.expect_message("Who covers North on Mon Jan 11").text.splitlines()
    assert [line.partition(".")[0] for line in lines[1:5]] == [
        f"{name} covers North" for name in ("Eli Fox", "Cara Lind", "Nobody", "Ben Ode")
    ]
    hana.click_button(next(label for label in card.buttons if "Details" in label), card)
    hana.expect_message("10 moves", "Fri Jan 22 · Eli Fox: Admin day → North")


def test_a_chief_reorders_by_dragging_and_by_keyboard(harness, browser):
    with open_desk_page(browser, harness) as page:
        page.goto("/desk/closure-order")
        assert_accessible(page)
        page.locator('[data-name="Remote reads"]').drag_to(
            page.locator('[data-name="Admin day"]'), target_position={"x": 40, "y": 2}
        )
        page.get_by_role("button", name="Add South").press("Enter")
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Check the change").click()
        page.get_by_role("button", name="Save").click()
        page.get_by_text("Saved, and in force.").wait_for()
    with harness.daemon.uow_factory.begin_read("ward") as uow:
        assert uow.department.closure.order == ("Remote reads", SOUTH, "Admin day")
    harness.get_user("Ana").send_command("/sick")
    harness.get_user("Hana").expect_message("Cara Lind: Remote reads → North")
