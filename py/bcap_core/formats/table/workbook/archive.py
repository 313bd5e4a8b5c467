"""The XML parts of a zipped workbook, unpacked within fixed limits."""

import io
import zipfile
from typing import NoReturn
from urllib.parse import unquote
from xml.parsers import expat

from bcap_core.errors import ScenarioError
from bcap_core.scenario import limits

_CHUNK = 16_384
_STRICT = {
    b"purl.oclc.org/ooxml/spreadsheetml/main": (
        b"schemas.openxmlformats.org/spreadsheetml/2006/main"
    ),
    b"purl.oclc.org/ooxml/officeDocument/relationships": (
        b"schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}
"""The namespaces of "Strict Open XML", and the usual ones, which alone openpyxl knows."""


class Budget:
    """The bytes and XML elements that may still be read."""

    def __init__(self, elements: int = limits.WORKBOOK_ELEMENTS) -> None:
        self._most_elements = self._elements = elements
        self._bytes = limits.WORKBOOK_BYTES

    def spend(self, xml: bytes) -> None:
        """Count this before it is parsed, since expat builds all of a tag's attributes at once."""
        self._bytes -= len(xml)
        self._elements -= max(xml.count(b"<") - xml.count(b"</"), xml.count(b"=") // 2)
        if self._bytes < 0:
            _refuse(f"unpacks to more than the limit of {limits.WORKBOOK_BYTES / 1e6:g} MB")
        if self._elements < 0:
            _refuse(f"holds more XML elements than the limit of {self._most_elements:,}")


class Part:
    """One part as a file. It unpacks only what is read, and checks that before handing it on."""

    def __init__(self, packed: io.BufferedIOBase, budget: Budget) -> None:
        self._packed, self._budget = packed, budget
        self._depth = 0
        self._checker = expat.ParserCreate()
        self._checker.StartElementHandler = self._enter
        self._checker.EndElementHandler = self._leave
        self._checker.StartDoctypeDeclHandler = lambda *_: _refuse(
            "declares XML entities (a DOCTYPE)"
        )

    def read(self, _size: int = -1) -> bytes:
        """The next piece, which is empty at the end."""
        xml = self._packed.read(_CHUNK)
        self._budget.spend(xml)
        self._checker.Parse(xml, not xml)
        for strict, usual in _STRICT.items():
            xml = xml.replace(strict, usual)
        return xml

    def _enter(self, *_: object) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            _refuse(f"is nested more deeply than the limit of {limits.NESTING}")

    def _leave(self, _: str) -> None:
        self._depth -= 1


class Archive:
    """A zip file of XML. One budget holds for all that is read, unless a part gets its own."""

    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > limits.WORKBOOK_PARTS:
            _refuse(f"has more parts than the limit of {limits.WORKBOOK_PARTS:,}")
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {_plain(part.filename): part for part in self._zip.infolist()}
        self._budget = Budget()

    def __contains__(self, name: str) -> bool:
        return _plain(name) in self._parts

    def open(self, name: str, budget: Budget | None = None) -> Part:
        """A part, to be read piece by piece."""
        part = self._parts[_plain(name)]
        # zipfile bounds what it unpacks at a time for these two methods only.
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        return Part(self._zip.open(part), budget or self._budget)  # type: ignore[arg-type]

    def read(self, name: str) -> bytes:
        """A whole part."""
        return b"".join(iter(self.open(name).read, b""))


def _plain(name: str) -> str:
    """A part's name, whatever case, slashes and escapes the program wrote it with."""
    return unquote(name).replace("\\", "/").lstrip("/").casefold()


def _refuse(why: str) -> NoReturn:
    raise ScenarioError(f"This workbook {why}. Copy the table to a new one, or save it as CSV.")
