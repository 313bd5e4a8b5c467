"""Every check that the project runs on itself.

On a new machine most of the set-up is waiting for downloads, so its parts run side by side, and
each check starts as soon as it has what it needs.
"""

import os
import subprocess
import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from tooling import browsers, environment, site
from tooling.environment import NODE_MODULES, PYTHON, ROOT, UTF8_PIPES

MOST_TEST_PROCESSES = 4
HUNG_TEST_SECONDS = 180
SLOW_TESTS = (
    *("browser", "tooling", "search", "teaching"),
    *("test_docs.py", "test_install.py", "test_lowest_versions.py"),
)
# Enough for every install and check at once: each only waits for another process.
THREADS = 10


@dataclass(frozen=True)
class Outcome:
    """How one check ended, and what it printed unless that was shown as it ran."""

    name: str
    passed: bool
    seconds: float
    output: str


def install_tools() -> None:
    """Install all that the checks and the benchmarks need."""
    with ThreadPoolExecutor(THREADS) as pool:
        browser = pool.submit(browsers.install)
        _install_packages(pool)
        browser.result()


def lint() -> int:
    """Run the static checks. Returns an exit status."""
    with ThreadPoolExecutor(THREADS) as pool:
        _install_packages(pool)
        return _report([check.result() for check in _start_static_checks(pool)])


def quick() -> int:
    """Run the static checks and the tests that take little time. Returns an exit status."""
    status = lint()
    slow = (f"--ignore=tests/{name}" for name in SLOW_TESTS)
    return _report([_run_javascript_tests(), _run_tests(ROOT / "dist", *slow)]) or status


def test(out: Path) -> int:
    """Run the static checks, and all tests on a site built into `out`. Returns an exit status."""
    with ThreadPoolExecutor(THREADS) as pool:
        preparations = [pool.submit(browsers.install), pool.submit(site.build, out)]
        _install_packages(pool)
        static_checks = _start_static_checks(pool)
        for preparation in preparations:
            preparation.result()
        tests = [_run_javascript_tests(), _run_tests(out)]
        return _report([*(check.result() for check in static_checks), *tests])


def _install_packages(pool: Executor) -> None:
    node_packages = pool.submit(environment.install_node_packages)
    environment.install_python_packages("build")
    environment.install_python_packages("test")
    environment.install_checkout()
    node_packages.result()


def _start_static_checks(pool: Executor) -> list[Future[Outcome]]:
    node = environment.node()
    biome = NODE_MODULES / "@biomejs/biome/bin/biome"
    tsc = NODE_MODULES / "typescript/bin/tsc"
    compatibility = ROOT / "tooling/node/compatibility.mjs"
    commands: dict[str, tuple[str | Path, ...]] = {
        "ruff check": (PYTHON, "-m", "ruff", "check"),
        "ruff format": (PYTHON, "-m", "ruff", "format", "--check"),
        "mypy": (PYTHON, "-m", "mypy"),
        "biome": (node, biome, "ci", "--error-on-warnings", "--colors=off"),
        "tsc (page)": (node, tsc, "--project", "tsconfig.json"),
        "tsc (workers)": (node, tsc, "--project", "tsconfig.workers.json"),
        "oldest browsers": (node, compatibility, "web", "tsconfig.json", "tsconfig.workers.json"),
    }
    return [pool.submit(_check, name, command) for name, command in commands.items()]


def _run_javascript_tests() -> Outcome:
    files = sorted((ROOT / "tests/js").glob("*.test.js"))
    return _check("node --test", (environment.node(), "--test", *files))


def _run_tests(built: Path, *options: str) -> Outcome:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    command = (
        *("-m", "pytest", "--quiet", "--durations=10", *options),
        # Whole files, which may share a page, in the order that tests/conftest.py gives them.
        *(f"-n{min(cores or 1, MOST_TEST_PROCESSES)}", "--dist=loadfile", "--no-loadscope-reorder"),
        *("-o", f"faulthandler_timeout={HUNG_TEST_SECONDS}"),
        *("-o", "faulthandler_exit_on_timeout=true"),
    )
    # Each core already has a test process, so more threads for linear algebra only get in the way.
    settings = {site.SETTING: str(built.resolve()), "OPENBLAS_NUM_THREADS": "1"}
    return _check("pytest", (PYTHON, *command), settings, live=True)


def _check(
    name: str,
    command: tuple[str | Path, ...],
    settings: dict[str, str] | None = None,
    live: bool = False,
) -> Outcome:
    start = time.monotonic()
    ended = subprocess.run(
        command,
        cwd=ROOT,
        # Packages are installed without bytecode, so Python must be free to write it.
        env={**os.environ, **UTF8_PIPES, "PYTHONDONTWRITEBYTECODE": "", **(settings or {})},
        stdout=None if live else subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    return Outcome(name, ended.returncode == 0, time.monotonic() - start, ended.stdout or "")


def _report(outcomes: list[Outcome]) -> int:
    for outcome in outcomes:
        print(f"{outcome.name}: {'ok' if outcome.passed else 'FAILED'} in {outcome.seconds:.0f} s")
        if not outcome.passed:
            print(outcome.output)
    failed = [outcome.name for outcome in outcomes if not outcome.passed]
    print(f"Failed: {', '.join(failed)}" if failed else "All checks passed")
    return 1 if failed else 0
