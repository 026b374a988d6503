import re
from dataclasses import replace
from datetime import date, time

import pytest

from radshift.model.checker import check
from radshift.model.department.calendar import Calendar
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.rules import KINDS
from radshift.model.schedule import Assignment, Schedule, diff_schedules
from radshift.model.solution import Solution, Status
from radshift.templates.html.pages.schedule import render_report_page, render_schedule_page
from radshift.templates.report import Report
from tests.support.browser import NARROW_PHONE_WIDTH
from tests.support.html_reader import get_text, list_row_cells, list_texts_by_position
from tests.support.report_factories import (
    HOSTILE_STRINGS,
    MON,
    TUE,
    WED,
    build_random_schedule,
    build_repaired_week,
    build_small_week,
    generate_names,
)


def replace_department_fields(problem, **changes):
    return replace(problem, department=replace(problem.department, **changes))


def test_changes_absences_and_gaps_are_marked_in_words(open_page):
    page = open_page(render_schedule_page(*build_repaired_week()), java_script_enabled=False)
    assert list_row_cells(page, "#duties", "CT")[:2] == ["Ann Bo", "Ann Di new Bo moved"]
    assert list_row_cells(page, "#duties", "MRI") == [
        "Cy",
        "Bo new Cy out",
        "Uncovered Cy out",
        "Cy",
        "Cy",
    ]
    assert list_row_cells(page, "#people", "Bo")[1] == "MRI new was CT"
    assert list_row_cells(page, "#people", "Cy")[:3] == ["MRI", "Out was MRI", "Out was MRI"]
    assert list_row_cells(page, "#people", "Éd") == ["Away"] * 5
    assert get_text(page.locator(".badges")) == "1 uncovered 1 out 2 changes"
    assert get_text(page.locator(".absences li")) == "Tue Jan 12 Cy through Wed Jan 13"


def test_a_gap_names_who_could_double_up(open_page):
    gap = get_text(open_page(render_schedule_page(*build_repaired_week())).locator(".gaps li"))
    assert gap == "Wed Jan 13 MRI Could double up: Ann (also on CT), Bo (also on CT)"


def test_absence_shows_its_gap_before_any_repair(open_page):
    problem, published = build_small_week()
    absences = (Absence("Ann", TUE, TUE), Absence("Cy", TUE, TUE, (time(13), time(17))))
    page = open_page(render_schedule_page(replace(problem, absences=absences), published))
    assert list_row_cells(page, "#duties", "CT")[1] == "Uncovered Bo Ann out"
    assert list_row_cells(page, "#people", "Cy")[1] == "Out 13:00–17:00 MRI"


def test_the_absent_days_of_a_plain_diff_are_not_counted_as_changes(open_page):
    problem, repaired = build_repaired_week()
    changes = diff_schedules(problem.published, repaired)
    page = open_page(
        render_schedule_page(replace(problem, published=None), repaired, changes=changes)
    )
    assert get_text(page.locator(".badges")) == "1 uncovered 1 out 2 changes"
    assert list_row_cells(page, "#duties", "MRI")[1] == "Bo new Cy out"


def test_a_phone_without_scripts_shows_today_first_and_finds_a_name(open_page):
    page = open_page(
        render_schedule_page(*build_repaired_week()), NARROW_PHONE_WIDTH, java_script_enabled=False
    )
    days = list_texts_by_position(page.locator(".days > details .label"))
    assert days == ["Tue Jan 12", "Wed Jan 13", "Thu Jan 14", "Fri Jan 15", "Mon Jan 11"]
    assert page.locator(".days dd").locator("visible=true").count() == 2
    page.get_by_role("link", name="Find my name").click()
    page.locator(".calendars summary", has_text="Bo").click()
    week = page.locator(".calendars > [open] li p")
    assert list_texts_by_position(week) == ["CT", "MRI new was CT 08:00–12:00", "CT", "CT", "CT"]


def test_a_saved_page_catches_up_with_the_departments_today(open_page):
    html = render_schedule_page(
        *build_random_schedule(generate_names(6), ["Day", "Night"], 28), today=TUE
    )
    # Still Wednesday evening in Chicago, where the department is.
    html = html.replace('data-zone="UTC"', 'data-zone="America/Chicago"')
    page = open_page(
        html, NARROW_PHONE_WIDTH, clock="2027-01-21T03:00:00Z", timezone_id="Asia/Tokyo"
    )
    assert get_text(page.locator(".days > [open].today .label")) == "Wed Jan 20"
    assert list_texts_by_position(page.locator(".weeks > details > summary .label"))[0].startswith(
        "Mon Jan 18"
    )


def test_the_search_ignores_accents_and_case(open_page, width):
    page = open_page(render_schedule_page(*build_small_week()), width)
    page.get_by_role("searchbox").fill("ED")
    shown = page.locator("#people tbody th, .calendars > [open] .label").locator("visible=true")
    assert shown.all_text_contents() == ["Éd"]
    page.get_by_role("searchbox").fill("Zed")
    assert page.get_by_text("Nobody has that name").is_visible()


def test_hostile_names_stay_text(open_page, width):
    problem, schedule = build_random_schedule(HOSTILE_STRINGS, HOSTILE_STRINGS, 16)
    problem = replace_department_fields(problem, name=HOSTILE_STRINGS[1], timezone="UTC")
    page = open_page(
        render_report_page(Report.from_schedule(problem, schedule), edition=HOSTILE_STRINGS[0]),
        width,
    )
    assert sorted(page.locator(".calendars .label").all_text_contents()) == sorted(HOSTILE_STRINGS)
    assert page.locator("script").count() == 1


def test_a_week_of_42_people_prints_on_two_landscape_pages(open_page):
    page = open_page(
        render_schedule_page(
            *build_random_schedule(generate_names(42), [f"Duty {n}" for n in range(17)], 5)
        )
    )
    sheets = re.findall(
        rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True)
    )
    assert [float(wide) > float(high) for wide, high in sheets] == [True, True]


def test_a_quarter_is_cut_on_mondays_and_names_its_holidays(open_page):
    problem, schedule = build_random_schedule(generate_names(4), ["Day"], 91, date(2027, 4, 1))
    page = open_page(
        render_schedule_page(
            replace_department_fields(problem, calendar=Calendar(holidays="US")), schedule
        )
    )
    first_days = page.locator("#duties thead th:nth-child(2)").all_inner_texts()
    assert [day.strip() for day in first_days[:2]] == ["Thu Apr 1", "Mon Apr 5"]
    assert "Memorial Day" in first_days[9]


def test_size_grows_in_proportion():
    def measure_size(days):
        return len(
            render_schedule_page(
                *build_random_schedule(generate_names(50), [f"Duty {n}" for n in range(30)], days)
            )
        )

    assert measure_size(280) < 10 * measure_size(28) < 280 * 50 * 200


def test_an_empty_schedule_is_all_gaps(open_page, width):
    problem, _ = build_small_week()
    page = open_page(render_schedule_page(problem, Schedule(problem.start, problem.end)), width)
    assert get_text(page.locator(".badges")) == "15 uncovered"


def test_a_day_on_which_nothing_runs_still_has_a_page():
    department = replace(build_small_week()[0].department, duties=())
    assert "Nobody is scheduled" in render_schedule_page(
        Problem(department, MON, MON), Schedule(MON, MON)
    )


def test_rules_are_explained_only_where_the_caller_asks(open_page):
    problem, schedule = build_small_week()
    rule = KINDS["count"](name="Four days at most", max=4, people=("Ann",), penalty=1500)
    problem = replace_department_fields(problem, rules=(rule,))
    schedule = schedule.edited(add=[Assignment(WED, "CT", "Éd")])
    assert rule.name not in render_schedule_page(problem, schedule)
    page = open_page(render_report_page(Report.from_schedule(problem, schedule)))
    soft = page.locator(".rule", has_text=rule.name)
    assert get_text(soft.locator("h4")) == "Four days at most 1 breach, cost 1,500"
    assert "Ann" in get_text(soft.locator("li"))
    assert "1 hard rule broken" in get_text(page.locator(".badges"))


@pytest.mark.parametrize(
    ("status", "bound", "verdict"),
    [
        (Status.OPTIMAL, 200, "Proven optimal"),
        (Status.FEASIBLE, 150, "25% from its bound"),
        (Status.FEASIBLE, None, "No bound is known"),
    ],
)
def test_page_reports_optimality_gap(status, bound, verdict):
    problem, schedule = build_small_week()
    score = replace(check(problem, schedule), objective=200)
    solution = Solution(status, schedule, score, bound)
    assert verdict in render_report_page(Report.from_schedule(problem, schedule, score, solution))


def test_nothing_on_the_page_depends_on_revenue():
    problem, schedule = build_small_week()

    def render_with_revenue(dollars):
        revenue = {(person.name, "CT"): dollars for person in problem.department.people}
        earning = replace_department_fields(
            problem, revenue=revenue, rules=(KINDS["fair_revenue"](name="F"),)
        )
        score = check(earning, schedule)
        solution = Solution(Status.OPTIMAL, schedule, score, score.objective)
        return render_report_page(Report.from_schedule(earning, schedule, score, solution))

    assert render_with_revenue(6200) == render_with_revenue(9100)


def test_someone_on_leave_or_gone_is_not_shown_as_covering(open_page):
    problem, schedule = build_small_week()
    schedule = schedule.edited(
        add=[Assignment(MON, "MRI", "Éd"), Assignment(TUE, "MRI", "Zoe")],
        remove=[Assignment(MON, "MRI", "Cy"), Assignment(TUE, "MRI", "Cy")],
    )
    page = open_page(render_schedule_page(problem, schedule))
    assert list_row_cells(page, "#duties", "MRI")[:3] == [
        "Uncovered Éd away",
        "Uncovered Zoe away",
        "Cy",
    ]
    assert get_text(page.locator(".badges")) == "2 uncovered"


def test_repair_page_collapses_preexisting_gaps(open_page, width):
    problem, schedule = build_small_week()
    published = schedule.edited(remove=[Assignment(WED, "CT", "Ann")])
    repair = replace(problem, published=published, absences=(Absence("Cy", TUE, TUE),))
    page = open_page(
        render_report_page(Report.from_schedule(repair, repair.repair.baseline)), width
    )
    assert get_text(page.locator(".badges")) == "1 uncovered 1 out"
    assert get_text(page.locator(".gaps li")).startswith("Tue Jan 12 MRI")
    line, listed = page.locator("#older > summary"), page.locator("#older li")
    assert get_text(line) == "Older, and left alone: 1 open place on Wed Jan 13."
    assert not listed.is_visible()
    line.click()
    assert listed.is_visible() and get_text(listed) == "Wed Jan 13 CT"
