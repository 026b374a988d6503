"""A command whose search times out exits with status 1, and writes no schedule."""

import shutil

import pytest

from radshift.daemon.cli import solver_runs
from radshift.daemon.cli.commands import backtest, demo
from radshift.model import solve
from radshift.model.solution import Solution, Status
from tests.support.cli import read_csv_rows, read_report, run_radshift
from tests.support.conversations import write_schedule_csv
from tests.support.harness import WARD, WARD_WEEK

WEEK = "--from", "2027-01-11", "--to", "2027-01-17"


@pytest.fixture
def timeout_solver(monkeypatch):
    for module in (backtest, demo, solver_runs):
        monkeypatch.setattr(module, "solve", lambda *_: Solution(Status.OUT_OF_TIME))


def test_plan_with_a_short_time_limit_is_never_an_empty_schedule(tmp_path):
    directory, output_directory = tmp_path / "residency", tmp_path / "out"
    run_radshift("init", directory, "--example", "residency")
    period = "--from", "2027-03-01", "--to", "2027-04-25"
    result = run_radshift("plan", directory, *period, "--seconds", 1, "--out", output_directory)
    if result.status == 0:
        assert any(row["Name"] for row in read_csv_rows(output_directory / "schedule.csv"))
    else:
        assert (result.status, read_report(output_directory)["status"]) == (1, "out of time")


def test_plan_timeout(timeout_solver, tmp_path):
    result = run_radshift("plan", WARD, *WEEK, "--out", tmp_path)
    assert (result.status, read_report(tmp_path)["status"]) == (1, "out of time")
    assert [path.name for path in tmp_path.iterdir()] == ["report.json"]


def test_backtest_timeout(timeout_solver, tmp_path):
    assignees = {"Neuro": "Ana Ruiz", "Body": "Ben Cole"}
    schedule = write_schedule_csv(tmp_path / "past.csv", "2027-01-04", 56, assignees)
    run_radshift("init", tmp_path / "ward", "--schedule", schedule)
    result = run_radshift("backtest", tmp_path / "ward", schedule, "--out", tmp_path / "out")
    assert (result.status, read_report(tmp_path / "out")["status"]) == (1, "out of time")


def test_demo_timeout(timeout_solver, tmp_path, monkeypatch):
    monkeypatch.setattr(demo, "compile_in_background", lambda: None)
    monkeypatch.setattr("radshift.daemon.jobs.logs.configure_logging", lambda _: None)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    result = run_radshift("demo", WARD, "--out", tmp_path / "out")
    assert result.status == 1
    assert "Status: out of time." in result.out


def test_whatif_timeout_of_one_scenario(monkeypatch, tmp_path):
    directory = shutil.copytree(WARD, tmp_path / "ward")
    (directory / "scenarios.toml").write_text('[[scenario]]\nname = "Same"\n')
    real_solve, statuses = solve.solve, iter([None, None, Status.OUT_OF_TIME])
    monkeypatch.setattr(
        solve,
        "solve",
        lambda *arguments: (
            Solution(status) if (status := next(statuses)) else real_solve(*arguments)
        ),
    )
    result = run_radshift("whatif", directory, *WEEK, "--out", tmp_path / "out")
    assert result.status == 1, result.err
    results = [row["Result"] for row in read_csv_rows(tmp_path / "out" / "whatif.csv")]
    assert results == ["optimal", "out of time"]


def test_repair_reports_that_it_was_cut_short(monkeypatch, tmp_path):
    monkeypatch.setattr("radshift.model.engine.deadline.Deadline.is_expired", lambda _: True)
    absences = [part for name in ("Ana Ruiz", "Cara Lind") for part in ("--absent", name)]
    result = run_radshift("repair", WARD, WARD_WEEK, *absences, *WEEK[:2], "--out", tmp_path)
    assert "The search was cut short by its time limit" in result.out.partition("\n")[0], result
    assert read_report(tmp_path)["timed_out"] is True
