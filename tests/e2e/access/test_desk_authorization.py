"""Authorization of every desk route."""

import re

from radshift.daemon.web.desk.buttons import CONFIRMATIONS
from radshift.storage.tables import AuditRow, ProposalRow, RequestRow, SessionRow
from tests.support.cli import run_radshift
from tests.support.conversations import replace_in_file
from tests.support.database import list_rows
from tests.support.desk import Client, create_sign_in_url, sign_in
from tests.support.harness import WARD, WARD_WEEK, copy_department

PUBLIC_ENDPOINTS = {
    "desk.static",
    "desk.sign_in",
    "desk.answer_message",
    "desk.request_sign_in_email",
}
STAFF_ROUTES = {
    *("/desk/out", "/desk/messages", "/desk/messages/<name>"),
    *("/desk", "/desk/sessions", "/desk/logout", "/desk/do/<name>"),
    *("/desk/rounds", "/desk/rounds/<int:round_id>", "/desk/rounds/<int:round_id>/bids"),
    *("/desk/month", "/desk/month/leave", "/desk/month/wish", "/desk/month/swap"),
}
ANNEX = {
    "department.toml": 'format = 1\nname = "Annex"\ntimezone = "America/Chicago"\n'
    '[slack]\nchannel = "#annex"\n[[duty]]\nname = "Chest"\n',
    "staff.csv": "Name,Email,Role\nZoe Park,zoe@example.org,chief\n",
}
WARD_NAMES = ("Hana", "Ana Ruiz", "Ben Ode", "Cara Lind", "Mammo")


def iterate_desk_routes(harness):
    """Yield each method of each route, with a sample value for every path parameter."""
    app = harness.daemon.web
    for rule in app.url_map.iter_rules():
        if rule.rule.startswith("/desk") and rule.endpoint not in PUBLIC_ENDPOINTS:
            path = re.sub(r"<any\(\W?(\w+)[^>]*>", r"\1", rule.rule)
            path = re.sub(r"<[^>]*(day|start|subject)>", "2027-01-11", path)
            path = re.sub(r"<[^>]*>", "1", path)
            roles = app.extensions["desk_roles"][rule.endpoint]
            for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
                yield rule.rule, method, path, roles


def capture_state(harness):
    states = [row.state for table in (ProposalRow, RequestRow) for row in list_rows(harness, table)]
    files = sorted(path.read_bytes() for path in harness.directory.iterdir())
    return states, len(list_rows(harness, AuditRow)), len(list_rows(harness, SessionRow)), files


def test_every_route_rejects_unauthorized_clients(create_harness, tmp_path):
    annex = copy_department(WARD, tmp_path, files=ANNEX).rename(tmp_path / "annex")
    harness = create_harness([WARD, annex], start=False)
    assert (
        run_radshift("publish", harness.directory, WARD_WEEK, "--db", harness.database).status == 0
    )
    harness.start()
    chief, ben, zoe = (
        sign_in(harness),
        sign_in(harness, "Ben"),
        sign_in(harness, "Zoe", department=1),
    )
    ben.post("/desk/month/leave", {"first": "2027-01-14"})
    harness.get_user("Ana").send_command("/sick")
    harness.wait_until_idle()
    before, stranger = capture_state(harness), Client(harness)
    (repair,) = [row.id for row in list_rows(harness, ProposalRow) if row.kind == "repair"]

    routes = list(iterate_desk_routes(harness))
    assert {rule for rule, *_ in routes} > STAFF_ROUTES
    for rule, method, path, roles in routes:
        body = None if method == "GET" else b""
        assert stranger.send(method, path, body).status == 401, rule
        assert ("" in roles) == (rule in STAFF_ROUTES), rule
        if rule not in STAFF_ROUTES:
            assert ben.send(method, path, body, {"X-CSRF-Token": ben.csrf_token}).status == 403
        if method != "GET":
            for invalid_headers in ({}, {"X-CSRF-Token": ben.csrf_token}):
                assert chief.send(method, path, body, invalid_headers).status == 403, rule
        if rule != "/desk/logout":
            response = zoe.send(method, path, body, {"X-CSRF-Token": zoe.csrf_token})
            assert response.status < 500, rule
            assert not any(name.encode() in response.body for name in WARD_NAMES), rule

    ids = {"proposal": repair, "move": 0, "way": 0, "request": 1, "grant": True, "session": 1}
    ids["choice"] = 0
    for command in CONFIRMATIONS:
        if command.model_fields.keys() & {"proposal", "request", "session"}:
            assert zoe.post(f"/desk/do/{command.sent_as}", ids).status == 422, command
        if command.roles:
            assert ben.post(f"/desk/do/{command.sent_as}", ids).status in (400, 422), command
    assert ben.post("/desk/do/EndSession", {"session": 1}).status == 422
    assert chief.post("/desk/do/Upload").status == 404
    assert capture_state(harness) == before


def test_roles_are_read_at_each_request_and_sessions_end(create_harness):
    harness = create_harness(toml='[web]\nurl = "https://rota.example.org"')
    result = run_radshift("login", harness.directory, "Hana Ito", "--db", harness.database)
    assert result.status == 0 and result.out.startswith("https://rota.example.org/desk/login/")
    assert run_radshift("login", harness.directory, "Nobody", "--db", harness.database).status == 2
    sign_in_response = harness.daemon.web.test_client().post(create_sign_in_url(harness))
    cookie = sign_in_response.headers["Set-Cookie"]
    assert all(flag in cookie for flag in ("Secure", "HttpOnly", "SameSite=Lax"))
    assert re.search("=(.*?);", cookie)[1] not in {
        row.token_hash for row in list_rows(harness, SessionRow)
    }

    replace_in_file(harness, "department.toml", "example.org", "example.org/x")
    assert 'href="/x/desk/static/desk.css"' in Client(harness).get("/desk").html

    replace_in_file(harness, "department.toml", 'url = "https://rota.example.org/x"', "")
    hana, omar, ben, eli = (sign_in(harness, name) for name in ("Hana", "Omar", "Ben", "Eli"))
    assert "Ben Ode" in hana.get("/desk/sessions").text
    assert "Hana" not in ben.get("/desk/sessions").text
    hana.post("/desk/do/EndSession", {"session": list_rows(harness, SessionRow)[-2].id})
    assert ben.get("/desk").status == 401

    assert omar.get("/desk/pay").status == 200
    replace_in_file(harness, "staff.csv", "omar@example.org,chief", "omar@example.org,")
    assert omar.get("/desk/pay").status == 403
    replace_in_file(harness, "staff.csv", "Eli Fox,eli@example.org,,0,,Neuro,Body\n", "")
    assert eli.get("/desk").status == 401
    replace_in_file(
        harness, "staff.csv", "Ben Ode", "Eli Fox,eli@example.org,,0,,Neuro,Body\nBen Ode"
    )
    assert eli.get("/desk").status == 401

    large = hana.post("/desk/month/leave", {"first": "x" * 500_000})
    assert large.status == 413 and "400 kB" in large.text
    harness.daemon.web.extensions["desk"].rate_limiter.authenticated_limit = 2
    throttled = [hana.get("/desk/sessions") for _ in range(3)][-1]
    assert throttled.status == 429 and "try again in" in throttled.text
    assert int(throttled.headers["Retry-After"]) <= 60
