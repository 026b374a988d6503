"""When a component fails, chiefs are still notified of the gap, or the caller of the failure."""

import math
import os
import resource
import sqlite3
import threading
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from radshift.daemon.features.proposals import solver_jobs
from radshift.daemon.jobs import scheduler, workers
from radshift.daemon.tasks import solving
from radshift.storage.tables import AbsenceRow, VersionRow
from tests.support.daemon_process import DaemonProcess
from tests.support.database import get_duties_by_day, list_rows
from tests.support.failing_tasks import block_forever, exhaust_memory, kill_process
from tests.support.harness import fetch_url, wait_until


@pytest.mark.parametrize("failing_task", [kill_process, block_forever, exhaust_memory])
def test_the_solver_fails(create_harness, monkeypatch, request, failing_task):
    harness = create_harness()
    harness.expect_error("failed")
    ana, chief = harness.get_user("Ana"), harness.get_user("chief")
    with monkeypatch.context() as patch:
        patch.setenv("PYTHONPATH", str(request.config.rootpath), prepend=os.pathsep)
        patch.setattr(solving, "solve_repair", failing_task)
        if failing_task is block_forever:
            patch.setattr(workers, "GRACE_SECONDS", 0.3)
            patch.setattr(solver_jobs, "REPAIR_SECONDS", 0)
        ana.send_command("/sick")
        notification = chief.expect_message("solver failed", "Neuro: Ana Ruiz is out")
    chief.click_button("Repair again", notification)
    chief.expect_message("Eli Fox", "Approve")


def test_the_database_is_locked(create_harness):
    harness = create_harness()
    harness.expect_error("database is locked")
    ana = harness.get_user("Ana")
    with closing(sqlite3.connect(harness.database, timeout=30)) as other_connection:
        other_connection.execute("BEGIN IMMEDIATE")
        harness.expect_error("database is busy")
        (ana.send_command("/sick") or ana.expect_message()).wait_for_text("not saved")
        status, body = harness.get("/healthz")
        assert (status, b"database is" in body) == (503, True)
    assert list_rows(harness, AbsenceRow) == []
    ana.send_command("/sick")
    harness.get_user("chief").expect_message("Ana Ruiz is out", "Approve")


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux to limit another process")
def test_the_disk_is_full(create_harness):
    harness = create_harness()
    harness.stop()
    ana = harness.get_user("Ana")
    daemon = DaemonProcess(
        harness.directories, harness.database, harness.credentials, harness.now, quick=True
    )
    daemon.start()
    try:
        daemon.set_clock(harness.now)
        harness.slack.wait_for_app()
        original_limits = resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE, (0, original_limits[1]))
        (ana.send_command("/sick") or ana.expect_message()).wait_for_text("not saved")
        harness.get_user("chief").expect_message("Ana Ruiz is out Mon Jan 11", "could not be saved")
        (ana.send_command("/sick next thursday") or ana.expect_message()).wait_for_text("not saved")
        harness.get_user("chief").expect_message(
            "Ana Ruiz tried to report an absence"
        )  # the day is only a guess
        (ana.send_command("/sick tomorrow after 2pm") or ana.expect_message()).wait_for_text(
            "not saved"
        )
        harness.get_user("chief").expect_message(
            "Ana Ruiz is out Tue Jan 12", "14:00", "could not be saved"
        )
        assert fetch_url(f"{daemon.url}/healthz")[0] == 503
        (ana.send_command("/rota") or ana.expect_message()).wait_for_text("Neuro")
        resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE, original_limits)
        (ana.send_command("/sick") or ana.expect_message()).wait_for_text("Recorded")
        harness.get_user("chief").expect_message("Ana Ruiz is out", "Approve")
    finally:
        daemon.stop()


def test_the_clock_jumps_a_year_and_comes_back(create_harness):
    harness = create_harness()
    chief = harness.get_user("chief")
    harness.get_user("Ana").send_command("/sick tomorrow")
    chief.expect_message("Ana Ruiz is out", "Approve")
    harness.set_clock("2028-01-11 06:00")
    harness.set_clock("2027-01-11 06:05")
    chief.click_button("Approve", chief.expect_message("Ana Ruiz is out", "Approve"))
    harness.wait_until_idle()
    assert get_duties_by_day(harness, "Eli Fox") == {12: "Neuro"}
    harness.set_clock("2027-01-15 12:00")
    chief.expect_message("Proposed schedule, Mon Jan 18", "Approve")


@pytest.mark.parametrize("days", [365, -365])
def test_interval_scheduler_keeps_running_after_a_clock_jump(monkeypatch, days):
    monkeypatch.setattr(scheduler, "CLOCK_CHECK_INTERVAL_SECONDS", 0.01)
    fired = threading.Event()
    interval_scheduler = scheduler.IntervalScheduler({fired.set: 3600})
    interval_scheduler.start()
    (job,) = interval_scheduler.scheduler.get_jobs()
    job.modify(next_run_time=datetime.now(UTC) + timedelta(days))
    assert fired.wait(60)
    interval_scheduler.stop()


def test_slack_is_down_at_the_start(create_harness):
    harness = create_harness(published=None, start=False)
    harness.slack.faults.is_down = True
    harness.start(wait=False)
    status, body = harness.get("/healthz")
    assert (status, b'"slack":"ok"' in body, b'"database":"ok"' in body) == (503, False, True)
    wait_until(harness.daemon.outbox.list_pending)
    harness.slack.faults.clear()
    harness.get_user("chief").expect_message("Proposed schedule")
    wait_until(lambda: harness.get("/healthz")[0] == 200)


def test_chiefs_are_notified_when_the_bot_is_not_in_the_channel(create_harness):
    harness = create_harness()
    channel, chief = harness.slack.add_channel("radiology"), harness.get_user("chief")
    channel.has_bot = False
    harness.get_user("Ana").send_command("/sick")
    chief.click_button("Approve")
    chief.expect_message("#radiology", "/invite @radshift")
    harness.get_user("Eli").expect_message("Your schedule has changed")
    channel.has_bot = True
    harness.channel.expect_message("Ana Ruiz is out")


def test_a_post_that_timed_out_is_not_repeated_after_a_restart(create_harness):
    harness = create_harness()
    harness.slack.faults.inject_error(
        "chat.postMessage", "lost_reply", containing="Open the schedule"
    )
    harness.slack.faults.inject_error("conversations.history", "503", times=math.inf)
    harness.get_user("Ana").send_command("/sick")
    harness.get_user("chief").click_button("Approve")
    diff = harness.channel.expect_message("Ana Ruiz is out")
    harness.stop()
    harness.slack.faults.clear()
    harness.start()
    assert (harness.channel.messages, len(diff.files), len(list_rows(harness, VersionRow))) == (
        [diff],
        1,
        2,
    )
