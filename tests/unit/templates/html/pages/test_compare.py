from dataclasses import replace

import pytest

from radshift.model.reporting.comparison import compare_schedules
from radshift.model.schedule import Assignment
from radshift.templates.html.pages.compare import render_comparison_page
from tests.support.html_reader import list_row_cells, list_texts
from tests.support.report_factories import (
    HOSTILE_STRINGS,
    MON,
    build_random_schedule,
    build_small_week,
)


def render_comparison(problem, before, after, labels=("Old", "New"), **tables):
    department = replace(problem.department, **tables)
    comparison = compare_schedules(replace(problem, department=department), before, after)
    return render_comparison_page(department, comparison, labels)


def test_it_shows_each_persons_change_and_the_summary(open_page, width):
    # On Monday Di, who wishes for CT and earns 3,000 on it, takes it from Bo, who earns 1,000.
    problem, before = build_small_week()
    after = before.edited(add=[Assignment(MON, "CT", "Di")], remove=[Assignment(MON, "CT", "Bo")])
    revenue = {("Ann", "CT"): 1000, ("Bo", "CT"): 1000, ("Di", "CT"): 3000}
    page = open_page(
        render_comparison(problem, before, after, revenue=revenue, ideal={("Di", 1): ("CT",)}),
        width,
    )
    assert list_row_cells(page, "#revenue", "Bo") == ["$5,000", "$4,000", "−20.0%", "1→2", ""]
    assert list_row_cells(page, "#revenue", "Di") == ["$0", "$3,000", "–", "3", ""]
    assert list_texts(page, "#revenue .tiles > div")[0] == "Total +20.0% better $10,000 → $12,000"
    assert list_texts(page, "#revenue .tiles > div")[2].split()[4] == "better"  # less variation
    assert list_row_cells(page, "#preferences", "Di") == ["0.0%", "100.0%", "+100.0 pts", ""]
    old, new = page.locator("#revenue tr", has_text="Bo").locator("rect").all()
    assert new.bounding_box()["width"] / old.bounding_box()["width"] == pytest.approx(0.8, abs=0.02)


def test_a_longer_period_is_not_called_better_for_earning_more():
    problem, week = build_small_week()
    html = render_comparison(
        problem, week.slice_days(MON, MON), week, revenue={("Ann", "CT"): 1000}
    )
    sums = html[html.index('id="revenue"') : html.index("Coefficient of variation")]
    assert "+400.0%" in sums
    assert "better" not in sums


def test_totals_are_shown_without_revenue_or_preferences(open_page):
    problem, before = build_small_week()
    page = open_page(
        render_comparison(problem, before, before.edited(remove=[Assignment(MON, "CT", "Bo")]))
    )
    assert "Uncovered places 1 worse 0 → 1" in list_texts(page, ".tiles > div")
    assert list_texts(page, "h2") == ["By rule"]


def test_hostile_names_stay_text(open_page, width):
    problem, schedule = build_random_schedule(HOSTILE_STRINGS, ["CT"], 20)
    revenue = {(name, "CT"): 987_654 for name in HOSTILE_STRINGS}
    page = open_page(
        render_comparison(problem, schedule, schedule, HOSTILE_STRINGS[::5], revenue=revenue), width
    )
    assert list_texts(page, "tbody th") == HOSTILE_STRINGS
