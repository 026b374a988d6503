"""Operating the daemon: its commands, process, health checks and backups."""

import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from datetime import UTC, date, datetime, timedelta
from importlib.resources import files
from pathlib import Path

import psutil
import pytest
from prometheus_client.parser import text_string_to_metric_families

from radshift.daemon.cli import run_command
from radshift.daemon.jobs.lock import lock_database
from radshift.storage.backup import MAX_DAILY_BACKUPS, list_daily_backups
from radshift.storage.tables import AbsenceRow, AuditRow, VersionRow
from tests.support.database import list_rows
from tests.support.harness import wait_until

RADSHIFT_COMMAND = [sys.executable, "-c", "from radshift.daemon.cli import main; main()"]


@pytest.fixture
def run_radshift(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["radshift", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_info:
            run_command()
        return exit_info.value.code, "".join(capsys.readouterr())

    return run


def set_slack_environment(harness, monkeypatch):
    monkeypatch.setenv("SLACK_BOT_TOKEN", harness.credentials.bot_token)
    monkeypatch.setenv("SLACK_APP_TOKEN", harness.credentials.app_token)
    monkeypatch.setenv("SLACK_API_URL", harness.credentials.api_url)


def create_harness_on_system_clock(create_harness):
    """Return a harness on the system clock, which the CLI reads, and a future Monday."""
    harness = create_harness(published=None, start=False)
    harness.now = datetime.now(UTC)
    monday = date.today() + timedelta(14 - date.today().weekday())
    return harness, monday


def write_day_schedule(harness, day):
    assignees = {"Neuro": "Ana Ruiz", "Body": "Ben Ode", "Mammo": "Cara Lind"}
    path = harness.database.with_name("day.csv")
    path.write_text("Date,Duty,Name\n" + "".join(f"{day},{d},{n}\n" for d, n in assignees.items()))
    return path


def test_cli_records_and_approves_while_slack_is_down(create_harness, run_radshift):
    harness, day = create_harness_on_system_clock(create_harness)
    harness.slack.faults.is_down = True
    harness.start(wait=False)
    db = ("--db", harness.database)
    assert run_radshift("publish", harness.directory, write_day_schedule(harness, day), *db)[0] == 0

    status, output = run_radshift("absence", harness.directory, "Ana Ruis", "--from", day, *db)
    assert (status, "Ana Ruiz" in output) == (2, True)
    status, output = run_radshift(
        "absence", harness.directory, "Ana Ruiz", "--db", harness.directory / "other.db"
    )
    assert (status, "--db" in output, (harness.directory / "other.db").exists()) == (2, True, False)
    status, output = run_radshift("absence", harness.directory, "ruiz, ana", "--from", day)
    assert (status, "Recorded: Ana Ruiz is out" in output) == (0, True)

    def find_repair():
        entries = run_radshift("proposals", harness.directory, *db)[1].split("\n\n")
        return next((entry for entry in entries if "Eli Fox: off → Neuro" in entry), None)

    approve = ("approve", harness.directory, wait_until(find_repair).partition(":")[0], *db, "--as")
    assert run_radshift(*approve, "Ben Ode")[0] == 2
    assert run_radshift(*approve, "Hana Ito") == (
        0,
        "Published.\nIf Slack is down, phone those who were moved: Eli Fox.\n",
    )
    assert "already closed" in run_radshift(*approve, "Omar Reyes")[1]
    harness.slack.faults.clear()
    harness.channel.expect_message("Ana Ruiz is out", "Approved by Hana Ito")
    assert "the command line" in {row.who for row in list_rows(harness, AuditRow)}


@pytest.mark.parametrize("stop_signal", [signal.SIGTERM, signal.SIGKILL])
def test_serve_process_is_exclusive_and_resumes_its_work(
    create_harness, run_radshift, monkeypatch, stop_signal
):
    """The process locks its database, leaves no worker behind, and its jobs are resumed."""
    harness, day = create_harness_on_system_clock(create_harness)
    set_slack_environment(harness, monkeypatch)
    location_arguments = (harness.directory, "--db", harness.database)
    run_radshift("publish", *location_arguments, write_day_schedule(harness, day))
    serve = [*RADSHIFT_COMMAND, "serve", *location_arguments, "--port", "0"]
    solvers = []
    with subprocess.Popen(serve, stderr=subprocess.PIPE, text=True) as daemon:
        try:
            harness.slack.wait_for_app()
            if stop_signal == signal.SIGTERM:
                second = subprocess.run(serve, capture_output=True, text=True, timeout=60)
                assert (second.returncode, f"process {daemon.pid}" in second.stderr) == (2, True)
            solvers = wait_until(psutil.Process(daemon.pid).children)
            for solver in solvers:
                solver.suspend()
            ana = harness.get_user("Ana")
            (ana.send_command(f"/sick {day}") or ana.expect_message()).wait_for_text("Recorded")
            daemon.send_signal(stop_signal)
            assert daemon.wait(10) == (0 if stop_signal == signal.SIGTERM else -stop_signal)
        finally:
            daemon.kill()
            for solver in solvers:
                with suppress(psutil.NoSuchProcess):
                    solver.resume()
        # This returns only once every worker has closed the pipe too.
        entries = [json.loads(line) for line in daemon.communicate(timeout=60)[1].splitlines()]
    assert "error" not in {entry["level"] for entry in entries}
    harness.start()
    harness.get_user("chief").expect_message("Ana Ruiz is out", "Approve")


@pytest.mark.skipif(sys.platform != "linux", reason="only there can kill name a thread")
def test_daemon_stops_when_any_thread_receives_sigterm(create_harness, monkeypatch):
    harness, _ = create_harness_on_system_clock(create_harness)
    set_slack_environment(harness, monkeypatch)
    serve = [*RADSHIFT_COMMAND, "serve", harness.directory, "--db", harness.database, "--port", "0"]
    with subprocess.Popen(serve, stderr=subprocess.DEVNULL) as daemon:
        try:
            harness.slack.wait_for_app()
            assert harness.get_user("Ana").send_command("/rota help").contains_text("/sick")
            others = {thread.id for thread in psutil.Process(daemon.pid).threads()} - {daemon.pid}
            os.kill(min(others), signal.SIGTERM)
            assert daemon.wait(10) == 0
        finally:
            daemon.kill()


def test_doctor(create_harness, run_radshift, monkeypatch):
    harness = create_harness()
    set_slack_environment(harness, monkeypatch)
    doctor = ("doctor", harness.directory, "--db", harness.database)
    status, output = run_radshift(*doctor)
    assert (status, "All is well" in output) == (0, True)

    harness.slack.scopes.remove("dnd:read")
    status, output = run_radshift(*doctor)
    assert (status, "add dnd:read" in output) == (0, True)

    harness.slack.scopes.add("dnd:read")
    harness.slack.scopes.remove("files:write")
    harness.slack.add_channel("radiology").has_bot = False
    harness.slack.deactivate_user(harness.get_user("Ben").id)
    monkeypatch.setenv("SLACK_APP_TOKEN", "xapp-old")
    status, output = run_radshift(*doctor)
    assert status == 1
    for hint in ("add files:write", "/invite @radshift", "for Ben Ode:", "SLACK_APP_TOKEN"):
        assert hint in output
    assert output.endswith("4 to mend.\n")


def test_doctor_reports_every_failed_check(run_radshift, tmp_path, monkeypatch):
    monkeypatch.delenv("SLACK_BOT_TOKEN", raising=False)
    (tmp_path / "radshift.db").write_text("not a database, and long enough to be read as one")
    status, output = run_radshift("doctor", tmp_path)
    assert status == 1
    assert all(f"MEND  {part}" in output for part in ("folder", "database", "tokens"))


def test_metrics(create_harness):
    harness = create_harness()
    harness.get_user("Ana").send_command("/sick")
    harness.wait_until_idle()
    harness.advance_clock(seconds=90)
    families = text_string_to_metric_families(harness.get("/metrics")[1].decode())
    samples = {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}
    assert samples["radshift_proposals_open", "ward"] == samples["radshift_healthy", "slack"] == 1
    assert samples["radshift_proposals_open_oldest_seconds", "ward"] == 90
    assert (
        samples["radshift_letters_waiting", "ward"],
        samples["radshift_ack_seconds_count",],
    ) == (0, 1)


def test_backup_and_restore(create_harness, run_radshift, tmp_path):
    harness = create_harness()
    chief, copy, db = harness.get_user("chief"), tmp_path / "copy.db", ("--db", harness.database)
    harness.get_user("Ana").send_command("/sick")
    chief.click_button("Approve")
    harness.wait_until_idle()
    assert run_radshift("backup", *db, "--out", copy)[0] == 0
    harness.get_user("Ben").send_command("/sick tomorrow")
    discarded_card = chief.expect_message("Ben Ode is out", "Approve")
    with lock_database(harness.database):
        assert "already running" in run_radshift("restore", copy, *db)[1]
    harness.stop()
    harness.database.write_bytes(os.urandom(9000))
    status, output = run_radshift("restore", copy, *db)
    assert (status, Path(output.split()[-1]).stat().st_size) == (0, 9000)

    harness.start()
    assert (len(list_rows(harness, AbsenceRow)), len(list_rows(harness, VersionRow))) == (1, 2)
    harness.get_user("Cara").send_command("/sick tomorrow")
    chief.expect_message("Cara Lind is out", "Approve")
    chief.click_button(
        "Approve", discarded_card
    )  # from after the backup: it must not approve Cara's instead
    chief.expect_message("no longer exists")


def test_daily_backups_are_taken_once_and_pruned(create_harness):
    harness = create_harness()
    for _ in range(2 * (MAX_DAILY_BACKUPS + 2)):
        harness.now += timedelta(hours=12)
        harness.daemon.timers.create_backup()
    backups = list_daily_backups(harness.database)
    assert (len(backups), backups[-1].name) == (MAX_DAILY_BACKUPS, "daily-2027-01-27.db")
    assert backups[0].stat().st_mode & 0o077 == 0
    with closing(sqlite3.connect(backups[0])) as backup:
        assert backup.execute("SELECT count(*) FROM versions").fetchone() == (1,)


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd-analyze")
def test_the_service_file():
    unit = files("radshift.config.deployment") / "radshift.service"
    result = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (result.returncode, "radshift" in result.stderr) == (0, False)


def test_the_manifest_for_http_mode(run_radshift):
    app = json.loads(run_radshift("manifest", "--url", "https://rota.example.org/")[1])
    urls = {command["url"] for command in app["features"]["slash_commands"]}
    assert urls == {app["settings"]["interactivity"]["request_url"]}
    assert (urls, app["settings"]["socket_mode_enabled"]) == (
        {"https://rota.example.org/slack/events"},
        False,
    )


def test_the_demo_needs_no_token_and_no_terminal(tmp_path):
    demo = subprocess.run(
        [*RADSHIFT_COMMAND, "demo"],
        cwd=tmp_path,
        env={"PATH": os.environ["PATH"], "LC_ALL": "C"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=240,
    )
    assert (demo.returncode, demo.stderr) == (0, "")
    expected_steps = [
        "Proposed schedule",
        "is published",
        "types /sick",
        "Proposed repair",
        "has changed",
    ]
    expected_steps += ["called in from backup", "Someone wakes up ill", "the smallest repair"]
    assert sorted(expected_steps, key=demo.stdout.index) == expected_steps
    assert "Version 2" in (tmp_path / "radshift-demo" / "schedule.html").read_text()
