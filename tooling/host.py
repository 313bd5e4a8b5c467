"""The server, set up like a static host such as GitHub Pages, for tests and benchmarks."""

import threading
import time
from http import HTTPStatus
from pathlib import Path
from typing import Self

from tooling.server import Response, Server

FACADE = "/facade/"
"""Tests import `app-…/facade/NAME,NAME/PATH` for those exports of a module inside the bundle."""


class Host(Server):
    """Serves `folder` in the background, under a sub-path and with HTTP caching.

    Set `folder` to deploy something else, and `broken` to endings of paths that should fail.
    `sent` lists the path and size in bytes of each file sent, and `sent_at` when each was,
    in seconds since 1970.
    """

    def __init__(self, folder: Path, compress: bool = False) -> None:
        super().__init__(folder, sub_path="/course/bcap/")
        self.compress = compress
        self.cache_control = "max-age=600"
        self.broken: tuple[str, ...] = ()
        self.sent: list[tuple[str, int]] = []
        self.sent_at: list[float] = []

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def respond(self, path: str) -> Response:
        if FACADE in path:
            return _facade(path)
        status, headers, body = super().respond(path)
        if status == HTTPStatus.OK:
            if path.endswith(self.broken):
                return HTTPStatus.SERVICE_UNAVAILABLE, {}, b""
            self.sent.append((path, len(body)))
            self.sent_at.append(time.time())
        return status, headers, body


def _facade(path: str) -> Response:
    app, _, rest = path.partition(FACADE)
    names, _, module = rest.partition("/")
    source = (
        f'import {{ all }} from "{app}/modules.js"; export const {{ {names} }} = all["{module}"];'
    )
    return HTTPStatus.OK, {"Content-Type": "text/javascript"}, source.encode()
