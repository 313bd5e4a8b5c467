"""Set-up and the verdict of `build.py test`, with stand-ins for the slow tools."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tooling import browsers, checks, chromium, environment, site
from tooling.environment import BuildError


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """An empty checkout, and the list of pip's commands in it."""
    commands = []
    (tmp_path / "requirements").mkdir()
    (tmp_path / "requirements/test.txt").write_text("pytest==1")
    (tmp_path / ".venv").mkdir()
    monkeypatch.setattr(environment, "ROOT", tmp_path)
    monkeypatch.setattr(environment, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(environment, "pip", lambda *arguments: commands.append(arguments))
    return commands


def test_a_list_is_installed_once_and_again_when_it_changes(installs, tmp_path):
    with ThreadPoolExecutor() as pool:
        list(pool.map(environment.install_python_packages, ["test"] * 4))
    assert len(installs) == 1
    (tmp_path / "requirements/test.txt").write_text("pytest==2")
    environment.install_python_packages("test")
    assert len(installs) == 2


def test_what_python_prints_arrives_whole_under_a_code_page(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    command = (sys.executable, "-c", r"print('Zo\xeb')")
    assert environment.output(*command) == "Zoë"
    assert checks._check("name", command).output.strip() == "Zoë"


def test_a_step_that_fails_is_named():
    with pytest.raises(BuildError, match=r"This step failed.*raise SystemExit"):
        environment.run(sys.executable, "-c", "raise SystemExit(3)")


@pytest.mark.parametrize(
    ("user", "system", "expected"),
    [
        (0, "debian", "firefox-esr webkit2gtk-driver xvfb"),
        (0, "ubuntu", "playwright install --with-deps chromium firefox webkit"),
        (1000, "debian", "playwright install chromium firefox webkit"),
    ],
)
def test_missing_browsers_come_from_debian_or_playwright(monkeypatch, user, system, expected):
    commands = []
    monkeypatch.delenv(chromium.SETTING, raising=False)
    monkeypatch.setattr(chromium.shutil, "which", lambda name: name == "apt-get" and name)
    monkeypatch.setattr(browsers.platform, "freedesktop_os_release", lambda: {"ID": system})
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    monkeypatch.setattr(environment, "install_python_packages", lambda group: None)
    monkeypatch.setattr(environment, "run", lambda *words, env=None: commands.append(words))
    monkeypatch.delenv("CI", raising=False)
    browsers.install()
    assert expected in " ".join(map(str, commands[-1]))


@pytest.mark.parametrize("failing", [None, "mypy", "oldest browsers", "pytest"])
def test_every_check_runs_and_any_one_fails_the_whole(monkeypatch, tmp_path, capsys, failing):
    def check(name, *_, **__):
        return checks.Outcome(name, name != failing, 0, f"what {name} said")

    monkeypatch.setattr(checks, "_check", check)
    monkeypatch.setattr(checks, "_install_packages", lambda pool: None)
    monkeypatch.setattr(browsers, "install", lambda: None)
    monkeypatch.setattr(site, "build", lambda out: None)
    assert checks.test(tmp_path) == (failing is not None)
    printed = capsys.readouterr().out
    assert all(f"{name}: " in printed for name in ("ruff check", "mypy", "biome", "pytest"))
    assert (f"what {failing} said" in printed) == (failing is not None)
