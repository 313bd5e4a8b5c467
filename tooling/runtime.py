"""The Python that the browser runs: Pyodide, micropip and our wheel, with their bytecode.

Stock Pyodide spends most of its start-up compiling source. Bytecode differs between Python
versions, so Pyodide itself compiles it here, under Node.
"""

import shutil
from pathlib import Path

from tooling import environment
from tooling.cache import cached
from tooling.environment import NODE_MODULES, PYTHON, ROOT

PYODIDE = NODE_MODULES / "pyodide"
STDLIB = "python_stdlib.zip"
TOOLING = ROOT / "tooling"
MICROPIP = ROOT / "requirements/browser.txt"
COMPILER = [Path(__file__), *sorted(TOOLING.glob("bytecode.*")), PYODIDE / "package.json"]


def interpreter() -> Path:
    """A folder with Pyodide, its pruned and compiled standard library, and micropip."""
    return cached("interpreter", [*COMPILER, MICROPIP], _make_interpreter)


def package() -> Path:
    """A folder with our wheel, its bytecode, and the examples that the page draws at once."""
    sources = [ROOT / name for name in ("py", "pyproject.toml", "README.md", "LICENSE")]
    return cached("package", [*COMPILER, TOOLING / "examples.py", *sources], _make_package)


def wheel_in(folder: Path) -> Path:
    """The one wheel in a folder."""
    (wheel,) = folder.glob("*.whl")
    return wheel


def _make_interpreter(folder: Path) -> None:
    print("Compiling Python's standard library for the browser", flush=True)
    # Many hosts serve .mjs with a type that browsers refuse.
    for name in ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"):
        shutil.copyfile(PYODIDE / name, folder / name.replace(".mjs", ".js"))
    # micropip asks for a newer Python than the one that may be running this.
    target = ("--python-version", "3.14", "--only-binary", ":all:", "--no-deps")
    environment.pip("download", *target, "--requirement", MICROPIP, "--dest", folder)
    _compile(
        PYODIDE,
        *(PYODIDE / STDLIB, folder / STDLIB),
        *(wheel_in(folder), folder / "micropip-bytecode.zip"),
    )


def _make_package(folder: Path) -> None:
    # `python -m build` would find our own build.py, so this calls the build backend itself.
    build_wheel = "import sys, hatchling.build; hatchling.build.build_wheel(sys.argv[1])"
    environment.run(PYTHON, "-c", build_wheel, folder)
    _compile(interpreter(), wheel_in(folder), folder / "bcap-bytecode.zip")
    environment.run(
        PYTHON, "-m", "tooling.examples", folder / "examples.json", env={"PYTHONPATH": "py"}
    )


def _compile(python: Path, *sources_and_targets: Path) -> None:
    """Run the compiler on the standard library in `python`. A compiled one starts sooner."""
    script = TOOLING / "bytecode.mjs"
    environment.run(environment.node(), script, python / STDLIB, *sources_and_targets)
