"""Who can open each link, before and after someone leaves, and who can read the metrics."""

import re

import pytest

from radshift.storage.database import WriteAttemptedError
from radshift.storage.states import LinkKind
from radshift.storage.tables import AbsenceRow, LinkRow
from tests.support.conversations import get_link, replace_in_file
from tests.support.database import list_rows
from tests.support.desk import Client, sign_in
from tests.support.harness import WARD
from tests.support.releases import RELEASES, execute_sql

PHONE_NUMBER = b"555-0101"


def build_staff(**end_dates):
    """Return the ward's staff table with a phone number for all, and `End` by first name."""
    header, *lines = (WARD / "staff.csv").read_text().splitlines()
    lines = [f"{line},555-0101,{end_dates.get(line.split()[0], '')}" for line in lines]
    return {"staff.csv": "\n".join([f"{header},Phone,End", *lines, ""])}


def test_links_and_role_end_with_employment(create_harness):
    harness = create_harness(files=build_staff(Hana="2027-01-12"))
    chief = harness.get_user("chief")
    harness.get_user("Ana").send_command("/sick thu")
    card = chief.expect_message("Proposed repair")
    urls = [*chief.send_command("/rota links").links, *card.links]
    urls.append(get_link(chief, "/tallies").replace("tallies", "history.csv"))
    colleague_urls = harness.get_user("Ben").send_command("/rota links").links
    harness.set_clock("2027-01-12 23:59")
    assert [harness.get(url)[0] for url in urls] == [200] * 7

    harness.set_clock("2027-01-13 00:01")
    assert [harness.get(url)[0] for url in urls] == [404] * 7
    assert [harness.get(url)[0] for url in colleague_urls] == [200] * 5
    chief.read_messages()
    assert chief.send_command("/rota pending").text == "You are no longer on the staff."
    harness.set_clock("2027-01-14 06:00")
    harness.assert_no_messages(chief)


def test_review_link_ends_with_the_role(create_harness):
    harness = create_harness()
    harness.get_user("Ana").send_command("/sick")
    (url,) = harness.get_user("chief").expect_message("Proposed repair").links
    assert harness.get(url)[0] == 200
    replace_in_file(harness, "staff.csv", "hana@example.org,chief", "hana@example.org,")
    assert harness.get(url)[0] == 404


def test_switchboard_link_survives_departures_and_hides_phones_when_its_issuer_leaves(
    create_harness,
):
    harness = create_harness(
        now="2027-01-11 09:00", files=build_staff(Eli="2027-01-11", Hana="2027-01-12")
    )
    personal_url = get_link(harness.get_user("Eli"), "/board/")
    chief = harness.get_user("chief")
    chief.click_button("Link for the switchboard", chief.send_command("/rota links"))
    (url,) = chief.expect_message("for the switchboard").links
    assert sign_in(harness, "Ben").post("/desk/switchboard").status == 403
    chief.click_button("Revoke my links", chief.send_command("/rota links"))

    harness.set_clock("2027-01-12 09:00")
    assert harness.get(personal_url)[0] == 404
    assert PHONE_NUMBER in harness.get(url)[1]

    harness.set_clock("2027-01-13 09:00")
    for status, body in harness.get(url), harness.get(f"{url}.json"):
        assert (status, b"Ana Ruiz" in body, PHONE_NUMBER in body) == (200, True, False)
    harness.get_user("Omar").expect_message("no longer shows phone numbers")


def test_channel_link_shows_gaps_but_no_absences(create_harness):
    harness = create_harness(
        files={"requests.csv": "Name,From,To,Kind\nDev Rao,2027-01-13,,leave\n"}
    )
    chief = harness.get_user("chief")
    harness.get_user("Ana").send_command("/sick")
    chief.click_button("Approve", chief.expect_message("Proposed repair"))
    (channel_url,) = harness.channel.expect_message("Ana Ruiz is out").links
    harness.get_user("Ben").send_command("/sick thu")
    harness.wait_until_idle()

    def get_marks(url):
        page = Client(harness).get(url).html
        return [mark for mark in marks if mark in page]

    marks = ["1 uncovered", "2 out", "<del>Ana Ruiz</del>", "<del>Ben Ode</del>", ">Away<"]
    assert get_marks(get_link(harness.get_user("Cara"), "/schedule/")) == marks
    assert get_marks(channel_url) == ["1 uncovered"]


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_links_work_after_an_upgrade(create_harness, release):
    harness = create_harness(release / "ward", start=False)
    execute_sql(harness.database, (release / "radshift.sql").read_text(encoding="utf-8"))
    harness.start()
    desk = sign_in(harness)
    assert desk.get(re.search(r"/board/[\w-]+", desk.get("/desk").html)[0]).status == 200
    suffixes = {LinkKind.CALENDAR: ".ics", LinkKind.BOARD: "", LinkKind.SCHEDULE: ""}
    links = [link for link in list_rows(harness, LinkRow) if link.kind in suffixes]
    paths = [f"/{link.kind}/{link.token}{suffixes[link.kind]}" for link in links if link.id < 8]
    assert {harness.get(path)[0] for path in paths} == {200}


def test_unowned_board_link_loses_phones_when_anyone_leaves(create_harness):
    harness = create_harness(now="2027-01-11 09:00", files=build_staff(Eli="2027-01-11"))
    with harness.daemon.uow_factory.begin_write("ward") as uow:
        uow.records.add(LinkRow(token="released", kind=LinkKind.BOARD))
    assert PHONE_NUMBER in harness.get("/board/released")[1]
    harness.set_clock("2027-01-12 09:00")
    status, body = harness.get("/board/released")
    assert (status, PHONE_NUMBER in body) == (200, False)
    chief = harness.get_user("chief")
    chief.click_button(
        "Revoke the board's link", chief.expect_message("no longer shows phone numbers")
    )
    harness.wait_until_idle()
    assert harness.get("/board/released")[0] == 404


def test_read_transaction_rejects_writes(create_harness):
    uow_factory = create_harness().daemon.uow_factory
    with pytest.raises(WriteAttemptedError), uow_factory.begin_read("ward") as uow:
        uow.add_audit_entry(None, "An insert")
    with pytest.raises(WriteAttemptedError), uow_factory.begin_read("ward") as uow:
        uow.row.name = "An update"
    with pytest.raises(WriteAttemptedError), uow_factory.begin_read("ward") as uow:
        uow.records.delete(AbsenceRow)


def test_metrics_need_a_direct_local_request_or_the_token(create_harness, monkeypatch):
    client = Client(create_harness(toml='[web]\nurl = "https://rota.example.org"'))
    forwarded = [
        {"X-Forwarded-For": "192.0.2.7"},
        {"X-Forwarded-Proto": "https"},
        {"Forwarded": "for=192.0.2.7"},
        {"X-Real-IP": "192.0.2.7"},
        {"Host": "rota.example.org"},
    ]
    assert [client.get("/metrics", headers).status for headers in forwarded] == [403] * 5
    assert 'department="ward"' in client.get("/metrics").html

    monkeypatch.setenv("RADSHIFT_METRICS_TOKEN", "secret")
    assert client.get("/metrics").status == 403
    assert client.get("/metrics", {"Authorization": "Bearer secret", **forwarded[0]}).status == 200
