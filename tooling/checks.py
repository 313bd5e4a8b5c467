"""Every check that the project runs on itself."""

import os
import subprocess
import time
from pathlib import Path

from tooling import chromium, environment, runtime
from tooling.environment import NODE_MODULES, PYTHON, ROOT


def install_tools() -> None:
    """Install all that the checks and the benchmarks need."""
    environment.install_python_packages("build")
    environment.install_python_packages("test")
    environment.install_checkout()
    environment.install_node_packages()
    chromium.install()


def run_checks(with_tests: bool) -> int:
    """Install the tools and run each check, even after one fails. Returns an exit status."""
    install_tools()
    checks = _static_checks()
    if with_tests:
        # Fill the cache once, rather than once in each test process.
        runtime.interpreter()
        runtime.package()
        processes = str(min(os.cpu_count() or 1, 4))
        checks["pytest"] = (PYTHON, "-m", "pytest", "-q", "-n", processes, "--dist", "loadfile")
    failed = [name for name, command in checks.items() if not _passes(name, command)]
    print(f"Failed: {', '.join(failed)}" if failed else "All checks passed")
    return 1 if failed else 0


def _static_checks() -> dict[str, tuple[str | Path, ...]]:
    node = environment.node()
    tsc = NODE_MODULES / "typescript/bin/tsc"
    return {
        "ruff check": (PYTHON, "-m", "ruff", "check"),
        "ruff format": (PYTHON, "-m", "ruff", "format", "--check"),
        "mypy": (PYTHON, "-m", "mypy"),
        "biome": (node, NODE_MODULES / "@biomejs/biome/bin/biome", "ci", "--error-on-warnings"),
        "tsc (page)": (node, tsc, "--project", "tsconfig.json"),
        "tsc (workers)": (node, tsc, "--project", "tsconfig.workers.json"),
    }


def _passes(name: str, command: tuple[str | Path, ...]) -> bool:
    print(f"== {name}", flush=True)
    start = time.monotonic()
    passed = subprocess.run(command, cwd=ROOT).returncode == 0
    print(f"== {name}: {'ok' if passed else 'FAILED'} in {time.monotonic() - start:.0f} s\n")
    return passed
