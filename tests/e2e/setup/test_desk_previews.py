"""What the preview of a set-up form shows, and the matrix of who can do what."""

import re
from datetime import date, timedelta

from playwright.sync_api import expect

from tests.support.browser import PHONE_WIDTH
from tests.support.desk import assert_accessible, open_desk_page, sign_in


def build_form(**texts):
    return {f"was:{key}": "" for key in texts} | {f"is:{key}": text for key, text in texts.items()}


def test_a_preview_shows_what_the_rule_would_do(create_harness, tmp_path):
    days = [date(2027, 1, 11) + timedelta(offset) for offset in range(21)]
    duties = {"Neuro": "Ana Ruiz", "Body": "Ben Ode", "Mammo": "Cara Lind"}
    rows = [f"{day},{d},{name}" for day in days if day.weekday() < 5 for d, name in duties.items()]
    schedule = tmp_path / "three-weeks.csv"
    schedule.write_text("\n".join(["Date,Duty,Name", *rows]))
    chief = sign_in(create_harness(published=schedule, toml='[planning]\nevery = "week"'))
    path = "/desk/rules/edit?kind=count"
    limit = build_form(duties="Neuro", per="month", max="10")

    hard = chief.post(path, limit).text
    assert "would break a hard rule 1 time " in hard and hard.count("Ana Ruiz has 15") == 1
    soft = chief.post(path, limit | build_form(penalty="20")).text
    assert "violates this rule 1 time " in soft and soft.count("Ana Ruiz has 15") == 1
    assert "breaks no hard rule" not in soft

    shares = chief.post("/desk/rules/edit?kind=equalize", build_form(duties="Mammo", spread="1"))
    assert "Person Has Share Cara Lind 15 7.5 Ana Ruiz 0 7.5 A repair" in shares.text

    preview = chief.post(path, limit | build_form(penalty="20"))
    hidden = dict(re.findall(r'name="(seal|generated_name)" value="([^"]+)"', preview.html))
    rules = chief.post(path, limit | build_form(penalty="20") | hidden | {"save": ""})
    assert "Everyone has at most 10 shifts of Neuro per month Important · costs 20" in rules.text


def test_a_rule_is_listed_with_its_people_and_evidence(create_harness):
    rule = 'name = "Fair"\nkind = "equalize"\nduties = "Mammo"\nspread = 9\npenalty = 5'
    chief = sign_in(create_harness(toml=f"# Held on 9 of\n# 10 weeks.\n[[rule]]\n{rule}"))
    assert (
        "Applies to 2 of 7 people: Ana Ruiz, Cara Lind. Held on 9 of 10 weeks."
        in chief.get("/desk/rules").text
    )
    newcomer = chief.post("/desk/staff/edit", build_form(Name="Di Ray", Skills="Neuro")).text
    assert "Di Ray can be planned on Body and Neuro whatever their skills" in newcomer
    assert "breaks no hard rule" not in newcomer
    refused = chief.post("/desk/staff/edit?name=Nobody", build_form(Phone="555-0100"))
    assert "Phone: 555-0100" in refused.text and 'href="/desk/staff">Back' in refused.html


def test_the_matrix_is_edited_by_keyboard(create_harness, browser):
    harness = create_harness()
    with open_desk_page(browser, harness, width=PHONE_WIDTH) as page:
        page.goto("/desk/staff/qualifications")
        page.get_by_role("checkbox", name="Eli Fox Body").press("Space")
        page.keyboard.press("ArrowRight")
        page.keyboard.press("Space")
        page.keyboard.press("Enter")
        expect(page.locator(".preview .change")).to_have_text(
            ["Eli Fox can be planned on Mammo.", "Eli Fox can no longer be planned on Body."]
        )
        assert_accessible(page)
        page.get_by_role("button", name="Save").click()
        expect(page.get_by_role("status")).to_contain_text("Saved")
        expect(page.get_by_role("checkbox", name="Eli Fox Body")).not_to_be_checked()
        expect(page.get_by_role("checkbox", name="Eli Fox Mammo")).to_be_checked()
        expect(page.get_by_role("checkbox", name="Ben Ode Body")).to_be_checked()
