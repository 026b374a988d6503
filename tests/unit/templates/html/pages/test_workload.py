import csv
from datetime import datetime, timedelta
from io import BytesIO
from zoneinfo import ZoneInfo

import openpyxl

from radshift.model.reporting.workload import build_workload, compute_work_totals
from radshift.templates.html.pages.workload import (
    HistoryEntry,
    build_history_csv,
    build_workload_csv,
    build_workload_workbook,
    render_workload_page,
)
from tests.support.html_reader import list_row_cells, list_texts
from tests.support.report_factories import HOSTILE_STRINGS, build_random_schedule, build_small_week

DEPARTMENT = build_small_week()[0].department
WORKLOAD = build_workload(
    DEPARTMENT,
    compute_work_totals(
        DEPARTMENT, [build_small_week()[1]], moves=[("Bo", build_small_week()[1].start)] * 2
    ),
)
REPORTED_AT = datetime(2027, 1, 12, 6, 5, tzinfo=ZoneInfo("America/Chicago"))
HISTORY = [
    HistoryEntry(REPORTED_AT, "Cy", "Cy is out on Tue Jan 12"),
    HistoryEntry(REPORTED_AT + timedelta(minutes=4), "Cy", "=Version 2 published", "Ann"),
]


def parse_csv(data):
    return list(csv.reader(data.decode("utf-8-sig").splitlines()))


def test_the_page_sets_each_count_against_its_share(open_page, width):
    page = open_page(
        render_workload_page(DEPARTMENT, WORKLOAD, HISTORY, downloads={"Excel": "t.xlsx"}), width
    )
    assert list_row_cells(page, "#tallies", "Bo") == ["5 fair 3", "0", "0", "2 fair 0.4"]
    assert list_texts(page, ".history li") == [
        "Tue Jan 12, 2027 06:09 =Version 2 published Cy · approved by Ann",
        "06:05 Cy is out on Tue Jan 12 Cy",
    ]
    assert page.get_by_role("link", name="Excel").get_attribute("href") == "t.xlsx"


def test_hostile_names_stay_text(open_page, width):
    problem, schedule = build_random_schedule(HOSTILE_STRINGS, ["Call"], 14)
    history = [HistoryEntry(REPORTED_AT, name, name, name) for name in HOSTILE_STRINGS]
    workload = build_workload(
        problem.department, compute_work_totals(problem.department, [schedule])
    )
    page = open_page(render_workload_page(problem.department, workload, history), width)
    assert (
        set(list_texts(page, "tbody th"))
        == set(list_texts(page, ".history p"))
        == set(HOSTILE_STRINGS)
    )


def test_before_anything_is_published():
    empty_workload = build_workload(DEPARTMENT, compute_work_totals(DEPARTMENT, []))
    assert "Nothing is published yet" in render_workload_page(DEPARTMENT, empty_workload)


def test_history_section_is_omitted_without_history():
    assert "History" not in render_workload_page(DEPARTMENT, WORKLOAD)
    assert openpyxl.load_workbook(BytesIO(build_workload_workbook(WORKLOAD, []))).sheetnames == [
        "Tallies"
    ]


def test_csv():
    header, *people = parse_csv(build_workload_csv(WORKLOAD))
    assert [person[0] for person in people] == list(DEPARTMENT.people_by_name)
    ann = people[DEPARTMENT.person_indices["Ann"]]
    assert header[:4] == ["Name", "FTE", "Duties", "Duties fair share"]
    assert ann[:4] + ann[-2:] == ["Ann", "1.0", "5", "3.0", "2027-01-11", "2027-01-17"]
    newest = parse_csv(build_history_csv(HISTORY))[1]
    assert newest == ["2027-01-12 06:09:00", "Cy", "'=Version 2 published", "Ann"]


def test_the_workbook_holds_numbers_dates_and_text():
    workbook = openpyxl.load_workbook(BytesIO(build_workload_workbook(WORKLOAD, HISTORY)))
    assert list(workbook["Tallies"].values)[1 + DEPARTMENT.person_indices["Ann"]][:4] == (
        "Ann",
        1,
        5,
        3,
    )
    when, _, what, _ = workbook["Audit trail"][2]
    assert when.value == datetime(2027, 1, 12, 6, 9)
    assert (what.value, what.data_type) == ("=Version 2 published", "s")
