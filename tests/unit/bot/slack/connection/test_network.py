"""A hospital's network: an inspecting proxy, its own authority, and Grid's redirects."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from radshift.bot.notifications.channel import Notification
from radshift.bot.slack.connection import network
from radshift.bot.slack.connection.files import is_slack_url
from radshift.bot.slack.connection.network import NetworkSettings
from radshift.bot.slack.connection.slack import SlackConnection
from radshift.bot.slack.delivery.channel import SlackChannel
from radshift.config.errors import InvalidInputError
from radshift.daemon.cli.doctor_slack import check_slack
from radshift.daemon.demo.slack.state import File
from radshift.model.messages.base import Attachment
from tests.support.harness import wait_until
from tests.support.proxy import InspectingProxy, build_lax_certificate


@pytest.fixture
def proxy(workspace, monkeypatch, tmp_path):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    proxy = InspectingProxy(workspace)
    (tmp_path / "authority.pem").write_bytes(build_lax_certificate(proxy.authority))
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    monkeypatch.setenv("HTTPS_PROXY", proxy.address)
    yield proxy
    proxy.close()


def run_doctor(workspace):
    """Run the Slack checks in a thread, because Playwright keeps an event loop on this one."""
    with ThreadPoolExecutor(1) as executor:
        findings = executor.submit(lambda: list(check_slack(workspace.credentials, [], None)))
    return "\n".join(" ".join(finding) for finding in findings.result())


def create_file_url(workspace):
    workspace.state.files["F1"] = File("F1", "staff.csv", b"Name\n")
    return f"{workspace.url}/files/F1"


@pytest.mark.parametrize(
    ("variable", "prefix", "login", "native_store"),
    [
        ("HTTPS_PROXY", "", None, False),
        ("https_proxy", "http://", None, True),
        ("HTTPS_PROXY", "rota:p@ss@", "rota:p@ss", False),
        ("HTTP_PROXY", "http://ward%5Crota:p%2Fss@", "ward\\rota:p/ss", False),
    ],
)
def test_everything_goes_through_the_proxy(
    workspace, ana, proxy, monkeypatch, request, variable, prefix, login, native_store
):
    monkeypatch.delenv("HTTPS_PROXY")
    monkeypatch.setenv(variable, prefix + proxy.address)
    monkeypatch.setattr(network, "USES_OPENSSL_TRUST_STORE", not native_store)
    proxy.login, workspace.state.files_origin = login, workspace.url
    slack = SlackConnection(workspace.credentials)
    request.addfinalizer(slack.stop)
    slack.app.command("/rota")(lambda ack: ack("é" * 3900))
    slack.start()
    workspace.wait_for_app()
    ana.send_command("/rota")
    ana.expect_message("ééé")
    files = [Attachment("week.html", b"<p>")]
    SlackChannel(slack).deliver_notification(Notification(1, "key", "ward", ana.id, "news", files))
    assert [file.data for file in ana.expect_message("news").files] == [b"<p>"]
    assert slack.download_file(create_file_url(workspace), 99) == b"Name\n"
    assert proxy.seen_path_prefixes == {"api", "link", "respond", "upload", "files", "files-origin"}


def test_doctor_opens_a_socket_and_names_what_refuses_it(workspace, proxy, monkeypatch):
    assert "ok socket" in run_doctor(workspace)
    assert workspace.sockets.opened_count == 1
    wait_until(lambda: not workspace.sockets.live_connections)

    proxy.blocks_sockets = True
    assert "MEND socket localhost: the WebSocket was refused with HTTP 403" in run_doctor(workspace)

    proxy.login = "rota:right"
    monkeypatch.setenv("HTTPS_PROXY", f"rota:wrong-secret@{proxy.address}")
    output = run_doctor(workspace)
    assert (f"the proxy {proxy.address} wants a user" in output, "secret" in output) == (
        True,
        False,
    )


@pytest.mark.parametrize("fault", ["unknown authority", "another host's certificate"])
def test_certificates_are_always_verified(workspace, proxy, monkeypatch, fault):
    monkeypatch.setenv("PYTHONHTTPSVERIFY", "0")
    if fault == "unknown authority":
        monkeypatch.delenv("SSL_CERT_FILE")
    else:
        proxy.issue_certificate("other.invalid")
    assert "certificate is not trusted" in run_doctor(workspace)
    with pytest.raises(InvalidInputError, match="certificate is not trusted"):
        SlackConnection(workspace.credentials).download_file(create_file_url(workspace), 99)
    assert not proxy.seen_path_prefixes


def test_no_proxy_exempts_every_kind_of_request(workspace, proxy, monkeypatch):
    workspace.state.url = workspace.url.replace("https", "http")
    monkeypatch.setenv("NO_PROXY", "localhost")
    assert "ok socket" in run_doctor(workspace)
    assert (
        SlackConnection(workspace.credentials).download_file(create_file_url(workspace), 99)
        == b"Name\n"
    )


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("https_proxy", "socks5://rota:secret@127.0.0.1:1080"),
        ("https_proxy", "rota:secret@127.0.0.1:port"),
        ("SSL_CERT_FILE", "no-such-file.pem"),
        ("SSL_CERT_FILE", __file__),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(InvalidInputError, match=variable.upper()) as error:
        NetworkSettings.from_environment()
    assert "secret" not in str(error.value)


def test_which_hosts_get_the_token():
    def receives_token(url):
        return is_slack_url(url, "https://slack.com/api/")

    slack_hosts = [
        "files.slack.com",
        "files-origin.slack.com",
        "FILES.slack.com:443",
        "a.slack-gov.com",
    ]
    other_hosts = ["notslack.com", "slack.com.example.org", "files.slack.com@example.org"]
    other_hosts += ["example.org#.slack.com", "example.org\\.slack.com", "files.slack.com:8443"]
    assert [
        host for host in slack_hosts + other_hosts if receives_token(f"https://{host}/file")
    ] == slack_hosts
    assert not receives_token("http://files.slack.com/file")


def test_external_redirect_drops_the_token_and_its_page_is_rejected(workspace, slack):
    tokens = []

    class SignIn(BaseHTTPRequestHandler):
        def do_GET(self):
            tokens.append(self.headers["Authorization"])
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n<h1>Sign in")

    with HTTPServer(("127.0.0.1", 0), SignIn) as other_server:
        threading.Thread(target=other_server.handle_request, daemon=True).start()
        workspace.state.files_origin = f"http://127.0.0.1:{other_server.server_port}"
        with pytest.raises(InvalidInputError, match="sign-in page"):
            slack.download_file(create_file_url(workspace), 99)
    assert tokens == [None]
