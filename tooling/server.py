"""A static file server for this machine alone."""

import contextlib
import gzip
import mimetypes
import os
import sys
import traceback
from functools import cache
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

from tooling.environment import BuildError

HOST = "127.0.0.1"
# Browsers insist on these, and some systems' own tables get them wrong.
CONTENT_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".txt": "text/plain; charset=utf-8",
    ".woff2": "font/woff2",
}
ALREADY_COMPRESSED = (".bin", ".png", ".whl", ".woff2")

Response = tuple[HTTPStatus, dict[str, str], bytes]
"""The status, the headers and the body."""


class Server(ThreadingHTTPServer):
    """Serves `folder` at `url`. The attributes may be changed while it runs."""

    request_queue_size = 128  # A browser connects in bursts.

    def __init__(self, folder: Path, port: int = 0, sub_path: str = "/") -> None:
        super().__init__((HOST, port), _Handler)
        self.folder = folder
        self.sub_path = sub_path
        self.compress = False
        self.cache_control = "no-cache"
        self.url = f"http://{HOST}:{self.server_port}{sub_path}"

    def respond(self, path: str) -> Response:
        """The answer to a request for `path`."""
        folder = os.path.abspath(self.folder)
        page = "index.html" if path.endswith("/") else ""
        name = path.removeprefix(self.sub_path).lstrip("/") + page
        file = Path(os.path.abspath(os.path.join(folder, name)))
        inside = path.startswith(self.sub_path) and file.is_relative_to(folder)
        if not (inside and os.path.isfile(file)):
            return HTTPStatus.NOT_FOUND, {}, b""
        content_type = CONTENT_TYPES.get(file.suffix) or mimetypes.guess_type(file)[0]
        headers = {
            "Content-Type": content_type or "application/octet-stream",
            "Cache-Control": self.cache_control,
        }
        body = file.read_bytes()
        if self.compress and file.suffix not in ALREADY_COMPRESSED:
            headers["Content-Encoding"], body = "gzip", _compressed(body)
        return HTTPStatus.OK, headers, body

    def handle_error(self, request: object, client_address: object) -> None:
        """A browser that hangs up is no error."""
        if not isinstance(sys.exception(), ConnectionError):
            traceback.print_exc()


class _Handler(BaseHTTPRequestHandler):
    server: Server
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        status, headers, body = self.server.respond(unquote(urlsplit(self.path).path))
        if status != HTTPStatus.OK:
            self.send_error(status)
            return
        self.send_response(status)
        for name, value in {**headers, "Content-Length": str(len(body))}.items():
            self.send_header(name, value)
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body)

    do_HEAD = do_GET

    def log_message(self, format: str, *args: object) -> None:
        """Keep the terminal quiet."""


@cache
def _compressed(body: bytes) -> bytes:
    return gzip.compress(body, compresslevel=6)


def serve_until_interrupted(folder: Path, port: int) -> None:
    """Serve a folder until Ctrl-C."""
    try:
        server = Server(folder, port)
    except (OSError, OverflowError) as error:
        raise BuildError(f"Cannot serve on port {port} ({error}). Try another --port.") from None
    print(f"Serving {server.url} (Ctrl-C stops)", flush=True)
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()
