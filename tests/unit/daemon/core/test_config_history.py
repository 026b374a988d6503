"""Rebuilding earlier configurations from the values that revisions replaced."""

import json
import random
from dataclasses import replace
from datetime import UTC, date, datetime, time
from pathlib import Path

import pytest

from radshift.config import examples
from radshift.config.folder import load_folder
from radshift.daemon.core.config_history import ConfigHistory, Revision
from radshift.daemon.core.config_values import SECTIONS, ValueChange, diff_departments
from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person

EXAMPLES = sorted(path.parent for path in Path(examples.__file__).parent.glob("*/department.toml"))


def get_midnight(day_number):
    return datetime(2027, 1, day_number, tzinfo=UTC)


def build_revision(old, new, day_number):
    """Returns the revision from `old` to `new`, as it is read back from JSON."""
    stored = json.loads(json.dumps(diff_departments(old, new)))
    return Revision(0, get_midnight(day_number), [ValueChange(*change) for change in stored])


@pytest.mark.parametrize("directory", EXAMPLES, ids=lambda directory: directory.name)
def test_stored_values_rebuild_each_example(directory):
    department = load_folder(directory).department
    rebuilt = Department("Empty", (), ())
    for dump, load in SECTIONS.values():
        rebuilt = load(rebuilt, json.loads(json.dumps(dump(department, None))))
    assert diff_departments(rebuilt, department) == []
    assert rebuilt.duties == department.duties


@pytest.mark.parametrize("seed", range(20))
def test_each_day_has_the_value_of_the_latest_revision_in_force(seed):
    """The revisions' first days are in any order, as they are after corrections."""
    rng, edits, revisions = random.Random(seed), [], []
    values = {"need": 0, "effort": 0, "fte": 0}

    def build_department():
        duty = Duty(name="Day", need=values["need"], effort=values["effort"])
        return Department("Ward", (Person("Ana", fte=values["fte"]),), (duty,))

    for value in range(1, 9):
        field, day_number, old = rng.choice(list(values)), rng.randint(2, 12), build_department()
        values[field] = value
        edits.append((field, day_number, value))
        revisions.append(build_revision(old, build_department(), day_number))
    history = ConfigHistory(build_department(), revisions)
    for day_number in range(1, 14):
        day = date(2027, 1, day_number)
        expected = dict.fromkeys(values, 0) | {f: v for f, n, v in edits if n <= day_number}
        for department in (history.get_department(), history.get_department(day)):
            duty, person = department.get_duty(day, "Day"), department.people_by_name["Ana"]
            actual = {"need": duty.need, "effort": duty.effort, "fte": person.get_version(day).fte}
            assert actual == expected


def test_rehired_person_and_retired_duty():
    night = Duty(name="Night", start=time(20), end=time(8))
    first = Department("Ward", (Person("Ana"), Person("Ben")), (Duty(name="Day"), night))
    second = replace(first, people=first.people[:1], duties=first.duties[:1])
    third = replace(second, people=first.people)
    history = ConfigHistory(
        third, [build_revision(first, second, 4), build_revision(second, third, 7)]
    )
    department = history.get_department()
    days = [date(2027, 1, day_number) for day_number in range(1, 9)]
    assert [day.day for day in days if department.people_by_name["Ben"].is_employed(day)] == [
        1,
        2,
        3,
        7,
        8,
    ]
    assert [day.day for day in days if department.duties_by_name["Night"].is_active(day)] == [
        1,
        2,
        3,
    ]
    assert history.get_department(date(2027, 2, 1)) is third
