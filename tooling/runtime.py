"""Our package as the browser runs it: the wheel, its bytecode, and a snapshot of it started."""

import gzip
import tempfile
from pathlib import Path

from tooling import environment, interpreter
from tooling.cache import cached
from tooling.environment import PYTHON, ROOT

SCHEMA = "scenario.schema.json"
BYTECODE = "bcap-bytecode.zip.bin"
SNAPSHOT = "snapshot.bin"
LATER = "bcap-later.bin"
SOURCES = (
    *("py", "pyproject.toml", "README.md", "LICENSE", "tooling/runtime.py", "tooling/exports.py"),
    *("tooling/snapshot.py", "tooling/node/snapshot.mjs", "web/engine/snapshot.js"),
)


def package() -> Path:
    """A folder with our wheel, its bytecode, the snapshot, and what `exports.py` writes."""
    # The compiled kernel lies among the sources, so it has to be there before they are hashed.
    kernel = "from bcap_core.simulation.runtime.binary import compiled_kernel; compiled_kernel()"
    environment.run(PYTHON, "-c", kernel, env={"PYTHONPATH": "py"})
    return cached("package", [*interpreter.INPUTS, *(ROOT / name for name in SOURCES)], _make)


def wheel_in(folder: Path, name: str = "bcap_core") -> Path:
    """A package's wheel in a folder."""
    (wheel,) = folder.glob(f"{name}-*.whl")
    return wheel


def _make(folder: Path) -> None:
    # `python -m build` would find our own build.py, so this calls the build backend itself.
    build_wheel = "import sys, hatchling.build; hatchling.build.build_wheel(sys.argv[1])"
    environment.run(PYTHON, "-c", build_wheel, folder)
    environment.run(PYTHON, "-m", "tooling.exports", folder, env={"PYTHONPATH": "py"})
    with tempfile.TemporaryDirectory() as scratch:
        stdlib = Path(scratch, interpreter.STOCK_STDLIB.name)
        compressed = interpreter.folder() / interpreter.STDLIB
        stdlib.write_bytes(gzip.decompress(compressed.read_bytes()))
        wheel, bytecode = wheel_in(folder), folder / BYTECODE
        interpreter.compile_archives(stdlib, ("compile_caches", wheel, bytecode))
        script = ROOT / "tooling/node/snapshot.mjs"
        targets = (folder / SNAPSHOT, folder / LATER)
        environment.run(environment.node(), script, stdlib, wheel, bytecode, *targets)
