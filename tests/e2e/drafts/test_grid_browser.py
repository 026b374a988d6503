"""The grid's main journeys, by keyboard, mouse and finger, with markup in a name and a rule."""

import pytest

from tests.support.browser import PHONE_WIDTH
from tests.support.desk import assert_accessible, open_desk_page
from tests.support.harness import WARD

ELI = "Eli <img src=x>Fox"
RULE = "</script><i>Short</i> runs"
MON, TUE, WED, THU, FRI = range(5)


@pytest.fixture
def harness(create_harness):
    staff = (WARD / "staff.csv").read_text().replace("Eli Fox", ELI)
    rule = f'[[rule]]\nname = "{RULE}"\nkind = "run"\npeople = ["{ELI}"]\nmax = 2'
    return create_harness(toml=rule, files={"staff.csv": staff})


def locate_cell(page, row, day):
    row_locator = page.locator("[role=row]", has=page.locator("[role=rowheader]", has_text=row))
    return row_locator.locator("[role=gridcell]").nth(day)


def wait_until_saved(page):
    page.wait_for_selector("body:not([data-waiting])")
    return page.inner_text("#status")


def read_week(page, row):
    wait_until_saved(page)
    return [
        " + ".join(locate_cell(page, row, day).locator(".entry").all_inner_texts())
        for day in range(5)
    ]


def press_keys(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def test_a_week_is_reshaped_by_keyboard_and_mouse_and_published(harness, browser):
    with open_desk_page(browser, harness, "Hana") as page:
        page.goto("/desk/grid")
        page.focus("#sheet")
        press_keys(
            page, "ArrowDown " * 4 + "ArrowRight Shift+ArrowRight Shift+ArrowRight n e Enter"
        )
        assert f"Breaks “{RULE}”: {ELI}" in wait_until_saved(page)
        assert read_week(page, "Eli") == ["", "Neuro", "Neuro", "Neuro", ""]
        assert read_week(page, "Ana") == ["Neuro", "", "", "", "Neuro"]
        assert "3 duties" in page.locator("[role=rowheader]", has_text="Eli").inner_text()
        assert_accessible(page)

        press_keys(page, "Home ArrowRight Control+x ArrowUp Control+v")
        assert (read_week(page, "Eli")[TUE], read_week(page, "Dev")[TUE]) == ("", "Neuro")
        press_keys(page, "Delete")
        assert "Leaves Neuro on Tue Jan 12 open" in wait_until_saved(page)
        press_keys(page, "Control+z Control+z Control+y")
        locate_cell(page, "Ben", FRI).locator(".entry").drag_to(locate_cell(page, "Ana", FRI))
        wait_until_saved(page)
        page.reload()
        assert read_week(page, "Dev") == ["", "Neuro", "", "", ""]
        assert (read_week(page, "Ana")[FRI], read_week(page, "Ben")[FRI]) == ("Body", "Neuro")

        page.get_by_role("button", name="By duty").click()
        locate_cell(page, "Body", MON).locator(".entry").drag_to(locate_cell(page, "Neuro", MON))
        assert (read_week(page, "Body")[MON], read_week(page, "Neuro")[MON]) == (
            "Ana Ruiz",
            "Ben Ode",
        )
        locate_cell(page, "Mammo", WED).click()
        press_keys(page, "Delete")
        locate_cell(page, "Mammo", WED).get_by_text("Open").click()
        wait_until_saved(page)
        candidates = page.get_by_role("group", name="Could take it").locator("b").all_inner_texts()
        assert candidates == ["Ana Ruiz", "Cara Lind"]
        assert "Not qualified" in page.get_by_role("option", name=ELI).inner_text()
        assert_accessible(page)
        press_keys(page, "Escape")

        page.get_by_role("button", name="Solve the rest").click()
        page.get_by_role("button", name="Fill and repair").click()
        page.get_by_text("The solver made 1 change").wait_for()
        assert read_week(page, "Mammo")[WED] == "Ana Ruiz"
        page.get_by_role("button", name="Publish…").click()
        page.locator("#review").get_by_role("heading", name=ELI).wait_for()
        assert page.locator("main img, main i").count() == 0
        press_keys(page, "Tab Enter")
        page.get_by_text("Published. Everyone").wait_for()
        assert page.locator("#sheet ins, #sheet del").count() == 0
    harness.get_user("Eli").expect_message("Wed Jan 13", "Thu Jan 14")
    harness.assert_no_messages(harness.get_user("Eli"), harness.get_user("Omar"))


def test_copy_panel_tabs_and_discard(harness, browser):
    with open_desk_page(browser, harness, "Hana") as page:
        page.goto("/desk/grid")
        page.get_by_role("button", name="Compact").click()
        assert page.locator("#sheet.compact").count() == 1
        press_keys(page, "Control+c ArrowDown ArrowDown ArrowDown Control+v")
        assert read_week(page, "Dev")[MON] == "Neuro"

        page.get_by_role("button", name="Totals").click()
        assert "Dev Rao" in page.inner_text("#panel")
        page.get_by_role("button", name="Changes").click()
        assert "off → Neuro" in page.inner_text("#panel")

        page.get_by_role("button", name="By duty").click()
        page.get_by_role("rowheader", name="Body").click()
        page.get_by_role("button", name="Assign…").click()
        assert "Free" in page.inner_text("#picker-options")
        press_keys(page, "Escape")
        page.get_by_role("button", name="Keys").click()
        page.locator("#help").get_by_role("button", name="Close").click()

        page.get_by_role("button", name="Discard the draft").click()
        page.get_by_role("button", name="Discard", exact=True).click()
        page.get_by_text("The draft is discarded").wait_for()
        assert page.locator("#sheet ins, #sheet del").count() == 0


def test_touch_editing_resolves_a_conflict_with_a_sick_call(harness, browser):
    with open_desk_page(
        browser, harness, width=PHONE_WIDTH, height=800, has_touch=True, is_mobile=True
    ) as page:
        page.goto("/desk/grid")
        locate_cell(page, "Ben", MON).tap()
        page.get_by_role("button", name="Select range").tap()
        locate_cell(page, "Ben", TUE).tap()
        page.get_by_role("button", name="Move or swap").tap()
        locate_cell(page, "Dev", MON).tap()
        assert read_week(page, "Dev") == ["Body", "Body", "", "", ""]
        page.get_by_role("button", name="Lock").tap()
        assert "2 cells locked" in wait_until_saved(page)

        harness.get_user("Dev").send_command("/sick today")
        page.get_by_role("button", name="Publish…").tap()
        assert "set aside" in wait_until_saved(page) and "Dev Rao is out" in page.inner_text(
            "#conflicts"
        )
        assert_accessible(page)
        page.get_by_role("button", name="Drop mine").tap()
        assert read_week(page, "Ben") == ["Body", "", "Body", "Body", "Body"]
        page.get_by_role("button", name="Publish…").tap()
        page.get_by_role("button", name="Publish", exact=True).tap()
        page.get_by_text("Published. Everyone").wait_for()
    harness.get_user("Dev").expect_message("Tue Jan 12", "Body")


def test_cleared_week_stays_off_and_a_lost_reply_still_reports_publication(harness, browser):
    with open_desk_page(browser, harness, "Hana") as page:
        page.goto("/desk/grid")
        for name in ("Dev", "Eli", "Omar"):
            page.get_by_role("rowheader", name=name).click()
            press_keys(page, "Delete")
        locate_cell(page, "Ben", TUE).click()
        press_keys(page, "Delete")
        wait_until_saved(page)
        page.get_by_role("button", name="1 open").click()
        assert "Body" in page.locator("#picker[open] h2").inner_text()
        press_keys(page, "Escape")
        page.get_by_role("button", name="Solve the rest").click()
        page.get_by_role("button", name="Fill and repair").click()
        page.get_by_text("The solver made 1 change").wait_for()
        assert read_week(page, "Body")[TUE] == "Hana Ito"

        page.route("**/publish?*", lambda route: (route.fetch(), route.abort()), times=1)
        page.get_by_role("button", name="Publish…").click()
        page.get_by_role("button", name="Publish", exact=True).click()
        page.get_by_text("Published. Everyone").wait_for()
