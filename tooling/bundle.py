"""The page's scripts and styles, bundled and lowered by `node/bundle.mjs`."""

import json
import shutil
import tempfile
from pathlib import Path

from tooling import environment
from tooling.cache import cached
from tooling.environment import ROOT

SCRIPT = ROOT / "tooling/node/bundle.mjs"
INPUTS = [SCRIPT, ROOT / "tooling/node/browsers.mjs", ROOT / "package-lock.json"]


def scripts(web: Path, generated: dict[str, str], out: Path) -> dict[str, list[str]]:
    """Bundle `web` and some generated modules. Returns what the "engine" and the "page" load."""
    # esbuild records relative paths, so they must not depend on where the build runs.
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        source, modules, made = scratch / "web", scratch / "generated", scratch / "app"
        shutil.copytree(web, source)
        modules.mkdir()
        for module, text in generated.items():
            (modules / module).write_text(text, encoding="utf-8")
        _run("page", source, modules, made)
        shutil.copytree(made, out, dirs_exist_ok=True)
        preloads: dict[str, list[str]] = json.loads((modules / "preloads.json").read_bytes())
        return preloads


def styles(sheets: list[Path], fonts: str, target: Path) -> None:
    """Join style sheets into one. `fonts` is the way from there to the folder of the fonts."""
    joined = "\n".join(sheet.read_text(encoding="utf-8") for sheet in sheets)
    target.parent.mkdir(exist_ok=True)
    target.write_text(joined.replace("../fonts/", f"{fonts}/"), encoding="utf-8")
    _run("styles", target, target)


def zoom() -> Path:
    """The part of D3 that the diagram needs, as one module."""
    return cached("zoom", INPUTS, lambda folder: _run("zoom", folder / "zoom.js")) / "zoom.js"


def _run(*arguments: str | Path) -> None:
    environment.run(environment.node(), SCRIPT, *arguments)
