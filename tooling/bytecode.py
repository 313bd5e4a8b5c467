"""Turn archives of source into archives of bytecode. `bytecode.mjs` runs this inside Pyodide."""

import importlib.util
import marshal
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

# Top-level modules that neither Pyodide, micropip nor bcap_core uses in the browser.
UNUSED = """
    __hello__ __phello__ _pydatetime _pyio _pyrepl antigravity argparse bdb cProfile cmd code
    compileall configparser ctypes doctest filecmp fileinput ftplib getopt getpass imaplib
    mailbox modulefinder multiprocessing netrc optparse pdb pickletools plistlib poplib profile
    pstats pty py_compile pyclbr pydoc rlcompleter sched shelve smtplib socketserver sqlite3
    symtable tabnanny this timeit tomllib trace tty unittest wave wsgiref xmlrpc zipapp
    zoneinfo
"""
USED_ENCODINGS = ("__init__", "aliases", "ascii", "cp437", "cp125", "idna", "latin_1", "mac_roman")
UNCHECKED_HASH = (1).to_bytes(4, "little")


def is_used(path: str) -> bool:
    """Whether a file of the standard library goes to the browser."""
    top, _, rest = path.removesuffix(".py").partition("/")
    if top == "encodings":
        return rest.startswith((*USED_ENCODINGS, "utf_")) or rest.endswith("_escape")
    return top not in UNUSED.split()


def compile_stdlib(source: str, target: str) -> None:
    """Copy the used part of the standard library, with bytecode in place of source."""
    with ZipFile(source) as sources, ZipFile(target, "w") as archive:
        for path in filter(is_used, sources.namelist()):
            content = sources.read(path)
            if path.endswith(".py"):
                # Pyodide reads its own docstrings as it starts.
                optimize = 0 if "pyodide" in path else 2
                _add(archive, f"{path}c", _bytecode(content, path, optimize))
            else:
                _add(archive, path, content)


def compile_wheel(source: str, target: str) -> None:
    """Write the `__pycache__` folders that belong beside a wheel's installed files."""
    with ZipFile(source) as sources, ZipFile(target, "w") as archive:
        for path in sources.namelist():
            if path.endswith(".py"):
                bytecode = _bytecode(sources.read(path), path, optimize=0)
                _add(archive, importlib.util.cache_from_source(path), bytecode)


def _bytecode(source: bytes, path: str, optimize: int) -> bytes:
    """A .pyc file that Python loads without looking at the source (PEP 552)."""
    code = compile(source, path, "exec", dont_inherit=True, optimize=optimize)
    header = importlib.util.MAGIC_NUMBER + UNCHECKED_HASH + importlib.util.source_hash(source)
    return header + marshal.dumps(code)


def _add(archive: ZipFile, path: str, content: bytes) -> None:
    """Add a file with no date, so that the same sources give the same archive."""
    archive.writestr(ZipInfo(path), content, ZIP_DEFLATED, compresslevel=9)
