"""A server for one person's browser. Its address holds a secret, which keeps out other users of the machine and other sites."""

from __future__ import annotations

import contextlib
import secrets
import threading
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

from calcs.core.errors import CalcError
from calcs.document.source import MAX_REPORT_BYTES

MAX_BODY_BYTES = 2 * MAX_REPORT_BYTES  # a report file, escaped as JSON
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src data:; font-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


class Reply(NamedTuple):
    body: bytes
    media_type: str = "text/html; charset=utf-8"
    status: int = 200


Answer = Callable[[str, bytes | None], Reply | None]  # from the path after the secret, and the body of a POST


class LoopbackServer:
    def __init__(self, answer: Answer) -> None:
        self._answer, self._secret = answer, secrets.token_urlsafe(16)

    def __enter__(self) -> LoopbackServer:
        owner = self

        class Handler(BaseHTTPRequestHandler):
            timeout = 30

            def do_GET(self) -> None:
                with contextlib.suppress(ConnectionError):  # the browser has gone on
                    _send(self, owner._reply_to(self))

            do_POST = do_GET

            def log_message(self, *_: object) -> None:
                pass

        try:
            self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        except OSError as error:
            raise CalcError(f"cannot serve the page: {error.strerror}.") from None
        self._host = f"127.0.0.1:{self._server.server_port}"
        self.address = f"http://{self._host}/{self._secret}/"
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()

    def _reply_to(self, request: BaseHTTPRequestHandler) -> Reply:
        headers, origin = request.headers, f"http://{self._host}"
        if headers.get("Host") != self._host or headers.get("Origin", origin) != origin:
            return Reply(b"", status=403)
        secret, slash, path = request.path.removeprefix("/").partition("/")
        if not (slash and secrets.compare_digest(secret.encode(), self._secret.encode())):
            return Reply(b"", status=404)
        body, length = None, headers.get("Content-Length", "")
        if request.command == "POST":
            if not (length.isascii() and length.isdigit() and len(length) < 12 and int(length) <= MAX_BODY_BYTES):
                return Reply(b"", status=413)
            body = request.rfile.read(int(length))
        return self._answer(path, body) or Reply(b"", status=404)


def _send(request: BaseHTTPRequestHandler, reply: Reply) -> None:
    request.send_response(reply.status)
    headers = {
        "Content-Type": reply.media_type,
        "Content-Length": str(len(reply.body)),
        "Cache-Control": "no-store",
        "Content-Security-Policy": _POLICY,
        "Referrer-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
    }
    for name, value in headers.items():
        request.send_header(name, value)
    request.end_headers()
    request.wfile.write(reply.body)
