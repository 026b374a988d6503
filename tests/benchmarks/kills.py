"""Kills the daemon with SIGKILL many times, and then checks that nothing was lost or doubled."""

import argparse
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from radshift.daemon.demo.slack.workspace import Workspace
from tests.support.harness import SLACK_TIMEOUT_SECONDS
from tests.support.kill_runs import KillSimulation


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, help="an empty folder for the database and the log")
    arguments = parser.parse_args()
    began = time.monotonic()
    with (
        TemporaryDirectory() as root,
        Workspace(ack_timeout_seconds=SLACK_TIMEOUT_SECONDS) as slack,
    ):
        tally = KillSimulation(arguments.keep or Path(root), slack, arguments.seed).run(
            arguments.kills
        )
    for name, count in tally.items():
        print(f"{count:7}  {name}")
    print(f"Every check passed, in {time.monotonic() - began:.0f} s.")


if __name__ == "__main__":
    main()
