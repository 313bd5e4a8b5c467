"""The `bcap` command."""

import io
import os
import sys
from collections.abc import Sequence

from bcap_core.cli.terminal import remark
from bcap_core.errors import ConvergenceError, ScenarioError

NO_ANSWER, BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 1, 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    _prepare_streams()
    try:
        from bcap_core.cli.parser import build_parser  # Here, for Ctrl-C during the imports.

        arguments = build_parser().parse_args(argv)
        try:
            arguments.run(arguments)
        finally:
            sys.stdout.flush()
    except ScenarioError as error:
        remark(f"bcap: {error}")
        return BAD_INPUT
    except ConvergenceError as error:
        remark(f"bcap: {error}")
        return NO_ANSWER
    except KeyboardInterrupt as interruption:
        remark(str(interruption) or "Interrupted.")
        return INTERRUPTED
    except OSError as error:
        # Python flushes once more as it exits, so give it somewhere to write.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return BROKEN_PIPE
        remark(f"bcap: {error}")
        return NO_ANSWER
    return 0


def _prepare_streams() -> None:
    """Files and pipes get UTF-8. A terminal that lacks a character shows its code instead."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
