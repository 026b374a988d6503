"""Duplicate requests and stale buttons on the desk."""

import re
from concurrent.futures import ThreadPoolExecutor

from tests.support.desk import Client, create_sign_in_url, sign_in


def read_form(page, action):
    """Return the hidden fields of the first form in `page` whose opening tag contains `action`."""
    form = re.search(rf"<form[^>]*{action}.*?</form>", page.html, re.DOTALL)[0]
    return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', form))


def test_duplicate_sign_in_succeeds_only_from_the_same_form(create_harness):
    harness = create_harness()
    link = create_sign_in_url(harness, "Ana")
    form, other_form = (read_form(Client(harness).get(link), "post") for _ in range(2))
    ana = Client(harness)
    assert ana.post(link, form).status == 200
    # A double click cancels the first request, so the second one has no cookie.
    assert "Ana Ruiz" in Client(harness).post(link, form).text
    assert Client(harness).post(link, other_form).status == 410
    assert "already signed in as Ana Ruiz" in ana.get(link).text
    harness.advance_clock(minutes=5)
    assert Client(harness).post(link, form).status == 410


def test_concurrent_duplicates_run_once_and_all_report_success(create_harness):
    harness = create_harness()
    ana = sign_in(harness, "Ana")
    form = read_form(ana.get("/desk/month"), "/month/leave") | {"first": "2027-01-14"}
    with ThreadPoolExecutor() as pool:
        pages = list(pool.map(lambda _: ana.post("/desk/month/leave", form), range(3)))
    assert [page.status for page in pages] == [200] * 3
    assert ana.post("/desk/month/leave", form).text.count("being asked for your leave") == 1
    assert ana.post("/desk/month/leave", form | {"request_id": "another form"}).status == 422


def test_stale_approve_button_leads_to_the_replacement(create_harness):
    harness = create_harness()
    chief = sign_in(harness, "Hana")
    harness.get_user("Ana").send_command("/sick tomorrow")
    harness.wait_until_idle()
    stale_form = read_form(chief.get("/desk/inbox"), "/do/Approve")
    harness.get_user("Ben").send_command("/sick tomorrow")
    harness.wait_until_idle()

    inbox = chief.post("/desk/do/Approve", stale_form)
    assert inbox.url.endswith("/desk/inbox") and "Out of date" in inbox.text
    form = read_form(inbox, "/do/Approve")
    assert form["proposal"] != stale_form["proposal"]
    for _ in range(2):
        assert "Approved and published" in chief.post("/desk/do/Approve", form).text
