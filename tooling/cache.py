"""Slow build steps, kept in `.cache` under a hash of their inputs."""

import hashlib
import os
import shutil
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from tooling.environment import ROOT

CACHE = ROOT / ".cache"
KEEP_SECONDS = 24 * 3600


def files_in(path: Path) -> list[Path]:
    """The file itself, or a folder's files in a fixed order, without bytecode or hidden files."""
    if path.is_file():
        return [path]
    return sorted(
        file
        for file in path.rglob("*")
        if file.is_file() and "__pycache__" not in file.parts and not file.name.startswith(".")
    )


def fingerprint(*paths: Path) -> str:
    """A short hash of the names and contents of some files and folders."""
    digest = hashlib.sha256()
    for path in paths:
        for file in files_in(path):
            digest.update(file.relative_to(path).as_posix().encode())
            digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()[:12]


def cached(name: str, inputs: list[Path], make: Callable[[Path], None]) -> Path:
    """The folder that `make` fills from `inputs`. Builds may run side by side."""
    folder = CACHE / f"{name}-{fingerprint(*inputs)}"
    if not folder.exists():
        CACHE.mkdir(exist_ok=True)
        _forget_unused(name)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            made = Path(scratch, name)
            made.mkdir()
            make(made)
            try:
                made.rename(folder)
            except OSError:
                if not folder.exists():  # Otherwise another build was quicker.
                    raise
    os.utime(folder)
    return folder


def _forget_unused(name: str) -> None:
    for folder in CACHE.glob(f"{name}-*"):
        if folder.stat().st_mtime < time.time() - KEEP_SECONDS:
            shutil.rmtree(folder, ignore_errors=True)
