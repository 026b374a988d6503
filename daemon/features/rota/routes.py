"""The board: who is on now, behind a link of its own, as a page and as JSON."""

from datetime import UTC, datetime, tzinfo

from flask import Blueprint, Response, abort, jsonify, render_template, request
from werkzeug.exceptions import BadRequest, NotFound, TooManyRequests

from radshift.daemon.core.links import find_link, has_holder_left, is_switchboard_link
from radshift.daemon.features.rota.board import build_board
from radshift.daemon.web.desk.blueprint import get_services
from radshift.storage.states import LinkKind
from radshift.templates.board import Board, encode_board
from radshift.templates.html.desk.assets import CONTENT_SECURITY_POLICY

board = Blueprint("board", __name__, url_prefix=f"/{LinkKind.BOARD}")


@board.get("/<token>")
def show_board(token: str) -> Response:
    html = render_template("board.html", board=_load_board(token), visitor=None)
    return Response(html, headers={"Content-Security-Policy": CONTENT_SECURITY_POLICY})


@board.get("/<token>.json")
def show_board_json(token: str) -> Response:
    return jsonify(encode_board(_load_board(token), request.args.get("q", "")))


@board.errorhandler(BadRequest)
@board.errorhandler(TooManyRequests)
def handle_client_error(error: BadRequest | TooManyRequests) -> Response:
    headers = [header for header in error.get_headers() if header[0] == "Retry-After"]
    return Response(f"{error.description}\n", error.code, headers, mimetype="text/plain")


def _load_board(token: str) -> Board:
    uow_factory, throttle = get_services().uow_factory, get_services().rate_limiter
    with uow_factory.database.begin_read() as session:
        link = find_link(session, LinkKind.BOARD, token)
        if link and link.department in get_services().keys:
            uow = uow_factory.create_uow(session, link.department)
            is_exposed = has_holder_left(uow, link)
            if is_switchboard_link(link) or not is_exposed:
                throttle.record_request(
                    f"board {link.id} {request.remote_addr}", throttle.authenticated_limit
                )
                at = request.args.get("at")
                instant = _parse_instant(at, uow.zone) if at else uow.now
                return build_board(uow, instant, hide_phones=is_exposed)
    throttle.record_request(f"address {request.remote_addr}", throttle.anonymous_limit)
    raise NotFound


def _parse_instant(text: str, zone: tzinfo) -> datetime:
    """Parse the ISO 8601 `text` to UTC. A time without an offset is in `zone`."""
    # In a URL, an unescaped + arrives as a space.
    normalized = text[:11] + text[11:].replace(" ", "+")
    try:
        instant = datetime.fromisoformat(normalized)
    except ValueError:
        abort(400, '"at" is no time: write 2027-01-12T03:00, or 2027-01-12T09:00Z.')
    if not 1970 <= instant.year < 2200:
        abort(400, '"at" is too far off: check the year.')
    return instant.replace(tzinfo=instant.tzinfo or zone).astimezone(UTC)
