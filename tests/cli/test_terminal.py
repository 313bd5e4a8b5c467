"""The command as a process: a terminal, Ctrl-C, pipes and encodings."""

import contextlib
import json
import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest
import rich.console

import bcap_core as bcap
from bcap_core.cli.terminal import number, say
from bcap_core.examples import series
from tooling.environment import ROOT

POSIX = os.name == "posix"
needs_terminal = pytest.mark.skipif(
    not POSIX, reason="Windows has no pseudo-terminals of this kind"
)


def start(*arguments, env=(), **streams):
    settings = {"PYTHONPATH": str(ROOT / "py"), "TERM": "xterm", "COLUMNS": "100", **dict(env)}
    return subprocess.Popen(
        [sys.executable, "-m", "bcap_core", *arguments],
        env={**os.environ, **settings},
        start_new_session=POSIX,
        # A shell that runs the tests in the background has told them to ignore Ctrl-C.
        preexec_fn=(lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) if POSIX else None,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams},
    )


def interrupt_at(cue, *arguments):
    """Press Ctrl-C once the progress bar shows `cue`. Returns the JSON printed."""
    screen, terminal = os.openpty()
    with start(*arguments, "--json", stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while cue not in shown:
            shown += os.read(screen, 4096)
        os.killpg(process.pid, signal.SIGINT)
        printed = process.stdout.read()
        with contextlib.suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert process.returncode == 130
    assert b"best answer so far" in shown
    assert b"Traceback" not in shown
    answer = json.loads(printed)
    assert answer["unfinished"]
    return answer


@needs_terminal
def test_ctrl_c_prints_the_best_design_so_far():
    long_line = bcap.to_link(series(150, arrival_rate=8))
    plan = interrupt_at(b"objective", "optimize", long_line, "--method", "powell", "--model", "gem")
    assert not plan["done"]
    assert len(plan["servers"]) == 150


@needs_terminal
def test_ctrl_c_while_refining_keeps_the_design():
    plan = interrupt_at(b"Refining", "optimize", "combined-16", "--refine")
    assert tuple(plan["servers"]) == bcap.optimize(bcap.example("combined-16")).servers


@needs_terminal
def test_ctrl_c_prints_the_simulation_so_far():
    run = interrupt_at(b"throughput", "simulate", "workshop", "--arrivals", "1e12")
    assert 0 < run["progress"] < 1


@needs_terminal
def test_a_narrow_terminal_cuts_no_figure():
    screen, terminal = os.openpty()
    shown = b""
    with start("evaluate", "series-3", env={"COLUMNS": "40"}, stdout=terminal):
        os.close(terminal)
        with contextlib.suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert "S3 2 0 1.9990" in " ".join(shown.decode().split())
    assert "…" not in shown.decode()


def test_a_console_without_escape_codes_is_styled_by_its_own_calls(monkeypatch, capsys):
    """Rich hands the classic Windows console the text and its styles apart."""
    rendered = []
    renderer = SimpleNamespace(legacy_windows_render=lambda parts, _: rendered.extend(parts))
    monkeypatch.setitem(sys.modules, "rich._windows_renderer", renderer)
    monkeypatch.setitem(sys.modules, "rich._win32_console", SimpleNamespace(LegacyWindowsTerm=id))
    monkeypatch.setattr(rich.console, "WINDOWS", True)
    monkeypatch.setattr(rich.console, "detect_legacy_windows", lambda: True)
    monkeypatch.setattr(rich.console, "get_fileno", lambda _: 1)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    say("Add 4 beds.", "bold")
    assert (rendered[0].text, rendered[0].style.bold) == ("Add 4 beds.", True)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_closed_pipe_ends_quietly(flags):
    with start("evaluate", "combined-16", *flags) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_pipe_gets_utf_8_and_no_progress_bar():
    out, err = start("optimize", "series-3", env={"PYTHONIOENCODING": "ascii"}).communicate()
    assert "−1 server" in out.decode()
    assert b"\x1b" not in out
    assert err == b""


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (4.99971, "4.9997"),
        (0.00123456, "0.0012346"),
        (1234567.8, "1,234,568"),
        (3e-9, "3.00e-09"),
    ],
)
def test_numbers_keep_five_digits(value, text):
    assert number(value) == text
