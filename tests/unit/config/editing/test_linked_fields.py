"""Qualifications, standing days off, demand by date, the usual mix and holidays, by form."""

from datetime import date
from itertools import product
from random import Random

import pytest

from radshift.config.editing.entries import apply_changes, find_entry
from radshift.config.editing.form import FormValidationError
from radshift.config.editing.matrix import apply_matrix_changes, encode_cell
from radshift.config.editing.plain_text import format_plain_text
from radshift.config.editing.requirements import list_requirements
from radshift.config.editing.rule_forms import build_initial_texts, match_requirement
from radshift.config.folder import load_config

TOML = """name = "Ward"
timezone = "UTC"
calendar = { holidays = "us" }
duty = [
  { name = "Neuro" },
  { name = "Body" },
  { name = "Mammo", requires = "Breast" },
  { name = "Biopsy", requires = "Sterile" },
  { name = "Drain", requires = "Sterile" },
]

[[rule]]
name = "Mix"
kind = "mix"
column = "Usual mix"
"""
STAFF = """Name,Skills,Breast,Usual mix
Ann Lee,Neuro; Sterile,1,Neuro: 2; Body: 1.5
Bo Park,Sterile until 2030-01-01,0,
Cy Ng,,0,
"""
CONFIG = load_config({"department.toml": TOML.encode(), "staff.csv": STAFF.encode()})


def apply_form(config, part, name, texts):
    entry = find_entry(config, part, name)
    shown = {field.name: field.value for field in entry.fields}
    return apply_changes(entry, {key: (shown[key], text) for key, text in texts.items()})


def get_field(config, part, name, key):
    return next(field for field in find_entry(config, part, name).fields if field.name == key)


def list_qualified_cells(config):
    department = config.department.get_version(date(2027, 1, 4))
    return {(name, duty) for name, duties in department.qualified_duties.items() for duty in duties}


@pytest.mark.parametrize("seed", range(4))
def test_unticking_removes_only_its_cell_and_ticking_removes_none(seed):
    config, random = CONFIG, Random(seed)
    cells = list(product(config.department.people_by_name, config.department.duties_by_name))
    for cell in random.choices(cells, k=12):
        before = list_qualified_cells(config)
        texts = ("yes", "no") if cell in before else ("no", "yes")
        config = apply_matrix_changes(config, {encode_cell(*cell): texts})
        if cell in before:
            assert list_qualified_cells(config) == before - {cell}
        else:
            assert list_qualified_cells(config) >= before | {cell}


def test_a_new_hire_can_do_only_the_ticked_duties():
    assert get_field(CONFIG, "staff", "", "can_do").value == "Neuro\nBody"
    config = apply_form(CONFIG, "staff", "", {"Name": "Di Ray", "can_do": "Neuro\nMammo"})
    assert list_qualified_cells(config) - list_qualified_cells(CONFIG) == {
        ("Di Ray", "Neuro"),
        ("Di Ray", "Mammo"),
    }
    assert list_qualified_cells(config) >= list_qualified_cells(CONFIG)


def test_a_new_duty_is_only_for_the_ticked_people():
    config = apply_form(CONFIG, "duties", "", {"name": "Night", "qualified_people": "Cy Ng"})
    assert list_qualified_cells(config) == list_qualified_cells(CONFIG) | {("Cy Ng", "Night")}


def test_standing_days_off_are_rows_of_weekly_leave():
    config = apply_form(CONFIG, "staff", "Bo Park", {"days_off": "Friday\nTuesday morning"})
    assert config.files["requests.csv"].decode("utf-8-sig").splitlines() == [
        "Name,From,To,Kind,Every,Time of day",
        "Bo Park,,,leave,Friday",
        "Bo Park,,,leave,Tuesday,morning",
    ]
    assert get_field(config, "staff", "Bo Park", "days_off").value == "Friday\nTuesday morning"
    config = apply_form(config, "staff", "Bo Park", {"days_off": "Monday"})
    assert [request.weekdays for request in config.department.requests] == [{0}]


def test_demand_by_date_changes_only_its_own_rows():
    rows = "Date,Duty,Need\n2027-01-04,Body,2\n2027-01-05,Neuro,2\n2027-01-06,body,0\n"
    config = load_config({**CONFIG.files, "demand.csv": rows.encode()})
    assert get_field(config, "duties", "Body", "demand").value == "2027-01-06 = 0\n2027-01-04 = 2"
    edited = apply_form(config, "duties", "Body", {"demand": "2027-02-01 = 4\n2027-01-04 = 3"})
    assert edited.files["demand.csv"].decode().splitlines()[1:] == [
        *("2027-01-04,Body,3", "2027-01-05,Neuro,2", "2027-02-01,Body,4")
    ]
    with pytest.raises(FormValidationError) as error:
        apply_form(config, "duties", "Body", {"demand": "2027-02-01 = many"})
    assert list(error.value.field_errors) == ["demand"]


def test_the_usual_mix_is_edited_by_duty():
    assert get_field(CONFIG, "staff", "Ann Lee", "Usual mix").value == "Neuro = 2\nBody = 1.5"
    config = apply_form(CONFIG, "staff", "Ann Lee", {"Usual mix": "Neuro = 3\nMammo = 0.5"})
    assert b"1,Neuro: 3; Mammo: 0.5\n" in config.files["staff.csv"]


def test_holidays_are_chosen_from_lists():
    assert CONFIG.department.calendar.holidays == "US"
    labels = get_field(CONFIG, "settings", "calendar", "holidays").choice_labels
    assert (labels["CA"], labels["US-TX"]) == ("Canada", "United States: Texas")
    assert "Christmas Day" in get_field(CONFIG, "settings", "calendar", "worked_holidays").choices


def test_each_requirement_opens_its_own_sentence():
    for requirement in filter(lambda entry: entry.kind, list_requirements()):
        fields = find_entry(CONFIG, "rules", "", requirement.kind).fields
        texts = {field.name: field.value for field in fields}
        assert set(requirement.blanks) <= texts.keys()
        texts |= build_initial_texts(requirement, fields)
        assert match_requirement(requirement.kind, fields, texts, requirement.slug) == requirement


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("give min, max or both", 'give "Minimum", "Max" or both'),
        ("can never bind: add same_duty = false", 'can never bind: set "Same duty" to no'),
        ('can never bind: write kind = "count"', "can never bind"),
        (
            '"my_rule = 1" is no column of staff.csv',
            '"my_rule = 1" is no column of the staff table',
        ),
    ],
)
def test_an_error_shows_no_file_syntax(text, expected):
    assert format_plain_text(text, {"min": "Minimum"}) == expected
