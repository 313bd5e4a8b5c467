"""The meaning of each column, from its heading, its cells, the other columns and the choices."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from bcap_core.errors import Place, ScenarioError, listed, nearest, quoted, suggestion
from bcap_core.formats.numerals import NumeralError, decimal_mark, read_number
from bcap_core.formats.questions import Inquiry, Option, Question
from bcap_core.formats.table.grid import Row, column_letters
from bcap_core.formats.table.headings import trades
from bcap_core.formats.table.headings.header import Header, starts_as_number
from bcap_core.formats.table.headings.heading import (
    GUESS,
    LAST_RESORT,
    TRADE,
    key,
    read_heading,
    split_unit,
    words_in,
)
from bcap_core.formats.table.headings.meanings import MEANINGS, UNUSED
from bcap_core.formats.table.words import EMPTY, FLAGS, UNLIMITED_WORDS
from bcap_core.formats.vocabulary import COLUMNS, SHARED
from bcap_core.scenario.records import SHARE
from bcap_core.scenario.units import Notation

CHOSEN = -1
"""The rank of a meaning that the user chose."""

_IS_TIME = re.compile(r"[\d.,]+ ?[a-z]+", re.IGNORECASE)
_WORKING_TIME = [SHARED + name for name in ("hours_per_shift", "hours_per_day", "days_per_week")]
_LONG_CLOCK = re.compile(r"0?0:\d\d:\d\d")
_MONEY = re.compile(r"[$€£¥₹]|cost|price|value", re.IGNORECASE)


@dataclass
class Column:
    """One column. `said` is what its heading says, and `meaning` what it is read as."""

    index: int
    heading: str
    texts: list[str]
    """Its cells in the stations' rows, but for those that stand for nothing."""
    said: str = UNUSED
    meaning: str = UNUSED
    rank: int = GUESS
    unit: Notation | None = None
    target: str | None = None
    """In a from-to matrix, the station that it leads to. None is the way out."""
    is_asked: bool = False

    @property
    def letter(self) -> str:
        return column_letters(self.index)

    @property
    def title(self) -> str:
        """The column in a message."""
        return quoted(self.heading) if self.heading else self.letter

    @property
    def holds_numbers(self) -> bool:
        return any(map(starts_as_number, self.texts))

    @property
    def is_trade(self) -> bool:
        """Whether it is used under a heading that the scenario does not declare."""
        return self.meaning != UNUSED and not 0 <= self.rank < TRADE and self.meaning != "name"

    def numbers(self) -> list[float]:
        """The plain numbers in it."""
        return [number for text in self.texts[:200] if (number := _number(text)) is not None]

    def choice(self, choices: Mapping[str, str]) -> str | None:
        """What was chosen for it, by its heading or its letter."""
        return next((v for name, v in choices.items() if self.is_called(name)), None)

    def is_called(self, name: str) -> bool:
        return name == self.letter or (len(name) > 2 and key(name) == key(self.heading) != "")


def columns_of(header: Header, rows: Sequence[Row], inquiry: Inquiry) -> list[Column]:
    """Each column with what its heading and its cells say, before any other is looked at."""
    texts: dict[int, list[str]] = {index: [] for index in header.headings}
    for row in rows:
        for index, cell in row.cells.items():
            if cell.text.casefold() not in EMPTY:
                texts.setdefault(index, []).append(cell.text)
    columns = []
    for index in sorted(texts):
        heading = header.headings.get(index, "")
        read = read_heading(heading[:100])
        column = Column(index, heading, texts[index], read.meaning, UNUSED, read.rank, read.unit)
        if read.meaning == "wait_share" and any(map(_IS_TIME.fullmatch, column.texts[:200])):
            column.said = "wait_limit"
        elif read.rank >= GUESS and any(text[0] in "$€£" for text in column.texts[:200]):
            column.said = column.said if column.said.endswith("_cost") else trades.ASIDE
        elif read.rank > 0 and read.meaning in _WORKING_TIME and len(set(column.texts)) > 1:
            column.said = trades.OPENING
        elif read.meaning == UNUSED and (timed := _by_cells(rows, index)):
            column.said, column.rank = timed, LAST_RESORT
        if column.said in MEANINGS and not _misfit(column, inquiry):
            column.meaning = column.said
        columns.append(column)
    _apply_choices(columns, inquiry)
    return columns


def ask_meaning(
    column: Column,
    inquiry: Inquiry,
    text: str,
    meanings: Sequence[str],
    assumed: str | None,
    *,
    cure: str = "",
    line: int | None = None,
) -> None:
    """Ask what a column holds. Without an `assumed` meaning, the table waits for the answer."""
    if column.is_asked:
        return
    column.is_asked = True
    is_chosen = column.rank == CHOSEN
    if not is_chosen:
        column.meaning = assumed or UNUSED
    options = tuple(
        Option(meaning, MEANINGS[meaning].label if meaning in MEANINGS else "Not used")
        for meaning in dict.fromkeys((*meanings, UNUSED))
    )
    field = meanings[0] if meanings else None
    question = Question("columns", text, options, assumed, "doubt" if assumed else "open")
    question = replace(
        question, column=column.letter, place=Place(field=field, line=line, column=column.index + 1)
    )
    if is_chosen:
        question = replace(question, answer=column.meaning, standing="answered")
    inquiry.add(question, cure)


def _apply_choices(columns: Sequence[Column], inquiry: Inquiry) -> None:
    for name in (*inquiry.choices.columns, *inquiry.choices.units):
        if not any(column.is_called(name) for column in columns):
            known = [column.heading or column.letter for column in columns]
            message = f"There is no column {quoted(name)}. The columns are {listed(known, 24)}."
            inquiry.refuse(ScenarioError(message))
    for column in columns:
        meaning = column.choice(inquiry.choices.columns)
        if meaning in MEANINGS or meaning == UNUSED:
            column.meaning, column.rank = str(meaning), CHOSEN
        elif meaning is not None:
            cure = suggestion(meaning, [UNUSED, *MEANINGS])
            inquiry.refuse(ScenarioError(f"A column cannot mean {quoted(meaning)}. {cure}"))


def _by_cells(rows: Sequence[Row], index: int) -> str | None:
    """What a column of unknown heading may be, if all its cells are times, or all are rates."""
    kinds = set()
    for cell in (row.cells[index] for row in rows[:20] if index in row.cells):
        unit = split_unit(words_in(f"{cell.text[:40]} {cell.words}"))[0]
        if not starts_as_number(cell.text) or not (unit or _LONG_CLOCK.fullmatch(cell.text)):
            return None
        kinds.add("service_rate" if unit and unit.is_rate else "service_time")
    return kinds.pop() if len(kinds) == 1 else None


def _misfit(column: Column, inquiry: Inquiry) -> bool:
    """Whether the cells show that the heading is about something else."""
    field, texts = MEANINGS[column.said], column.texts
    if field.choices and column.said.startswith(SHARED):
        # A column "model" or "method" may be about the machines.
        return column.rank > 0 and any(text not in field.choices for text in texts)
    if not texts and column.said in ("next", "previous"):
        return column.rank >= TRADE  # It would leave every station unconnected.
    if not texts or field.kind == "text":
        return False
    is_number = column.holds_numbers or any(text.casefold() in UNLIMITED_WORDS for text in texts)
    # A type of machine may be called "4T".
    is_mostly = 2 * sum(map(_is_amount, texts[:200])) >= len(texts[:200])
    if column.rank >= TRADE and not (is_number and is_mostly):
        return True
    if field.version == 1:
        return (
            column.said == "servers"
            and column.rank > 0
            and key(column.heading) == "server"
            and not is_number
        )
    wanted = _wanted(column, is_number)
    if wanted and column.choice(inquiry.choices.columns) is None:
        message = f"To be read as {field.name}, the column {column.title} must hold {wanted}."
        (inquiry.warn if is_number else inquiry.note)(message)
    return wanted is not None


def _wanted(column: Column, is_number: bool) -> str | None:
    """What a column would have to hold. Tables older than its field may use the heading freely."""
    field, texts = MEANINGS[column.said], column.texts
    if field.kind == "flag":
        return None if any(text.casefold() in FLAGS for text in texts) else '"yes" or "no"'
    if field.choices:
        fits = any(nearest(text[:40].casefold(), field.choices, 0.85) for text in texts[:200])
        return None if fits else f"one of {', '.join(field.choices)}"
    is_level = column.said == "wait_share"
    if field.kind == "ratio" and not is_level and (column.unit or _MONEY.search(column.heading)):
        return "a number without a unit"
    if field.range == SHARE.range and not (column.said in COLUMNS and column.heading == field.name):
        numbers = [] if is_percent(column) else column.numbers()
        is_level &= not all(text.isdecimal() for text in texts)
        if not is_number or any(number > 1 and not is_level for number in numbers):
            return "a share, such as 0.05 or 5%"
    return None if is_number else "a number"


def is_percent(column: Column) -> bool:
    """Whether the column's plain numbers are percentages."""
    if not {"%", "percent", "pct"}.isdisjoint(words_in(column.heading)):
        return True
    # Nobody has an availability or a yield of 92 times, nor one as low as 50%.
    meaning = column.meaning if column.rank == CHOSEN else column.said
    numbers = column.numbers()
    is_high = meaning in ("availability", "yield", "wait_share", "max_occupancy")
    if column.rank == CHOSEN or meaning == "probability":
        return MEANINGS[meaning].range == SHARE.range and any(n > 1 for n in numbers)
    return (
        is_high
        and column.heading != meaning
        and bool(numbers)
        and all(50 < n <= 100 for n in numbers)
    )


def is_result(column: Column) -> bool:
    """Whether it is a measure that BCAP wrote, or else cannot bear on the answer."""
    return column.heading in trades.RESULTS or column.said == trades.ASIDE


def _is_amount(text: str) -> bool:
    is_code = re.match(r"\d+[A-Z]\w* \w", text)
    return (starts_as_number(text) and not is_code) or text.casefold() in UNLIMITED_WORDS


def _number(text: str) -> float | None:
    """The number in a cell, unless it is a percentage."""
    try:
        return None if "%" in text else read_number(text, decimal_mark([text]))
    except NumeralError:
        return None
