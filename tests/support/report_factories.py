"""Factories of departments and schedules for rendering tests. They need no solver."""

import random
from dataclasses import replace
from datetime import date, time, timedelta
from itertools import islice, product

from radshift.model.department import Department
from radshift.model.department.calendar import list_days
from radshift.model.department.duty import Duty
from radshift.model.department.scanners import MriSettings
from radshift.model.department.staff import Absence, Person, StaffRequest
from radshift.model.mri.settings_adapter import build_mri_duties
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule, Slot

MON, TUE, WED, THU, FRI, SAT, SUN = list_days(date(2027, 1, 11), date(2027, 1, 17))
HOSTILE_STRINGS = [
    '<img src=x onerror="document.title=1">',
    "</script><script>document.title=1</script>",
    '{{ 7 * 7 }} O\'Neil & "Sons"',
    "=1+1",
    "<r><t>rich</t></r>",
    "Wolfeschlegelsteinhausenbergerdorff" * 3,
]
_FIRST_NAMES = "Ada Bram Cleo Dev Élodie Farid Gus Hana Ines Jonas Kofi Lena Mei Noor Otto Pia"
_LAST_NAMES = (
    "Abara Brandt Costa Dahl Eze Fujita Gallo Haas Iqbal Joshi Kowal Lund Moreau Nair Ortiz Pak"
)


def build_small_week():
    """Ann and Bo on CT, Cy on MRI and Di off, Monday to Friday. Ed is on leave."""
    department = Department(
        "Riverside Radiology",
        tuple(Person(name) for name in ("Di", "Ann", "Cy", "Bo", "Éd")),
        (
            Duty(name="CT", need=2, days=("weekdays",)),
            Duty(name="MRI", days=("weekdays",), start=time(8), end=time(12)),
        ),
        timezone="America/Chicago",
        requests=(StaffRequest("Éd", MON, SUN, "leave"),),
    )
    daily_assignments = [("CT", "Ann"), ("CT", "Bo"), ("MRI", "Cy")]
    assignments = frozenset(
        Assignment(day, *pair) for day in list_days(MON, FRI) for pair in daily_assignments
    )
    return Problem(department, MON, SUN), Schedule(MON, SUN, assignments)


def build_repaired_week():
    """Return a repair: Cy is absent on Tuesday and Wednesday.

    On Tuesday Bo takes MRI, and Di replaces Bo on CT.
    """
    problem, published = build_small_week()
    problem = replace(problem, published=published, today=TUE, absences=(Absence("Cy", TUE, WED),))
    return problem, problem.repair.baseline.edited(
        add=[Assignment(TUE, "MRI", "Bo"), Assignment(TUE, "CT", "Di")],
        remove=[Assignment(TUE, "CT", "Bo")],
    )


def generate_names(count):
    return [
        " ".join(name[::-1])
        for name in islice(product(_LAST_NAMES.split(), _FIRST_NAMES.split()), count)
    ]


def build_random_schedule(people, duties, day_count, start=MON):
    """Return a problem and a random schedule. `people[0]` is absent on the second day."""
    department = Department(
        "Lakeside", tuple(map(Person, people)), tuple(Duty(name=d) for d in duties)
    )
    end, second_day = start + timedelta(day_count - 1), start + timedelta(1)
    sample = random.Random(0).sample
    assignments = frozenset(
        Assignment(day, duty, name)
        for day in list_days(start, end)
        for duty, name in zip(duties, sample(people, len(duties)), strict=True)
    )
    problem = Problem(
        department, start, end, absences=(Absence(people[0], second_day, second_day),)
    )
    return problem, Schedule(start, end, assignments)


def build_two_scanner_case(name="Ann", exam="Neuro", second_scanner="B"):
    """One person at A from 08:00 to 14:00, for Neuro before the 11:00 meal and Spine after it."""
    shift = {"name": "day", "starts": "08:00", "hours": 6, "meal_minutes": 60, "meal_after": 3}
    mri = MriSettings(
        opens="08:00",
        closes="16:00",
        scanner=[{"name": "A"}, {"name": second_scanner}],
        shift=[shift],
        category=[
            {"name": exam, "scanners": "A", "patients_an_hour": [2]},
            {"name": "Spine", "scanners": "A", "patients_an_hour": [1], "least_hours": 70},
        ],
    )
    person = Person(name, skills=frozenset(["A", "day"]))
    department = Department("MRI", (person,), tuple(build_mri_duties(mri)), mri=mri)
    grid = frozenset(
        Slot(day, "A", at, exam if at < time(11) else "Spine")
        for day in (MON, TUE)
        for at in mri.slots_by_post[mri.posts["A 08:00/11:00"]]
    )
    assignments = frozenset(Assignment(day, "A 08:00/11:00", name) for day in (MON, TUE))
    return Problem(department, MON, TUE), Schedule(MON, TUE, assignments, grid)
