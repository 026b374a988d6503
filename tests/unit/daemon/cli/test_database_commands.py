"""Handing the daemon's database a schedule or revenue, from another process's point of view."""

import shutil
from datetime import date, timedelta

import pytest

from tests.support.cli import run_radshift
from tests.support.harness import WARD

MONDAY = date.today() + timedelta(14 - date.today().weekday())


@pytest.fixture
def ward(tmp_path):
    return shutil.copytree(WARD, tmp_path / "ward")


def write_week(path, monday, on_body="Ben Ode"):
    assignees = {"Neuro": "Ana Ruiz", "Body": on_body, "Mammo": "Cara Lind"}
    lines = [
        f"{monday + timedelta(n)},{d},{name}" for n in range(5) for d, name in assignees.items()
    ]
    path.write_text("\n".join(["Date,Duty,Name", *lines]))
    return path


def test_a_schedule_is_published_once_and_an_edit_of_it_is_proposed(ward, tmp_path):
    file = tmp_path / "week.csv"
    assert run_radshift("publish", ward, write_week(file, MONDAY)).out.startswith("Published: Mon")
    assert run_radshift("publish", ward, file).out.startswith("Nothing has changed")
    assert "10 moves" in run_radshift("publish", ward, write_week(file, MONDAY, "Eli Fox")).out
    past = write_week(file, MONDAY - timedelta(70))
    assert run_radshift("publish", ward, past).out.startswith("Kept as history")

    renamed = ward.rename(tmp_path / "renamed")
    assert run_radshift("publish", renamed, write_week(file, MONDAY)).out.startswith(
        "Nothing has changed"
    )


def test_what_a_loaded_schedule_breaks_is_reported(ward, tmp_path):
    run = run_radshift("publish", ward, write_week(tmp_path / "week.csv", MONDAY, "Ana Ruiz"))
    assert "It breaks a hard rule" in run.out


def test_bad_input_leaves_no_database(ward, tmp_path, monkeypatch):
    monkeypatch.setenv("SLACK_APP_TOKEN", "xapp-1")
    monkeypatch.delenv("SLACK_BOT_TOKEN", raising=False)
    file = write_week(tmp_path / "week.csv", MONDAY, "Ben Odde")
    for arguments, words in [
        (("publish", ward, file), "Ben Ode"),
        (("import", "revenue", file, ward), "Revenue"),
        (("serve", ward, tmp_path / "nowhere"), "nowhere"),
        (("serve", ward), "SLACK_BOT_TOKEN"),
    ]:
        run = run_radshift(*arguments)
        assert (run.status, words in run.err) == (2, True), run.err
    assert not list(tmp_path.rglob("*.db"))


def test_revenue_is_imported(ward, tmp_path):
    file = tmp_path / "earned.csv"
    file.write_text(f'Date,Name,Duty,Revenue\n{MONDAY - timedelta(70)},Ana Ruiz,Neuro,"$6,200"\n')
    for _ in range(2):
        assert run_radshift("import", "revenue", file, ward).out.startswith(
            "Imported 1 revenue figure"
        )
