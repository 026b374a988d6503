"""Commands and results for secret links and desk sessions."""

from datetime import timedelta

from radshift.model.messages.base import ChiefCommand, Command, Result


class ShowLinks(Command, sent_as="ShowLinks"):
    """Shows the addresses of the caller's pages and calendar feed."""


class RevokeLinks(Command, sent_as="RevokeLinks"):
    """Replaces the caller's own addresses, or the department's shared ones."""

    shared: bool = False


class RevokeBoardLink(ChiefCommand, sent_as="RevokeBoardLink"):
    """Revokes every link to the board, and no other."""


class IssueSwitchboardLink(ChiefCommand, sent_as="IssueSwitchboardLink"):
    """Makes a link to the board for people outside the staff."""


class OpenDesk(Command, sent_as="OpenDesk"):
    """Makes a link that signs the caller in to the desk."""


class IssueSignInLink(ChiefCommand, sent_as="IssueSignInLink"):
    """Makes a link that signs a colleague in to the desk."""

    person: int


class EndSession(Command, sent_as="EndSession"):
    """Signs one browser out of the desk: the caller's own, or anyone's if they are a chief."""

    session: int


class PersonalLinks(Result, stored_as="PersonalLinks"):
    """The secret addresses of the pages and calendars that a person may open."""

    schedule: str
    workload: str
    revenue: str | None
    personal_calendar: str
    department_calendar: str
    board: str
    may_revoke_shared: bool
    hours: str | None = None


class SwitchboardLink(Result, stored_as="SwitchboardLink"):
    """The board's URL for people outside the staff."""

    url: str


class BoardLinkExposed(Result, stored_as="BoardLinkExposed"):
    """Reports that a leaver holds the switchboard's link, so it shows no phone numbers."""


class LinksRevoked(Result, stored_as="LinksRevoked"):
    """Confirms that the old addresses no longer work."""


class SignInLink(Result, stored_as="SignInLink"):
    """The address that signs its owner in to the desk, once."""

    url: str
    lifetime: timedelta
