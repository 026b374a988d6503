"""The fake Slack's HTTP endpoints: the Web API, response URLs and files."""

import json
from collections.abc import Callable
from dataclasses import dataclass

from aiohttp import web
from aiohttp.typedefs import Handler

from radshift.bot.slack.connection.webclient import Credentials
from radshift.daemon.demo.slack.faults import FaultInjector
from radshift.daemon.demo.slack.limits import ApiError, Json
from radshift.daemon.demo.slack.state import WorkspaceState
from radshift.daemon.demo.slack.webapi import METHODS, post_to_response_url

JSON_ARGUMENTS = ("blocks", "metadata", "view", "files")  # sent as text in a form
SIGN_IN_PAGE = "<!DOCTYPE html><title>Slack</title><h1>Sign in to your workspace</h1>"


@dataclass(frozen=True)
class ApiServer:
    """Answers the app's HTTP calls, after checking its token and scopes."""

    state: WorkspaceState
    faults: FaultInjector
    credentials: Credentials
    scopes: set[str]

    def build_routes(self) -> list[web.RouteDef]:
        return [
            web.route("*", "/api/{method}", self._handle_api_call),
            web.post("/respond/{token}", self._handle_response_url),
            web.post("/upload/{file}", self._handle_upload),
            web.get("/files/{file}", self._redirect_download),
            web.get("/files-origin/{file}", self._handle_download),
        ]

    async def _handle_api_call(self, request: web.Request) -> web.Response:
        name, arguments = request.match_info["method"], await _parse_arguments(request)

        def execute() -> Json:
            if name not in METHODS:
                raise ApiError("unknown_method", "the practice workspace does not have it")
            method, scope = METHODS[name]
            is_link = name == "apps.connections.open"
            token = self.credentials.app_token if is_link else self.credentials.bot_token
            if request.headers.get("Authorization") != f"Bearer {token}":
                raise ApiError("invalid_auth")
            if scope and scope not in self.scopes:
                raise ApiError("missing_scope")
            return method(self.state, arguments)

        response = self._execute_with_faults(request, name, arguments, execute)
        response.headers["x-oauth-scopes"] = ",".join(sorted(self.scopes))
        return response

    async def _handle_response_url(self, request: web.Request) -> web.Response:
        token, content = request.match_info["token"], await request.json()
        return self._execute_with_faults(
            request,
            "response_url",
            content,
            lambda: post_to_response_url(self.state, token, content),
            404,
        )

    async def _handle_upload(self, request: web.Request) -> web.Response:
        file, data = self.state.files[request.match_info["file"]], await request.read()
        return self._execute_with_faults(
            request, "upload", {}, lambda: setattr(file, "data", data), 403
        )

    async def _redirect_download(self, request: web.Request) -> web.Response:
        if origin := self.state.files_origin:
            raise web.HTTPFound(f"{origin}/files-origin/{request.match_info['file']}")
        return await self._handle_download(request)

    async def _handle_download(self, request: web.Request) -> web.Response:
        if request.headers.get("Authorization") != f"Bearer {self.credentials.bot_token}":
            return web.Response(text=SIGN_IN_PAGE, content_type="text/html")
        if not (file := self.state.files.get(request.match_info["file"])):
            raise web.HTTPNotFound
        return web.Response(body=file.data)

    def _execute_with_faults(
        self,
        request: web.Request,
        name: str,
        arguments: Json,
        execute: Callable[[], Json | None],
        error_status: int = 200,
    ) -> web.Response:
        """Execute a call and return Slack's response, unless a fault is injected."""
        with self.state.begin_write():
            if self.faults.is_down:
                return _abort_connection(request)
            fault = self.faults.take_fault(name, arguments)
            if fault and fault.error == "ratelimited":
                headers = {"Retry-After": str(fault.retry_after)}
                return web.json_response(
                    _build_error_body(fault.error), status=429, headers=headers
                )
            if fault and fault.error.isdigit():
                return web.Response(status=int(fault.error), text="<html>Server error</html>")
            try:
                if fault and fault.error != "lost_reply":
                    raise ApiError(fault.error)
                result = execute() or {}
            except ApiError as error:
                if error.detail:
                    self.state.protocol_violations.append(f"{name}: {error}")
                return web.json_response(_build_error_body(error.code), status=error_status)
            return (
                _abort_connection(request) if fault else web.json_response({"ok": True, **result})
            )


@web.middleware
async def ignore_disconnects(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Drop a call quietly if the app is killed halfway through it."""
    try:
        return await handler(request)
    except ConnectionError:
        return web.Response(status=400)


async def _parse_arguments(request: web.Request) -> Json:
    if request.content_type == "application/json" and request.can_read_body:
        return {**request.query, **await request.json()}
    form = {**request.query, **await request.post()}
    return {
        name: json.loads(str(value)) if name in JSON_ARGUMENTS else value
        for name, value in form.items()
    }


def _build_error_body(code: str) -> Json:
    return {"ok": False, "error": code}


def _abort_connection(request: web.Request) -> web.Response:
    if request.transport:
        request.transport.abort()
    return web.Response()
