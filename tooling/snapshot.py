"""What goes into the memory snapshot. `node/snapshot.mjs` runs this inside Pyodide."""

import gc
import io
import json
import site
import sys
import zipimport
from pathlib import Path
from zipfile import ZipFile, ZipInfo

PACKAGES = Path(site.getsitepackages()[-1])
LATER = ("analysis/", "examples/", "formats/ciw", "formats/table/", "search/", "teaching/")
"""What no first answer needs, and is downloaded after it."""


def start() -> None:
    """Install our package, and import what the first answer needs."""
    for archive in ("/tmp/wheel.zip", "/tmp/bytecode.zip"):
        with ZipFile(archive) as opened:
            opened.extractall(PACKAGES)
    from bcap_core.bridge.tasks import prepare

    prepare()
    # The files are about to change, so Python must not remember what it found in them.
    sys.path_importer_cache.clear()
    vars(zipimport)["_zip_directory_cache"].clear()
    gc.collect()
    gc.freeze()


def files_to_keep() -> str:
    """Leave only data, and the bytecode of modules not yet imported.

    Returns two lists of paths as JSON: the files for the start, and those for later.
    """
    imported = {getattr(module, "__file__", None) for module in sys.modules.values()}
    stdlib = next(Path(path) for path in sys.path if path.endswith(".zip"))
    with ZipFile(io.BytesIO(stdlib.read_bytes())) as whole, ZipFile(stdlib, "w") as rest:
        for name in whole.namelist():
            module = name.removesuffix(".pyc").removesuffix("/__init__").replace("/", ".")
            if module not in sys.modules:
                rest.writestr(ZipInfo(name), whole.read(name))
    kept = [stdlib]
    for file in sorted((PACKAGES / "bcap_core").rglob("*")):
        if file.suffix == ".pyc":
            source = file.parent.with_name(file.name.partition(".")[0] + ".py")
            if str(source) not in imported:
                kept.append(file.rename(source.with_suffix(".pyc")))
        elif file.is_file() and file.suffix != ".py":
            kept.append(file)
    starts = tuple(f"{PACKAGES}/bcap_core/{name}" for name in LATER)
    later = [str(file) for file in kept if str(file).startswith(starts)]
    return json.dumps([[str(file) for file in kept if str(file) not in later], later])
