"""Set-up by forms: in a real browser, and against edits made meanwhile."""

import re

from playwright.sync_api import expect

from radshift.storage.tables import AuditRow
from tests.support.browser import PHONE_WIDTH
from tests.support.database import get_duties_by_day, list_rows
from tests.support.desk import assert_accessible, open_desk_page, sign_in

MARKUP = '<img src=x onerror="throw 1">'
expect.set_options(timeout=30_000)


def test_a_chief_adds_a_rule_and_renames_someone(create_harness, browser):
    harness = create_harness()
    toml = harness.directory / "department.toml"
    original_toml, ben_duties = toml.read_text(), get_duties_by_day(harness, "Ben Ode")
    with open_desk_page(browser, harness) as page:
        page.get_by_role("link", name="Rules").click()
        page.get_by_role("link", name="Add a rule").click()
        page.get_by_label("Search").fill("fridays")
        expect(page.locator(".requirements li:visible a")).to_contain_text(["Ana does not work"])
        assert_accessible(page)
        page.get_by_role("link", name="Ana does not work on Fridays").click()
        page.locator(".sentence summary", has_text="People").press("Enter")
        page.get_by_label("Search: People").first.fill("ruiz")
        page.keyboard.press("Enter")
        page.keyboard.press("Escape")
        page.locator(".sentence summary", has_text="Fridays").click()
        page.get_by_role("checkbox", name="Fridays").uncheck()
        page.get_by_role("checkbox", name="Thursdays").check()
        assert_accessible(page)
        page.get_by_role("button", name="Done").click()
        page.get_by_label("Name", exact=True).fill(MARKUP)
        page.get_by_label("Cost of each violation").fill("high")
        page.get_by_label("Name", exact=True).press("Enter")
        expect(page.locator("[aria-invalid]")).to_have_value("high")
        expect(page.locator(".sentence")).to_contain_text("Ana Ruiz")
        page.get_by_role("radio", name="Must").check()
        page.get_by_role("button", name="Check the change").click()
        expect(page.locator(".preview")).to_contain_text("Ana Ruiz has Neuro on Thu Jan 14")
        assert_accessible(page)
        assert toml.read_text() == original_toml
        page.get_by_role("button", name="Save").click()
        expect(page.locator("li", has_text=MARKUP)).to_contain_text("For Ana Ruiz, on Thursdays")
        assert toml.read_text().startswith(original_toml.strip())
        harness.get_user("chief").expect_message("Proposed repair")

        page.set_viewport_size({"width": PHONE_WIDTH, "height": 800})
        page.get_by_role("link", name="Staff").click()
        page.get_by_role("link", name="Ben Ode").click()
        page.get_by_label("Name", exact=True).fill(f"{MARKUP}Ben")
        page.get_by_label("Email").fill("ben.new@example.org")
        page.get_by_role("button", name="Check the change").click()
        expect(page.locator(".preview")).to_contain_text("breaks no hard rule")
        assert_accessible(page)
        page.get_by_role("button", name="Save").click()
        expect(page.locator("li", has_text=MARKUP)).to_contain_text("ben.new@example.org")
        assert_accessible(page)
    assert get_duties_by_day(harness, f"{MARKUP}Ben") == ben_duties


def test_concurrent_edit_is_never_overwritten(create_harness):
    harness = create_harness()
    chief, toml = sign_in(harness), harness.directory / "department.toml"
    path, form = "/desk/duties/edit?name=Mammo", {"was:end": "12:00", "is:end": "13:00"}

    def save_preview(path, form, preview):
        checksum = re.search(r'name="seal" value="(\w+)"', preview.html)[1]
        return chief.post(path, form | {"save": "", "seal": checksum})

    preview = chief.post(path, form)
    edited_toml = toml.read_text().replace("12:00:00", "11:00:00  # by hand")
    toml.write_text(edited_toml)
    assert save_preview(path, form, preview).status == 422
    harness.tick()
    rejection = save_preview(path, form, preview)
    assert 'changed to "11:00" meanwhile' in rejection.text and 'value="13:00"' in rejection.html
    assert toml.read_text() == edited_toml
    form["was:end"] = "11:00"
    assert "Saved" in save_preview(path, form, chief.post(path, form)).text
    assert 'end = "13:00"  # by hand' in toml.read_text()
    assert any("from 11:00 to 13:00" in str(vars(row)) for row in list_rows(harness, AuditRow))

    approval = "/desk/settings/edit?name=approval"
    ticked = {"was:clean_swaps": "no", "is:clean_swaps": ["no", "yes"]}
    assert "Clean swaps yes" in save_preview(approval, ticked, chief.post(approval, ticked)).text

    remove = {"remove": ""}
    assert "The staff table would be wrong" in chief.post(path, remove).text
    staff = harness.directory / "staff.csv"
    staff.write_text(staff.read_text().replace(",Mammo,", ",,"))
    harness.tick()
    assert "Mammo is published" in chief.post(path, remove).text
    ben, omar, hana = (f"/desk/staff/edit?name={n}" for n in ("Ben+Ode", "Omar+Reyes", "Hana+Ito"))
    assert "positions open" in chief.post(ben, remove).text
    assert "Omar" not in save_preview(omar, remove, chief.post(omar, remove)).text
    assert "would have no chief" in chief.post(hana, remove).text
