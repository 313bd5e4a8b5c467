"""Find or install the Chromium that tests and benchmarks drive."""

import os
import platform
import shutil
from typing import Any

from tooling import environment
from tooling.environment import PYTHON, BuildError

SETTING = "BCAP_CHROMIUM"
NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
DEBIAN = ("chromium", "fonts-dejavu-core", "fonts-liberation")
UNWANTED_FEATURES = (
    # The window's own controls are web pages, which cost a fifth of each visit's processor time.
    *("InitialWebUI", "PreloadTopChromeWebUI", "WebUIReloadButton"),
    *("WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "WebUIOmniboxPopup"),
    # This list replaces Playwright's, so it repeats what keeps the browser quiet and steady.
    *("AimEnabled", "HttpsUpgrades", "LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying"),
    *("OptimizationHints", "PreconnectToSearch", "PaintHolding", "DestroyProfileOnBrowserClose"),
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "AvoidCorsURLLoaderRestartOnRedirect"),
    "ThirdPartyStoragePartitioning",
)
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    f"--disable-features={','.join(UNWANTED_FEATURES)}",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


def find() -> str | None:
    """The Chromium that the setting names, or the first on PATH."""
    if chosen := os.environ.get(SETTING):
        if found := shutil.which(chosen):
            return found
        raise BuildError(f"{SETTING} is set to {chosen}, which is not a program.")
    return next(filter(None, map(shutil.which, NAMES)), None)


def install() -> None:
    """Unless there is a Chromium, install Debian's when root, and otherwise Playwright's."""
    if find():
        return
    print("Installing Chromium", flush=True)
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root and _is_debian():
        quiet = {"DEBIAN_FRONTEND": "noninteractive"}
        environment.run("apt-get", "update", "-qq", env=quiet)
        environment.run("apt-get", "install", "-qq", "--no-install-recommends", *DEBIAN, env=quiet)
    else:
        environment.install_python_packages("test")
        libraries = ["--with-deps"] if is_root else []
        environment.run(PYTHON, "-m", "playwright", "install", *libraries, "chromium")


def launch_options() -> dict[str, Any]:
    """Arguments for Playwright's `launch`, which uses its own Chromium when given no path."""
    return {"executable_path": find(), "args": FLAGS}


def _is_debian() -> bool:
    """Ubuntu has apt too, but its Chromium is a snap, which does not run in containers."""
    return bool(shutil.which("apt-get")) and platform.freedesktop_os_release()["ID"] == "debian"
