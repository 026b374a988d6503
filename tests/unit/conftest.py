"""Fixtures for tests that use the local Slack workspace without a daemon."""

import pytest

from radshift.bot.slack.connection.slack import SlackConnection
from radshift.daemon.demo.slack.workspace import Workspace
from tests.support.harness import SLACK_TIMEOUT_SECONDS


@pytest.fixture
def workspace():
    with Workspace(ack_timeout_seconds=SLACK_TIMEOUT_SECONDS) as workspace:
        yield workspace


@pytest.fixture
def ana(workspace):
    return workspace.add_user("Ana Ruiz", "Ana@example.org")


@pytest.fixture
def slack(workspace):
    """A connection that is not started yet. Its /rota command echoes its text."""
    connection = SlackConnection(workspace.credentials)
    connection.app.command("/rota")(lambda ack, command: ack(f"heard {command['text']}"))
    yield connection
    connection.stop()
