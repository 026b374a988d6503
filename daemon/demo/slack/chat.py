"""The chat page, where a visitor picks a person, types commands and presses buttons."""

import asyncio
import base64
import mimetypes
from collections.abc import Mapping
from pathlib import Path

from aiohttp import web
from jinja2 import Environment, FileSystemLoader

from radshift.daemon.demo.slack import markup
from radshift.daemon.demo.slack.limits import Json, list_controls, list_options
from radshift.daemon.demo.slack.member import Member
from radshift.daemon.demo.slack.sockets import DeliveryError
from radshift.daemon.demo.slack.state import BOT_USER_ID, PostedMessage, Surface, WorkspaceState

PAGE_DIRECTORY = Path(__file__).with_name("page")
MAX_VISIBLE_MESSAGES = 100


class ChatPage:
    """Serves the workspace in a browser, as any one of its members sees it."""

    def __init__(self, state: WorkspaceState, members: Mapping[str, Member]) -> None:
        self._state = state
        self._members = members
        self._templates = Environment(
            loader=FileSystemLoader(PAGE_DIRECTORY),
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._templates.filters["to_html"] = lambda text: markup.to_html(text, state.get_name)
        self._templates.globals.update(
            state=state, list_options=list_options, list_controls=list_controls
        )

    def build_routes(self) -> list[web.AbstractRouteDef]:
        return [
            web.get("/", self._serve_page),
            web.get("/chat", self._serve_fragments),
            web.post("/chat", self._handle_action),
            web.get("/chat/files/{file}", self._serve_file),
            web.static("/page", PAGE_DIRECTORY),
        ]

    async def _serve_page(self, _: web.Request) -> web.Response:
        users = sorted(self._state.users.values(), key=lambda user: (not user.title, user.name))
        page = self._templates.get_template("chat.html").render(users=users)
        return web.Response(text=page, content_type="text/html")

    async def _serve_fragments(self, request: web.Request) -> web.Response:
        """Return the HTML fragments for the selected user, or 204 if the page is up to date."""
        if request.query.get("version") == str(self._state.version):
            return web.Response(status=204)
        member = self._get_member(request.query)
        macros = vars(self._templates.get_template("fragments.html").module)
        with self._state.begin_read():
            channels = [channel.id for channel in self._state.public_channels]
            messages_by_channel = {
                channel_id: self._list_visible_messages(member, channel_id)
                for channel_id in [member.user.dm_channel_id, *channels]
            }
            channel_id = request.query.get("in") or member.user.dm_channel_id
            home, form = self._state.homes.get(member.id), member.current_form
            messages = messages_by_channel.get(channel_id, [])[-MAX_VISIBLE_MESSAGES:]
            return web.json_response(
                {
                    "version": self._state.version,
                    "tabs": macros["render_tabs"](messages_by_channel, channel_id),
                    "room": macros["render_home"](home)
                    if channel_id == "home"
                    else macros["render_messages"](messages),
                    "form": macros["render_form"](form) if form else "",
                    "edition": f"{form.hash} {form.errors}" if form else "",
                }
            )

    def _list_visible_messages(self, member: Member, channel_id: str) -> list[PostedMessage]:
        messages = self._state.channels[channel_id].messages
        return [m for m in messages if m.ephemeral_user_id in (None, member.id) and not m.thread_ts]

    async def _handle_action(self, request: web.Request) -> web.Response:
        # A cross-origin JSON request needs a CORS preflight, which is never granted.
        if request.content_type != "application/json":
            raise web.HTTPUnsupportedMediaType
        try:
            await asyncio.to_thread(self._execute_action, await request.json())
        except DeliveryError as error:
            return web.json_response({"error": f"That did not reach the app: {error}"})
        except (LookupError, ValueError):
            return web.json_response({"error": "That is no longer there."})
        return web.json_response({})

    def _execute_action(self, action: Json) -> None:
        """Run the command, message or click that the page sent as `action`, as its member."""
        member = self._get_member(action)
        channel_id = action.get("in") or member.user.dm_channel_id
        if channel_id not in self._state.channels:
            channel_id = member.user.dm_channel_id
        match action["do"]:
            case "type" if action["text"].startswith("/"):
                member.send_command(action["text"], channel_id)
            case "type":
                member.send_message(action["text"], channel=channel_id)
            case "upload":
                member.upload_file(action["name"], base64.b64decode(action["data"]))
            case "home":
                member.send_home_opened_event()
            case "close":
                member.close_form()
            case "submit" if member.current_form:
                member.submit_view(member.current_form)
            case "act":
                surface = self._list_surfaces(member, channel_id)[action["surface"]]
                by_ids = {(b["block_id"], c["action_id"]): (b, c) for b, c in surface.controls}
                member.send_action(
                    surface, *by_ids[action["block"], action["action"]], action["values"]
                )

    def _list_surfaces(self, member: Member, channel_id: str) -> dict[str, Surface]:
        views = (member.current_form, self._state.homes.get(member.id))
        surfaces: dict[str, Surface] = {view.id: view for view in views if view}
        return surfaces | {
            m.ts: m
            for m in self._list_visible_messages(member, channel_id)
            if m.user == BOT_USER_ID
        }

    def _get_member(self, fields: Mapping[str, str]) -> Member:
        if fields.get("as") not in self._members:
            raise web.HTTPNotFound(text="Nobody here has that id.")
        return self._members[fields["as"]]

    async def _serve_file(self, request: web.Request) -> web.Response:
        if not (file := self._state.files.get(request.match_info["file"])):
            raise web.HTTPNotFound
        kind = mimetypes.guess_type(file.name)[0] or "application/octet-stream"
        headers = {"Content-Security-Policy": "sandbox allow-scripts allow-downloads"}
        return web.Response(body=file.data, content_type=kind, headers=headers)
