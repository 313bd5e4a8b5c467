"""Firefox and WebKit as the system has them, driven by W3C WebDriver's commands.

Playwright drives only its own builds of these, and Selenium needs geckodriver, which Debian does
not ship. So Firefox gets the commands over its Marionette socket, and WebKit over HTTP.
"""

import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

Send = Callable[..., Any]
"""Sends a command of `_COMMANDS` with its parameters, and returns its value."""

PATIENCE = 60
"""Seconds to wait for a browser to start or to answer."""

_FIREFOX = ("firefox-esr", "firefox")
_WEBKIT = ("WebKitWebDriver", "Xvfb")

_COMMANDS = {
    "go": ("WebDriver:Navigate", "POST", "/url"),
    "back": ("WebDriver:Back", "POST", "/back"),
    "run": ("WebDriver:ExecuteScript", "POST", "/execute/sync"),
    "click": ("WebDriver:ElementClick", "POST", "/element/{id}/click"),
    "type": ("WebDriver:ElementSendKeys", "POST", "/element/{id}/value"),
    "act": ("WebDriver:PerformActions", "POST", "/actions"),
    "resize": ("WebDriver:SetWindowRect", "POST", "/window/rect"),
    "screenshot": ("WebDriver:TakeScreenshot", "GET", "/screenshot"),
    "print": ("WebDriver:Print", "POST", "/print"),
}
"""Each command's name in Marionette, and its method and path in HTTP."""

_QUIET_FIREFOX = {
    "marionette.port": 0,  # It writes the port that it takes into the profile.
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "dom.push.connection.enabled": False,
}


class WebDriverError(Exception):
    """A command that the browser refused."""


def has_firefox() -> bool:
    """Whether the system has one."""
    return any(map(shutil.which, _FIREFOX))


def has_webkit() -> bool:
    """Whether the system has WebKitGTK's driver, and a screen to give it."""
    return all(map(shutil.which, _WEBKIT))


@contextmanager
def firefox() -> Iterator[Send]:
    """A headless Firefox with a fresh profile."""
    program = next(filter(shutil.which, _FIREFOX), _FIREFOX[0])
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        settings = (
            f"user_pref({json.dumps(k)}, {json.dumps(v)});" for k, v in _QUIET_FIREFOX.items()
        )
        (home / "user.js").write_text("\n".join(settings), encoding="utf-8")
        flags = ("--headless", "--marionette", "--no-remote", "--profile", str(home))
        stack.enter_context(_running(home, program, *flags, MOZ_REMOTE_SETTINGS_DEVTOOLS="1"))
        port = _once_ready(lambda: int((home / "MarionetteActivePort").read_bytes()))
        link = stack.enter_context(socket.create_connection(("127.0.0.1", port), PATIENCE))
        stream = stack.enter_context(link.makefile("rb"))

        def receive() -> Any:
            size = b"".join(iter(lambda: stream.read(1) or b":", b":"))
            return json.loads(stream.read(int(size)))

        def call(name: str, parameters: dict[str, Any]) -> Any:
            packet = json.dumps([0, 1, name, parameters]).encode()
            link.sendall(b"%d:%s" % (len(packet), packet))
            _, _, error, result = receive()
            if error:
                raise WebDriverError(f"{error['error']}: {error['message']}")
            return result.get("value", result)

        receive()  # Its greeting
        call("WebDriver:NewSession", {})
        yield lambda command, **parameters: call(_COMMANDS[command][0], parameters)


@contextmanager
def webkit() -> Iterator[Send]:
    """WebKitGTK's own small browser, on a screen that nobody sees."""
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        screen = ("Xvfb", "-displayfd", "1", "-screen", "0", "1920x1200x24", "-nolisten", "tcp")
        stack.enter_context(_running(home, *screen))
        display = _once_ready(lambda: int((home / "Xvfb.log").read_bytes()))
        with socket.create_server(("127.0.0.1", 0)) as spare:
            port = spare.getsockname()[1]
        settings = {"DISPLAY": f":{display}", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
        stack.enter_context(_running(home, _WEBKIT[0], f"--port={port}", **settings))

        def call(method: str, path: str, parameters: dict[str, Any]) -> Any:
            with closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as link:
                link.request(method, path, json.dumps(parameters) if method == "POST" else None)
                response = link.getresponse()
                value = json.load(response)["value"]
            if response.status != 200:
                raise WebDriverError(f"{value['error']}: {value['message']}")
            return value

        started = _once_ready(lambda: call("POST", "/session", {"capabilities": {}}))

        def send(command: str, **parameters: Any) -> Any:
            _, method, path = _COMMANDS[command]
            path = f"/session/{started['sessionId']}{path.format_map(parameters)}"
            return call(method, path, parameters)

        yield send


@contextmanager
def _running(home: Path, *command: str, **settings: str) -> Iterator[None]:
    """A program and its children, which keep all their files in `home`."""
    with (home / f"{command[0]}.log").open("wb") as log:
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("XDG_")}
        process = subprocess.Popen(
            command,
            stdout=log,
            stderr=subprocess.DEVNULL,
            env={**inherited, "HOME": str(home), **settings},
            start_new_session=True,
        )
    try:
        yield
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait()


def _once_ready(attempt: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        with suppress(FileNotFoundError, ConnectionRefusedError, ValueError):
            return attempt()
        time.sleep(0.1)
    return attempt()
