"""CSV, TSV, and text pasted from a spreadsheet or laid out with spaces, into a grid."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from bcap_core.errors import Place, ScenarioError
from bcap_core.formats.table.grid import Cell, Grid, Row, check_table_size, collect
from bcap_core.formats.table.headings.header import COMPLETE, header_score, starts_as_number
from bcap_core.scenario import limits

_SEPARATORS = ",;\t|"
_ALIGNED_CELL = re.compile(r"\S+(?: \S+)*")
_OPENING = 20_000
"""The header lies within this many characters."""


def delimited_grid(text: str, whole_header: bool) -> Grid | None:
    """The cells of a text whose lines end in \\n. None if it is no table.

    Unless a `whole_header` is required, one known heading will do, or rows with numbers.
    """
    lines = list(islice(filter(str.strip, text[:_OPENING].splitlines()), limits.TITLE_ROWS + 1))

    def score(separator: str) -> tuple[int, int]:
        rows = [line.split(separator) for line in lines]
        turned = header_score(row[0] for row in rows if len(row) > 1)
        numbered = sum(any(starts_as_number(cell.strip()) for cell in row[1:]) for row in rows)
        best = max((header_score(row) for row in rows if len(row) > 1), default=0)
        return max(best, turned if turned >= COMPLETE else 0), numbered * (1 + (separator != ","))

    separator = max(_SEPARATORS, key=score)
    headings, numbered = score(separator)
    if headings < 2 and (aligned := _aligned(text, lines)):
        return aligned
    if headings < (COMPLETE if whole_header else 2) and (whole_header or numbered < 2 - headings):
        return None
    end = text.find("\n", len(text.rstrip(f"{separator} \n")))
    grid = collect(_rows(text if end < 0 else text[:end], separator), separator)
    return grid if grid.rows else None


def _aligned(text: str, opening: Sequence[str]) -> Grid | None:
    """A table laid out with spaces. A short row's cells go under the nearest headings."""
    header = max(opening, key=lambda line: header_score(_ALIGNED_CELL.findall(line)), default="")
    if header_score(_ALIGNED_CELL.findall(header)) < COMPLETE:
        return None
    spans = [found.span() for found in _ALIGNED_CELL.finditer(header)]
    start = text.count("\n", 0, text.index(header)) + 1

    def row(number: int, line: str) -> Row:
        if number < start and line.strip():
            return Row(number, {0: Cell(line.strip())})
        found = list(islice(_ALIGNED_CELL.finditer(line), limits.TABLE_COLUMNS + 1))
        places = list(range(len(found)))
        if 1 < len(found) < len(spans):
            places = [_nearest(each.span(), spans) for each in found]
        if len(set(places)) < len(found) or len(found) > len(spans):
            raise ScenarioError(
                f"Line {number} does not line up with the headings. Part its cells with tabs or "
                "commas, or put each under its heading.",
                Place(line=number),
            )
        return Row(number, {i: Cell(each[0]) for i, each in zip(places, found, strict=True)})

    check_table_size("columns", len(spans), limits.TABLE_COLUMNS)
    return collect(row(number, line) for number, line in enumerate(io.StringIO(text), 1))


def _nearest(cell: tuple[int, int], headings: Sequence[tuple[int, int]]) -> int:
    """The heading that a cell overlaps most, or else is closest to."""
    overlaps = [min(cell[1], end) - max(cell[0], start) for start, end in headings]
    return overlaps.index(max(overlaps))


def _rows(text: str, separator: str) -> Iterator[Row]:
    source = io.StringIO(text)
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    line, start = 1, 0
    try:
        for record in reader:
            if reader.line_num > line:
                _check_quotes(text[start : source.tell()], separator)
            check_table_size("columns", len(record) - record.count(""), limits.TABLE_COLUMNS)
            if not re.fullmatch(r"sep=.?", separator.join(record[:2])):
                yield Row(line, _cells(record), len(record))
            line, start = reader.line_num + 1, source.tell()
    except csv.Error:
        raise ScenarioError(
            f'Line {line}: a cell opens with " and is not closed, or is longer than the limit of '
            f'{csv.field_size_limit():,} characters. Close it, and double each " inside it.',
            Place(line=line),
        ) from None


def _check_quotes(lines: str, separator: str) -> None:
    """A stray quote swallows the lines after it, so a record of several lines must be exact."""
    list(csv.reader(io.StringIO(lines), delimiter=separator, skipinitialspace=True, strict=True))


def _cells(record: list[str]) -> dict[int, Cell]:
    if any(text.strip().casefold() in ("**total**", "**totals**") for text in record[:2]):
        record = [text.replace("**", "") for text in record]  # Bold, in Markdown.
    return {i: Cell(text.strip()) for i, text in enumerate(record) if text and not text.isspace()}
