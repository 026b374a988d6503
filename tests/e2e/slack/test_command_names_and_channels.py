"""The bot in a workspace with private channels, and with other apps that own its command names."""

import json
import shutil

import pytest

from tests.support.cli import run_radshift
from tests.support.harness import WARD, wait_until


def test_configured_command_names_are_used_everywhere(create_harness, monkeypatch):
    monkeypatch.setenv("SLACK_SICK_COMMAND", "/sick-north")
    monkeypatch.setenv("SLACK_ROTA_COMMAND", "North")
    commands = json.loads(run_radshift("manifest").out)["features"]["slash_commands"]
    assert [command["command"] for command in commands] == ["/sick-north", "/north"]
    harness = create_harness()
    ana = harness.get_user("Ana")
    help_text = ana.send_command("/north help").text
    assert "/north desk" in help_text and "/sick-north tomorrow" in help_text
    assert "/rota" not in help_text
    ana.send_message("hello")
    ana.expect_message("type /sick-north or")
    ana.send_command("/sick-north")
    harness.get_user("chief").expect_message("Ana Ruiz is out")
    assert b"type /north desk" in harness.get("/desk")[1]


@pytest.mark.parametrize("name", ["/two words", "/sick", "/" + "x" * 32])
def test_invalid_command_name_is_rejected(monkeypatch, name):
    monkeypatch.setenv("SLACK_ROTA_COMMAND", name)
    result = run_radshift("manifest")
    assert (result.status, result.err.split(":")[0]) == (2, "SLACK_ROTA_COMMAND")


def test_private_channel_selects_its_department(create_harness, tmp_path):
    north = shutil.copytree(WARD, tmp_path / "north")
    settings = (north / "department.toml").read_text().replace('"Ward"', '"North"')
    (north / "department.toml").write_text(settings + '\n[slack]\nchannel = "#north"\n')
    harness = create_harness([WARD, north])
    channel = harness.slack.add_channel("north")
    channel.is_private = True
    wait_until(lambda: "#north" in harness.daemon.slack.directory.get_channel_addresses(channel.id))
    ana = harness.get_user("Ana")
    assert ana.send_command("/rota links").buttons == ["Ward", "North"]
    assert ana.send_command("/rota links", channel.id).links
