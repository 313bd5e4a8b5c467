"""A stand-in for a static host such as GitHub Pages, for tests and benchmarks."""

import gzip
import mimetypes
import threading
from functools import cache, partial
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from typing import Any, Self
from urllib.parse import unquote, urlsplit

from tooling.server import CONTENT_TYPES, HOST, Server

SUB_PATH = "/course/bcap/"


class Host:
    """Serves `folder` on the loopback address, under a sub-path and with HTTP caching.

    Set `folder` to deploy something else, and `broken` to endings of paths that should fail.
    `sent` lists the path and size in bytes of each response.
    """

    def __init__(self, folder: Path, compress: bool = False, cache_control: str = "max-age=600"):
        self.folder = folder
        self.compress = compress
        self.cache_control = cache_control
        self.broken: tuple[str, ...] = ()
        self.sent: list[tuple[str, int]] = []
        self._server = Server((HOST, 0), partial(_Handler, self))
        self.url = f"http://{HOST}:{self._server.server_port}{SUB_PATH}"

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()

    def find(self, path: str) -> Path | None:
        """The file that answers a request for `path`."""
        if not path.startswith(SUB_PATH) or ".." in path:
            return None
        file = self.folder / (path.removeprefix(SUB_PATH).lstrip("/") or "index.html")
        return file if file.is_file() else None


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def __init__(self, host: Host, *arguments: Any) -> None:
        self.host = host
        super().__init__(*arguments)

    def do_GET(self) -> None:
        path = unquote(urlsplit(self.path).path)
        file = self.host.find(path)
        if file is None or path.endswith(self.host.broken):
            self.send_error(404 if file is None else 503)
            return
        body = file.read_bytes()
        self.send_response(200)
        if self.host.compress and file.suffix not in (".bin", ".whl", ".woff2"):
            body = _compressed(body)
            self.send_header("Content-Encoding", "gzip")
        content_type = CONTENT_TYPES.get(file.suffix) or mimetypes.guess_type(file)[0]
        self.send_header("Content-Type", content_type or "application/octet-stream")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", self.host.cache_control)
        self.end_headers()
        self.host.sent.append((path, len(body)))
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        """Keep the terminal quiet."""


@cache
def _compressed(body: bytes) -> bytes:
    return gzip.compress(body, compresslevel=6)
