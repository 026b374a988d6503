"""An MRI department, whose published grid represents booked patients."""

from datetime import time

import pytest

from tests.support.database import get_duties_by_day, list_published_schedules
from tests.support.desk import GridClient, sign_in
from tests.support.mri.two_scanners import DAYS, create_scanner_department


@pytest.fixture
def mri_harness(create_harness, tmp_path):
    directory = create_scanner_department(tmp_path)
    return create_harness(directory, published=tmp_path / "schedule.csv")


def list_booked_hours(harness, day, scanner):
    return sorted(
        slot.time.hour
        for slot in list_published_schedules(harness)[0].grid
        if slot[:2] == (day, scanner)
    )


def test_a_technologist_is_replaced_where_possible_and_else_patients_are_counted(mri_harness):
    harness, hana = mri_harness, mri_harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    card = hana.expect_message("Hana Ito: off → A 08:00/10:00")
    assert "patients" not in card.text

    harness.get_user("Ben").send_command("/sick tomorrow")
    card = hana.expect_message("About 6 patients to phone", "Tue Jan 12, scanner B", "closes")
    assert "Everything is covered" not in card.text
    hana.click_button("Approve", card)
    harness.channel.expect_message("About 6 patients to phone")
    assert (list_booked_hours(harness, DAYS[0], "A"), list_booked_hours(harness, DAYS[1], "B")) == (
        [8, 9, 11],
        [],
    )
    assert 12 not in get_duties_by_day(harness, "Ben Ode")

    grid, post = GridClient(sign_in(harness)), [str(DAYS[3]), "A 08:00/10:00"]
    before = grid.state["patientCount"]
    assert not grid.send("edit", remove=[[*post, "Ana Ruiz"]])
    assert grid.state["patientCount"] == before + 6
    assert "Thu Jan 14, scanner A, 11:00 to 12:00" in grid.state["lostSlots"][-1]["text"]
    assert not grid.send("solve")
    harness.wait_until_idle()
    assert grid.load()["lostSlots"] == [] and grid.list_assignees(*post) == ["Hana Ito"]
    assert not grid.publish() and list_booked_hours(harness, DAYS[3], "A") == [8, 9, 11]


def test_a_chief_reports_a_scanner_down(mri_harness):
    harness, hana = mri_harness, mri_harness.get_user("Hana")
    assert harness.get_user("Ana").send_command("/rota down").contains_text("Only a chief")
    hana.send_command("/rota down")
    fields = {"Scanner": "A", "First day": DAYS[1], "From": time(9), "Until": time(8)}
    assert "Until" in hana.submit_form(fields)
    assert hana.submit_form({"Until": None}) == {}
    recorded = hana.expect_message("Recorded: Scanner A is down Tue Jan 12, from 09:00")
    card = hana.expect_message("About 4 patients to phone", "Approve")
    hana.click_button("Take it back", recorded)
    card.wait_for_text("running again")
    assert "proposal" not in hana.expect_message("running again").text
    harness.assert_no_messages(hana)

    hana.send_command("/rota down")
    hana.submit_form({"Scanner": "A", "First day": DAYS[1], "From": time(9)})
    hana.click_button("Approve", hana.expect_message("About 4 patients to phone", "Approve"))
    harness.channel.expect_message("About 4 patients to phone")
    assert list_booked_hours(harness, DAYS[1], "A") == [8]

    hana.click_button("It runs again", hana.open_home())
    hana.click_button("Approve", hana.expect_message("Tue Jan 12, scanner A", "Neuro opens"))
    harness.channel.expect_message("Neuro opens")
    assert list_booked_hours(harness, DAYS[1], "A") == [8, 9, 11]
