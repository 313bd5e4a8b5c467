"""Routes as a from-to matrix: beside the stations, or as a table or list of its own."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bcap_core.formats.questions import Inquiry
from bcap_core.formats.table.grid import Row
from bcap_core.formats.table.headings.columns import CHOSEN, Column, ask_meaning
from bcap_core.formats.table.headings.header import starts_as_number
from bcap_core.formats.table.headings.heading import TRADE, key
from bcap_core.formats.table.headings.meanings import UNUSED
from bcap_core.formats.table.next_column import Names, is_way_out

MARKS = ("x", "✓", "yes")
"""What stands in a matrix for all jobs."""

_TO = re.compile(
    r"(?:.*?(?:\bto\b|→|->)|routing|routes?|next|[pr] ?_?i|p\b|%)[\s:_(]*", re.IGNORECASE
)
_NO_ROUTE = re.compile(r"[-–—]|n/a|0+([.,]0*)? ?%?")
_PERCENT = re.compile(r"[\s,]*[(\[]?%[)\]]?\s*")
_NUMBERED = re.compile(r"[pr][ _({\[]*i[ ,]*(\d{1,4})[)}\]]?", re.IGNORECASE)
_FROM = re.compile(r"from\w{0,9}|source|origin")
_TARGET = re.compile(r"to(station|step|unit|ward|queue)?|target|destination|next")


@dataclass(frozen=True)
class Link:
    """A route as a table gives it. The `target` None is the way out, and the `share` None all."""

    source: str
    target: str | None
    share: str | None
    line: int | None
    is_percent: bool = False


def mark_matrix(columns: Sequence[Column], names: Names, inquiry: Inquiry) -> None:
    """Give the meaning "route" to the columns that are headed by stations."""
    headed = {}
    for column in columns:
        is_free = column.rank != CHOSEN or column.meaning == "route"
        fits = is_free and column.meaning != "name" and all(map(_is_share, column.texts[:200]))
        if fits and (target := _target_in(column.heading, names)) != "":
            headed[target] = column
    # Stations may be called B or C, like the columns for buffers and servers.
    is_matrix = any(
        target and (column.meaning in (UNUSED, "route") or column.rank >= TRADE)
        for target, column in headed.items()
    )
    if not is_matrix or any(
        c.meaning == "next" and c.rank < TRADE and c.texts and c not in headed.values()
        for c in columns
    ):
        return
    first = min(
        c.index for c in headed.values() if c.meaning in (UNUSED, "route") or c.rank >= TRADE
    )
    matrix = {
        target: column
        for target, column in headed.items()
        if column.meaning == UNUSED or not 0 <= column.rank < TRADE or column.index >= first - 1
    }
    if _may_be_chance(list(matrix.values()), names):
        for column in matrix.values():
            _ask_route(column, names, inquiry)
        if all(column.meaning != "route" for column in matrix.values()):
            return
    for target, column in matrix.items():
        column.meaning, column.said, column.target = "route", "route", target
        column.rank = CHOSEN if column.rank == CHOSEN else TRADE


def _may_be_chance(columns: Sequence[Column], names: Names) -> bool:
    """Whether the columns may only happen to share their headings with stations.

    A matrix says "to", or else has several columns, which hold shares or have gaps.
    """
    says_to = any(_TO.match(c.heading[:300]) and not names.find(c.heading) for c in columns)
    if says_to or any(column.rank == CHOSEN for column in columns):
        return False
    new = [c for c in columns if c.meaning == UNUSED or c.rank >= TRADE]
    is_full = not any(_has_gap(column, names) for column in new)
    return len(columns) == 1 or (is_full and any(map(_holds_amounts, new)))


def _ask_route(column: Column, names: Names, inquiry: Inquiry) -> None:
    if column.meaning != UNUSED and 0 <= column.rank < TRADE:
        return
    is_likely = column.meaning == UNUSED and _has_gap(column, names) and not _holds_amounts(column)
    text = f"The column {column.title} has a station's name. Does it give the routes to it?"
    assumed = "route" if is_likely else column.meaning
    ask_meaning(column, inquiry, text, ("route", column.meaning), assumed)


def _holds_amounts(column: Column) -> bool:
    return "%" not in column.heading and any(number > 1 for number in column.numbers())


def _has_gap(column: Column, names: Names) -> bool:
    return sum(not _NO_ROUTE.fullmatch(text) for text in column.texts) < len(names.in_order)


def matrix_links(
    source: str, row: Row, targets: dict[int, tuple[str | None, bool]]
) -> Iterator[Link]:
    """The routes in one row of a matrix. `targets` has each column's station, and whether in %."""
    for index, (target, is_percent) in targets.items():
        cell = row.cells.get(index)
        if cell and not _NO_ROUTE.fullmatch(cell.text):
            share = None if cell.text.casefold() in MARKS else cell.text
            yield Link(source, target, share, row.number, is_percent)


def links_among(rows: Sequence[Row], names: Names) -> tuple[list[Link], list[Row]]:
    """The routes of a matrix or a from-to list among these rows, and the rows that it takes up."""
    for position, header in enumerate(rows[:200]):
        links, body = _list_under(header, rows[position + 1 :], names)
        if not links:
            links, body = _matrix_under(header, rows[position + 1 :], names)
        if links:
            return links, [header, *body]
    return [], []


def _list_under(header: Row, rows: Sequence[Row], names: Names) -> tuple[list[Link], list[Row]]:
    keys = {index: key(cell.text) for index, cell in header.cells.items()}
    start = next((i for i, word in keys.items() if _FROM.fullmatch(word)), None)
    end = next((i for i, word in keys.items() if _TARGET.fullmatch(word)), None)
    if start is None or end is None:
        return [], []
    share = next((i for i in keys if i > end), -1)
    is_percent = share in keys and "%" in header.cells[share].text
    links, body = [], []
    for row in rows:
        if start not in row.cells or end not in row.cells:
            break
        source, target = row.cells[start].text, row.cells[end].text
        found = names.find(target) or (None if is_way_out(target) else target)
        text = row.cells[share].text if share in row.cells else None
        links.append(Link(names.find(source) or source, found, text, row.number, is_percent))
        body.append(row)
    return (links, body) if any(names.find(link.source) for link in links) else ([], [])


def _matrix_under(header: Row, rows: Sequence[Row], names: Names) -> tuple[list[Link], list[Row]]:
    found = {i: _target_in(cell.text, names) for i, cell in header.cells.items()}
    is_percent = any("%" in text for text in header.texts)
    targets = {i: (target, is_percent) for i, target in found.items() if target != ""}
    if sum(bool(target) for target in found.values()) < 2:
        return [], []
    links: list[Link] = []
    body = []
    for row in rows:
        labels = (cell.text for i, cell in row.cells.items() if i < min(targets))
        source = next(filter(None, map(names.find, labels)), None)
        if source is None:
            break
        links += matrix_links(source, row, targets)
        body.append(row)
    return links, body


def _target_in(heading: str, names: Names) -> str | None:
    """The station that a heading such as "% to Ward" names: None for the way out, else empty."""
    bare = _PERCENT.sub(" ", heading[:300]).strip()
    after = _TO.sub("", bare, count=1) if _TO.match(bare) else bare
    inner = re.search(r"\((.*)\)$", bare)
    for text in (heading, bare, after, after.removesuffix(")"), inner[1] if inner else ""):
        if text and (found := names.find(text)):
            return found
    # A textbook's p(i,2) leads to the second station, and p(i,0) out.
    if (numbered := _NUMBERED.fullmatch(bare)) and int(numbered[1]) <= len(names.in_order):
        return names.find(numbered[1]) or [None, *names.in_order][int(numbered[1])]
    return None if is_way_out(after.removesuffix(")")) or is_way_out(bare) else ""


def _is_share(text: str) -> bool:
    return starts_as_number(text) or text.casefold() in MARKS
