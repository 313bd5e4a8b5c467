"""The oldest versions of its dependencies that the package declares, installed apart."""

import re
import sys
import tomllib
from pathlib import Path

from tooling import environment
from tooling.cache import cached
from tooling.environment import ROOT

NEWEST_PYTHON = (3, 12)
"""The oldest NumPy and SciPy have no wheels for a later one."""


def requirements() -> list[str]:
    """Each dependency, pinned to its lower bound."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [re.split("[,;]", each)[0].replace(">=", "==") for each in project["dependencies"]]


def install() -> Path:
    """A folder with those versions, for `PYTHONPATH`."""
    options = ("--no-compile", "--only-binary=:all:", "--no-warn-conflicts")
    return cached(
        "lowest-py{}{}".format(*sys.version_info),
        [ROOT / "pyproject.toml"],
        lambda folder: environment.pip("install", *options, "--target", folder, *requirements()),
    )
