"""All that there is to show about a file before it is opened."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from bcap_core.formats.questions import Option, Problem, Question
from bcap_core.scenario import Scenario
from bcap_core.scenario.notices import Notice
from bcap_core.scenario.units import Notation

if TYPE_CHECKING:
    from bcap_core.formats.table.reader import Table

_MOST_ROWS = 60
_MOST_COLUMNS = 60
_MOST_CHARACTERS = 80


@dataclass(frozen=True)
class ColumnView:
    """How a column is read. `kind` is "time" or "rate" if it takes a unit, and else empty."""

    letter: str
    heading: str
    meaning: str
    kind: str
    unit: str | None


@dataclass(frozen=True)
class RowView:
    """A row under the header, with one text for each column."""

    number: int
    cells: tuple[str, ...]
    is_station: bool
    hidden: bool


@dataclass(frozen=True)
class TableView:
    """The top left of a table, and all that a column may mean. `row_count` counts every row.

    `words` are the `job_name`, `server_name` and `place_name` that the table speaks in.
    """

    columns: tuple[ColumnView, ...]
    rows: tuple[RowView, ...]
    row_count: int
    row_word: str
    meanings: tuple[Option, ...]
    words: dict[str, str]


@dataclass(frozen=True)
class Preview:
    """A file as it is read under some choices. There is a `scenario` unless there are `problems`.

    `warnings` are doubts with no answer to choose, and `notices` say how the file was read. A file
    that `is_clear` has neither problems nor doubts, and lacks nothing that decides the answer.
    """

    scenario: Scenario | None
    problems: tuple[Problem, ...]
    questions: tuple[Question, ...]
    warnings: tuple[Notice, ...]
    notices: tuple[Notice, ...]
    is_clear: bool
    table: TableView | None = None
    sheets: tuple[str, ...] = ()
    sheet: str | None = None


def view_of(table: Table) -> TableView:
    """What the preview shows of a table."""
    from bcap_core.formats.table.headings.meanings import MEANINGS, UNUSED, is_timed

    columns = table.columns[:_MOST_COLUMNS]
    stations = {row.number for row in table.rows}
    views = tuple(
        ColumnView(
            column.letter,
            column.heading[:_MOST_CHARACTERS],
            column.meaning,
            MEANINGS[column.meaning].kind if is_timed(column.meaning) else "",
            _unit_text(column.unit) if is_timed(column.meaning) else None,
        )
        for column in columns
    )
    rows = tuple(
        RowView(
            row.number,
            tuple(
                f"{cell.text} {cell.words}".strip()[:_MOST_CHARACTERS] if cell else ""
                for cell in (row.cells.get(column.index) for column in columns)
            ),
            row.number in stations,
            row.hidden,
        )
        for row in table.body[:_MOST_ROWS]
    )
    meanings = [Option(name, field.label) for name, field in MEANINGS.items()]
    meanings.insert(0, Option(UNUSED, "Not used"))
    return TableView(
        views, rows, len(table.body), table.grid.row_word, tuple(meanings), table.words
    )


def _unit_text(unit: Notation | None) -> str | None:
    """A unit as `Choices.units` takes it."""
    if unit is None:
        return None
    return f"{unit.span} {unit.unit}s" if unit.span > 1 else unit.unit
