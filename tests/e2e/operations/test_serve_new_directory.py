"""`radshift serve` on a new directory, in a process of its own."""

import os
import re
import subprocess
import sys
from contextlib import suppress

import requests

from tests.support.harness import wait_until


def test_the_daemon_replaces_the_setup_on_the_same_port(tmp_path):
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("SLACK_", "RADSHIFT_"))}
    code = "from radshift.daemon.cli.entry_point import main; main()"
    command = [sys.executable, "-c", code, "serve", tmp_path / "new", "--port", "0"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process,
        requests.Session() as client,
    ):
        try:
            assert "open this link" in process.stdout.readline()
            link = process.stdout.readline().strip()
            url, client.trust_env = link.partition("/setup")[0], False
            csrf_token = re.search(r'name="csrf_token" value="(\w+)"', client.post(link).text)[1]
            assert client.post(f"{url}/setup/example", {"name": "weekly"}).status_code == 403
            client.headers["X-CSRF-Token"] = csrf_token
            oversized = {"name": "big.csv", "size": 50_000_001, "offset": 0}
            assert "50,000,000 bytes" in client.post(f"{url}/setup/chunk", params=oversized).text
            client.post(f"{url}/setup/example", {"name": "weekly"})
            client.post(f"{url}/setup/people", {"owner_name": "Hana Ito"})
            assert client.post(f"{url}/setup/publish").json() == {"url": "/desk"}

            def is_healthy():
                with suppress(requests.ConnectionError):
                    return client.get(f"{url}/healthz").json().get("worker") == "ok"

            wait_until(is_healthy, "the daemon")
            assert "Hana Ito" in client.get(f"{url}/desk").text
        finally:
            process.terminate()
    assert process.returncode == 0
