"""The built site, and the tools that make and serve it."""

import json
import re
import shutil
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener
from zipfile import ZipFile

import pytest

import bcap_core as bcap
from tooling import bytecode, cache, chromium, site
from tooling.environment import ROOT, BuildError


def folders(dist):
    return sorted(path.name for path in dist.iterdir() if path.name.startswith(("app-", "lib-")))


def test_the_page_names_only_relative_files_that_exist(dist):
    addresses = re.findall(r'(?:src|href)="([^"#]+)', (dist / "index.html").read_text("utf-8"))
    assert any(address.endswith("main.js") for address in addresses)
    assert [address for address in addresses if not (dist / address).is_file()] == []


def test_the_site_publishes_the_schema_the_licences_and_a_pure_wheel(dist):
    assert "stations" in json.loads((dist / "scenario.schema.json").read_bytes())["properties"]
    assert (dist / "LICENSE.txt").read_text().startswith("MIT License")
    notices = (dist / site.NOTICES).read_text("utf-8").lower()
    served = json.loads((ROOT / "package.json").read_bytes())["dependencies"]
    assert [name for name in (*served, "micropip", "cpython") if name not in notices] == []
    assert re.search(r"et_xmlfile-\S+/licence.*openpyxl-\S+/licence", notices, re.S)
    (wheel,) = dist.glob(f"*/bcap_core-{bcap.__version__}-py3-none-any.whl")
    assert "bcap_core/py.typed" in ZipFile(wheel).namelist()


def test_the_package_imports_nothing_that_comes_only_with_the_installer():
    imports = re.compile(r"^\s*(?:import|from) (\w+)", re.M)
    found = {
        (name, source.name)
        for source in (ROOT / "py").rglob("*.py")
        if bytecode.is_used(".".join(source.relative_to(ROOT / "py").with_suffix("").parts))
        for name in imports.findall(source.read_text("utf-8"))
    }
    assert ("json", "tasks.py") in found
    assert [each for each in found if bytecode.comes_with_installer(each[0])] == []


def test_a_folder_is_renamed_exactly_when_its_contents_change(dist, tmp_path):
    web, out = shutil.copytree(ROOT / "web", tmp_path / "web"), tmp_path / "out"
    site.build(out, web)
    assert cache.fingerprint(out) == cache.fingerprint(dist)
    with (web / "index.html").open("a") as page:
        page.write("<!-- changed -->")
    site.build(out, web)
    (app, library), (old_app, old_library) = folders(out), folders(dist)
    assert app != old_app
    assert library == old_library


def test_a_folder_that_is_not_a_build_is_left_alone(tmp_path):
    (tmp_path / "thesis.txt").write_text("years of work")
    with pytest.raises(BuildError, match="other than a build"):
        site.build(tmp_path)
    assert (tmp_path / "thesis.txt").exists()


def test_a_step_that_fails_is_not_cached_and_a_race_is_harmless(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "CACHE", tmp_path / "cache")
    inputs = [ROOT / "LICENSE"]
    with pytest.raises(ZeroDivisionError):
        cache.cached("step", inputs, lambda folder: 1 / 0)

    def overtaken(folder):
        (folder / "slow").touch()
        cache.cached("step", inputs, lambda other: (other / "quick").touch())

    assert [file.name for file in cache.cached("step", inputs, overtaken).iterdir()] == ["quick"]


def test_serve_builds_and_serves_the_page(tmp_path):
    command = [sys.executable, ROOT / "build.py", "serve", "--out", tmp_path, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(line.split()[1] for line in server.stdout if line.startswith("Serving"))
            (script,) = tmp_path.glob("*/main.js")
            opener = build_opener(ProxyHandler({}))
            with opener.open(address) as page:
                assert b"data-engine" in page.read()
            with opener.open(f"{address}{script.parent.name}/{script.name}") as response:
                assert response.headers["Content-Type"] == "text/javascript"
        finally:
            server.terminate()


def test_the_setting_chooses_chromium(monkeypatch):
    monkeypatch.setenv(chromium.SETTING, sys.executable)
    assert chromium.find() == sys.executable
    monkeypatch.setenv(chromium.SETTING, "no-such-browser")
    with pytest.raises(BuildError, match=chromium.SETTING):
        chromium.find()


def test_every_version_is_pinned_and_no_registry_is_named():
    for requirements in (ROOT / "requirements").iterdir():
        for line in requirements.read_text().splitlines():
            assert re.match(r"#|[\w.-]+==\d", line), line
    locked = json.loads((ROOT / "package-lock.json").read_bytes())["packages"]
    assert [name for name, package in locked.items() if "resolved" in package] == []
