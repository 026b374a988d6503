"""department.toml and the tables: what they mean, and what is said when they are wrong."""

import re
from datetime import time

import pytest

from radshift.config.examples import EXAMPLES, read_example_files
from radshift.config.folder import load_config
from radshift.model.problem import Problem
from tests.support.config_files import (
    JUN,
    SETTINGS,
    STAFF,
    ZOE,
    get_load_error,
    load_ward_config,
    load_ward_department,
    make_january_date,
)
from tests.support.paths import REPOSITORY

RULE = '[[rule]]\nname = "Limit"\nkind = "count"\n'  # lines 14 to 16
REQUESTS = "Name,From,To,Kind,Duty,Weight\n"


def test_an_ideal_day_of_duties_that_do_not_go_together_is_remarked_on():
    ideal = b"Name,1,2\nIvo Reed,OR; Call,OR; Clinic\n"
    (note,) = load_config(read_example_files("interventional") | {"ideal.csv": ideal}).notes
    assert str(note).startswith("ideal.csv, cell C2: nobody can hold both OR and Clinic")


def test_fair_revenue_without_its_tables_is_remarked_on():
    files = read_example_files("interventional")
    del files["revenue.csv"], files["ideal.csv"]
    assert [note.location for note in load_config(files).notes] == ["revenue.csv"]


@pytest.mark.parametrize(
    ("toml", "line", "words"),
    [
        ("neeed = 2", 14, '"neeed" is no key here: did you mean "need"?'),
        ('need = "two"', 14, "it must be a whole number"),
        ("need = -1", 14, "it must be greater than or equal to 0"),
        ('days = ["mon", "tuesdy"]', 14, 'did you mean "tuesday"?'),
        ('start = "25:00"\nend = 700', 14, 'a time such as "07:30"'),
        ("need = ", 14, 'can\'t read "need ="'),
        ('requires = ["Alias"]', 14, '"Alias" is no skill, group or column in staff.csv'),
        ('[[duty.on]]\ndays = "sun"\nneed = 1\nmx = 2', 17, 'did you mean "max"?'),
        ('[[duty]]\nname = "Call"', 15, 'another duty is named "Call"'),
        ("[calender]", 14, 'did you mean "calendar"?'),
        ('[planning]\nevery = "weak"', 15, 'did you mean "week"?'),
        ('[rule]\nname = "Limit"', 14, "start each rule with [[rule]]"),
        (RULE.replace("count", "cuont"), 16, 'is no kind of rule: did you mean "count"?'),
        (RULE, 14, "min"),
        (RULE + 'max = 1\nduties = ["Nuero"]', 18, 'did you mean "Neuro"?'),
        (RULE + 'max = 1\nexcept_duties = "daytme"', 18, 'did you mean "daytime"?'),
        (RULE + 'max = 1\npeople = ["nocturnists"]', 18, 'did you mean "nocturnist"?'),
        (RULE + 'max = 1\npeople = ["Jun ONeil"]', 18, f'did you mean "{JUN}"?'),
        (RULE + 'max = "Max days"', 17, '"Max days" is no column of staff.csv: add it there'),
    ],
)
def test_a_fault_in_the_settings_has_its_line_and_mend(toml, line, words):
    (issue,) = get_load_error(toml).splitlines()
    assert issue.startswith(f"department.toml, line {line}: ")
    assert words in issue


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"staff": STAFF.replace("Email", "Emial")}, 'cell B1: "Emial" is no known column'),
        ({"staff": STAFF.replace("Name", "Nmae")}, '"Name" is missing: did you mean it by "Nmae"'),
        ({"staff": STAFF.replace("chief", "cheif")}, 'cell C2: "cheif" is no role'),
        ({"staff": STAFF.replace("0.8", "80")}, 'cell D3: "80" is too much for FTE'),
        ({"staff": STAFF + '"O\'NEILL, JUN",,,1,'}, "is also in row 3"),
        ({"staff": STAFF + "Ann Lee,jun@example.org,,1,"}, "cell B5"),
        ({"staff": "Name,Groups\nAnn Lee,nocturnst"}, 'did you mean "nocturnist"?'),
        ({"staff": "Name,FTE,fte\nAnn Lee,1,0.5"}, "repeats the column"),
        ({"requests": f"Name,From,Kind\n{ZOE},2027-01-04,leave"}, 'the column "To" is missing'),
        ({"requests": f"{REQUESTS}{ZOE},2027-01-05,2027-01-04,leave,,"}, "is before From"),
        ({"requests": f"{REQUESTS}{ZOE},2027-01-05,,pin,,"}, "cell E2: Duty is empty"),
        ({"requests": f"{REQUESTS}{ZOE},2027-01-05,,pin,daytime,"}, "is no duty"),
        ({"requests": f"{REQUESTS}{ZOE},2027-01-05,,leave,Call,"}, "leave is from all duties"),
        ({"availability": f"Name,2027-01-04\n{ZOE},1\nZE,0"}, "is also in row 2"),
        ({"availability": f"Name,2027-01-04,2027-01-32\n{ZOE},1,1"}, "cell C1"),
        ({"availability": f"Name,Mon,Tue\n{ZOE},1,1"}, "no column is headed by a date"),
        ({"revenue": f"Name,Nuero,Call\n{ZOE},1,1"}, 'did you mean "Neuro"?'),
        ({"ideal": f"Name,1,15\n{ZOE},Call,Call"}, "the cycle has days 1 to 14"),
        ({"demand": "Date,Duty,Need\n2027-01-04,Call,1.5"}, "no whole number"),
    ],
)
def test_a_fault_in_a_table_has_its_cell_and_mend(tables, words):
    (issue,) = get_load_error(**tables).splitlines()
    assert issue.startswith(f"{next(iter(tables))}.csv, ")
    assert words in issue


def test_all_faults_are_reported_at_once():
    issues = get_load_error(
        "neeed = 2",
        files={"department.toml": SETTINGS.replace("Chicago", "Chicgo") + "neeed = 2"},
        staff=STAFF.replace("0.8", "most"),
        requests=f"{REQUESTS}Zoe Ekstrm,2027-02-30,,wnat,Cal,lots",
        revenue="",
    )
    assert [issue.partition(":")[0] for issue in sorted(issues.splitlines())] == [
        "department.toml, line 14",
        "department.toml, line 2",
        *(f"requests.csv, cell {column}2" for column in "ABDEF"),
        "revenue.csv",
        "staff.csv, cell D3",
    ]


def test_values_are_read_as_they_are_meant():
    read = load_ward_department(
        'start = 700\nend = "7:00 PM"\n' + RULE + 'max = "41"\nper = "Week"'
    )
    assert (read.duties_by_name["Call"].start, read.duties_by_name["Call"].end) == (
        time(7),
        time(19),
    )
    assert (read.rules[0].max, read.rules[0].per) == (41, "week")


def test_a_duty_may_require_a_skill_a_column_or_a_derived_group():
    toml = 'requires = ["MRI", "Board", "full"]\n[[group]]\nname = "full"\nwhere = { FTE = 1 }'
    staff = "Name,FTE,skills,BOARD\nA,1,mri; CT,yes\nB,1,CT,1\nC,1,MRI,0\nD,0.5,MRI,x"
    read = load_ward_department(toml, staff=staff)
    assert [read.duties_by_name["Call"].is_qualified(person) for person in read.people] == [
        True,
        False,
        False,
        False,
    ]


def test_the_demand_table_overrides_the_need_by_date():
    read = load_ward_department(
        demand="Date,Duty,Need,Max\n2027-01-05,call,2,any\n2027-01-06,Call,0,"
    )
    needs = Problem(read, make_january_date(4), make_january_date(6)).coverage.requirements["Call"]
    assert {day.day: need[:2] for day, need in needs.items()} == {4: (1, 1), 5: (2, None)}


def test_what_is_assumed_or_passed_over_is_noted():
    read = load_ward_config(
        staff=STAFF + "Night team,,,,", revenue=f"Name,Call,Office\n{ZOE},5,B12"
    )
    assert [note.location for note in read.notes] == [
        "staff.csv, cell D5",
        "staff.csv, cell A5",
        "revenue.csv, cell C1",
        "revenue.csv",
    ]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_names_nobody_and_loads_with_other_staff(name):
    files = read_example_files(name)
    people = load_config(files).department.people
    assert not any(person.name.encode() in files["department.toml"] for person in people)
    header = files["staff.csv"].splitlines()[0]
    other = {"department.toml": files["department.toml"], "staff.csv": header + b"\nAnn Lee"}
    assert list(load_config(other).department.people_by_name) == ["Ann Lee"]


def test_the_settings_in_the_docs_load():
    page = (REPOSITORY / "docs" / "department.md").read_text("utf-8")
    settings = re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1]
    staff = "Name,FTE,Neuroradiology\nAnn Lee,1,yes"
    read = load_ward_department(files={"department.toml": settings}, staff=staff)
    assert read.people[0].groups == {"full-time"}
    assert read.duties_by_name["Neuro"].is_qualified(read.people[0])
