from radshift.daemon.demo.slack.workspace import Workspace
from tests.support.harness import SLACK_TIMEOUT_SECONDS
from tests.support.kill_runs import KillSimulation


def test_acknowledged_commands_are_neither_lost_nor_duplicated(tmp_path):
    """`python -m tests.benchmarks.kills` does the same 500 times."""
    with Workspace(ack_timeout_seconds=SLACK_TIMEOUT_SECONDS) as slack:
        statistics = KillSimulation(tmp_path, slack, seed=1).run(kill_count=6)
    assert statistics["sick calls acknowledged"] > 0
    assert statistics["approvals"] > 1
    assert statistics["hand-overs"] > 0
