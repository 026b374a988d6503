from itertools import combinations, product

import pytest

from radshift.model.analysis.whatif import ScenarioResult
from radshift.model.solution import Status
from radshift.templates.html.pages.impact_chart import Axis
from radshift.templates.html.pages.whatif import render_whatif_page
from tests.support.html_reader import list_row_cells, list_texts
from tests.support.report_factories import HOSTILE_STRINGS, build_small_week

DEPARTMENT = build_small_week()[0].department


def build_result(name, gain, effort=None, notes=()):
    metrics = {} if gain is None else {"Patients": 3000 + 30 * gain, "Weekday use %": 80}
    status = Status.INFEASIBLE if gain is None else Status.FEASIBLE
    return ScenarioResult(name, f"About {name}", status, metrics, gain, "patients", effort, notes)


def get_bounding_boxes(page, selector):
    return [element.bounding_box() for element in page.locator(selector).all()]


def test_the_table_has_every_scenario_and_the_chart_those_with_an_effort(open_page):
    scenarios = [
        build_result("Hire", 20, 8),
        build_result("Train", -5, 2),
        build_result("Clash", None, 1),
    ]
    page = open_page(
        render_whatif_page(
            DEPARTMENT, [build_result("Today", 0), *scenarios, build_result("Free", 1)]
        )
    )
    assert list_row_cells(page, "main", "Hire") == ["+20.0%", "8", "3,600", "80.0", "Best found"]
    assert list_row_cells(page, "main", "Clash") == ["", "1", "", "", "Rules clash"]
    assert list_texts(page, ".point text") == ["Hire", "Train"]
    hire, train = get_bounding_boxes(page, ".point circle")
    assert hire["x"] > train["x"] and hire["y"] < train["y"]


COLUMNS = [(15 + r + p / 10, 2 * r + 1) for r, p in product(range(5), range(4))]
ROW = [(7.44, 1), (7.7, 1.5), (8.2, 2), (8, 2.5), (26.5, 11.5)]


@pytest.mark.parametrize("places", [COLUMNS, ROW], ids=["columns", "row"])
def test_crowded_labels_do_not_cover_each_other(open_page, width, places):
    results = [build_result(f"S{number:03}", *point) for number, point in enumerate(places)]
    page = open_page(render_whatif_page(DEPARTMENT, [build_result("Today", 0), *results]), width)
    for first_box, second_box in combinations(get_bounding_boxes(page, ".point text"), 2):
        assert (
            abs(first_box["x"] - second_box["x"]) >= 28
            or abs(first_box["y"] - second_box["y"]) >= 11
        )


def test_long_and_hostile_names_are_numbered(open_page, width):
    outcomes = [build_result(name, gain, 1, (name,)) for gain, name in enumerate(HOSTILE_STRINGS)]
    page = open_page(render_whatif_page(DEPARTMENT, outcomes), width)
    assert list_texts(page, ".point text") == ["1", "2", "3", "4", "5"]
    assert list_texts(page, ".lines li") == HOSTILE_STRINGS


def test_without_efforts_there_is_no_chart():
    page = render_whatif_page(DEPARTMENT, [build_result("Today", 0), build_result("Hire", 3)])
    assert "<svg" not in page
    assert "Give the scenarios an effort" in page


@pytest.mark.parametrize(
    ("values", "ticks"),
    [([21], [0, 5, 10, 15, 20, 25]), ([0], [0, 1]), ([-0.3, 0.5], [-0.4, -0.2, 0, 0.2, 0.4, 0.6])],
)
def test_axes_have_round_ticks_and_include_zero(values, ticks):
    assert Axis.from_values(values).ticks == ticks
