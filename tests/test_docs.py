"""The examples in the README and the docs run, and print what the page says they print.

A page's blocks run in order, in an empty folder of their own:

- `python` blocks share one namespace.
- In `console` blocks each `$ bcap` line runs. Lines under it must appear in its output, in order,
  except for `...`.
- A block headed like `csv title="line.csv"` is saved under that name.
- A `json` block with stations in it must be a valid scenario.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import bcap_core as bcap
from tooling.environment import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.+)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
SHELL_PRELUDE = f'set -o pipefail; bcap() {{ "{sys.executable}" -m bcap_core "$@"; }}; '

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def check_command(command, shown):
    done = subprocess.run(
        ["bash", "-c", SHELL_PRELUDE + command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        env={**os.environ, "PYTHONPATH": str(ROOT / "py")},
    )
    assert done.returncode == (2 if shown.startswith("bcap: ") else 0), done.stdout
    rest = " ".join(done.stdout.split())
    for line in shown.splitlines():
        words = " ".join(line.split())
        if words.strip(".─"):
            assert words in rest, f"`{command}` printed:\n{done.stdout}"
            rest = rest.partition(words)[2]


@each_page
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for language, filename, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        if filename:
            Path(filename).write_text(code, encoding="utf-8")
        if language == "python":
            exec(compile(code, page.name, "exec"), namespace)
        elif language == "json" and '"stations"' in code:
            bcap.parse(code)
        elif language == "console":
            for command, shown in COMMAND.findall(code):
                if re.search(r"(^|\| )bcap ", command):
                    check_command(command, shown)


@each_page
def test_the_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_a_wrong_example_is_caught():
    with pytest.raises(AssertionError):
        check_command("bcap --version", "bcap 0.0.0\n")
    with pytest.raises(AssertionError):
        check_command("bcap evaluate no-such-file | cat", "")
