"""Detecting a renamed duty, and carrying a rename or removal into the other files."""

import io

import pytest
from openpyxl import Workbook

from radshift.config.editing.entries import find_entry
from radshift.config.editing.form import FormValidationError
from radshift.config.editing.propagation import complete_renames
from radshift.config.folder import load_config
from radshift.config.renames import detect_duty_renames
from radshift.model.department.duty import Duty

SETTINGS = """name = "Ward"
timezone = "UTC"
[calendar]
weekend_duties = ["Night", "Day"]
[[duty]]
name = "Day"
tags = "site"
alongside = [
  "Night", # by agreement
]
[[duty]]
name = "Night"
[[rule]]
name = "Fair"
kind = "equalize"
except_people = ["Ann Lee", "Bo Park"]
spread = 2
weights = {Night = 2, Day = 1}
"""
RULES = """[[rule]]
name = "Rotation"
kind = "template"
pattern = ["Day, Night, off"]
starts = 2027-01-04
[[rule]]
name = "Liked"
kind = "preference"
columns = ["First"]
costs = [0]
[[rule]]
name = "Usual"
kind = "mix"
column = "Mix"
"""
TABLES = {
    "staff.csv": "Name,First choice,Mix\nAnn Lee,Night,Day: 1; Night: 2\nBo Park,Day,\nCy Ng,,\n",
    "requests.csv": "Name,From,To,Kind,Duty\nBo Park,2027-01-04,,pin,Night\n",
    "demand.csv": "Date,Duty,Need\n2027-01-04,Night,2\n2027-01-04,Day,2\n",
    "revenue.csv": "Name,Day,Night\nAnn Lee,1,2\n",
    "ideal.csv": "Name,1,2\nAnn Lee,Night,Day; Night\n",
}
TEXTS = {"department.toml": SETTINGS + RULES.replace("First", "First choice"), **TABLES}


def load_texts(texts, **files):
    return load_config({name: text.encode() for name, text in texts.items()} | files)


def get_texts(files):
    return {name: data.decode() for name, data in files.items()}


@pytest.mark.parametrize(
    ("new_duties", "expected"),
    [
        ([{"name": "A"}, {"name": "X", "need": 2}], {"B": "X"}),
        ([{"name": "X", "need": 2}, {"name": "A"}], {"B": "X"}),
        ([{"name": "A"}, {"name": "X", "need": 2, "start": "08:00", "end": "09:00"}], {"B": "X"}),
        ([{"name": "A"}, {"name": "X", "need": 3, "effort": 2}], {}),
        ([{"name": "A"}, {"name": "X", "need": 3, "effort": 2, "aliases": "B"}], {"B": "X"}),
        ([{"name": "A"}, {"name": "B"}, {"name": "X", "aliases": "B"}], {"B": "X"}),
        ([{"name": "X"}, {"name": "Y", "need": 2}], {"A": "X", "B": "Y"}),
        ([{"name": "B"}, {"name": "A", "need": 2}], {}),
    ],
)
def test_detect_duty_renames(new_duties, expected):
    old = [Duty(name="A"), Duty(name="B", need=2)]
    assert detect_duty_renames(old, [Duty(**duty) for duty in new_duties]) == expected


def test_duty_rename_reaches_every_reference_by_form_and_on_disk():
    config = load_texts(TEXTS)
    expected = {name: text.replace("Night", "Late") for name, text in TEXTS.items()}
    expected["department.toml"] = expected["department.toml"].replace(
        'name = "Late"\n', 'name = "Late"\naliases = ["Night"]\ntags = ["Night"]\n'
    )
    assert (
        get_texts(find_entry(config, "duties", "Night").apply_edits({"name": "Late"}).files)
        == expected
    )
    edited = TEXTS["department.toml"].replace('name = "Night"', 'name = "Late"').encode()
    assert (
        get_texts(complete_renames(config, config.files | {"department.toml": edited})) == expected
    )


def test_person_rename_reaches_rules_and_tables():
    edited = find_entry(load_texts(TEXTS), "staff", "Bo Park").apply_edits({"Name": "Bo Kim"})
    assert edited.department.rules[0].except_people == ("Ann Lee", "Bo Kim")
    assert edited.files["requests.csv"].decode() == TABLES["requests.csv"].replace("Park", "Kim")


def test_workbook_resolves_the_former_name():
    workbook, data = Workbook(), io.BytesIO()
    for row in (["Date", "Duty", "Need"], ["2027-01-04", "Night", 3]):
        workbook.active.append(row)
    workbook.save(data)
    texts = {name: text for name, text in TEXTS.items() if name != "demand.csv"}
    config = load_texts(texts, **{"demand.xlsx": data.getvalue()})
    edited = find_entry(config, "duties", "Night").apply_edits({"name": "Late"})
    assert edited.files["demand.xlsx"] == data.getvalue()
    assert [need.need for need in edited.department.duties_by_name["Late"].on] == [3]


@pytest.mark.parametrize(("name", "message"), [("Day", "another duty"), ("site", "is a tag")])
def test_name_in_use_is_rejected(name, message):
    with pytest.raises(FormValidationError, match=message):
        find_entry(load_texts(TEXTS), "duties", "Night").apply_edits({"name": name})


def test_removed_duty_leaves_lists_and_rows():
    texts = {"department.toml": SETTINGS} | {n: TABLES[n] for n in ("staff.csv", "demand.csv")}
    edited = find_entry(load_texts(texts), "duties", "Night").remove_entry()
    assert "Night" not in edited.files["department.toml"].decode()
    assert edited.files["demand.csv"] == b"Date,Duty,Need\n2027-01-04,Day,2\n"
