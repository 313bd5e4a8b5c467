"""The `bcap` command."""

import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from bcap_core.cli.terminal import note, remark
from bcap_core.errors import ConvergenceError, ScenarioError

NO_ANSWER, BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 1, 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    _prepare_streams()
    try:
        from bcap_core.cli.commands import run  # Here, for Ctrl-C during the imports.
        from bcap_core.cli.parser import build_parser

        arguments = build_parser().parse_args(argv)
        try:
            with _plain_warnings():
                run(arguments)
        finally:
            sys.stdout.flush()
    except ScenarioError as error:
        _refuse(error)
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


def _refuse(error: ScenarioError) -> None:
    """A table's problems come all at once, each on its line."""
    from bcap_core.cli.flags.tables import with_flag
    from bcap_core.formats import TableError

    problems = (
        list(map(with_flag, error.problems)) if isinstance(error, TableError) else [str(error)]
    )
    if len(problems) > 1:
        problems = [f"The table has {len(problems)} problems.", *(f"  {each}" for each in problems)]
    remark(f"bcap: {problems[0]}")
    for problem in problems[1:]:
        remark(problem)


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """A slow simulator is a note to the user, without Python's file name and line."""
    from bcap_core.simulation.runtime import SlowSimulatorWarning

    usual = warnings.showwarning

    def show(message: Warning | str, *origin: Any, **more: Any) -> None:
        if isinstance(message, SlowSimulatorWarning):
            note(str(message))
        else:
            usual(message, *origin, **more)

    with warnings.catch_warnings():
        warnings.simplefilter("default", SlowSimulatorWarning)
        warnings.showwarning = show
        yield


def _prepare_streams() -> None:
    """Files and pipes get UTF-8. A terminal that lacks a character shows its code instead."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
