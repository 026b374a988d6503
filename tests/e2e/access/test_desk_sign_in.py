"""Signing in to the desk, and what ends a session."""

import re

from tests.support.browser import PHONE_WIDTH
from tests.support.desk import (
    Client,
    assert_accessible,
    create_sign_in_url,
    open_desk_page,
    sign_in,
)


def test_sign_in_link_works_once_and_a_preview_does_not_consume_it(create_harness):
    harness = create_harness()
    link = re.search(
        r"http://[^|>]+", str(harness.get_user("Ana").send_command("/rota desk").blocks)
    )[0]
    ana = Client(harness)
    assert ana.get("/desk").status == 401
    assert "Sign in as Ana Ruiz" in Client(harness).get(link).text
    assert ana.send("POST", link, b"", {"Sec-Fetch-Site": "cross-site"}).status == 403
    assert "Neuro" in ana.post(link).text
    assert Client(harness).post(link).status == 410

    late = create_sign_in_url(harness, "Ben")
    as_cookie = {"Cookie": f"radshift_session={late.rpartition('/')[2]}"}
    assert Client(harness).get("/desk", as_cookie).status == 401
    harness.advance_clock(minutes=10)
    assert Client(harness).post(late).status == 410

    harness.restart()
    assert ana.get("/desk").status == 200
    harness.advance_clock(days=7)
    assert ana.get("/desk").status == 401


def test_signing_out_needs_the_csrf_token(create_harness):
    ben = sign_in(create_harness(), "Ben")
    assert ben.post("/desk/logout", csrf=False).status == 403
    assert "Signed out" in ben.post("/desk/logout").text
    assert ben.get("/desk").status == 401


def test_signing_in_on_a_phone(create_harness, browser):
    with open_desk_page(browser, create_harness(), "Ana", width=PHONE_WIDTH) as page:
        (cookie,) = page.context.cookies()
        assert cookie["httpOnly"] and cookie["sameSite"] == "Lax"
        assert_accessible(page)
