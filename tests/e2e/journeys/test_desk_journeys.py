"""The inbox, the calendar of leave and one's own month, in a real browser."""

from playwright.sync_api import expect

from tests.support.browser import PHONE_WIDTH
from tests.support.database import NO_SPARES, get_duties_by_day
from tests.support.desk import assert_accessible, open_desk_page, sign_in
from tests.support.harness import WARD

MARKUP = '<img src=x onerror="throw 1">Eli'
expect.set_options(timeout=30_000)


def activate_by_keyboard(page, name):
    """Tab to the control whose text starts with `name`, and press Enter."""
    for _ in range(120):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.matches('a, button')") and page.evaluate(
            "document.activeElement.textContent.trim()"
        ).startswith(name):
            with page.expect_navigation():
                return page.keyboard.press("Enter")
    raise AssertionError(f"the keyboard does not reach {name}")


def test_a_chief_decides_a_repair_and_leave_by_keyboard(create_harness, browser):
    staff = (WARD / "staff.csv").read_text().replace("Eli Fox", MARKUP)
    harness = create_harness(files={"staff.csv": staff})
    harness.get_user("Ana").send_command("/sick")
    sign_in(harness, "Ben").post("/desk/month/leave", {"first": "2027-01-14"})
    harness.wait_until_idle()
    with open_desk_page(browser, harness) as page:
        assert_accessible(page)
        activate_by_keyboard(page, "Inbox")
        expect(page.locator("article").first).to_contain_text(f"{MARKUP} off → Neuro")
        expect(page.locator("article").last).to_contain_text("It takes 1 move.")
        assert_accessible(page)
        activate_by_keyboard(page, "Approve")
        expect(page.get_by_role("status")).to_contain_text("Approved and published")
        assert get_duties_by_day(harness, MARKUP) == {11: "Neuro"}
        harness.channel.expect_message("has changed", "Approved by Hana Ito")

        page.set_viewport_size({"width": PHONE_WIDTH, "height": 800})
        activate_by_keyboard(page, "See who else is away")
        expect(page.get_by_role("img", name="Asked for leave")).to_have_count(1)
        expect(page.locator("article")).to_contain_text("Cover does not suffer")
        assert_accessible(page)
        activate_by_keyboard(page, "Grant")
        expect(page.get_by_role("img", name="On leave")).to_have_count(1)
    harness.get_user("Ben").expect_message("was granted by Hana Ito")
    substitute = sign_in(harness, "Eli")
    assert "I can't" in substitute.get("/desk").text
    declined = substitute.post("/desk/do/Decline", {"move": 1})
    assert declined.status == 200 and "I can't" not in declined.text


def test_coverage_impact_of_leave_is_updated_after_other_decisions(create_harness):
    harness = create_harness(toml=NO_SPARES.replace(', "Eli Fox"', ""))
    for name in ("Ben", "Ana"):
        sign_in(harness, name).post("/desk/month/leave", {"first": "2027-01-14"})
    harness.wait_until_idle()
    chief = sign_in(harness)
    assert chief.get("/desk/inbox").text.count("Cover does not suffer") == 2
    assert "Nothing has come to the deputies" in sign_in(harness, "deputy").get("/desk/inbox").text
    granted = {"request": 1, "grant": True, "back": "/desk/inbox"}
    assert "Cover does not suffer" not in chief.post("/desk/do/DecideLeave", granted).text
    harness.wait_until_idle()
    assert "Also away then: Ben Ode" in chief.get("/desk/inbox").text
    assert (
        sum("Ana Ruiz asks" in message.text for message in harness.get_user("chief").messages) == 1
    )
    repeated = chief.post("/desk/do/DecideLeave", granted | {"request_id": "another form"})
    assert "already been decided" in repeated.text

    cara = sign_in(harness, "Cara")
    cara.post("/desk/month/leave", {"first": "2027-01-15", "half": "afternoon"})
    harness.wait_until_idle()
    chief.post("/desk/do/DecideLeave", {"request": 3, "grant": True})
    assert "Mammo 08:00–12:00 Swap Mammo on Fri Jan 15 Leave, part" in cara.get("/desk/month").text
    assert "Cara Lind ½" in chief.get("/desk/leave").text


def test_leave_shift_request_and_swap_are_submitted_from_a_phone(create_harness, browser):
    harness = create_harness()
    with open_desk_page(browser, harness, "Ben", width=PHONE_WIDTH) as page:
        page.get_by_role("link", name="My month").click()
        page.get_by_role("link", name="Wed 20").click()
        page.locator("#leave-last").fill("2027-01-19")
        page.get_by_role("button", name="Ask for leave").click()
        expect(page.locator("#leave-last-error")).to_contain_text("before the first")
        expect(page.locator("#leave-first")).to_have_value("2027-01-20")
        assert_accessible(page)
        page.locator("#leave-last").fill("2027-01-21")
        page.get_by_role("button", name="Ask for leave").click()
        expect(page.get_by_text("Leave asked")).to_have_count(2)

        page.locator("#wish-first").fill("2027-01-26")
        page.get_by_label("Duty", exact=True).select_option(label="Body")
        page.get_by_role("button", name="Make the wish").click()
        expect(page.get_by_text("Wish: No Body")).to_have_count(1)

        page.get_by_role("button", name="Swap Body on Tue Jan 12").click()
        expect(page.locator("li", has_text="Eli Fox")).to_contain_text("Eli Fox takes it.")
        expect(page.locator("li", has_text="Ana Ruiz").first).to_contain_text("you take Neuro on")
        page.get_by_role("button", name="Eli Fox").click()
        expect(page.get_by_text("Waits for Eli Fox")).to_be_visible()
    eli = sign_in(harness, "Eli")
    swap = eli.get("/desk").html.split('name="swap" value="')[1].partition('"')[0]
    assert (
        eli.post("/desk/do/AcceptSwap", {"swap": swap, "back": "//example.invalid"}).status == 200
    )
    assert "Proposed swap, Tue Jan 12" in sign_in(harness).get("/desk/inbox").text
    for bad in ("month?month=x", "month?month=9999-12", "month/swap?give=2027-13-45/x"):
        assert eli.get(f"/desk/{bad}").status in (400, 422)
