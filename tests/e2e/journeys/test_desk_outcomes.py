"""What the desk and the linked pages show after a decision, and where their links lead."""

import re

from tests.support.desk import GridClient, sign_in
from tests.support.harness import WARD, WARD_WEEK, fetch_url


def test_declined_leave_and_an_ended_swap_stay_visible(create_harness):
    harness = create_harness()
    ana, chief = sign_in(harness, "Ana"), sign_in(harness, "Hana")
    ana.post("/desk/month/leave", {"first": "2027-01-14"})
    chief.post("/desk/do/DecideLeave", {"request": 1, "grant": "false"})
    swap_key = re.findall(r'name="give" value="([^"]*)"', ana.get("/desk/month").html)[1]
    swaps_url = ana.post("/desk/month/swap", {"give": swap_key}).url
    harness.wait_until_idle()
    swap_id = re.search(r'name="swap" value="(\d+)"', ana.get(swaps_url).html)[1]
    ana.post("/desk/do/OfferSwap", {"swap": swap_id})
    harness.get_user("Ana").send_command("/sick tomorrow")

    for path in ("/desk", "/desk/month"):
        text = ana.get(path).text
        assert "Thu Jan 14, was declined" in text and "its duty has changed or passed" in text
    tallies = chief.get(re.search(r'href="([^"]*/tallies)"', chief.get("/desk/month").html)[1])
    assert "declined by Hana Ito" in tallies.text


def test_rejected_form_keeps_its_values_and_its_address_opens_the_page(create_harness):
    ana = sign_in(create_harness(), "Ana")
    rejected = ana.post(
        "/desk/month/leave?month=2027-02", {"first": "2027-02-09", "last": "2027-02-02"}
    )
    assert rejected.status == 422 and 'value="2027-02-09"' in rejected.html
    month = ana.get(rejected.url)
    assert month.url.endswith("/desk/month?month=2027-02")
    assert fetch_url(re.search(r'href="(http[^"]*\.ics)"', month.html)[1])[1].startswith(
        b"BEGIN:VCAL"
    )


def test_schedule_page_opens_on_the_linked_day_and_links_to_the_next_week(create_harness, tmp_path):
    (tmp_path / "weeks.csv").write_text(f"{WARD_WEEK.read_text()}2027-01-22,Body,Ben Ode\n")
    harness = create_harness(published=tmp_path / "weeks.csv")
    link = harness.get_user("Ana").send_command("/rota links").links[0]
    page = fetch_url(f"{link}?day=2027-01-14")[1].decode()
    assert set(re.findall(r'today" data-day="(\d)"', page)) == {"0"}
    assert set(re.findall(r'data-day="(\d)" open', page)) == {"3"}
    next_page = fetch_url(link + re.search(r'rel="next" href="([^"]*)"', page)[1])[1].decode()
    assert 'rel="prev" href="?day=2027-01-11"' in next_page and 'today" data-day' not in next_page


def test_repair_after_a_departure_names_the_leaver(create_harness):
    harness = create_harness()
    staff = (WARD / "staff.csv").read_text()
    (harness.directory / "staff.csv").write_text(re.sub("Ben Ode.*\n", "", staff))
    harness.get_user("Hana").expect_message("Proposed repair", "Ben Ode leaves the staff")


def test_move_shows_its_change_and_a_decline_can_be_withdrawn(create_harness):
    harness = create_harness()
    grid, eli = GridClient(sign_in(harness, "Hana")), sign_in(harness, "Eli")
    grid.reassign("2027-01-14", "Body", "Ben Ode", "Eli Fox")
    assert not grid.publish()
    page = eli.get("/desk")
    assert "has changed. Thu Jan 14: off → Body" in page.text
    move = {"move": re.search(r'name="move" value="(\d+)"', page.html)[1]}
    assert "I can after all" in eli.post("/desk/do/Decline", move).text
    text = eli.post("/desk/do/AcceptAfterAll", move).text
    assert "You have Body on Thu Jan 14" in text and "I can after all" not in text
