"""Out-of-range input is a client error, and idle connections do not block the web server."""

from contextlib import ExitStack, closing
from http.client import HTTPConnection

from tests.support.desk import sign_in

OVERSIZED_ID = "9" * 30


def test_oversized_id_is_a_client_error(create_harness):
    desk = sign_in(create_harness())
    assert desk.post("/desk/do/Approve", {"proposal": OVERSIZED_ID}).status == 400
    assert desk.post("/desk/do/EndSession", {"session": f"-{OVERSIZED_ID}"}).status == 400
    assert desk.post("/desk/grid/2027-01-11/undo", json_body={"revision": 10**30}).status == 422


def test_deeply_nested_json_is_a_client_error(create_harness):
    desk = sign_in(create_harness())
    headers = {"Content-Type": "application/json", "X-CSRF-Token": desk.csrf_token}
    body = b"[" * 100_000 + b"]" * 100_000
    assert desk.send("POST", "/desk/grid/2027-01-11/edit", body, headers).status == 400


def test_300_idle_connections_leave_the_server_responsive(create_harness):
    address = create_harness().daemon.url.removeprefix("http://")
    with ExitStack() as connections:
        for _ in range(300):
            connection = connections.enter_context(closing(HTTPConnection(address, timeout=10)))
            connection.request("GET", "/unknown")
            response = connection.getresponse()
            response.read()
            assert (response.status, response.will_close) == (404, False)
