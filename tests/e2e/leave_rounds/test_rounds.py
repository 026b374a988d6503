"""A leave round from its opening to its publication, on the desk."""

from radshift.storage.tables import LeaveBidRow, RequestRow
from tests.support.browser import PHONE_WIDTH
from tests.support.database import list_rows
from tests.support.desk import assert_accessible, open_desk_page, sign_in
from tests.support.leave import grant_leave, make_leave_rule, request_leave

ROUND = {"first": "2027-06-07", "last": "2027-12-26", "deadline": "2027-01-13"}
CHRISTMAS, JULY = ("2027-12-20", "2027-12-26"), ("2027-07-05", "2027-07-11")


def submit_bids(harness, name, *ranges, ranks=None):
    firsts, lasts = zip(*ranges, strict=True)
    fields = {"rank": ranks or range(1, len(ranges) + 1), "first": firsts, "last": lasts}
    return sign_in(harness, name).post("/desk/rounds/1/bids", fields)


def list_granted_leave(harness):
    return sorted(
        str(row.first) for row in list_rows(harness, RequestRow) if row.state == "granted"
    )


def test_round_is_allocated_at_its_deadline_and_published_after_review(create_harness):
    harness = create_harness()
    chief = sign_in(harness, "Hana")
    ana, ben = harness.get_user("Ana"), harness.get_user("Ben")
    assert (
        "two or more days"
        in chief.post("/desk/rounds/open", ROUND | {"deadline": "2027-06-07"}).text
    )
    chief.post("/desk/rounds/open", ROUND)
    assert "overlaps" in chief.post("/desk/rounds/open", ROUND | {"first": "2027-08-01"}).text
    ana.expect_message("Bidding is open", "Wed Jan 13")
    assert "both have rank 1" in submit_bids(harness, "Ana", CHRISTMAS, JULY, ranks=[1, 1]).text
    assert "outside the days" in submit_bids(harness, "Ana", ("2027-05-01", "2027-06-09")).text
    submit_bids(harness, "Ana", CHRISTMAS, JULY)
    assert "2 bidding, room for up to 4" in submit_bids(harness, "Cara", CHRISTMAS).text
    harness.set_clock("2027-01-12 08:30")
    ben.expect_message("You have no choices yet")

    harness.set_clock("2027-01-14 00:30")
    harness.get_user("Hana").expect_message("awaits your review", "Granted: 2 of 3 choices")
    assert "is closed" in submit_bids(harness, "Ben", JULY).text
    assert "Cara" not in sign_in(harness, "Ben").get("/desk/rounds/1").text
    assert [row.is_granted for row in list_rows(harness, LeaveBidRow)] == [False, True, True]

    chief.post("/desk/do/AdjustRound", {"round": 1, "granted": [1, 2, 3], "publish": "true"})
    harness.get_user("Hana").expect_message("Not published", "Mammo uncovered")
    assert "does not fit" in chief.get("/desk/rounds/1").text
    assert list_granted_leave(harness) == []

    ana.read_messages()
    chief.post("/desk/do/AdjustRound", {"round": 1, "granted": [2, 3], "publish": "true"})
    harness.wait_until_idle()
    (result,) = ana.read_messages()
    assert "Choice 2: Mon Jul 5" in result.text and "It would leave Mammo uncovered" in result.text
    assert "Mammo uncovered" in sign_in(harness, "Ana").get("/desk/rounds/1").text
    assert list_granted_leave(harness) == [JULY[0], CHRISTMAS[0]]
    assert "already published" in chief.post("/desk/do/AdjustRound", {"round": 1}).text


def test_publication_is_checked_against_leave_granted_during_the_review(create_harness, browser):
    harness = create_harness(toml=make_leave_rule("at_once = 1"))
    sign_in(harness, "Hana").post("/desk/rounds/open", ROUND)
    with open_desk_page(browser, harness, "Hana", width=PHONE_WIDTH) as page:
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto("/desk/rounds/1")
        page.get_by_label("Jul 5").fill("1")
        page.get_by_role("button", name="Save my choices").click()
        assert page.get_by_label("Jul 5").input_value() == "1"
        assert_accessible(page)
        page.get_by_role("button", name="Close and allocate now").click()
        harness.get_user("Omar").expect_message("Granted: 1 of 1 choice")
        page.reload()
        assert_accessible(page)
        request_leave(harness, "Ben", "2027-07-06")
        grant_leave(harness, "Ben")
        page.get_by_role("button", name="Publish to everyone").click()
        harness.get_user("Omar").expect_message("Not published", '"Leave" has no room')
    assert list_granted_leave(harness) == ["2027-07-06"]
