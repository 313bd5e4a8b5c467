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

from tooling import bundle, environment, interpreter, notices, runtime
from tooling.cache import files_in, fingerprint
from tooling.environment import NODE_MODULES, PYTHON, ROOT, BuildError

LIBRARIES = {
    "d3.js": "d3/dist/d3.min.js",
    "dagre.js": "@dagrejs/dagre/dist/dagre.esm.js",
    "plot.js": "@observablehq/plot/dist/plot.umd.min.js",
    "popover.js": "@oddbird/popover-polyfill/dist/popover.min.js",
    "uqr.js": "uqr/dist/index.mjs",
}
FONTS = [
    NODE_MODULES / f"@fontsource-variable/inter/files/inter-{script}-wght-normal.woff2"
    for script in ("latin", "latin-ext", "greek")
]
ON_FIRST_USE = {"openpyxl": ("et_xmlfile", "openpyxl")}
"""The wheels that the worker installs, in order, when Python first misses a module."""
NOT_KEPT = (
    *(".whl", interpreter.STDLIB, interpreter.INSTALLER_STDLIB, runtime.BYTECODE),
    *(".map", "/modules.js"),
)
"""What the service worker does not download: files kept on first use, and aids to tests."""
STYLE_LINK = re.compile(r'\s*<link rel="stylesheet" href="([^"]+)">')
JOINED_STYLES = "styles/all.css"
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
        package = runtime.package()
        _write_documents(site, package, library)
        _write_manual(site / "manual", web, library)
        app, page = _write_app(site, web, package, library)
        _write_service_worker(site, web, app, library)
        _write_page(site, page, app)
        shutil.rmtree(out, ignore_errors=True)
        shutil.copytree(site, out, dirs_exist_ok=True)


def _write_library(site: Path) -> Path:
    folder = site / "lib"
    shutil.copytree(interpreter.folder(), folder)
    for name, source in LIBRARIES.items():
        shutil.copy(NODE_MODULES / source, folder / name)
    for file in (bundle.zoom(), *FONTS):
        shutil.copy(file, folder)
    return folder.rename(site / f"lib-{fingerprint(folder)}")


def _write_documents(site: Path, package: Path, library: Path) -> None:
    shutil.copy(package / runtime.SCHEMA, site)
    shutil.copy(ROOT / "LICENSE", site / "LICENSE.txt")
    _write(site / NOTICES, notices.third_party_notices(sorted(library.glob("*.whl"))))


def _write_manual(folder: Path, web: Path, library: Path) -> None:
    folder.mkdir()
    environment.run(PYTHON, "-m", "tooling.manual", folder)
    sheets = [web / "styles/tokens.css", web / "styles/base.css", web / "manual/reader.css"]
    bundle.styles(sheets, f"../{library.name}", folder / "manual.css")
    for name in ("favicon.svg", "manual/stored-theme.js"):
        shutil.copy(web / name, folder)


def _write_app(site: Path, web: Path, package: Path, library: Path) -> tuple[Path, str]:
    """Returns the folder, and the page with addresses that start from there."""
    folder = site / "app"
    shutil.copytree(package, folder, ignore=shutil.ignore_patterns(runtime.SCHEMA, "*.js"))
    for name in ("favicon.svg", "support.js"):
        shutil.copy(web / name, folder)
    generated = {file.name: file.read_text(encoding="utf-8") for file in package.glob("*.js")}
    generated["release.js"] = _release_module(folder, library)
    preloads = bundle.scripts(web, generated, folder)
    page = (web / "index.html").read_text(encoding="utf-8")
    sheets = [web / path for path in STYLE_LINK.findall(page)]
    bundle.styles(sheets, f"../../{library.name}", folder / JOINED_STYLES)
    # The page, the service worker and the documents count towards the hash too.
    others = sorted(path for path in site.iterdir() if path not in (folder, library))
    name = fingerprint(folder, Path(__file__), web / "index.html", web / "sw.js", *others)
    return folder.rename(site / f"app-{name}"), _with_early_loads(page, preloads, library)


def _release_module(app: Path, library: Path) -> str:
    """The module that `web/engine/release.d.ts` describes."""
    files: list[Path] = []

    def address(file: Path) -> str:
        if file not in files:
            files.append(file)
        return f"{'app' if file.parent == app else 'library'} + {json.dumps(file.name)}"

    def addresses(*listed: Path) -> str:
        return f"[{', '.join(map(address, listed))}]"

    def record(entries: dict[str, str]) -> str:
        return "{" + ", ".join(f"{name}: {value}" for name, value in entries.items()) + "}"

    archives = {
        "wasm": library / interpreter.WASM,
        "snapshot": app / runtime.SNAPSHOT,
        "later": app / runtime.LATER,
        "stdlib": library / interpreter.STDLIB,
        "bytecode": app / runtime.BYTECODE,
        "wheel": runtime.wheel_in(app),
    }
    on_first_use = {
        module: addresses(*(runtime.wheel_in(library, name) for name in names))
        for module, names in ON_FIRST_USE.items()
    }
    micropip = runtime.wheel_in(library, "micropip")
    info = json.loads((interpreter.PYODIDE / "pyodide-lock.json").read_bytes())["info"]
    exports = {
        # Whichever script this module ends up in lies somewhere inside the folder.
        "app": r"/^[^?#]*\/app-[0-9a-f]{12}\//.exec(import.meta.url)[0]",
        "library": f'new URL("../{library.name}/", app).href',
        "wheel": address(archives["wheel"]),
        "archives": record({name: address(file) for name, file in archives.items()}),
        "installer": addresses(micropip, library / interpreter.INSTALLER_STDLIB),
        "onFirstUse": record(on_first_use),
        "lockFile": json.dumps({"info": info, "packages": {}}),
    }
    sizes = ", ".join(f"[{address(file)}, {file.stat().st_size}]" for file in files)
    exports["sizes"] = f"new Map([{sizes}])"
    return "".join(f"export const {name} = {value};\n" for name, value in exports.items())


def _with_early_loads(page: str, preloads: dict[str, list[str]], library: Path) -> str:
    """The page with one style sheet, asking at once for what it would find out about later."""

    def preload(paths: list[str]) -> list[str]:
        return [f'<link rel="modulepreload" href="{path}">' for path in paths]

    font = f"{library.name}/{FONTS[0].name}"
    early = [
        *preload([*preloads["engine"], "engine/worker.js"]),
        # On its own the engine starts Python at once, without waiting for the style sheet.
        '<script type="module" src="engine/client.js" async></script>',
        f'<link rel="stylesheet" href="{JOINED_STYLES}">',
        *preload([path for path in preloads["page"] if path not in preloads["engine"]]),
        f'<link rel="preload" href="{font}" as="font" type="font/woff2" crossorigin>',
    ]
    return STYLE_LINK.sub("", page).replace("<link", "\n    ".join([*early, "<link"]), 1)


def _write_page(site: Path, page: str, app: Path) -> None:
    def relocate(match: re.Match[str]) -> str:
        attribute, path = match.groups()
        return f'{attribute}="{app.name}/{path}' if (app / path).is_file() else match[0]

    _write(site / "index.html", re.sub(r'\b(src|href)="(?:\./)?([\w./-]+)', relocate, page))


def _write_service_worker(site: Path, web: Path, app: Path, library: Path) -> None:
    """List what is in `site` so far, which the page is not."""
    files = {
        file.relative_to(site).as_posix(): _integrity(file)
        for file in files_in(site)
        if not file.as_posix().endswith(NOT_KEPT)
    }
    release = json.dumps({"app": app.name, "library": library.name, "files": files}, indent=2)
    source = (web / "sw.js").read_text(encoding="utf-8")
    _write(site / "sw.js", f"const RELEASE = {release};\n\n{source}")


def _integrity(file: Path) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(file.read_bytes()).digest()).decode()


def _write(file: Path, text: str) -> None:
    file.write_text(text, encoding="utf-8", newline="\n")
