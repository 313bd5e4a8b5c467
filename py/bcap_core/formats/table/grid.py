"""Rows of cells: what delimited text and a workbook's sheet have in common."""

from collections.abc import Iterable
from dataclasses import dataclass

from bcap_core.errors import ScenarioError
from bcap_core.scenario import limits

DATE = "is a date or a time of day. Format the cell as a number or as text, and type it again."


@dataclass(frozen=True, slots=True)
class Cell:
    """A cell that is not empty. A workbook also knows its `number`, or why it is `unusable`."""

    text: str
    number: float | None = None
    unusable: str | None = None
    words: str = ""
    """What its number format prints beside the number, such as "min"."""
    is_clock: bool = False
    """Whether its number format shows it as a time, which `text` then spells."""
    is_copy: bool = False
    """Whether it is covered by a merged cell, whose value it has."""


@dataclass(frozen=True)
class Row:
    """The filled cells by column, from 0. `width` counts the empty cells of a line of text too."""

    number: int
    cells: dict[int, Cell]
    width: int = 0
    hidden: bool = False

    @property
    def texts(self) -> list[str]:
        """The text of each cell, a merged one counted once."""
        return [cell.text for cell in self.cells.values() if not cell.is_copy]


@dataclass(frozen=True)
class Grid:
    """The rows that hold something. A workbook's sheet has no `separator`."""

    rows: tuple[Row, ...]
    separator: str | None = None
    is_turned: bool = False
    """Whether these rows are the columns of the user's table."""

    @property
    def row_word(self) -> str:
        """What the user's program calls a row."""
        return "column" if self.is_turned else "line" if self.separator else "row"

    def turned(self) -> "Grid":
        """The grid with its columns as rows."""
        columns: dict[int, dict[int, Cell]] = {}
        for position, row in enumerate(self.rows):
            for index, cell in row.cells.items():
                columns.setdefault(index, {})[position] = cell
        rows = (Row(index + 1, columns[index], len(self.rows)) for index in sorted(columns))
        return Grid(tuple(rows), self.separator, is_turned=True)


def collect(rows: Iterable[Row], separator: str | None = None) -> Grid:
    """Gather rows, and stop as soon as they pass a limit."""
    filled = []
    cells = characters = 0
    for count, row in enumerate(rows, 1):
        cells += len(row.cells)
        characters += sum(len(cell.text) for cell in row.cells.values())
        check_table_size("rows", count, limits.TABLE_ROWS)
        check_table_size("columns", len(row.cells), limits.TABLE_COLUMNS)
        check_table_size("filled cells", cells, limits.TABLE_CELLS)
        check_table_size("characters", characters, limits.FILE_BYTES)
        if row.cells:
            filled.append(row)
    return Grid(tuple(filled), separator)


def check_table_size(what: str, count: int, most: int) -> None:
    """Refuse a table that is too large in one respect."""
    if count > most:
        raise ScenarioError(
            f"The table has more {what} than the limit of {most:,}. Keep only the stations in it, "
            f"at most {limits.STATIONS:,} of them."
        )


def column_letters(column: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
