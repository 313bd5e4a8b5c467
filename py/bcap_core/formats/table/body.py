"""Which rows of a table are stations, and whether their cells line up with the header."""

import re
from collections.abc import Sequence

from bcap_core.errors import Place, ScenarioError, listed, quoted
from bcap_core.formats import vocabulary
from bcap_core.formats.table.grid import Grid, Row
from bcap_core.formats.table.header import Column
from bcap_core.notices import Notice

_TOTAL = re.compile(r"(grand )?totals?:?|sum:?", re.IGNORECASE)


def check_widths(grid: Grid, header: Row, body: Sequence[Row]) -> None:
    """Refuse a line with too many cells: a separator inside a value has shifted the rest."""
    if grid.separator is None:
        return
    usual = max(header.width, min((row.width for row in body), default=0))
    for row in body:
        overflows = max(row.cells) >= header.width and not _is_comment(row)
        if (overflows or row.width > usual) and grid.separator == "," and _split_number(row):
            cure = "A number such as 1,200 or 1,5 is ambiguous between commas: write 1200 or 1.5."
        elif overflows:
            cure = f"Add the missing heading, or put text with {quoted(grid.separator)} in quotes."
        else:
            continue
        problem = f"Line {row.number} has {row.width} cells, but the header has {header.width}."
        raise ScenarioError(f"{problem} {cure}", Place(line=row.number))


def station_rows(
    grid: Grid, position: int, columns: dict[str, Column]
) -> tuple[list[Row], list[Notice]]:
    """The stations' rows below the header at `position`, and notices on the other rows."""
    used = {column.index for column in columns.values()}
    services = {columns[form].index for form in vocabulary.SERVICE_FORMS if form in columns}
    rows: list[Row] = []
    skipped = list(grid.rows[:position])
    for row in grid.rows[position + 1 :]:
        remark = services.isdisjoint(row.cells) and (_is_comment(row) or _is_total(row))
        (skipped if remark or used.isdisjoint(row.cells) else rows).append(row)
    skipped += _pop_footnotes(rows)
    notices = []
    if skipped:
        message = f"Not read as stations: {listed(map(_opening, skipped), 5)}."
        notices.append(Notice(message, Place(line=skipped[0].number)))
    if rows and _is_total(rows[-1]):
        message = f"{quoted(_opening(rows[-1]))} is read as a station. If it holds sums, delete it."
        notices.append(Notice(message, Place(line=rows[-1].number)))
    return rows, notices


def _pop_footnotes(rows: list[Row]) -> list[Row]:
    """Take off the last rows if each has one cell and an empty row parts them from the table."""
    last = max((i for i, row in enumerate(rows) if len(row.cells) > 1), default=len(rows))
    footnotes = rows[last + 1 :]
    if not footnotes or footnotes[0].number == rows[last].number + 1:
        return []
    del rows[last + 1 :]
    return footnotes


def _opening(row: Row) -> str:
    return next(iter(row.cells.values())).text


def _is_comment(row: Row) -> bool:
    return len(row.cells) == 1 and _opening(row).startswith(("#", "//"))


def _is_total(row: Row) -> bool:
    return bool(_TOTAL.fullmatch(_opening(row)))


def _split_number(row: Row) -> bool:
    """Whether two neighbouring cells could be the halves of one number."""
    digits = {index for index, cell in row.cells.items() if cell.text.isdecimal()}
    return any(index + 1 in digits for index in digits)
