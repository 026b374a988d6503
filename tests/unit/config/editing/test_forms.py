"""What a form writes into the folder's files, and what it leaves alone."""

import io

import pytest
from openpyxl import Workbook

from radshift.config.editing.entries import SECTIONS, apply_changes, find_entry
from radshift.config.editing.form import FormValidationError
from radshift.config.folder import load_config
from radshift.model.rules import KINDS

TOML = """# Our ward
name = "Ward"
timezone = "UTC"

[[duty]]
name = "Day"
need = 1  # agreed in May

# Nobody likes these.
[[rule]]
name = "Few nights"
kind = "count"
duties = "Night"
max = 3

# Until the morning
[[duty]]
name = "Night"
on = [{ days = "sat", need = 2 }]
"""
STAFF = 'Our staff;;\r\nPager;Name;Role\r\n"007";Ann Lee;chief\r\n12;Bo Park;\r\n'
FILES = {"department.toml": TOML.encode(), "staff.csv": STAFF.encode("utf-8-sig")}


def apply_form(part, name, typed, kind="", files=FILES):
    entry = find_entry(load_config(files), part, name, kind)
    shown = {field.name: field.value for field in entry.fields}
    return apply_changes(entry, {key: (shown[key], text) for key, text in typed.items()})


def get_toml(config):
    return config.files["department.toml"].decode()


def test_only_what_was_changed_is_rewritten():
    typed = {"need": "2", "tags": "a, b\nc", "on.0.days": "sat, 2027-01-04", "on.0.need": "3"}
    edited = apply_form("duties", "Day", typed)
    added = 'tags = ["a, b", "c"]\n\n[[duty.on]]\ndays = ["sat", 2027-01-04]\nneed = 3\n'
    assert get_toml(edited) == TOML.replace("1  # agreed in May\n", f"2  # agreed in May\n{added}")
    undone = apply_form(
        "duties", "Day", dict.fromkeys(typed, "") | {"need": "1"}, files=edited.files
    )
    assert get_toml(undone) == TOML
    assert get_toml(apply_form("duties", "Night", {"on.0.need": "4"})) == TOML.replace(
        "= 2 }", "= 4 }"
    )
    assert get_toml(apply_form("settings", "planning", {"at": "09:30"})).startswith(TOML)
    assert get_toml(apply_form("settings", "department", {"name": "W"})) == TOML.replace(
        "Ward", "W"
    )
    rule = TOML[TOML.index("# Nobody") : TOML.index("# Until")]
    assert get_toml(
        find_entry(load_config(FILES), "rules", "Few nights").remove_entry()
    ) == TOML.replace(rule, "")
    fair = apply_form(
        "rules", "", {"name": "Fair", "weights": "Night = 2", "spread": "1"}, "equalize"
    )
    assert fair.department.rules[1].weights == {"Night": 2}


def test_every_kind_and_section_has_a_field_for_each_setting():
    config = load_config(FILES)
    for kind, model in KINDS.items():
        fields = find_entry(config, "rules", "", kind).fields
        expected_keys = model.model_fields.keys() - ({"penalty"} if model.is_objective else set())
        assert {field.name for field in fields} == expected_keys
    assert all(find_entry(config, "settings", name).fields for name in SECTIONS)


@pytest.mark.parametrize(
    ("part", "name", "typed", "field"),
    [
        ("duties", "Day", {"need": "two"}, "need"),
        ("duties", "Day", {"min": "5"}, "min"),
        ("duties", "Day", {"start": "08:00"}, "start"),
        ("duties", "Day", {"on.0.days": "sat"}, "on.0.need"),
        ("duties", "", {"need": "2"}, "name"),
        ("rules", "Few nights", {"duties": "Nite"}, "duties"),
        ("settings", "department", {"timezone": "Mars"}, "timezone"),
        ("staff", "Bo Park", {"Email": "bo"}, "Email"),
        ("staff", "", {"Name": "Ann Lee"}, "Name"),
    ],
)
def test_a_bad_value_is_at_its_field(part, name, typed, field):
    with pytest.raises(FormValidationError) as bad:
        apply_form(part, name, typed)
    assert list(bad.value.field_errors) == [field]


def test_what_a_rule_names_is_not_removed():
    with pytest.raises(FormValidationError, match='The rule "Few nights" would be wrong'):
        find_entry(load_config(FILES), "duties", "Night").remove_entry()


def test_the_staff_table_keeps_its_form():
    edited = apply_form("staff", "Bo Park", {"Pager": "=1"}).files["staff.csv"]
    assert edited == STAFF.replace("12", "'=1").encode("utf-8-sig")
    added = apply_form("staff", "", {"Name": "Cy Ng", "Email": "cy@example.org"}).files["staff.csv"]
    assert added.decode().splitlines()[1:] == [
        *("Pager;Name;Role;Email", "007;Ann Lee;chief;", "12;Bo Park;;"),
        ";Cy Ng;;cy@example.org",
    ]


def test_a_person_is_removed_with_their_requests():
    retained = b"Name,Kind,From,To\nAnn Lee,leave,2027-01-04,2027-01-05\n"
    requests = retained + b'"Park, Bo",leave,2027-01-06,2027-01-07\n'
    config = find_entry(
        load_config(FILES | {"requests.csv": requests}), "staff", "Bo Park"
    ).remove_entry()
    assert (
        list(config.department.people_by_name) == ["Ann Lee"]
        and config.files["requests.csv"] == retained
    )


def test_a_workbook_is_refused():
    book, data = Workbook(), io.BytesIO()
    book.active.append(["Name"])
    book.active.append(["Ann Lee"])
    book.save(data)
    config = load_config({"department.toml": TOML.encode(), "staff.xlsx": data.getvalue()})
    with pytest.raises(FormValidationError, match=r"workbook staff\.xlsx"):
        find_entry(config, "staff", "Ann Lee")
