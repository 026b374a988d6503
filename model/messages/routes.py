"""The names of the notification channels, and a recipient's address in one."""

from typing import NamedTuple

SLACK = "slack"
DESK = "desk"  # the messages page, in place of Slack. It alerts nobody.
EMAIL = "email"
SMS = "sms"
DEPARTMENT = "department"  # a shared destination, such as a Teams channel


class Route(NamedTuple):
    """One way to reach a recipient. Each route gets its own copy of a message."""

    channel_name: str  # a `NotificationChannel.name`
    address: str
