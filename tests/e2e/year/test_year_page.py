"""The year at a glance."""

from tests.support.browser import PHONE_WIDTH
from tests.support.conversations import write_schedule_csv
from tests.support.desk import assert_accessible, open_desk_page

FILES = {
    "department.toml": 'format = 1\nname = "Ward"\ntimezone = "America/Chicago"\n'
    '[calendar]\nholidays = "US"\n[[duty]]\nname = "Call"\n',
    "staff.csv": "Name,Email,Role\nAna Ruiz,ana@example.org,chief\nBen Ode,ben@example.org,\n",
    "requests.csv": "Name,From,To,Kind\nBen Ode,2027-01-25,2027-02-02,leave\n",
}


def test_year_shows_weeks_and_totals_against_the_fair_share(create_harness, browser, tmp_path):
    schedule = write_schedule_csv(tmp_path / "call.csv", "2027-01-11", 14, {"Call": "Ana Ruiz"})
    harness = create_harness(files=FILES, published=schedule)
    with open_desk_page(browser, harness, width=PHONE_WIDTH) as page:
        page.goto("/desk/year")
        ana, ben = (row.locator("td").all_inner_texts() for row in page.locator("tbody tr").all())
        assert_accessible(page)
    assert ana[:10] == ["14 (7.0)", "2 (1.0)", "1 (0.5)", "0", "", "", "7", "7H", "", ""]
    assert ben[:10] == ["0 (7.0)", "0 (1.0)", "0 (0.5)", "7", "", "", "", "", "L", "•"]
