"""An SMTP server and a webhook on loopback, which record what the daemon sends."""

import html
import json
import re
import socket
import threading
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

import requests
from aiosmtpd.controller import Controller

from tests.support.harness import wait_until


class ReceivedMessage(NamedTuple):
    recipient: str
    subject: str
    text: str
    attachment_names: tuple = ()

    @property
    def answer_url(self):
        return re.search(r"http\S+/answer/\S+", self.text)[0]


class RecordingServer:
    """While `is_down`, it counts and rejects every message."""

    def __init__(self):
        self.messages, self.is_down, self.rejection_count = [], False, 0

    def find_messages(self, recipient, *fragments):
        return [
            message
            for message in self.messages
            if message.recipient == recipient and all(text in message.text for text in fragments)
        ]

    def expect_message(self, recipient, *fragments):
        """Wait for a message to `recipient` that has all `fragments`, and return the newest."""
        description = f"{fragments} to {recipient}"
        return wait_until(lambda: self.find_messages(recipient, *fragments), description)[-1]

    def record_message(self, message):
        if self.is_down:
            self.rejection_count += 1
            return False
        self.messages.append(message)
        return True


class MailServer(RecordingServer):
    def __enter__(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        self.url = f"mailto://127.0.0.1:{port}?from=rota@example.org&to={{to}}"
        self._controller = Controller(self, "127.0.0.1", port, server_hostname="localhost")
        self._controller.start()
        return self

    def __exit__(self, *_):
        self._controller.stop()

    async def handle_DATA(self, server, session, envelope):
        mail = message_from_bytes(envelope.content, policy=policy.default)
        (recipient,) = envelope.rcpt_tos
        names = tuple(part.get_filename() for part in mail.iter_attachments())
        text = mail.get_body(("plain",)).get_content().replace("\r\n", "\n")
        is_accepted = self.record_message(ReceivedMessage(recipient, mail["Subject"], text, names))
        return "250 OK" if is_accepted else "451 Try again later"


class WebhookServer(RecordingServer):
    def __enter__(self):
        record_message = self.record_message

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
                message = ReceivedMessage(body["to"], body["title"], body["message"])
                self.send_response(200 if record_message(message) else 503)
                self.end_headers()

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"json://127.0.0.1:{self._server.server_port}/secret-path?:to={{to}}"
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()


def click_answer_button(url, label):
    """Open the answer page `url`, submit the form of the button `label`, and return the reply."""
    forms = re.findall(r"<form.*?</form>", requests.get(url).text, re.DOTALL)
    (form,) = (html.unescape(form) for form in forms if f">{label}<" in html.unescape(form))
    return requests.post(url, dict(re.findall(r'name="(\w+)" value="(.*)">', form)))
