"""A public holiday that a department works through stays a workday in every later year."""

from datetime import date

from radshift.config.folder import load_folder
from radshift.model.department.calendar import list_days
from tests.support.cli import run_radshift


def test_inferred_worked_holiday_does_not_expire(tmp_path):
    days = list_days(date(2026, 10, 5), date(2026, 12, 4))
    lines = [
        f"{day},{duty},{name}"
        for day in days
        if day.weekday() < 5 and day != date(2026, 11, 26)
        for duty, name in [("Neuro", "Ann Lee"), ("Body", "Bo Ek"), ("Chest", "Cy Orr")]
    ]
    (tmp_path / "export.csv").write_text("\n".join(["Date,Duty,Name", *lines]))
    assert (
        run_radshift("init", tmp_path / "ward", "--schedule", tmp_path / "export.csv").status == 0
    )
    calendar = load_folder(tmp_path / "ward").department.calendar
    assert calendar.get_holiday(date(2035, 10, 8)) is None  # Columbus Day
    assert calendar.get_holiday(date(2035, 11, 12)) is None  # Veterans Day, observed
    assert calendar.get_holiday(date(2035, 11, 22)).startswith("Thanksgiving")
