"""A chief books outside help in one step, in Slack or on the desk."""

from datetime import date

from radshift.model.messages.base import encode_duty_day
from radshift.storage.tables import RequestRow
from tests.support.database import get_duties_by_day, list_rows
from tests.support.desk import sign_in
from tests.support.harness import WARD

LOCUM_RULE = """
[[rule]]
name = "Outside help only when booked"
kind = "never"
people = "Lou Cum"
offer_to_bend = false
"""
STAFF = (WARD / "staff.csv").read_text() + "Lou Cum,,,,,,\n"


def create_ward(create_harness, sick_text):
    ward = create_harness(toml=LOCUM_RULE, files={"staff.csv": STAFF})
    ward.get_user("Ben").send_command(f"/sick {sick_text}")
    ward.wait_until_idle()
    return ward


def test_locum_is_booked_for_a_range_and_replaces_the_pending_repair(create_harness):
    ward = create_ward(create_harness, "thu-fri")
    chief = ward.get_user("Hana")
    card = chief.expect_message("Proposed repair", "Approve")
    chief.click_button("Book a locum", chief.open_home())
    assert not chief.submit_form({"Open position": "Body on Thu Jan 14", "Last day": "2027-01-18"})
    chief.expect_message("Lou Cum is booked for Body on Thu Jan 14, Fri Jan 15 and Mon Jan 18")
    ward.wait_until_idle()
    assert get_duties_by_day(ward, "Lou Cum") == {14: "Body", 15: "Body"}
    assert [row.first.day for row in list_rows(ward, RequestRow)] == [14, 15, 18]
    assert "Approve" not in card.buttons
    assert "Proposed repair" not in chief.send_command("/rota pending").text


def test_desk_books_a_locum_only_while_the_position_is_open(create_harness):
    ward = create_ward(create_harness, "today")
    desk = sign_in(ward)
    assert "Book a locum" in desk.get("/desk/inbox").text
    with ward.daemon.uow_factory.begin_read("ward") as uow:
        fields = {
            "gap": encode_duty_day(date(2027, 1, 11), "Body"),
            "person": uow.people.ids["Lou Cum"],
        }
    assert sign_in(ward, "Ana").post("/desk/do/BookLocum", fields).status == 422
    desk.post("/desk/do/BookLocum", fields)
    assert get_duties_by_day(ward, "Lou Cum") == {11: "Body"}
    assert "no longer open" in desk.post("/desk/do/BookLocum", fields | {"request_id": "2"}).text


def test_pin_books_outside_help_in_spite_of_its_rule(create_harness):
    requests = "Name,From,To,Kind,Duty\nLou Cum,2027-01-19,2027-01-19,pin,Body\n"
    ward = create_harness(toml=LOCUM_RULE, files={"staff.csv": STAFF, "requests.csv": requests})
    chief = ward.get_user("Hana")
    chief.send_command("/rota plan")
    chief.click_button("Approve", chief.expect_message("Proposed schedule", "Approve"))
    ward.wait_until_idle()
    assert get_duties_by_day(ward, "Lou Cum") == {19: "Body"}
