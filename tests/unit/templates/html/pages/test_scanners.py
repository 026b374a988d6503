from dataclasses import replace
from datetime import time

import pytest

from radshift.model.department.scanners import Closure
from radshift.model.department.staff import Absence
from radshift.model.mri.settings_adapter import with_closures
from radshift.templates.html.pages.schedule import render_schedule_page
from tests.support.html_reader import get_text, list_texts
from tests.support.report_factories import HOSTILE_STRINGS, MON, TUE, build_two_scanner_case


def get_slot_run_titles(page):
    return [item.get_attribute("title") for item in page.locator("[open] .band li").all()]


def test_day_is_drawn_to_scale_with_assignees_and_meal_break(open_page, width):
    page = open_page(
        render_schedule_page(*build_two_scanner_case()), width, java_script_enabled=False
    )
    assert get_slot_run_titles(page) == ["Neuro 08:00–11:00", "Spine 12:00–14:00"]
    assert list_texts(page, "[open] .assignees li") == ["Ann 08:00–14:00, meal 11:00"]
    band, spine, meal = (
        page.locator(f".days > [open] {part}").bounding_box()
        for part in (".band", ".band li + li", ".meal")
    )
    hour = band["width"] / 8
    assert spine["x"] - band["x"] == pytest.approx(4 * hour, abs=1)
    assert meal["x"] - band["x"] == pytest.approx(3 * hour, abs=3)
    assert list_texts(page, "[open] .lane h3") == ["Scanner A", "Scanner B not in use"]


def test_the_indicators_and_unmet_demand_are_shown(open_page):
    page = open_page(render_schedule_page(*build_two_scanner_case()))
    assert list_texts(page, ".tiles dd")[:2] == ["16", "31.2%"]
    assert "Spine has 4 of its 5 hours" in get_text(page.locator("#indicators .gaps"))


def test_an_absence_cancels_booked_slots_before_any_repair(open_page):
    problem, schedule = build_two_scanner_case()
    problem = replace(problem, absences=(Absence("Ann", TUE, TUE),), today=TUE)
    page = open_page(render_schedule_page(problem, schedule))
    assert get_slot_run_titles(page) == ["Cancelled 08:00–11:00", "Cancelled 12:00–14:00"]
    assert "8 patients to phone" in get_text(page.locator(".badges"))
    assert list_texts(page, "[open] .assignees .out") == ["Ann out"]


def test_a_closure_is_drawn(open_page):
    problem, schedule = build_two_scanner_case()
    closure = Closure(scanner="B", days=[MON], end=time(12))
    problem = replace(problem, department=with_closures(problem.department, [closure]))
    assert (
        get_slot_run_titles(open_page(render_schedule_page(problem, schedule)))[-1]
        == "Closed 08:00–12:00"
    )


def test_hostile_names_stay_text(open_page, width):
    page = open_page(
        render_schedule_page(
            *build_two_scanner_case(HOSTILE_STRINGS[5], HOSTILE_STRINGS[0], HOSTILE_STRINGS[1])
        ),
        width,
    )
    assert get_slot_run_titles(page)[0] == f"{HOSTILE_STRINGS[0]} 08:00–11:00"
