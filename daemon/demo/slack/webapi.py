"""The Web API methods that radshift calls. Each takes its arguments and returns Slack's answer."""

import re
import secrets
import time
from collections.abc import Callable
from typing import Any

from radshift.daemon.demo.slack.limits import MAX_TEXT_LENGTH, ApiError, Json, validate_view
from radshift.daemon.demo.slack.state import (
    BOT_ID,
    BOT_USER_ID,
    TEAM_ID,
    Channel,
    File,
    PostedMessage,
    User,
    View,
    WorkspaceState,
    add_missing_ids,
)

Method = Callable[[WorkspaceState, Json], Json]
METHODS: dict[str, tuple[Method, str | None]] = {}  # with the scope that each needs
RESPONSE_URL_SECONDS = 30 * 60


def register_method(name: str, scope: str | None = None) -> Callable[[Method], Method]:
    """Register a function as the Web API method of this name, which needs this scope."""

    def register(function: Method) -> Method:
        METHODS[name] = function, scope
        return function

    return register


@register_method("auth.test")
def get_auth_identity(state: WorkspaceState, _: Json) -> Json:
    return {"team": "Practice", "team_id": TEAM_ID, "user_id": BOT_USER_ID, "bot_id": BOT_ID}


@register_method("apps.connections.open")
def open_connection(state: WorkspaceState, _: Json) -> Json:
    return {"url": f"{state.url.replace('http', 'ws', 1)}/link?ticket={secrets.token_hex(8)}"}


@register_method("users.list", "users:read")
def list_users(state: WorkspaceState, arguments: Json) -> Json:
    return _paginate_items(state, "members", list(state.users.values()), _encode_user, arguments)


@register_method("users.info", "users:read")
def get_user_info(state: WorkspaceState, arguments: Json) -> Json:
    return {"user": _encode_user(_get_user(state, arguments["user"]))}


@register_method("users.lookupByEmail", "users:read.email")
def find_user_by_email(state: WorkspaceState, arguments: Json) -> Json:
    for user in state.users.values():
        if user.email.casefold() == arguments["email"].casefold() and not user.deleted:
            return {"user": _encode_user(user)}
    raise ApiError("users_not_found")


@register_method("dnd.info", "dnd:read")
def get_dnd_info(state: WorkspaceState, arguments: Json) -> Json:
    """Everyone has a schedule, whose eight hours have either begun or begin in an hour."""
    is_active = _get_user(state, arguments["user"]).is_in_do_not_disturb
    start = int(time.time()) + (-3600 if is_active else 3600)
    return {"dnd_enabled": True, "next_dnd_start_ts": start, "next_dnd_end_ts": start + 8 * 3600}


@register_method("conversations.open", "im:write")
def open_conversation(state: WorkspaceState, arguments: Json) -> Json:
    return {
        "channel": {
            "id": _get_joined_channel(state, _get_user(state, arguments["users"]).dm_channel_id).id
        }
    }


@register_method("users.conversations", "channels:read")
def list_joined_channels(state: WorkspaceState, arguments: Json) -> Json:
    channels = [channel for channel in state.public_channels if channel.has_bot]
    return _paginate_items(state, "channels", channels, _encode_channel, arguments)


@register_method("conversations.info", "channels:read")
def get_channel_info(state: WorkspaceState, arguments: Json) -> Json:
    return {"channel": _encode_channel(_get_channel(state, arguments["channel"]))}


@register_method("conversations.history", "channels:history")
def list_history(state: WorkspaceState, arguments: Json) -> Json:
    def encode(message: PostedMessage) -> Json:
        visible = message.metadata and arguments.get("include_all_metadata") in ("1", "true", True)
        return message.to_json() | ({"metadata": message.metadata} if visible else {})

    messages = _get_joined_channel(state, arguments["channel"]).messages
    oldest = float(arguments.get("oldest", 0))
    matching = [
        message
        for message in reversed(messages)
        if not (message.ephemeral_user_id or message.thread_ts) and float(message.ts) > oldest
    ]
    return _paginate_items(state, "messages", matching, encode, arguments)


@register_method("conversations.replies", "channels:history")
def list_replies(state: WorkspaceState, arguments: Json) -> Json:
    parent = _get_message(state, arguments)
    shared_by = time.monotonic() - state.sharing_seconds
    visible = [
        reply for reply in parent.replies if not reply.attachments or reply.posted_at < shared_by
    ]
    return _paginate_items(state, "messages", [parent, *visible], PostedMessage.to_json, arguments)


@register_method("chat.postMessage", "chat:write")
def post_message(state: WorkspaceState, arguments: Json) -> Json:
    matching_ids = (
        channel.id
        for channel in state.channels.values()
        if f"#{channel.name}" == arguments["channel"]
    )
    message = state.post_message(
        _get_joined_channel(state, next(matching_ids, arguments["channel"])).id, arguments
    )
    metadata = arguments.get("metadata")
    if metadata and re.fullmatch(r"[\w-]+", metadata["event_type"]):
        message.metadata = metadata
    return {"channel": message.channel, "ts": message.ts, "message": message.to_json()}


@register_method("chat.update", "chat:write")
def update_message(state: WorkspaceState, arguments: Json) -> Json:
    message = _get_message(state, arguments)
    if message.user != BOT_USER_ID:
        raise ApiError("cant_update_message", "the message is somebody else's")
    text = arguments.get("text") or ""
    if (byte_count := len(text.encode())) > MAX_TEXT_LENGTH:
        raise ApiError("msg_too_long", f"the text of an update has {byte_count} bytes")
    message.replace_content(text, arguments.get("blocks") or [])
    return {"channel": message.channel, "ts": message.ts}


@register_method("files.getUploadURLExternal", "files:write")
def begin_upload(state: WorkspaceState, arguments: Json) -> Json:
    if int(arguments["length"]) <= 0:
        raise ApiError("invalid_arguments", "the file is empty")
    file = File(state.generate_id("F"), arguments["filename"])
    state.files[file.id] = file
    return {"file_id": file.id, "upload_url": f"{state.url}/upload/{file.id}"}


@register_method("files.completeUploadExternal", "files:write")
def complete_upload(state: WorkspaceState, arguments: Json) -> Json:
    files = [state.files[file["id"]] for file in arguments["files"]]
    if any(file.is_completed for file in files):
        raise ApiError("file_not_found")
    message = state.add_message(_get_joined_channel(state, arguments["channel_id"]).id)
    for file in files:
        file.is_completed = True
    message.thread_ts, message.attachments = arguments.get("thread_ts"), files
    return {"files": [state.encode_file(file) for file in files]}


@register_method("views.open")
def open_view(state: WorkspaceState, arguments: Json) -> Json:
    view = create_view(
        state, _consume_trigger_id(state, arguments["trigger_id"]), arguments["view"]
    )
    state.forms[view.user] = view
    return {"view": {"id": view.id, "hash": view.hash}}


@register_method("views.update")
def update_view(state: WorkspaceState, arguments: Json) -> Json:
    visible = [*state.homes.values(), *state.forms.values()]
    view = next((view for view in visible if view.id == arguments["view_id"]), None)
    if view is None:
        raise ApiError("not_found")
    replace_view_blocks(view, arguments["view"])
    return {"view": {"id": view.id, "hash": view.hash}}


@register_method("views.publish")
def publish_view(state: WorkspaceState, arguments: Json) -> Json:
    view = create_view(state, _get_user(state, arguments["user_id"]).id, arguments["view"])
    replace_view_blocks(state.homes.setdefault(view.user, view), view.payload)
    return {"view": {"id": state.homes[view.user].id}}


def post_to_response_url(state: WorkspaceState, token: str, content: Json) -> None:
    """Execute a post to a response_url."""
    target = state.response_urls[token]
    target.use_count += 1
    if target.use_count > 5 or time.monotonic() - target.created_at > RESPONSE_URL_SECONDS:
        raise ApiError("used_url", "a response_url takes five posts within 30 minutes")
    visible = state.channels[target.channel].messages
    original = next((m for m in visible if target.message and m.ts == target.message.ts), None)
    if original and content.get("replace_original", True):
        original.replace_content(content.get("text") or "", content.get("blocks") or [])
    else:
        is_public = content.get("response_type") == "in_channel"
        state.post_message(target.channel, content, None if is_public else target.user.id)


def create_view(state: WorkspaceState, user_id: str, payload: Json) -> View:
    validate_view(payload)
    return View(state, add_missing_ids(payload["blocks"]), state.generate_id("V"), user_id, payload)


def replace_view_blocks(view: View, payload: Json) -> None:
    """Replace a view's blocks. What was entered stays in the fields whose ids stay."""
    validate_view(payload)
    view.payload, view.blocks, view.errors = payload, add_missing_ids(payload["blocks"]), {}
    view.hash = secrets.token_hex(6)


def _consume_trigger_id(state: WorkspaceState, trigger_id: str) -> str:
    """Consume a trigger id, and return whose it was."""
    if trigger_id not in state.triggers:
        raise ApiError("invalid_trigger_id", "no such trigger id was given out")
    trigger, state.triggers[trigger_id] = state.triggers[trigger_id], None
    if trigger is None:
        raise ApiError("exchanged_trigger_id", "a trigger id works once")
    if time.monotonic() - trigger[1] > state.ack_timeout_seconds:
        raise ApiError("expired_trigger_id", "the modal was opened too late")
    return trigger[0]


def _paginate_items(
    state: WorkspaceState,
    key: str,
    items: list[Any],
    encode: Callable[[Any], Json],
    arguments: Json,
) -> Json:
    first = int(arguments.get("cursor") or 0)
    end = first + min(int(arguments.get("limit", 100)), state.page_size)
    cursor = str(end) if end < len(items) else ""
    return {key: list(map(encode, items[first:end])), "response_metadata": {"next_cursor": cursor}}


def _get_user(state: WorkspaceState, user_id: str) -> User:
    if user_id not in state.users:
        raise ApiError("user_not_found")
    return state.users[user_id]


def _get_channel(state: WorkspaceState, channel_id: str) -> Channel:
    if channel_id not in state.channels:
        raise ApiError("channel_not_found")
    return state.channels[channel_id]


def _get_joined_channel(state: WorkspaceState, channel_id: str) -> Channel:
    channel = _get_channel(state, channel_id)
    if not channel.has_bot:
        raise ApiError("not_in_channel")
    if channel.id.startswith("D") and state.users["U" + channel.id[1:]].deleted:
        raise ApiError("user_disabled")
    return channel


def _get_message(state: WorkspaceState, arguments: Json) -> PostedMessage:
    for message in reversed(_get_joined_channel(state, arguments["channel"]).messages):
        if message.ts == arguments["ts"] and not message.ephemeral_user_id:
            return message
    raise ApiError("message_not_found")


def _encode_user(user: User) -> Json:
    profile = {"real_name": user.name, "email": user.email}
    account = {"id": user.id, "team_id": user.team_id, "deleted": user.deleted, "tz": user.zone}
    return account | {"profile": profile}


def _encode_channel(channel: Channel) -> Json:
    return {"id": channel.id, "name": channel.name, "is_member": channel.has_bot}
