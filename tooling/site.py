"""Assemble the static site.

Every script, style and archive lies in a folder named after a hash of its contents: `app-…` for
ours, `lib-…` for other people's. One address thus always means one content, so no cache can mix
two releases, and a new release downloads only the folder that changed.
"""

import base64
import hashlib
import json
import re
import shutil
import tempfile
from pathlib import Path

from tooling import environment, notices, runtime
from tooling.cache import files_in, fingerprint
from tooling.environment import NODE_MODULES, ROOT, BuildError

LIBRARIES = {
    "d3.js": "d3/dist/d3.min.js",
    "dagre.js": "@dagrejs/dagre/dist/dagre.esm.js",
    "plot.js": "@observablehq/plot/dist/plot.umd.min.js",
    "uqr.js": "uqr/dist/index.mjs",
}
NOTICES = "THIRD-PARTY-NOTICES.txt"
SETTING = "BCAP_DIST"
"""Names a finished build, which the tests then use in place of making their own."""


def build(out: Path, web: Path = ROOT / "web") -> None:
    """Build the page in `web` into the folder `out`, replacing an earlier build there."""
    if out.exists() and not (out / NOTICES).exists() and (out.is_file() or any(out.iterdir())):
        raise BuildError(f"{out} holds something other than a build. Name a new or empty folder.")
    environment.install_python_packages("build")
    environment.install_node_packages()
    with tempfile.TemporaryDirectory() as scratch:
        site = Path(scratch, "site")
        library = _write_library(site)
        app = _write_app(site, web, library)
        _write_page(site, web, app)
        _write_service_worker(site, web, app, library)
        for schema in (ROOT / "py").rglob("*.schema.json"):
            shutil.copy(schema, site)
        shutil.copy(ROOT / "LICENSE", site / "LICENSE.txt")
        _write(site / NOTICES, notices.third_party_notices(runtime.wheel_in(library)))
        shutil.rmtree(out, ignore_errors=True)
        shutil.copytree(site, out, dirs_exist_ok=True)


def _write_library(site: Path) -> Path:
    folder = site / "lib"
    shutil.copytree(runtime.interpreter(), folder)
    for name, source in LIBRARIES.items():
        shutil.copy(NODE_MODULES / source, folder / name)
    return folder.rename(site / f"lib-{fingerprint(folder)}")


def _write_app(site: Path, web: Path, library: Path) -> Path:
    folder = site / "app"
    shutil.copytree(web, folder, ignore=shutil.ignore_patterns("*.d.ts", ".*", "tsconfig*"))
    shutil.copytree(runtime.package(), folder, dirs_exist_ok=True)
    _write(folder / "engine/release.js", _release_module(folder, library))
    named = folder.rename(site / f"app-{fingerprint(folder)}")
    # These two count towards the hash, but are served from the top.
    (named / "index.html").unlink()
    (named / "sw.js").unlink()
    return named


def _release_module(app: Path, library: Path) -> str:
    """The module that `web/engine/release.d.ts` describes."""
    addresses = {
        "app": "../",
        "library": f"../../{library.name}/",
        "wheel": f"../{runtime.wheel_in(app).name}",
        "micropip": f"../../{library.name}/{runtime.wheel_in(library).name}",
    }
    lines = [
        f'export const {name} = new URL("{address}", import.meta.url).href;'
        for name, address in addresses.items()
    ]
    info = json.loads((runtime.PYODIDE / "pyodide-lock.json").read_bytes())["info"]
    lines.append(f"export const lockFile = {json.dumps({'info': info, 'packages': {}})};\n")
    return "\n".join(lines)


def _write_page(site: Path, web: Path, app: Path) -> None:
    def relocate(match: re.Match[str]) -> str:
        attribute, path = match.groups()
        return f'{attribute}="{app.name}/{path}' if (app / path).is_file() else match[0]

    page = (web / "index.html").read_text(encoding="utf-8")
    # On its own the engine starts Python at once, without waiting for the page's other modules.
    page = page.replace("<link", '<script type="module" src="engine/client.js"></script><link', 1)
    _write(site / "index.html", re.sub(r'\b(src|href)="(?:\./)?([\w./-]+)', relocate, page))


def _write_service_worker(site: Path, web: Path, app: Path, library: Path) -> None:
    files = {
        file.relative_to(site).as_posix(): _integrity(file)
        for file in files_in(app) + files_in(library)
    }
    release = json.dumps({"app": app.name, "library": library.name, "files": files}, indent=2)
    source = (web / "sw.js").read_text(encoding="utf-8")
    _write(site / "sw.js", f"const RELEASE = {release};\n\n{source}")


def _integrity(file: Path) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(file.read_bytes()).digest()).decode()


def _write(file: Path, text: str) -> None:
    file.write_text(text, encoding="utf-8", newline="\n")
