"""A plan that times out is retried with more time, and is never offered as a finished week."""

import os

import pytest

from radshift.daemon.core.jobs import JobQueue
from radshift.daemon.jobs.workers import Worker
from radshift.daemon.tasks import solving
from tests.support.failing_tasks import plan_empty_schedule, plan_slowly


@pytest.fixture
def request_plan(create_harness, workers, monkeypatch, request):
    """Return a function that requests a plan from `task`, and returns the chief."""
    worker = Worker(
        idle_timeout_seconds=600
    )  # a new process, which can import the tasks of the tests
    request.addfinalizer(worker.close)
    monkeypatch.setenv("PYTHONPATH", str(request.config.rootpath), prepend=os.pathsep)
    monkeypatch.setitem(workers, JobQueue.PLAN, [worker])

    def run(task, seconds):
        monkeypatch.setattr(solving, "solve_plan", task)
        chief = create_harness(toml=f"[planning]\nseconds = {seconds}").get_user("chief")
        chief.send_command("/rota plan")
        return chief

    return run


def test_plan_is_retried_with_more_time(request_plan):
    chief = request_plan(plan_slowly, 30)
    chief.expect_message(
        "The time ran out before I had a schedule for Mon Jan 18", "up to 120 seconds"
    )
    card = chief.expect_message("Proposed schedule", "Everything is covered")
    assert "Approve anyway" not in card.text
    chief.click_button("Approve", card)


def test_chiefs_are_told_when_the_last_retry_times_out(request_plan):
    chief = request_plan(plan_slowly, 2)
    chief.expect_message("up to 8 seconds")
    chief.expect_message("up to 32 seconds")
    assert "Approve" not in chief.expect_message("That does not mean there is none").text


def test_empty_week_is_retried_and_has_no_plain_approve_button(request_plan):
    chief = request_plan(plan_empty_schedule, 2)
    chief.expect_message("up to 8 seconds")
    chief.expect_message("up to 32 seconds")
    chief.expect_message("This schedule leaves most places open", "Approve anyway")
