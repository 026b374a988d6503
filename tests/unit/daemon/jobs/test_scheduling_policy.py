"""The pool's order and its deadlines, on a real database, with workers that wait to be let go."""

import threading
import time
from contextlib import closing
from datetime import UTC, date, datetime, timedelta
from queue import SimpleQueue

import pytest

from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.jobs import JobQueue, JobRun, QueuedJob
from radshift.daemon.core.links import get_link_url
from radshift.daemon.core.proposal_specs import PlanSpec
from radshift.daemon.features.proposals.jobs import FindRepairAlternatives
from radshift.daemon.features.setup import directory_sync
from radshift.daemon.features.setup.departments import open_department
from radshift.daemon.jobs import runner
from radshift.daemon.jobs.scheduling_policy import (
    DeadlineParams,
    EarliestDeadline,
    PlanDeadline,
    RoundRobin,
    compute_time_share,
)
from radshift.daemon.jobs.timers import Timers
from radshift.daemon.jobs.workers import WorkerPool
from radshift.daemon.wiring.handlers import REGISTRY
from radshift.daemon.wiring.routes import create_web_app
from radshift.storage.database import Database
from radshift.storage.states import LinkKind
from radshift.storage.tables import JobRow
from tests.benchmarks.hospital_group import publish_rotation
from tests.support.harness import WARD, copy_department, wait_until

NOW = datetime(2027, 1, 15, 18, tzinfo=UTC)  # a Friday
MONDAY = date(2027, 1, 18)


@pytest.fixture
def uow_factory(tmp_path):
    with closing(Database(tmp_path / "radshift.db")) as database:
        factory = UnitOfWorkFactory(database, lambda: NOW)
        for key in "abc":
            open_department(factory, copy_department(WARD, tmp_path).rename(tmp_path / key))
        yield factory


def queue_plans(uow_factory, **changes):
    for key, change in changes.items():
        with uow_factory.begin_write(key) as uow:
            uow.enqueue_job(PlanSpec(start=MONDAY, end=MONDAY + timedelta(6), **change))
    with uow_factory.database.begin_read() as session:
        return [
            QueuedJob(r.id, r.department, r.subject) for r in session.query(JobRow).order_by("id")
        ]


class ColdWorker:
    pid = None

    def start(self, watch):
        self.pid = 1

    def handle_idle(self):
        pass


def test_a_slow_job_holds_up_only_its_own_department(uow_factory, monkeypatch):
    begun, slow = SimpleQueue(), threading.Event()

    def run_job(job, attempt):
        begun.put(job.proposal)
        if job.proposal == 1:
            slow.wait(30)
        with attempt.begin_final_write():
            pass

    monkeypatch.setattr(REGISTRY, "run_job", run_job)
    for number, key in enumerate("aabc", 1):
        with uow_factory.begin_write(key) as uow:
            uow.enqueue_job(FindRepairAlternatives(proposal=number))
    workers = [ColdWorker() for _ in range(2)]
    pool = runner.JobRunner(JobQueue.ADVICE, uow_factory, "abc", workers, None, REGISTRY)
    pool.thread.start()
    try:
        assert [begun.get(timeout=30) for _ in range(3)] == [1, 3, 4]
        slow.set()
        assert begun.get(timeout=30) == 2
        wait_until(lambda: not queue_plans(uow_factory))
    finally:
        slow.set()
        pool.stop()
        pool.thread.join()
    assert begun.empty()


def test_departments_take_turns():
    order, queue = RoundRobin(), [QueuedJob(n, key, "") for n, key in enumerate("aaabbc")]
    served = ""
    while job := order.select_next_job(queue, []):
        served += order.start_run(job, queue, []).job.department
        queue.remove(job)
    assert served == "abcaba"


def test_the_pool_suits_the_machine():
    sizes = {n: [len(pool) for pool in WorkerPool(core_count=n).values()] for n in (2, 8, 64)}
    assert sizes == {2: [4, 2, 2], 8: [8, 4, 4], 64: [8, 8, 8]}


def test_two_hundred_plans_share_the_hour():
    parameters = DeadlineParams()
    share = compute_time_share([PlanDeadline(3600, 60)] * 200, [], 2, 0, parameters)
    assert 100 * parameters.estimate_duration(60 * share) == pytest.approx(3600)
    assert compute_time_share([PlanDeadline(3600, 60)] * 20, [], 2, 0, parameters) == 1


def test_a_plan_that_a_chief_waits_for_is_first_and_none_loses_its_position(uow_factory):
    order = EarliestDeadline(uow_factory, 1)
    order.observe_queue(queue := queue_plans(uow_factory, a={}, b={}, c={"author": 1}))
    first = order.start_run(order.select_next_job(queue, []), queue, [])
    assert (first.job.department, first.max_seconds) == ("c", float("inf"))
    order.observe_queue(queue := queue_plans(uow_factory, a={}))
    assert order.select_next_job(queue, [first]).department == "a"


def test_a_plan_is_shortened_or_stopped_early_only_for_another_that_would_be_late(uow_factory):
    order = EarliestDeadline(uow_factory, 1, DeadlineParams(0, 0, min_seconds=0))
    order.observe_queue(queue := queue_plans(uow_factory, a={"count": 3}))
    assert order.start_run(queue[0], queue, []).max_seconds == float("inf")
    order.observe_queue(queue := queue_plans(uow_factory, b={"count": 3}))
    with uow_factory.begin_read("a") as uow:
        requested_seconds = 3 * uow.settings.planning.seconds
    assert (
        requested_seconds / 4
        <= order.start_run(queue[0], queue, []).max_seconds
        <= requested_seconds / 2
    )
    order.observe_queue(queue := queue_plans(uow_factory, b={}))
    running = JobRun(queue[0])
    order.preempt_for_job(queue[1], [running])
    assert not running.stop_requested
    running.started_at = time.monotonic() - requested_seconds / 3
    order.preempt_for_job(queue[1], [running])
    assert running.stop_requested


def test_idle_timers_neither_write_nor_read_directory(uow_factory, monkeypatch, tmp_path, caplog):
    timers = Timers(uow_factory, "abc", REGISTRY.periodic_actions)
    timers.run_due_actions()
    assert {job.department for job in queue_plans(uow_factory)} == set("abc")
    for _ in range(3):
        timers.poll_directories()
    with monkeypatch.context() as patch:
        patch.delattr(Database, "begin_write")
        patch.delattr(directory_sync, "read_config_files")
        timers.run_due_actions()
        timers.poll_directories()
    assert "a timer failed" not in caplog.text
    staff = tmp_path / "a" / "staff.csv"
    staff.write_text(staff.read_text().replace("Ana Ruiz", "Ana Diaz"))
    for _ in range(2):
        timers.poll_directories()
    with uow_factory.begin_read("a") as uow:
        assert "Ana Diaz" in uow.people.ids


def test_a_feed_answers_304_until_its_events_change(uow_factory):
    client = create_web_app(uow_factory, "abc", dict).test_client()

    def publish(monday):
        with uow_factory.begin_write("a") as uow:
            publish_rotation(uow, monday, monday + timedelta(6))
            uow.add_audit_entry(None, "Published")
            return get_link_url(uow, LinkKind.CALENDAR, None) + ".ics"

    link = publish(MONDAY)
    conditional_headers = {"If-None-Match": client.get(link).headers["ETag"]}
    uow_factory.clock = lambda: NOW + timedelta(1)  # so it is made anew, with another DTSTAMP
    unchanged = client.get(link, headers=conditional_headers)
    assert (unchanged.status_code, unchanged.data) == (304, b"")
    publish(MONDAY + timedelta(7))
    assert client.get(link, headers=conditional_headers).status_code == 200
