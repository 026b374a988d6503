"""A TLS-inspecting proxy on loopback. It forwards only to the local Slack workspace."""

import asyncio
import base64
import ssl
from contextlib import suppress
from datetime import UTC, datetime
from urllib.parse import urlsplit

import trustme
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization


def build_lax_certificate(authority):
    """Return the certificate of `authority` without key usage or key id.

    Python 3.13 rejects such a certificate by default.
    """
    key = serialization.load_pem_private_key(authority.private_key_pem.bytes(), None)
    name, now = (
        x509.load_pem_x509_certificate(authority.cert_pem.bytes()).subject,
        datetime.now(UTC),
    )
    builder = x509.CertificateBuilder(
        name, name, key.public_key(), 1, datetime(2020, 1, 1), datetime(now.year + 2, 1, 1)
    ).add_extension(x509.BasicConstraints(ca=True, path_length=None), critical=False)
    return builder.sign(key, hashes.SHA256()).public_bytes(serialization.Encoding.PEM)


class InspectingProxy:
    """Serves the workspace at https://localhost, which is reachable only through the proxy."""

    def __init__(self, workspace):
        self.authority = trustme.CA()
        self.issue_certificate("localhost")
        self.login = None  # "user:password"
        self.blocks_sockets = False
        self.seen_path_prefixes = set()
        self._port = urlsplit(workspace.url).port
        self._workspace = workspace
        self._server = workspace.run_coroutine(
            asyncio.start_server(self._handle_connection, "127.0.0.1", 0)
        )
        self.address = f"127.0.0.1:{self._server.sockets[0].getsockname()[1]}"
        workspace.state.url = f"https://localhost:{self._port}"

    def issue_certificate(self, host):
        self._tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self.authority.issue_cert(host).configure_cert(self._tls)

    def close(self):
        async def close():
            self._server.close()

        self._workspace.run_coroutine(close())

    async def _handle_connection(self, reader, writer):
        with suppress(OSError, asyncio.IncompleteReadError):
            await self._open_tunnel(reader, writer)
        writer.close()

    async def _open_tunnel(self, reader, writer):
        request_head = await reader.readuntil(b"\r\n\r\n")
        if not request_head.startswith(f"CONNECT localhost:{self._port} ".encode()):
            return _write_error_status(writer, "403 Forbidden")
        if self.login and b"Basic " + base64.b64encode(self.login.encode()) not in request_head:
            return _write_error_status(writer, "407 Proxy Authentication Required")
        writer.write(b"HTTP/1.1 200 Connected\r\n\r\n")
        await writer.start_tls(self._tls)
        request_head = await reader.readuntil(b"\r\n\r\n")
        if self.blocks_sockets and b"upgrade: websocket" in request_head.lower():
            return _write_error_status(writer, "403 Forbidden")
        self.seen_path_prefixes.add(urlsplit(request_head.split()[1].decode()).path.split("/")[1])
        upstream_reader, upstream_writer = await asyncio.open_connection("127.0.0.1", self._port)
        upstream_writer.write(request_head)
        return await asyncio.gather(
            _copy_stream(reader, upstream_writer), _copy_stream(upstream_reader, writer)
        )


def _write_error_status(writer, status):
    writer.write(f"HTTP/1.1 {status}\r\nContent-Length: 0\r\n\r\n".encode())


async def _copy_stream(reader, writer):
    with suppress(OSError):
        while data := await reader.read(65536):
            writer.write(data)
    writer.close()
