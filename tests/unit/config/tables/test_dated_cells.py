"""Values that the files and the forms date ahead."""

from datetime import date, time

import pytest

from radshift.config.editing.entries import apply_changes, find_entry
from radshift.config.editing.form import FormValidationError
from radshift.config.uploads.differences import describe_differences
from radshift.model.problem import Problem
from tests.support.config_files import (
    get_load_error,
    load_ward_config,
    load_ward_department,
    make_january_date,
)

SETTINGS = """requires = "MRI"
[[group]]
name = "full-time"
where = { FTE = 1 }
[[rule]]
name = "Fair call"
kind = "equalize"
shares = "Share"
spread = 1
"""


def build_staff(fte="1", skills="MRI", share="1", notes=""):
    return f'Name,Role,FTE,Skills,Share,Notes\nAnn Lee,chief,"{fte}","{skills}","{share}",{notes}\n'


def list_versions(ward):
    return [ward.people[0].get_version(make_january_date(day)) for day in (9, 10, 11, 12)]


def submit_form(config, part, name, values):
    entry = find_entry(config, part, name)
    shown = {field.name: field.value for field in entry.fields}
    return apply_changes(entry, {key: (shown[key], text) for key, text in values.items()})


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("0.5; 1 from 2027-01-11", [0.5, 0.5, 1, 1]),
        ("100% From 2027-1-11\n50%", [0.5, 0.5, 1, 1]),
        ("0.5 (until 2027-01-10); 1", [0.5, 0.5, 1, 1]),
        ("0.5; 1 2027-01-11..", [0.5, 0.5, 1, 1]),
        ("1; 0.8 from 2027-01-10 to 2027-01-11", [1, 0.8, 0.8, 1]),
        ("1; 0.8 2027-01-10..2027-01-11", [1, 0.8, 0.8, 1]),
    ],
)
def test_fte_and_derived_groups_follow_the_dates(cell, expected):
    versions = list_versions(load_ward_department(SETTINGS, staff=build_staff(fte=cell)))
    assert [person.fte for person in versions] == expected
    assert ["full-time" in person.groups for person in versions] == [fte == 1 for fte in expected]


@pytest.mark.parametrize(
    "staff",
    [
        build_staff(skills="Late from 15:30; MRI from 2027-01-10 until 2027-01-11"),
        build_staff(skills="MRI from 2027-01-10 to 2027-01-11, CT until 2027-01-10"),
        "Name,MRI,Share,FTE\nAnn Lee,2027-01-10..2027-01-11,1,1\n",
        "Name,MRI,Share,FTE\nAnn Lee,yes from 2027-01-10; no from 2027-01-12,1,1\n",
    ],
)
def test_skill_holds_between_its_dates(staff):
    ward = load_ward_department(SETTINGS, staff=staff)
    is_qualified = [
        ward.is_qualified("Ann Lee", make_january_date(day), "Call") for day in (9, 10, 11, 12)
    ]
    assert is_qualified == [False, True, True, False]


def test_unused_column_stays_text():
    (person,) = load_ward_department(
        SETTINGS, staff=build_staff(notes="away until 1/5/2027")
    ).people
    assert (person.columns["Notes"], person.versions) == ("away until 1/5/2027", None)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            {"skills": "MRI until 6/30/2027"},
            'cell D2: "MRI until 6/30/2027" has a date that cannot',
        ),
        ({"skills": "CT, MRI until June 30"}, "has a date that cannot be read"),
        ({"skills": "MRI until 2027-02-30"}, '"2027-02-30" is no date'),
        ({"fte": "1 from 2027-02-01 until 2027-01-01"}, "ends before it starts"),
        ({"fte": "1; 8 from 2027-02-01"}, 'cell C2: "8" is too much for FTE'),
        ({"share": "1; 2; 3 from 2027-02-01"}, "has two values for the same days"),
    ],
)
def test_invalid_entry_is_reported_at_its_cell(cells, expected):
    assert expected in get_load_error(SETTINGS, staff=build_staff(**cells))


def test_staff_form_dates_each_changed_value():
    before = load_ward_config(SETTINGS, staff=build_staff(skills="MRI; CT", share="2"))
    values = {"FTE": "0.5", "Skills": "CT\nPET", "Share": "", "effective_date": "2027-01-11"}
    after = submit_form(before, "staff", "Ann Lee", values)
    assert after.files["staff.csv"].decode().splitlines()[1].replace('"', "").split(",")[2:5] == [
        "1; 0.5 from 2027-01-11",
        "MRI until 2027-01-10; CT; PET from 2027-01-11",
        "2 until 2027-01-10",
    ]
    (summary,) = describe_differences(before.department, after.department)
    assert "FTE from 1 to 0.5, starting 2027-01-11" in summary
    with pytest.raises(FormValidationError, match="Notes cannot be dated"):
        submit_form(before, "staff", "Ann Lee", {"Notes": "x", "effective_date": "2027-01-11"})


def test_duty_form_adds_a_change_and_a_last_day():
    values = {
        "last_day": "2027-01-12",
        "change.0.from": "2027-01-11",
        "change.0.need": "2",
        "change.0.start": "20:00",
        "change.0.end": "08:00",
    }
    ward = submit_form(load_ward_config(), "duties", "Call", values).department
    needs = Problem(ward, make_january_date(10), make_january_date(13)).coverage.requirements[
        "Call"
    ]
    assert {day.day: need.min_count for day, need in needs.items()} == {10: 1, 11: 2, 12: 2}
    assert [ward.get_duty(make_january_date(day), "Call").start for day in (10, 11)] == [
        None,
        time(20),
    ]


def test_open_range_means_from_then_on_in_every_file():
    ward = load_ward_department(
        'days = "2027-01-11.."\n',
        requests="Name,From,To,Kind\nZE,2027-01-12..,,leave\n",
        demand="Date,Duty,Need\n2029-01-02,Neuro,3\n2027-01-12..,Neuro,2\n",
    )
    early, late = (
        Problem(ward, make_january_date(10), make_january_date(12)),
        Problem(ward, *[date(2029, 1, n) for n in (1, 2)]),
    )
    assert [*early.coverage.requirements["Call"], *late.coverage.requirements["Call"]] == [
        make_january_date(11),
        make_january_date(12),
        *late.days,
    ]
    assert [
        n.min_count for p in (early, late) for n in p.coverage.requirements["Neuro"].values()
    ] == [
        1,
        1,
        2,
        2,
        3,
    ]
    is_away = [
        p.time_off.is_away(ward.people[0].name, day) for p in (early, late) for day in p.days
    ]
    assert is_away == [False, False, True, True, True]
