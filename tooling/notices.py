"""The licences of everything in the built site that is not ours."""

import json
import re
import sysconfig
from pathlib import Path
from zipfile import ZipFile

from tooling.environment import NODE_MODULES, ROOT

# Pyodide's npm package carries no licence file.
PYODIDE = """\
Pyodide {version}, under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/
Source: https://github.com/pyodide/pyodide

It contains CPython, Copyright (c) 2001 Python Software Foundation, under the Python Software
Foundation License Version 2, and the libraries that CPython incorporates:
https://docs.python.org/3/license.html
It is built with Emscripten, under the MIT licence: https://github.com/emscripten-core/emscripten

micropip is under the same licence, whose text is below.
Source: https://github.com/pyodide/micropip

Our changes: the standard library, micropip, openpyxl and et_xmlfile are served as bytecode, without
unused modules, and Pyodide's scripts end in .js. A snapshot holds the memory of a started Pyodide.
"""


def third_party_notices(wheels: list[Path]) -> str:
    """The text of the notices file, for a site that serves these wheels of other people's."""
    locked = json.loads((ROOT / "package-lock.json").read_bytes())["packages"]
    sections = [
        "BCAP is under the MIT licence (LICENSE.txt). This site also serves the following.\n",
        PYODIDE.format(version=locked["node_modules/pyodide"]["version"]),
        *_python_licence(),
        *(licence for wheel in wheels for licence in _wheel_licences(wheel)),
    ]
    for folder, package in locked.items():
        name = folder.removeprefix("node_modules/")
        if folder and not package.get("dev") and not name.startswith("@types/"):
            for licence in sorted((NODE_MODULES / name).glob("LICENSE*")):
                text = licence.read_text(encoding="utf-8")
                sections.append(f"{name} {package['version']}\n\n{text}")
    return f"\n{'-' * 80}\n\n".join(sections)


def _python_licence() -> list[str]:
    """CPython's terms, from the Python that is building, where that has them."""
    folders = (Path(sysconfig.get_path(name)) for name in ("stdlib", "data"))
    found = [folder / "LICENSE.txt" for folder in folders if (folder / "LICENSE.txt").exists()]
    return [f"CPython\n\n{file.read_text(encoding='utf-8')}" for file in found[:1]]


def _wheel_licences(wheel: Path) -> list[str]:
    with ZipFile(wheel) as archive:
        paths = sorted(path for path in archive.namelist() if re.search("/LICEN[CS]E", path))
        return [f"{path}\n\n{archive.read(path).decode()}" for path in paths]
