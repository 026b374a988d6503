import pickle
import subprocess
import sys
from datetime import date
from operator import attrgetter

import psutil

from radshift.daemon.jobs import serialization
from radshift.daemon.jobs.workers import Worker
from radshift.model.department.calendar import list_days
from radshift.model.schedule import Assignment, Schedule


def test_the_daemon_loads_no_solver():
    heavy = "{'pulp', 'highspy', 'numba'} & set(sys.modules)"
    code = f"import sys, radshift.daemon.app; sys.exit(', '.join({heavy}) or 0)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stderr == b""


def test_a_worker_gives_its_memory_back_and_is_never_handed_a_token(monkeypatch):
    monkeypatch.setenv("SLACK_BOT_TOKEN", "xoxb-made-up")
    worker = Worker(idle_timeout_seconds=0)
    try:
        assert worker.run_task(attrgetter("seconds"), (), 7, lambda _: False) == 7
        child = psutil.Process(worker.pid)
        assert "SLACK_BOT_TOKEN" not in child.environ()
        worker.handle_idle()
        assert worker.pid is None
        assert not child.is_running()
    finally:
        worker.close()


def test_a_long_schedule_is_sent_as_it_was_packed_and_comes_back_as_its_edits():
    days = list_days(date(2027, 1, 1), date(2029, 12, 31))
    assignments = frozenset(
        Assignment(day, *entry) for day in days for entry in (("CT", "Al"), ("MR", "Bo"))
    )
    published = Schedule(days[0], days[-1], assignments)
    move = [Assignment(days[9], "CT", "Cy")], [Assignment(days[9], "CT", "Al")]
    edited = pickle.loads(serialization.serialize_value(published.edited(*move)))
    assert edited == published.edited(*move)
    assert edited.base_and_difference[0] is published
    assert edited.people_on("CT", days[9]) == ["Cy"]
