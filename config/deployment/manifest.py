"""The Slack app's manifest."""

import json
from importlib.resources import files
from typing import Any

from radshift.config.deployment.command_names import CommandNames


def build_manifest(request_url: str | None = None) -> dict[str, Any]:
    """Return the manifest for Socket Mode, or for HTTP mode if `request_url` is given."""
    app: dict[str, Any] = CommandNames.from_environment().rename_in_payload(
        json.loads((files(__package__) / "slack-manifest.json").read_bytes())
    )
    if request_url:
        settings = app["settings"]
        settings["socket_mode_enabled"] = False
        settings["interactivity"]["request_url"] = request_url
        settings["event_subscriptions"]["request_url"] = request_url
        for command in app["features"]["slash_commands"]:
            command["url"] = request_url
    return app


def get_bot_scopes() -> set[str]:
    return set(build_manifest()["oauth_config"]["scopes"]["bot"])


def get_slash_commands() -> set[str]:
    return {command["command"] for command in build_manifest()["features"]["slash_commands"]}
