"""The examples in the README and the docs run, and print what the page says they print.

A page's blocks run in order, in an empty folder of their own, and share one namespace:

- `pycon` is a doctest, and `python` must not raise.
- In `console`, each `$ ` line runs. The text under it, if any, is its output. Spacing and the
  rules of tables are ignored, and `...` stands for anything. An error ("bcap: ") exits with 2.
- `json` and `csv` must load as a scenario.
- A block headed like `csv title="line.csv"` is saved under that name.
- Other blocks, such as `sh`, `text` and `jsonc`, do not run.
"""

import contextlib
import doctest
import io
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import bcap_core as bcap
from bcap_core.cli import main
from bcap_core.cli.parser import build_parser
from bcap_core.formats import vocabulary
from bcap_core.scenario import limits
from tooling.environment import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^( *)```(\w*)(?: title="(.+?)")?\n(.*?)^\1```$', re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.+)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
SHELL_PRELUDE = (
    f'set -o pipefail; python() {{ "{sys.executable}" "$@"; }}; python3() {{ python "$@"; }}; '
    'bcap() { python -m bcap_core "$@"; }; '
)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def execute(command):
    """The exit status and output. A plain `bcap` line is spared the start of a process."""
    if command.startswith("bcap ") and not re.search(r"[|<>$&;]", command):
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            try:
                status = main(shlex.split(command, comments=True)[1:])
            except SystemExit as stop:
                status = stop.code
        return status, output.getvalue()
    done = subprocess.run(
        ["bash", "-c", SHELL_PRELUDE + command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        env={**os.environ, "PYTHONPATH": str(ROOT / "py")},
    )
    return done.returncode, done.stdout


def words(text):
    return " ".join(text.replace("─", "").split())


def check_command(command, shown):
    status, output = execute(command)
    output = re.sub(r".*Ctrl-C prints the answer so far.\n", "", output)  # only a slow machine's
    report = f"`{command}` printed:\n{output}"
    assert status == (2 if shown.startswith("bcap: ") else 0), report
    expected = re.sub(r" ?\.\.\. ?", "...", words(shown)) or "..."
    assert doctest.OutputChecker().check_output(expected, words(output), doctest.ELLIPSIS), report


def check_session(code, namespace):
    test = doctest.DocTestParser().get_doctest(code, {}, "example", None, 0)
    test.globs, report = namespace, []
    runner = doctest.DocTestRunner(
        False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    )
    assert runner.run(test, out=report.append, clear_globs=False).failed == 0, "".join(report)


def check_page(text):
    namespace = {}
    for indent, language, filename, block in BLOCK.findall(text):
        code = re.sub(f"(?m)^{indent}", "", block)
        if filename:
            Path(filename).write_text(code, encoding="utf-8")
        if language == "python":
            exec(code, namespace)
        elif language == "pycon":
            check_session(code, namespace)
        elif language in ("json", "csv"):
            bcap.parse(code)
        elif language == "console":
            for command, shown in COMMAND.findall(code):
                check_command(command, shown)


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.+)", BLOCK.sub("", page.read_text(encoding="utf-8")))
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def manual(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@each_page
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    check_page(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "page", [*PAGES, ROOT / "tests/reference/README.md"], ids=lambda page: page.name
)
def test_the_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]*))?\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or target.suffix != ".md" or anchor in anchors(target), anchor


@pytest.mark.parametrize(
    "block",
    [
        "console\n$ bcap --version\nbcap 0.0.0",
        "console\n$ bcap --version\nbcap",
        "console\n$ bcap evaluate no-such-file",
        "console\n$ false | cat",
        "pycon\n>>> 1 + 1\n3",
        "python\nassert False",
        'json\n{"stations": []}',
    ],
)
def test_a_wrong_example_is_caught(block):
    with pytest.raises((AssertionError, bcap.ScenarioError)):
        check_page(f"```{block}\n```\n")


def test_every_command_and_flag_is_in_the_manual():
    commands = re.findall(r"(?m)^    (\w+) ", build_parser().format_help())
    assert "optimize" in commands
    flags = {f for c in commands for f in re.findall(r"--[\w-]+", execute(f"bcap {c} --help")[1])}
    assert [n for n in (*commands, *flags) if not re.search(rf"`{n}[` ]", manual("cli.md"))] == []


def test_every_field_and_limit_is_in_the_manual():
    fields = {*vocabulary.SCENARIO_FIELDS, *vocabulary.STATION_FIELDS, *vocabulary.OBJECTIVE_FIELDS}
    counts = (limits.STATIONS, limits.ROUTES, limits.SERVERS, limits.BUFFERS, limits.SAMPLES)
    sizes = (limits.LINK_LENGTH, limits.JSON_MARKS, limits.TABLE_CELLS, limits.WORKBOOK_ELEMENTS)
    expected = [
        *(f"`{field}`" for field in fields),
        *(f" {count:,} " for count in (*counts, *sizes)),
        *(f" {size / 1e6:g} MB" for size in (limits.FILE_BYTES, limits.WORKBOOK_BYTES)),
    ]
    assert [text for text in expected if text not in manual("format.md")] == []
