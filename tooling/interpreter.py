"""The Python that the browser runs: Pyodide, its standard library, and other people's wheels.

Stock Pyodide spends most of its start-up compiling source. Bytecode differs between Python
versions, so Pyodide itself compiles it here, under Node.
"""

import gzip
import shutil
import tempfile
from pathlib import Path

from tooling import environment
from tooling.cache import cached
from tooling.environment import NODE_MODULES, ROOT

PYODIDE = NODE_MODULES / "pyodide"
PYTHON_VERSION = "3.14"
STOCK_STDLIB = PYODIDE / "python_stdlib.zip"
# Gzipped here, as not every host would. Not named .gz: some would have it unzipped on the way.
STDLIB = "python_stdlib.zip.bin"
INSTALLER_STDLIB = "installer_stdlib.zip.bin"
WASM = "pyodide.asm.wasm.bin"
WHEELS = ROOT / "requirements/browser.txt"
COMPILER = ROOT / "tooling/node/bytecode.mjs"
INPUTS = [Path(__file__), COMPILER, ROOT / "tooling/bytecode.py", PYODIDE / "package.json", WHEELS]


def folder() -> Path:
    """A folder with Pyodide, its pruned and compiled standard library, and the compiled wheels."""
    return cached("interpreter", INPUTS, _make)


def compile_archives(stdlib: Path, *steps: tuple[str, Path, Path]) -> None:
    """Run functions of `bytecode.py` in a Pyodide that starts from `stdlib`."""
    words = [str(word) for step in steps for word in step]
    environment.run(environment.node(), COMPILER, stdlib, *words)


def _make(target: Path) -> None:
    print("Compiling Python's standard library for the browser", flush=True)
    # Many hosts serve .mjs with a type that browsers refuse.
    for name in ("pyodide", "pyodide.asm"):
        shutil.copyfile(PYODIDE / f"{name}.mjs", target / f"{name}.js")
    wasm = (PYODIDE / "pyodide.asm.wasm").read_bytes()
    (target / WASM).write_bytes(gzip.compress(wasm, compresslevel=9, mtime=0))
    # micropip asks for a newer Python than the one that may be running this.
    wanted = ("--python-version", PYTHON_VERSION, "--only-binary", ":all:", "--no-deps")
    tags = f"cp{PYTHON_VERSION.replace('.', '')}-none-any"
    with tempfile.TemporaryDirectory() as scratch:
        environment.pip("download", *wanted, "--requirement", WHEELS, "--dest", scratch)
        wheels = [
            ("compile_wheel", wheel, target / f"{wheel.name.rsplit('-', 3)[0]}-{tags}.whl")
            for wheel in sorted(Path(scratch).glob("*.whl"))
        ]
        compile_archives(
            STOCK_STDLIB,
            ("compile_stdlib", STOCK_STDLIB, target / STDLIB),
            ("compile_installer_stdlib", STOCK_STDLIB, target / INSTALLER_STDLIB),
            *wheels,
        )
