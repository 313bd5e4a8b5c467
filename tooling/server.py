"""A static file server for this machine alone."""

import contextlib
import sys
import traceback
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tooling.environment import BuildError

HOST = "127.0.0.1"
# Browsers insist on these, and some systems' own tables get them wrong.
CONTENT_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".txt": "text/plain; charset=utf-8",
    ".wasm": "application/wasm",
    ".woff2": "font/woff2",
}


class Server(ThreadingHTTPServer):
    """Takes a browser's burst of connections, and does not mind when it hangs up."""

    request_queue_size = 128

    def handle_error(self, request: object, client_address: object) -> None:
        if not isinstance(sys.exception(), ConnectionError):
            traceback.print_exc()


class _Handler(SimpleHTTPRequestHandler):
    extensions_map = CONTENT_TYPES
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_message(self, format: str, *args: object) -> None:
        """Keep the terminal quiet."""


def serve_until_interrupted(folder: Path, port: int) -> None:
    """Serve a folder until Ctrl-C."""
    try:
        server = Server((HOST, port), partial(_Handler, directory=str(folder)))
    except (OSError, OverflowError) as error:
        raise BuildError(f"Cannot serve on port {port} ({error}). Try another --port.") from None
    print(f"Serving http://{HOST}:{server.server_port}/ (Ctrl-C stops)", flush=True)
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()
