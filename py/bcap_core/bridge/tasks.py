"""One request from the page, run in slices so that the worker can listen in between.

Each slice answers with one of the replies that `web/engine/messages.d.ts` describes.
"""

import json
import math
import traceback
from collections.abc import Generator
from time import monotonic

from bcap_core import formats
from bcap_core.bridge.encoding import encode
from bcap_core.bridge.operations import find_operation
from bcap_core.errors import ConvergenceError, Place, ScenarioError
from bcap_core.jobs import Job, Running, finish
from bcap_core.models import model_class

SLICE_SECONDS = 0.015
REPORT_SECONDS = 0.1
FIRST_OPERATIONS = ("read", "check", "evaluate", "write")
NOT_YET_INSTALLED = {
    "bcap_core": "A part of the solver did not load: {cause}. Check your connection and try again.",
    "openpyxl": "Workbooks need a reader that is downloaded on first use, and it did not load: "
    "{cause}. Check your connection and open the file again, or save the sheet as CSV.",
}
"""Packages that the worker completes when a task misses a module, and what it says if it cannot."""


def note_installed(package: str) -> None:
    """From now on, a module that is missing from this package is a fault."""
    del NOT_YET_INSTALLED[package]


def prepare() -> None:
    """Import what the first answer needs, and no more. The memory snapshot is taken after this."""
    for operation in FIRST_OPERATIONS:
        find_operation(operation)
    model_class("blocking")


def check_health() -> None:
    """Raise unless this interpreter can import from its files, and answer a request."""
    import colorsys  # noqa: F401 (nothing else imports it, so it is read from the files)

    station = {"name": "A", "arrival_rate": 1, "service_rate": 2}
    job = _job("check", json.dumps({"scenario": {"stations": [station]}}))
    encode(finish(job))


class Task:
    """An operation under way.

    A streamed task reports every interim answer. Any other reports the first at once, and then
    the latest at most every `REPORT_SECONDS`.
    """

    def __init__(self, operation: str, arguments: str, streamed: bool = False) -> None:
        self._job = _job(operation, arguments)
        self._running = Running(self._job)
        self._interims = iter(self._running)
        self._streamed = streamed
        self._unreported: object = None
        self._reported_at = -math.inf

    def step(self) -> str | None:
        """Work for one slice. Returns a reply as JSON, or None when there is nothing to say."""
        try:
            reply = self._advance()
            return None if reply is None else encode(reply)
        except Exception as error:
            package = (error.name or "").split(".")[0] if isinstance(error, ImportError) else ""
            if message := NOT_YET_INSTALLED.get(package):
                return encode({"type": "missing", "module": package, "message": message})
            return encode({"type": "error", "error": _describe(error)})

    def close(self) -> None:
        """Abandon the work."""
        self._job.close()

    def _advance(self) -> dict[str, object] | None:
        deadline = monotonic() + SLICE_SECONDS
        for interim in self._interims:
            if interim is not None:
                self._unreported = interim
            now = monotonic()
            due = self._streamed or now >= self._reported_at + REPORT_SECONDS
            if due and self._unreported is not None:
                value, self._unreported, self._reported_at = self._unreported, None, now
                return {"type": "progress", "value": value}
            if now >= deadline:
                return None
        return {"type": "result", "value": self._running.result}


def _job(operation: str, encoded_arguments: str) -> Job[object]:
    arguments = json.loads(encoded_arguments)
    if "scenario" in arguments:
        arguments["scenario"] = formats.from_document(arguments["scenario"])
    result = find_operation(operation)(**arguments)
    if isinstance(result, Generator):
        result = yield from result
    return result


def _describe(error: Exception) -> dict[str, object]:
    if isinstance(error, ScenarioError):
        return {"kind": "input", "message": str(error), "place": error.place}
    if isinstance(error, ConvergenceError):
        return {"kind": "convergence", "message": str(error), "place": Place()}
    if isinstance(error, MemoryError):
        message = "The browser ran out of memory. Try a smaller network, or the command line."
        return {"kind": "engine", "message": message, "place": Place()}
    traceback.print_exception(error)  # To the browser's console, for a bug report.
    message = f"BCAP ran into a fault of its own ({type(error).__name__}: {error})."
    return {"kind": "internal", "message": message, "place": Place()}
