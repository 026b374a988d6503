"""The handler of `radshift manifest`."""

import json

from radshift.config.deployment import manifest
from radshift.config.errors import InvalidInputError
from radshift.daemon.cli.arguments.maintenance import ManifestArguments


def run_manifest(args: ManifestArguments) -> None:
    if args.url and not args.url.startswith("https://"):
        raise InvalidInputError.from_issue(
            "--url", "Slack calls only addresses that start with https://"
        )
    events_url = args.url and args.url.rstrip("/").removesuffix("/slack/events") + "/slack/events"
    print(json.dumps(manifest.build_manifest(events_url), indent=2))
