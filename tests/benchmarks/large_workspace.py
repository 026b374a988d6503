"""The first sick call and the first post among 20,000 channels and 50,000 members.

python -m tests.benchmarks.large_workspace

The stand-in keeps to Slack's rate tiers. Each figure is from a fresh daemon with empty caches,
beside the same in a workspace that holds the department alone. Each must be under 10 s.
"""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

from tests.support.harness import WARD, WARD_WEEK, DaemonHarness


def wait_for_first_post(harness):
    with harness.daemon.uow_factory.begin_write(harness.daemon.keys[0]) as uow:
        uow.notifier.post_to_channel("Good morning")
    harness.channel.expect_message("Good morning")


def send_first_sick_call(harness):
    harness.get_user("Ana").send_command("/sick")
    harness.get_user("chief").expect_message("Ana Ruiz is out", "Approve")


def time_action(action, channels, members):
    options = {"now": "2027-01-11 06:00", "published": WARD_WEEK, "toml": "", "files": {}}
    with (
        TemporaryDirectory() as root,
        closing(DaemonHarness(Path(root), None, [WARD], **options)) as harness,
    ):
        harness.slack.add_filler_accounts(channels, members)
        started_at = monotonic()
        harness.start()
        action(harness)
        return monotonic() - started_at


def main():
    print("| From the daemon's start to | Small workspace | 20,000 channels, 50,000 members |")
    print("|---|---|---|")
    for name, action in (
        ("the first post", wait_for_first_post),
        ("a sick call's card", send_first_sick_call),
    ):
        small, large = time_action(action, 0, 0), time_action(action, 20_000, 50_000)
        print(f"| {name} | {small:.1f} s | {large:.1f} s |")


if __name__ == "__main__":
    import radshift.daemon.app  # noqa: F401  (imports are not timed)

    main()
