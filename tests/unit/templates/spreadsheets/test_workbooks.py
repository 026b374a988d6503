"""Workbooks are read back with openpyxl, and with the reader that a chief's upload goes through."""

from dataclasses import replace
from datetime import datetime
from io import BytesIO

import openpyxl

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.config.schedules import parse_schedule
from radshift.model.schedule import Assignment, Change, diff_schedules
from radshift.templates.spreadsheets.formats import encode_csv
from radshift.templates.spreadsheets.schedule import build_schedule_workbook
from tests.support.report_factories import (
    HOSTILE_STRINGS,
    MON,
    THU,
    build_random_schedule,
    build_repaired_week,
    build_small_week,
)


def open_workbook(data):
    return openpyxl.load_workbook(BytesIO(data))


def parse_workbook(data, problem):
    config = replace(load_config(read_example_files("weekly")), department=problem.department)
    return parse_schedule("schedule.xlsx", data, config)


def test_both_sheets_show_the_current_schedule():
    problem, schedule = build_repaired_week()
    workbook = open_workbook(build_schedule_workbook(problem, schedule, edition="Version 2"))
    people = {row[0]: row[1:] for row in workbook["Schedule"].values}
    assert "Riverside Radiology, Jan 11 to Jan 17, 2027, Version 2" in people
    assert people["Name"][0] == datetime(2027, 1, 11)
    assert people["Cy"] == ("MRI", "Out", "Out", "MRI", "MRI", None, None)
    duties = {row[0]: row[1:] for row in workbook["By duty"].values}
    assert duties["MRI"][:3] == ("Cy", "Bo", "Uncovered")


def test_it_reads_back_whole_with_two_duties_in_a_day():
    problem, schedule = build_repaired_week()
    schedule = schedule.edited(add=[Assignment(MON, "MRI", "Ann")])
    assert parse_workbook(build_schedule_workbook(problem, schedule), problem) == schedule


def test_an_edit_by_hand_is_the_only_difference():
    problem, schedule = build_repaired_week()
    workbook = open_workbook(build_schedule_workbook(problem, schedule))
    (di,) = (row for row in workbook["Schedule"].rows if row[0].value == "Di")
    di[4].value = "ct; MRI"
    workbook.save(edited := BytesIO())
    changes = diff_schedules(schedule, parse_workbook(edited.getvalue(), problem))
    assert changes == [Change(THU, "Di", (), ("CT", "MRI"))]


def test_hostile_names_stay_text():
    workbook = open_workbook(
        build_schedule_workbook(*build_random_schedule(HOSTILE_STRINGS, HOSTILE_STRINGS, 3))
    )
    for sheet in workbook:
        assert {cell.value for cell in sheet["A"]} >= set(HOSTILE_STRINGS)
        assert "f" not in {cell.data_type for row in sheet.rows for cell in row}


def test_csv_keeps_formulas_text_and_numbers_numbers():
    data = encode_csv([["=1+1", "\t@home", "-x", "+1", "Zoë, MD", -2.5, MON, None]])
    assert data.decode() == "\ufeff'=1+1,'\t@home,'-x,'+1,\"Zoë, MD\",-2.5,2027-01-11,\r\n"


def test_assignment_during_leave_is_uncovered_but_round_trips():
    problem, schedule = build_small_week()
    schedule = schedule.edited([Assignment(MON, "MRI", "Éd")], [Assignment(MON, "MRI", "Cy")])
    data = build_schedule_workbook(problem, schedule)
    duties = {row[0]: row[1:] for row in open_workbook(data)["By duty"].values}
    assert duties["MRI"][:2] == ("Uncovered", "Cy")
    assert parse_workbook(data, problem).assignments == schedule.assignments
