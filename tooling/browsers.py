"""Install the browsers that the tests drive: Debian's when root there, and else Playwright's."""

import os
import platform
import shutil

from tooling import chromium, environment, webdriver
from tooling.environment import PYTHON

DEBIAN = {
    "chromium": ("chromium", "fonts-dejavu-core", "fonts-liberation"),
    "firefox": ("firefox-esr",),
    "webkit": ("webkit2gtk-driver", "xvfb"),
}
"""The packages for each browser, by Playwright's name for it."""


def install() -> None:
    """Install those that the system lacks."""
    found = (chromium.find(), webdriver.has_firefox(), webdriver.has_webkit())
    missing = [name for name, is_there in zip(DEBIAN, found, strict=True) if not is_there]
    if not missing:
        return
    print(f"Installing {', '.join(missing)}", flush=True)
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root and _is_debian():
        quiet = {"DEBIAN_FRONTEND": "noninteractive"}
        packages = (package for name in missing for package in DEBIAN[name])
        install = ("install", "-qq", "--no-install-recommends", *packages)
        environment.run("apt-get", "update", "-qq", env=quiet)
        environment.run("apt-get", *install, env=quiet)
    else:
        environment.install_python_packages("test")
        # Their libraries need root, which a CI runner grants through sudo.
        libraries = ["--with-deps"] if is_root or os.environ.get("CI") else []
        environment.run(PYTHON, "-m", "playwright", "install", *libraries, *missing)


def _is_debian() -> bool:
    """Ubuntu has apt too, but its browsers are snaps, which do not run in containers."""
    return bool(shutil.which("apt-get")) and platform.freedesktop_os_release()["ID"] == "debian"
