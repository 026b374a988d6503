"""Selects the notification channels, and the addresses in them, that reach a recipient."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from radshift.config.folder import DepartmentConfig
from radshift.model.department.staff import Person
from radshift.model.messages.routes import DEPARTMENT, DESK, EMAIL, SLACK, SMS, Route
from radshift.storage.tables import PersonRow

EVERYONE = "everyone"  # the department's address in channels that need none
EMAIL_PATTERN = re.compile(r"[^\s@,;<>]+@[^\s@,;<>]+")
# A provider would read a national number, or one with an extension, as somebody else's.
INTERNATIONAL_NUMBER_PATTERN = re.compile(r"\+[1-9]\d{9,14}")


@dataclass(frozen=True)
class Router:
    """The routes of one department, given the channels that its daemon runs."""

    config: DepartmentConfig
    has_slack: bool
    channel_names: Sequence[str]  # of the Apprise channels

    def list_routes(self, person: PersonRow, *, is_urgent: bool = False) -> list[Route]:
        """Return the routes that alert `person`, in the order in which they are tried.

        Slack is first. SMS is next and email last if `is_urgent`, and otherwise the reverse.
        """
        listed = self.config.department.people_by_name.get(person.name) or Person(person.name)
        names = sorted(
            set(self.channel_names) - {DEPARTMENT},
            key=lambda name: ({EMAIL: -1, SMS: 1}.get(name, 0) * (-1 if is_urgent else 1), name),
        )
        routes = [Route(SLACK, person.address)] if self.has_slack else []
        routes += (Route(name, get_address(listed, name)) for name in names)
        return [route for route in routes if route.address]

    def list_desk_routes(self, person: PersonRow) -> list[Route]:
        """Return the route to the messages page of `person`, which is used only without Slack."""
        return [] if self.has_slack else [Route(DESK, str(person.id))]

    def list_department_routes(self) -> list[Route]:
        """Return the routes to the whole department. All of them are used."""
        slack_route = Route(SLACK, self.config.settings.slack.channel)
        routes = [slack_route if self.has_slack else Route(DESK, EVERYONE)]
        return routes + [Route(DEPARTMENT, EVERYONE)] * (DEPARTMENT in self.channel_names)

    def is_reachable(self, person: PersonRow) -> bool:
        """Return whether some channel alerts `person` to a message."""
        return bool(self.list_routes(person))

    def can_receive(self, person: PersonRow) -> bool:
        """Return whether `person` gets messages at all, if only at the desk."""
        return not self.has_slack or bool(person.address) or self.is_reachable(person)


def get_address(person: Person, channel_name: str) -> str:
    """Return the address of `person` in an Apprise channel, or "" if they have no valid one.

    It is in the staff column that has the channel's name. SMS falls back to the phone number.
    """
    if channel_name == EMAIL:
        return person.email if EMAIL_PATTERN.fullmatch(person.email) else ""
    cells = {header.casefold().replace(" ", "_"): cell for header, cell in person.columns.items()}
    address = cells.get(channel_name, "")
    if channel_name == SMS:
        number = re.sub(r"\(0\)|[\s().\-‐-―]", "", address or person.phone)
        return number if INTERNATIONAL_NUMBER_PATTERN.fullmatch(number) else ""
    return address
