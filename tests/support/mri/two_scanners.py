"""An MRI department with two scanners and one published week."""

from datetime import date

SETTINGS = """
format = 1
name = "Two scanners"
timezone = "America/Chicago"

[mri]
plannings = "P1"
opens = "08:00"
closes = "12:00"
slot_minutes = 60
scanner = [{ name = "A" }, { name = "B" }]
shift = [{ name = "morning", starts = ["08:00"], hours = 4, meal_minutes = 60, meal_after = 2 }]
category = [{ name = "Neuro", scanners = ["A", "B"], patients_an_hour = [2, 3] }]
"""
STAFF = """Name,Email,Role,Groups,Skills
Hana Ito,hana@example.org,chief,morning,A
Ana Ruiz,ana@example.org,,morning,A
Ben Ode,ben@example.org,,morning,B
"""
DAYS = [date(2027, 1, day) for day in range(11, 18)]


def create_scanner_department(parent):
    """Write the department, schedule.csv and grid.csv into `parent`. Return the directory."""
    (directory := parent / "scanners").mkdir()
    (directory / "department.toml").write_text(SETTINGS)
    (directory / "staff.csv").write_text(STAFF)
    assignees = {"A": "Ana Ruiz", "B": "Ben Ode"}
    roster = [
        f"{day},{scanner} 08:00/10:00,{name}" for day in DAYS for scanner, name in assignees.items()
    ]
    grid = [
        f"{day},{scanner},{hour:02}:00,Neuro"
        for day in DAYS
        for scanner in assignees
        for hour in (8, 9, 11)
    ]
    (parent / "schedule.csv").write_text("\n".join(["Date,Duty,Name", *roster]))
    (parent / "grid.csv").write_text("\n".join(["Date,Scanner,Time,Category", *grid]))
    return directory
