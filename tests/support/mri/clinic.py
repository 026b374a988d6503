"""An MRI department small enough to solve by hand: two scanners, open from 08:00 to 12:00."""

from dataclasses import replace
from datetime import date, time

from radshift.config.folder import load_config
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule, Slot
from radshift.model.solution import Budget

THU, FRI, SAT, SUN = (date(2027, 2, day) for day in (4, 5, 6, 7))
STAFF = """\
Name,Days,Groups,Skills
Ana,3,day,X; Y; Needle
Ben,3,day,X; Y; Needle
Cy,2,day,X
"""
SETTINGS = """\
name = "Clinic"
timezone = "UTC"

[mri]
plannings = "P3"
opens = "08:00"
closes = "12:00"
demand_days = 4
scanner = [{ name = "X" }, { name = "Y" }]

[[mri.shift]]
name = "day"
starts = ["08:00", "09:00"]
hours = 3
meal_minutes = 30
meal_after = 1
meal_between = [1, 1.5]

[[mri.category]]
name = "Head"
scanners = ["X", "Y"]
patients_an_hour = [2, 3]

[[mri.category]]
name = "Knee"
scanners = "X"
patients_an_hour = [1, 1.2]
least_hours = 2

[[mri.category]]
name = "Needle"
scanners = "Y"
patients_an_hour = [0, 0.8]
people = 2
skill = "Needle"
least_hours = 1
when = [{ days = "fri", start = "10:00", end = "11:30" }]
"""
RULES = """
[[rule]]
name = "Days"
kind = "count"
unit = "days"
min = "Days"
max = "Days"
on_leave = "deduct"

[[rule]]
name = "Whole weekends"
kind = "link"
days = "weekend"

[[rule]]
name = "Weekend cover"
kind = "demand"
days = "weekend"
min = 1

[[rule]]
name = "Same scanner"
kind = "same"
by = "scanner"
days = "thu"
penalty = 1

[[rule]]
name = "Same planning"
kind = "same"
by = "planning"
days = "thu"
penalty = 1
"""


def build_clinic_files(rules=RULES, staff=STAFF, requests="", **edits):
    """Return the clinic's files. Each of `edits` is an `(old, new)` replacement in the settings."""
    settings = SETTINGS
    for old, new in edits.values():
        assert old in settings
        settings = settings.replace(old, new)
    return {
        "department.toml": (settings + rules).encode(),
        "staff.csv": staff.encode(),
        "requests.csv": f"Name,From,To,Kind,Duty,Weight\n{requests}".encode(),
    }


def build_clinic_problem(*args, **edits):
    return Problem(load_config(build_clinic_files(*args, **edits)).department, THU, SUN)


def build_clinic_schedule(duties, slots=()):
    """Return a schedule of `duties` and `slots`.

    A duty is `(day, duty, name)`, and a slot is `(day, scanner, "08:00 08:30", category)`.
    """
    grid = (
        Slot(day, scanner, time.fromisoformat(start_time), category)
        for day, scanner, times, category in slots
        for start_time in times.split()
    )
    return Schedule(THU, SUN, frozenset(Assignment(*duty) for duty in duties), frozenset(grid))


AMPLE_BUDGET = Budget(work=500)
DAYS_ONLY = RULES[: RULES.index('[[rule]]\nname = "Whole')].replace('min = "Days"\n', "")
# Ana runs Y alone. At X, Cy covers no booked slot that Ben does not.
PUBLISHED = build_clinic_schedule(
    [(FRI, "Y 08:00/09:00", "Ana"), (FRI, "X 09:00/10:00", "Ben"), (FRI, "X 09:00/10:00", "Cy")],
    [(FRI, "Y", "08:00 08:30 09:30", "Head"), (FRI, "X", "09:00 09:30 11:30", "Knee")],
)


def build_sick_call(problem, name, published=PUBLISHED, day=FRI, **more):
    absences = (Absence(name, day, day),)
    return replace(problem, published=published, absences=absences, today=day, **more)
