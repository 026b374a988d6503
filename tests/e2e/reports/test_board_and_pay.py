"""The board and the pay export, on a ward with a night duty and a backup."""

import csv
import io
from datetime import date

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE_WIDTH
from tests.support.desk import Client, assert_accessible, open_desk_page, sign_in

SETTINGS = """
format = 1
name = "Nights <b>"
timezone = "America/Chicago"
[calendar]
extra_holidays = [2027-03-12]
[[duty]]
name = "Day"
start = 08:00:00
end = 17:00:00
[[duty]]
name = "Night"
start = 20:00:00
end = 08:00:00
[[duty]]
name = "Jeopardy"
backup_for = ["Day"]
hours = 2
"""
STAFF = """Name,Email,Role,Phone
Hana Ito,hana@example.org,chief,
Ana Ruiz,ana@example.org,,+1 (555) 010-0101 x7
Bén Ode,ben@example.org,,555-0102
=Cara <i>,cara@example.org,,555-0103
"""
ASSIGNEES = {"Day": "Ana Ruiz", "Night": "Bén Ode", "Jeopardy": "=Cara <i>"}


@pytest.fixture
def harness(create_harness, tmp_path):
    """The week of March 8, 2027. The clocks go forward in its Saturday night."""
    week = tmp_path / "week.csv"
    days = (date(2027, 3, day) for day in range(8, 15))
    lines = (f"{day},{duty},{name}\n" for day in days for duty, name in ASSIGNEES.items())
    week.write_text("Date,Duty,Name\n" + "".join(lines))
    files = {"department.toml": SETTINGS, "staff.csv": STAFF}
    return create_harness(now="2027-03-09 06:00", published=week, files=files)


def list_names(shift):
    return [person["name"] for person in shift["people"]]


def test_board_shows_the_assignees_at_any_instant(harness, browser):
    ana, anonymous_client = harness.get_user("Ana"), Client(harness)
    link = ana.send_command("/rota links").links[-1]

    def get_duties(query=""):
        return {
            entry["duty"]: entry
            for entry in anonymous_client.get(f"{link}.json?{query}").json["duties"]
        }

    night = get_duties()["Night"]["now"]
    assert (list_names(night), night["start"]) == (["Bén Ode"], "2027-03-08T20:00:00-06:00")
    assert get_duties()["Day"]["now"] is None and list_names(get_duties()["Day"]["next"]) == [
        "Ana Ruiz"
    ]
    for noon in ("2027-03-10T12:00", "2027-03-10T18:00Z", "2027-03-10T19:00+01:00"):
        day = get_duties(f"at={noon}")["Day"]
        assert day["now"]["people"][0]["phone"] == "+1 (555) 010-0101 x7"
        assert [entry["name"] for entry in day["backup"]] == ["=Cara <i>"]
    assert list(get_duties("q=BEN")) == ["Night"]
    assert anonymous_client.get(f"{link}.json?at=2031-01-01").json["published"] is False
    assert anonymous_client.get(f"{link}.json?at=soon").status == 400

    ana.send_command("/sick tomorrow")
    day = get_duties("at=2027-03-10T12:00")["Day"]["now"]
    assert (list_names(day), day["open_places"]) == ([], 1)
    page_text = anonymous_client.get(f"{link}?at=2027-03-10T12:00").text
    assert "Not covered" in page_text and not {"out", "sick", "leave"} & set(
        page_text.lower().split()
    )

    with open_desk_page(browser, harness, None, width=PHONE_WIDTH) as page:
        page.clock.install()
        page.goto(link)
        assert page.get_by_role("link", name="x7").get_attribute("href") == "tel:+15550100101"
        page.get_by_role("searchbox").fill("ben")
        expect(page.locator("h3:visible")).to_have_text(["Night"])
        harness.set_clock("2027-03-09 09:00")
        page.clock.fast_forward(30_000)
        expect(page.locator("#board time")).to_contain_text("09:00")
        expect(page.locator("h3:visible")).to_have_text(["Night"])
        page.context.set_offline(True)
        expect(page.get_by_role("alert")).to_contain_text("can't refresh")
        assert_accessible(page)
        page.context.set_offline(False)
        expect(page.get_by_role("alert")).to_be_hidden()

        schedule = ana.send_command("/rota links").links[0]
        assert link not in sign_in(harness).post("/desk/do/RevokeBoardLink").html
        page.clock.fast_forward(30_000)
        expect(page.get_by_role("alert")).to_contain_text("revoked")
        assert "Ode" not in page.content()
    assert anonymous_client.get(schedule).status == 200
    assert anonymous_client.get(schedule.replace("/schedule/", "/board/")).status == 404


def test_pay_counts_what_was_worked(harness):
    hana = harness.get_user("chief")
    harness.get_user("Ana").send_command("/sick")
    hana.click_button("Approve", hana.expect_message("Proposed repair", "Jeopardy → Day"))
    harness.wait_until_idle()
    harness.set_clock("2027-03-11 01:00")
    harness.get_user("Bén").send_command("/sick")
    harness.wait_until_idle()
    assert "Bén Ode until 01:00, Hana Ito from 02:00" in sign_in(harness).get("/desk/inbox").text
    hana.click_button("Approve", hana.expect_message("Bén Ode is out", "Reject"))
    harness.wait_until_idle()
    harness.set_clock("2027-03-15 09:00")
    chief, days = sign_in(harness), "from=2027-03-09&to=2027-03-13"

    table = csv.reader(io.StringIO(chief.get(f"/desk/pay.csv?{days}").body.decode("utf-8-sig")))
    totals = {name: [float(cell) for cell in cells[:8]] for name, *cells in list(table)[1:]}
    # Duties, hours, nights, weekends, weekend days, holidays, activations, extra duties
    assert totals["Ana Ruiz"] == [4, 4 * 9, 0, 1, 1, 1, 0, 0]
    assert totals["Bén Ode"] == [4, 12 + 5 + 12 + 11, 4, 1, 1, 1, 0, 0]
    assert totals["Hana Ito"] == [2, 6 + 12, 2, 0, 0, 0, 0, 2]
    assert totals["'=Cara <i>"] == [1, 9, 0, 0, 0, 0, 1, 0]

    workbook = openpyxl.load_workbook(io.BytesIO(chief.get(f"/desk/pay.xlsx?{days}").body))
    assert (workbook["Pay"]["A2"].value, workbook["Pay"]["A2"].data_type) == ("=Cara <i>", "s")
    hours = sum(row[5].value for row in list(workbook["Duties"])[1:])
    assert hours == sum(values[1] for values in totals.values())
    assert "No schedule is published for Mar 1 to Mar 7" in chief.get("/desk/pay").text
    assert chief.get("/desk/pay?from=2027-03-09&to=2027-03-01").status == 400
