"""Checks Do Not Disturb, during which Slack delivers a message without any alert."""

import logging
import time

from radshift.bot.slack.connection.slack import SlackConnection
from radshift.bot.slack.connection.webclient import SlackRejectedError, SlackUnavailableError

log = logging.getLogger(__name__)

DND_SCOPE = "dnd:read"


def is_in_do_not_disturb(slack: SlackConnection, address: str) -> bool:
    """Return whether the user at `address` is in Do Not Disturb now.

    It is False if Slack does not say, as without `DND_SCOPE`. A reminder then escalates instead.
    """
    try:
        status = slack.client.dnd_info(user=slack.directory.resolve_user(address))
    except (SlackRejectedError, SlackUnavailableError) as error:
        log.warning("Do Not Disturb could not be checked: %s", error)
        return False
    # `dnd_enabled` says only that a schedule exists, and the interval may be tonight's.
    is_scheduled = (
        status.get("next_dnd_start_ts", 0) <= time.time() < status.get("next_dnd_end_ts", 0)
    )
    return bool(status.get("snooze_enabled") or (status.get("dnd_enabled") and is_scheduled))
