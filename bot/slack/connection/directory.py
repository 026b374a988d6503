"""A cache of the workspace's members and channels. Members are matched to staff by email."""

import re
import threading
from contextlib import suppress
from typing import Any

from slack_bolt.authorization import AuthorizeResult

from radshift.bot.slack.connection.webclient import PagedList, SlackClient, SlackRejectedError

USER_ID_PATTERN = re.compile(r"[UW][A-Z0-9]+")
CHANNEL_ID_PATTERN = re.compile(r"[CGD][A-Z0-9]+")


class MemberDirectory:
    """Translates between user ids, emails and conversations, caching Slack's responses."""

    def __init__(self, client: SlackClient) -> None:
        self._zones: dict[str, str | None] = {}  # by user id
        self._client = client
        self._identity: AuthorizeResult | None = None
        self._emails: dict[str, str] = {}  # of active members, by user id; empty if they have none
        self._user_ids: dict[str, str] = {}  # by email
        self._channels: dict[str, str] = {}  # by address
        self._members = PagedList(client, "users.list", "members", limit=500)
        # The bot's own channels are few, where the workspace's could take minutes to list.
        self._bot_channels = PagedList(
            client,
            "users.conversations",
            "channels",
            types="public_channel,private_channel",
            exclude_archived=True,
        )
        self._bot_channel_ids: dict[str, str] = {}  # by name
        self._channel_list_lock = threading.Lock()

    @property
    def identity(self) -> AuthorizeResult:
        """The bot and the workspace that its token belongs to, as Bolt takes them."""
        return self._identity or self.fetch_identity()

    def fetch_identity(self) -> AuthorizeResult:
        """Fetch the bot's identity from Slack, which also tests the token."""
        identity = self._client.auth_test()
        self._identity = AuthorizeResult(
            enterprise_id=identity["enterprise_id"],
            team_id=identity["team_id"],
            bot_user_id=identity["user_id"],
            bot_id=identity["bot_id"],
            bot_token=self._client.token,
        )
        return self._identity

    def is_in_workspace(self, team_id: str | None, enterprise_id: str | None) -> bool:
        """Whether an account belongs to this workspace, or to its Enterprise Grid organisation."""
        identity = self.identity
        return team_id == identity.team_id or bool(
            enterprise_id and enterprise_id == identity.enterprise_id
        )

    def refresh_cache(self) -> None:
        """Read the bot's channels and the member list, resuming at the last page reached."""
        # Without the scope to list channels, the receipt of the first post supplies the id.
        with self._channel_list_lock, suppress(SlackRejectedError):
            self._fetch_bot_channels()
        for user in self._members:
            self._cache_user(user)

    def is_member(self, user_id: str) -> bool:
        """Whether this is an active account, and neither a bot nor an outsider."""
        if user_id not in self._emails:
            self._fetch_user("users.info", user=user_id)
        return user_id in self._emails

    def get_email(self, user_id: str) -> str | None:
        """Return a member's email, or None if they have none or are no member."""
        return (self._emails.get(user_id) or None) if self.is_member(user_id) else None

    def get_cached_user_id(self, email: str) -> str | None:
        """Return the cached user id for `email`, without calling Slack."""
        return self._user_ids.get(email.casefold())

    def get_time_zone(self, user_id: str) -> str | None:
        """Return the time zone in a member's profile."""
        self.get_email(user_id)
        return self._zones.get(user_id)

    def find_user_id(self, email: str) -> str | None:
        """Return the user id for `email`, calling Slack if it is not cached."""
        if not self.get_cached_user_id(email):
            self._fetch_user("users.lookupByEmail", email=email)
        return self.get_cached_user_id(email)

    def resolve_user(self, address: str) -> str | None:
        """Return the user id for `address`, an email or a user id."""
        return self.find_user_id(address) if "@" in address else address

    def resolve_channel(self, address: str) -> str:
        """Return the conversation id for `address`: an email, user id, #name or channel id."""
        if CHANNEL_ID_PATTERN.fullmatch(address):
            return address
        if "@" in address:
            if (user_id := self.find_user_id(address)) is None:
                raise SlackRejectedError("users.lookupByEmail", "users_not_found")
            address = user_id
        if address not in self._channels:
            self._channels[address] = self._find_channel(address)
        return self._channels[address]

    def get_channel_addresses(self, channel_id: str) -> tuple[str, ...]:
        """Return `channel_id` and each cached #name that resolves to it, without calling Slack.

        A command's own `channel_name` is unusable: it is "privategroup" in a private channel.
        """
        listed_ids = {f"#{name}": id for name, id in self._bot_channel_ids.copy().items()}
        ids = listed_ids | self._channels.copy()
        return channel_id, *(address for address, id in ids.items() if id == channel_id)

    def cache_channel(self, address: str, channel: str) -> None:
        self._channels[address] = channel

    def invalidate_address(self, address: str) -> None:
        """Drop `address` from the cache, as it may now belong to another channel or account."""
        self._channels.pop(address, None)
        self._bot_channel_ids.pop(_normalize_channel_name(address), None)
        self._emails.pop(self._user_ids.pop(address.casefold(), ""), None)

    def _find_channel(self, address: str) -> str:
        if USER_ID_PATTERN.fullmatch(address):
            return str(self._client.conversations_open(users=address)["channel"]["id"])
        name = _normalize_channel_name(address)
        with self._channel_list_lock:
            if name not in self._bot_channel_ids:
                self._fetch_bot_channels()
        if channel_id := self._bot_channel_ids.get(name):
            return channel_id
        raise SlackRejectedError("users.conversations", "channel_not_found")

    def _fetch_bot_channels(self) -> None:
        for channel in self._bot_channels:
            self._bot_channel_ids[channel["name"]] = channel["id"]

    def _fetch_user(self, method: str, **arguments: str) -> None:
        """Fetches one member into the cache, if Slack knows them."""
        try:
            self._cache_user(self._client.api_call(method, params=arguments)["user"])
        except SlackRejectedError as rejection:
            if rejection.code not in ("user_not_found", "users_not_found"):
                raise

    def _cache_user(self, user: dict[str, Any]) -> None:
        """Updates the cache from a Slack user object, dropping an email that no longer holds."""
        self._zones[user["id"]] = user.get("tz")
        email = (user.get("profile", {}).get("email") or "").casefold()
        enterprise_id = user.get("enterprise_user", {}).get("enterprise_id")
        is_in_workspace = self.is_in_workspace(
            user.get("team_id", self.identity.team_id), enterprise_id
        )
        is_active = is_in_workspace and not (user.get("deleted") or user.get("is_bot"))
        previous_email = self._emails.get(user["id"])
        if (
            previous_email
            and (previous_email != email or not is_active)
            and self._user_ids.get(previous_email) == user["id"]
        ):
            self._user_ids.pop(previous_email, None)
        if not is_active:
            self._emails.pop(user["id"], None)
            return
        self._emails[user["id"]] = email
        if email:
            self._user_ids[email] = user["id"]


def _normalize_channel_name(address: str) -> str:
    return address.removeprefix("#").casefold()
