"""The sheets of an .xlsx workbook, read with openpyxl's parsers.

`load_workbook` will not do. It reads every sheet whole and makes an object of each merged cell,
which no limit could bound; and its read-only mode knows neither merged cells nor hidden rows.
"""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice, product
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring, iterparse
from xml.parsers.expat import ExpatError

from openpyxl.cell.text import Text
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, MERGE_TAG, ROW_TAG, WorkSheetParser
from openpyxl.xml.constants import ARC_ROOT_RELS, ARC_WORKBOOK, REL_NS

from bcap_core.errors import ScenarioError
from bcap_core.formats.table.grid import Grid, Row, check_table_size, collect
from bcap_core.formats.table.workbook.archive import Archive, Budget
from bcap_core.formats.table.workbook.values import UNCALCULATED, cell_of
from bcap_core.scenario import limits

# What zipfile, zlib, expat and openpyxl raise for bytes that are not what they claim to be.
_BROKEN = (
    *(zipfile.BadZipFile, zlib.error, ExpatError, ParseError, ArithmeticError, AttributeError),
    *(EOFError, LookupError, OSError, RuntimeError, TypeError, ValueError),
)
_FORMATS = {
    **{str(number): code for number, code in BUILTIN_FORMATS.items()},
    # The dates of East Asian versions of Excel.
    **dict.fromkeys(map(str, (*range(27, 37), *range(50, 59))), "d"),
}
_STRING_ELEMENTS = 5 * limits.WORKBOOK_ELEMENTS
"""All sheets share one list of texts, so it holds those of a large log too."""


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except ScenarioError:
        raise
    except _BROKEN:
        raise ScenarioError(
            "This workbook is damaged or cut off. Open it in a spreadsheet and save it again "
            "as .xlsx or CSV, with no password."
        ) from None


class Workbook:
    """A workbook's visible sheets, each read only as far as it is asked for."""

    @_undamaged()
    def __init__(self, data: bytes) -> None:
        self._archive = archive = Archive(data)
        main = self._main_part()
        related = get_dependents(archive, get_rels_path(main))
        kinds = {relation.Type.rpartition("/")[2]: relation.target for relation in related}
        paths = {r.Id: r.target for r in related if r.Type.endswith("/worksheet")}
        self._sheets = {
            sheet.get("name", ""): path
            for sheet in fromstring(archive.read(main)).iterfind("{*}sheets/{*}sheet")
            if (path := paths.get(sheet.get(f"{{{REL_NS}}}id")))
            and sheet.get("state", "visible") == "visible"
        }
        self.names = tuple(self._sheets)
        strings, styles = kinds.get("sharedStrings", ""), kinds.get("styles", "")
        self._strings = list(self._read_strings(strings)) if strings in archive else []
        self._formats = _number_formats(fromstring(archive.read(styles))) if styles else []

    @_undamaged()
    def opening(self, name: str, count: int) -> Grid:
        """The first rows of a sheet, however long it is."""
        return Grid(tuple(row for row in islice(self._rows(name, []), count) if row.cells))

    @_undamaged()
    def grid(self, name: str) -> Grid:
        """A whole sheet, with a merged cell's value in each of the cells that it covers."""
        merged: list[str] = []
        return _spread(collect(self._rows(name, merged)), merged)

    def _main_part(self) -> str:
        has_root = ARC_ROOT_RELS in self._archive
        root = get_dependents(self._archive, ARC_ROOT_RELS) if has_root else ()
        named = [r.target for r in root if r.Type.endswith("/officeDocument")]
        for name in (*named, ARC_WORKBOOK):
            if name in self._archive and name.endswith(".xml") and not name.startswith("word/"):
                return str(name)
        raise ScenarioError(
            "This file is a zip archive, but not an .xlsx workbook. Save it as .xlsx or CSV."
        )

    def _read_strings(self, part: str) -> Iterator[str]:
        for _, node in iterparse(self._archive.open(part, Budget(_STRING_ELEMENTS))):
            if node.tag.endswith("}si"):
                is_rich = node.find("{*}r") is not None
                yield _rich_text(node) if is_rich else node.findtext("{*}t", "")
                node.clear()

    def _rows(self, name: str, merged: list[str]) -> Iterator[Row]:
        """A sheet's rows. Its merged ranges, which follow them, are added to `merged`."""
        parser = WorkSheetParser(None, self._strings, data_only=True)
        for _, node in iterparse(self._archive.open(self._sheets[name])):
            if node.tag == ROW_TAG:
                check_table_size("columns", sum(len(c) > 0 for c in node), limits.TABLE_COLUMNS)
                number, parsed = parser.parse_row(node)
                cells = {
                    each["column"] - 1: cell
                    for each, element in zip(parsed, node, strict=True)
                    if (cell := self._cell(each, element))
                }
                if cells:
                    yield Row(number, cells, hidden=node.get("hidden") in ("1", "true"))
                node.clear()
            elif node.tag == MERGE_TAG:
                merged += [each.get("ref", "") for each in node]

    def _cell(self, parsed: dict[str, Any], element: Element) -> Any:
        value, style = parsed["value"], parsed["style_id"] or 0
        if value is None and element.get("t") != "str" and element.find(FORMULA_TAG) is not None:
            return UNCALCULATED
        number_format = self._formats[style] if style < len(self._formats) else ""
        return cell_of(value, parsed["data_type"], number_format)


def _rich_text(node: Element) -> str:
    """The runs' text. Their fonts are dropped first, since openpyxl refuses some."""
    for run in node.iterfind("{*}r"):
        run[:] = run.findall("{*}t")
    return str(Text.from_tree(node).content)


def _number_formats(styles: Element) -> list[str]:
    """Each cell style's number format. openpyxl's `Stylesheet` refuses many programs' fills."""
    own = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = _FORMATS | {each.get("numFmtId", ""): each.get("formatCode", "") for each in own}
    return [codes.get(xf.get("numFmtId", ""), "") for xf in styles.iterfind("{*}cellXfs/{*}xf")]


def _spread(grid: Grid, merged: list[str]) -> Grid:
    rows = {row.number: row for row in grid.rows}
    last_row, covered = max(rows, default=0), 0
    for reference in merged:
        left, top, right, bottom = range_boundaries(reference)
        cell = rows[top].cells.get(left - 1) if top in rows else None
        if cell:
            numbers = range(top, min(bottom, last_row) + 1)
            columns = range(left - 1, min(right, left + limits.TABLE_COLUMNS))
            covered += len(numbers) * len(columns)
            check_table_size("filled cells", covered, limits.TABLE_CELLS)
            copy = replace(cell, is_copy=True)
            for number, column in product(filter(rows.__contains__, numbers), columns):
                rows[number].cells.setdefault(column, copy)
    return Grid(tuple(replace(row, cells=dict(sorted(row.cells.items()))) for row in grid.rows))
