"""Schedules in the shapes that other programs export."""

import pytest

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_config
from radshift.config.inference.staff_lists import read_staff_list
from radshift.config.io.settings import FileSettings
from radshift.config.schedules import import_schedule, parse_schedule, serialize_schedule
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Gap
from radshift.templates.spreadsheets.schedule import build_schedule_workbook
from tests.support.config_files import (
    JUN,
    LUCIA,
    STAFF,
    ZOE,
    build_xlsx,
    infer_files_from_export,
    load_ward_config,
    make_january_date,
    parse_csv_rows,
)
from tests.support.sample_files import LONG_LIST

WARD = load_ward_config()
ASSIGNMENTS = {(11, "Neuro", ZOE), (11, "Neuro", JUN), (11, "Call", ZOE), (12, "Neuro", LUCIA)}
SCHEDULE = Schedule(
    make_january_date(11),
    make_january_date(13),
    frozenset(Assignment(make_january_date(d), *rest) for d, *rest in ASSIGNMENTS),
)

BY_PERSON = f"""\
Name,11-Jan-27,12-Jan-27,13-Jan-27,Total
{ZOE},Neuro / Call,,-,2
{JUN},Neuro,VAC,,1
{LUCIA},OFF,Neuro,,1
"""
BY_DATE = f"""\
Date,Day,Neuro,Call,Notes
2027-01-11,Mon,"{ZOE}, {JUN}",{ZOE},busy
2027-01-12,Tue,{LUCIA},OPEN,
2027-01-13,Wed,,,
"""
SHAPES = [
    LONG_LIST,
    BY_PERSON,
    BY_DATE,
    BY_PERSON.replace("Name", ""),
    BY_DATE.replace(f"{ZOE}, {JUN}", "Ekström, Zoë, O'Neill, Jun"),
    BY_DATE.replace(f"{ZOE}, {JUN}", f"Dr. {ZOE}, MD\n{JUN}"),
    BY_DATE.replace(f"{ZOE}, {JUN}", f"{ZOE} & {JUN}"),
    f"Duty,1/11/27,1/12/27,1/13/27\n,Mon,Tue,Wed\nNeuro,{ZOE},{LUCIA},\n,{JUN},,\nCall,{ZOE},,",
    f"Duty,2027-01-11,\nNeuro,{ZOE}; {JUN}\nCall,{ZOE}\n\n,2027-01-12,2027-01-13\nNeuro,{LUCIA},",
]


@pytest.mark.parametrize(
    "text", [*SHAPES, f"Date,ZE,{JUN},{LUCIA}\n46398,Neuro; Call,Neuro,\n46399,,,Neuro\n46400,,,"]
)
def test_every_shape_gives_the_same_schedule(text):
    assert parse_schedule("export.csv", text.encode(), WARD) == SCHEDULE
    assert parse_schedule("export.xlsx", build_xlsx(Sheet1=parse_csv_rows(text)), WARD) == SCHEDULE


def test_leave_among_the_tasks_is_kept_apart():
    leave = import_schedule("a.csv", LONG_LIST.encode(), WARD).leave
    assert leave == {(JUN, make_january_date(12)), (LUCIA, make_january_date(13))}


def test_sheets_add_up_unless_they_cover_the_same_days():
    header, *days = parse_csv_rows(BY_DATE)
    book = build_xlsx(One=[header, days[0]], Two=[header, *days[1:]], About=[["Made by us"]])
    assert parse_schedule("a.xlsx", book, WARD) == SCHEDULE
    with pytest.raises(InvalidInputError, match="both hold a schedule"):
        parse_schedule(
            "a.xlsx", build_xlsx(A=parse_csv_rows(BY_DATE), B=parse_csv_rows(BY_PERSON)), WARD
        )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BY_PERSON.replace("OFF", "Nuero"), 'cell B4: "Nuero" is no duty: did you mean "Neuro"'),
        (BY_PERSON.replace(JUN, ""), "cell A3: Name is empty"),
        (BY_PERSON.replace("Name", "").replace(JUN, ""), "cell A3: Name is empty"),
        (BY_DATE.replace(LUCIA, "Lucy Muller"), f'cell C3: .* did you mean "{LUCIA}"'),
        (BY_DATE.replace("Tue", "Wed"), "cell B3: 2027-01-12 is a Tuesday"),
        (BY_DATE.replace("2027-01-13,Wed", "2072-01-13,"), "look for a mistyped year"),
        (f"Date,Duty,Name\n2027-01-11,,{ZOE}", "cell B2: Duty is empty"),
        (f"Date,Duty,Name\n2027-02-30,Call,{ZOE}", "cell A2"),
        (f"Date,Name\n2027-01-11,{ZOE}", 'the column "Duty" is missing'),
        (f"Date,Duty,Nmae\n2027-01-11,Call,{ZOE}", 'the column "Name" is missing'),
        ("Date,Duty,Name\n", "holds no days"),
    ],
)
def test_faults(text, words):
    with pytest.raises(InvalidInputError, match=words):
        parse_schedule("a.csv", text.encode(), WARD)


def test_schedule_csv_has_a_row_for_each_open_position_and_reads_back():
    data = serialize_schedule(SCHEDULE, [Gap(make_january_date(13), "Neuro", 2, True)])
    assert data.startswith(f"Date,Duty,Name\n2027-01-11,Call,{ZOE}\n".encode())
    assert data.endswith(b"2027-01-13,Neuro,\n" * 2)
    assert parse_schedule("schedule.csv", data, WARD) == SCHEDULE


def test_a_name_like_a_formula_stays_text_and_reads_back():
    ward = load_ward_config(staff=STAFF + "=1+1,,,1,")
    schedule = SCHEDULE.edited(add=[Assignment(make_january_date(13), "Call", "=1+1")])
    assert b"Call,'=1+1\n" in serialize_schedule(schedule)
    assert parse_schedule("a.csv", serialize_schedule(schedule), ward) == schedule
    book = build_schedule_workbook(
        Problem(ward.department, make_january_date(11), make_january_date(13)), schedule
    )
    assert parse_schedule("a.xlsx", book, ward) == schedule


@pytest.mark.parametrize("text", [text for text in SHAPES if "Zoë, O'" not in text])
def test_a_draft_finds_the_people_the_duties_and_who_has_done_what(text):
    files = infer_files_from_export(text.encode())
    assert files["department.toml"].startswith(b"# DRAFT")
    draft = load_config(files)
    skills = {person.name: person.skills for person in draft.department.people}
    assert skills == {ZOE: {"Neuro", "Call"}, JUN: {"Neuro"}, LUCIA: {"Neuro"}}
    needs = Problem(
        draft.department, make_january_date(18), make_january_date(24)
    ).coverage.requirements["Neuro"]
    assert {day.day: need.min_count for day, need in needs.items()} == {18: 2, 19: 1}
    assert draft.department.duties_by_name["Call"].is_compatible(
        draft.department.duties_by_name["Neuro"]
    )
    assert parse_schedule("export.csv", text.encode(), draft) == SCHEDULE


def test_a_draft_takes_in_a_staff_list_and_its_workbook():
    book = build_xlsx(
        Roster=[
            ["Our staff"],
            *parse_csv_rows(STAFF.replace(LUCIA, "Ann Lee").replace("Name", "Provider")),
        ],
        Availability=[["Name", make_january_date(18)], ["ZE", "PTO"]],
    )
    reading = FileSettings(ignore_tasks="Call")
    staff = read_staff_list("list.xlsx", book, reading)
    export = BY_DATE.replace(ZOE, "ZE").encode()
    draft = load_config(infer_files_from_export(export, reading, staff)).department
    assert [(entry.name, entry.role, entry.fte, entry.skills) for entry in draft.people] == [
        (ZOE, "chief", 1, {"Neuro"}),
        (JUN, "", 0.8, {"Neuro"}),
        ("Ann Lee", "", 0.5, set()),
        (LUCIA, "", 1, {"Neuro"}),
    ]
    assert draft.unavailable == {(ZOE, make_january_date(18))}
