"""Turn archives of source into archives of bytecode. `node/bytecode.mjs` runs this in Pyodide.

Most of them are left uncompressed, and gzipped whole afterwards. That comes out smaller, and the
browser unzips several times faster than Python does.
"""

import importlib.util
import marshal
from collections.abc import Iterable
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

# Modules and packages that neither Pyodide, micropip, openpyxl nor bcap_core uses in the browser.
UNUSED = """
    __hello__ __phello__ _pydatetime _pyio _pyrepl antigravity argparse asyncio.__main__
    asyncio.proactor_events asyncio.tools asyncio.windows_events asyncio.windows_utils bdb cProfile
    cmd code compileall concurrent.futures.interpreter concurrent.futures.process
    concurrent.interpreters configparser ctypes doctest email._header_value_parser
    email.contentmanager email.generator email.headerregistry email.mime email.policy filecmp
    fileinput ftplib getopt getpass gettext http imaplib logging.config logging.handlers mailbox
    modulefinder multiprocessing netrc optparse pdb pickletools plistlib poplib profile
    pstats pty py_compile pyclbr pydoc pyodide.console rlcompleter sched shelve smtplib
    socketserver sqlite3 symtable sysconfig.__main__ tabnanny this timeit tomllib trace tracemalloc
    tty unittest urllib.request urllib.robotparser uuid wave wsgiref xml.dom xml.sax xmlrpc zipapp
    zoneinfo
    bcap_core.__main__ bcap_core.cli bcap_core.simulation.runtime.compiler
    bcap_core.simulation.runtime.desktop
"""
# What only micropip and openpyxl use, by the beginnings of the names. It comes with micropip.
INSTALLERS_ONLY = """
    _compat_pickle _sysconfig email gzip html mimetypes pickle platform sysconfig tarfile
"""
# The beginnings of the names of those that Python needs, and that a table may come in.
USED_ENCODINGS = """
    __init__ aliases ascii idna latin_1 utf_ cp437 cp125 cp850 cp852 cp866 cp874 iso8859_ koi8_r
    koi8_u mac_roman mac_cyrillic mac_latin2 big5 cp932 cp949 cp950 euc_jp euc_kr gb shift_jis
"""
UNCHECKED_HASH = (1).to_bytes(4, "little")


def is_used(module: str) -> bool:
    """Whether a module goes to the browser as bytecode."""
    top, _, rest = module.partition(".")
    if top == "encodings" and rest:
        return rest.startswith(tuple(USED_ENCODINGS.split())) or rest.endswith("_escape")
    return not any(f"{module}.".startswith(f"{unused}.") for unused in UNUSED.split())


def comes_with_installer(name: str) -> bool:
    """Whether a module or a file of the standard library is downloaded only with micropip."""
    return name.startswith(tuple(INSTALLERS_ONLY.split()))


def compile_stdlib(source: str, target: str) -> None:
    """Copy the used part of the standard library, with bytecode in place of source."""
    files = (file for file in _used_files(source) if not comes_with_installer(file[0]))
    _write(target, map(_without_source, files), ZIP_STORED)


def compile_installer_stdlib(source: str, target: str) -> None:
    """The same for the part that comes with micropip."""
    files = (file for file in _used_files(source) if comes_with_installer(file[0]))
    _write(target, map(_without_source, files), ZIP_STORED)


def compile_wheel(source: str, target: str) -> None:
    """Copy a wheel with bytecode in place of source, which can be imported as it is."""
    _write(target, map(_without_source, _used_files(source)), ZIP_DEFLATED)


def compile_caches(source: str, target: str) -> None:
    """Write the `__pycache__` folders that belong beside a wheel's installed files."""
    caches = (
        (importlib.util.cache_from_source(path), _bytecode(content, path))
        for path, content in _used_files(source)
        if path.endswith(".py")
    )
    _write(target, caches, ZIP_STORED)


def _used_files(source: str) -> list[tuple[str, bytes]]:
    with ZipFile(source) as archive:
        return [
            (path, archive.read(path))
            for path in archive.namelist()
            if is_used(path.removesuffix(".py").replace("/", "."))
        ]


def _without_source(file: tuple[str, bytes]) -> tuple[str, bytes]:
    path, content = file
    return (f"{path}c", _bytecode(content, path)) if path.endswith(".py") else file


def _bytecode(source: bytes, path: str) -> bytes:
    """A .pyc file that Python loads without looking at the source (PEP 552)."""
    # Pyodide reads its own docstrings as it starts, and these packages must run as on the desktop.
    optimize = 0 if path.startswith(("pyodide", "_pyodide", "bcap_core", "openpyxl")) else 2
    code = compile(source, path, "exec", dont_inherit=True, optimize=optimize)
    header = importlib.util.MAGIC_NUMBER + UNCHECKED_HASH + importlib.util.source_hash(source)
    return header + marshal.dumps(code)


def _write(target: str, files: Iterable[tuple[str, bytes]], compression: int) -> None:
    """Write files with no date, so that the same sources give the same archive."""
    with ZipFile(target, "w") as archive:
        for path, content in files:
            archive.writestr(ZipInfo(path), content, compression, compresslevel=9)
