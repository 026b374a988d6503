"""Results do not depend on the operating system or on the locale."""

import subprocess
import sys
from datetime import date

import pytest

from radshift.model.department.calendar import Calendar
from radshift.model.rules.kinds.holiday_rotation import HolidayRotation


def run_without_fcntl(*arguments):
    script = "import sys; sys.modules['fcntl'] = None; from radshift.daemon.cli import main; main()"
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def test_offline_commands_run_without_fcntl(tmp_path):
    schedule = tmp_path / "export.csv"
    schedule.write_text("Date,Duty,Name\n2027-01-04,Neuro,Ann Lee\n2027-01-05,Neuro,Bo Ek\n")
    init = run_without_fcntl("init", tmp_path / "ward", "--schedule", schedule)
    assert init.returncode == 0, init.stderr
    days = "--from", "2027-01-11", "--to", "2027-01-12"
    plan = run_without_fcntl("plan", tmp_path / "ward", *days, "--out", tmp_path)
    assert plan.returncode == 0, plan.stderr


def test_serve_names_its_requirement_without_fcntl(tmp_path):
    result = run_without_fcntl("serve", tmp_path)
    assert result.returncode == 2
    assert "require POSIX file locks" in result.stderr


@pytest.mark.parametrize(("locale", "year"), [("de_DE", 2041), ("C.UTF-8", 2042)])
def test_holiday_names_ignore_the_locale(monkeypatch, locale, year):
    monkeypatch.setenv("LANGUAGE", locale)
    calendar, christmas = Calendar(holidays="DE"), date(year, 12, 25)
    assert calendar.get_holiday(christmas) == "Christmas Day"
    for word in ("Christmas", "Weihnachtstag"):
        assert (
            HolidayRotation(name="R", holidays=(word,)).get_holiday_key(calendar, christmas) == word
        )
