"""Which rows of a table are its header, and each column's heading from all of them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from bcap_core.formats.table.grid import Cell, Grid, Row
from bcap_core.formats.table.headings.heading import (
    GUESS,
    key,
    read_heading,
    split_unit,
    words_in,
)
from bcap_core.formats.table.headings.meanings import MEANINGS, SERVICE
from bcap_core.scenario import limits

COMPLETE = 100
"""The least score of a row that has a service column and another."""

_STATISTIC = re.compile(r"mean|avg|average|typical|min|max|minimum|maximum|sd|stdev|stddev|std|cv")
_MIN = re.compile(r"\bmin(?:imum)?\b", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """The `headings` by column, and the rows around them. `last` is the header's lowest row."""

    headings: dict[int, str]
    last: Row
    titles: Sequence[Row]
    body: Sequence[Row]


def header_score(headings: Iterable[str]) -> int:
    """How much a row looks like the header. A service column counts for more than any other."""
    read = (read_heading(text[:100]) for text in headings if text and not starts_as_number(text))
    meanings = {each.meaning for each in read if each.rank < GUESS or each.unit} & MEANINGS.keys()
    if len(meanings) > 1 and not meanings.isdisjoint(SERVICE):
        return COMPLETE + len(meanings)
    return len(meanings)


def best_row(grid: Grid) -> tuple[int, int]:
    """The score and the position of the row near the top that is most like a header."""
    opening = grid.rows[: limits.TITLE_ROWS + 1]
    scores = [header_score(row.texts) * (1 if has_numbers(row) else 2) for row in opening]
    position = scores.index(max(scores)) if scores else 0
    return header_score(opening[position].texts) if scores else 0, position


def upright(grid: Grid) -> Grid:
    """The grid with one row a station, also if the user has one column for each."""
    score, position = best_row(grid)
    if len(grid.rows) > limits.TABLE_COLUMNS or (
        score >= COMPLETE and not has_numbers(grid.rows[position])
    ):
        return grid
    turned = Grid(tuple(row for row in grid.rows if not _is_title(row)), grid.separator).turned()
    other, position = best_row(turned)
    if other < COMPLETE or other <= score or position > 1:
        return grid
    labels, *rest = turned.rows[position:]
    if len(rest) == 2 and not has_numbers(rest[1]):  # A column of units follows the values.
        units = {i: cell for i, cell in rest.pop().cells.items() if i in labels.cells}
        cells = {i: Cell(f"{labels.cells[i].text} ({cell.text})") for i, cell in units.items()}
        labels = replace(labels, cells=labels.cells | cells)
    if len(rest) == 1 and all(map(starts_as_number, rest[0].texts)):  # A form for one station.
        title = next((row.texts[0] for row in grid.rows if _is_title(row)), "Station")
        labels.cells[len(grid.rows)] = Cell("Name")
        rest[0].cells[len(grid.rows)] = Cell(re.split(" [-–—] |: ", title)[0])
    return replace(turned, rows=(labels, *rest))


def _is_title(row: Row) -> bool:
    return len(row.texts) == 1 and min(row.cells) == 0 and not has_numbers(row)


def find_header(grid: Grid) -> Header:
    """The row most like a header, with any row of groups above it and of details or units below."""
    rows = grid.rows
    score, top = best_row(grid)
    first_data = next((i for i, row in enumerate(rows) if _is_data(row)), None)
    if score < 2 and first_data is not None:
        if first_data == 0:
            return Header({}, Row(0, {}, max(row.width for row in rows)), (), rows)
        top = top if score and top < first_data and len(rows[top].cells) > 1 else first_data - 1
    end = top + 1
    if top > 0 and _is_group_row(rows[top - 1], rows[top]):
        top -= 1
    while end < min(len(rows), top + 3) and _is_detail_row(rows[end], rows[end - 1]):
        end += 1
    headings = _with_minimum(_stacked(rows[top:end]))
    widest = max(row.width for row in rows[top:end])
    last = Row(rows[end - 1].number, rows[end - 1].cells, widest)
    return Header(headings, last, rows[:top], rows[end:])


def starts_as_number(text: str) -> bool:
    """Whether a text opens with a number, other than the 1 of a unit such as 1/h."""
    return bool(re.match(r"[~$€£¥₹]? ?[\d.,+-]*\d", text[:40])) and not re.match(r"1/\D", text)


def has_numbers(row: Row) -> bool:
    """Whether any cell starts as a number."""
    return any(starts_as_number(cell.text) for cell in row.cells.values())


def is_rule(row: Row) -> bool:
    """Whether the row only draws a line, as under the header of a Markdown table."""
    return all(re.fullmatch(r":?[-=]{2,}:?|:-:?|-:", cell.text) for cell in row.cells.values())


def _is_data(row: Row) -> bool:
    return len(row.texts) > 1 and has_numbers(row)


def _is_group_row(above: Row, header: Row) -> bool:
    """Whether the row above names groups of columns. A title stands at the left, alone."""
    if above.number + 1 != header.number or has_numbers(above) or is_rule(above):
        return False
    if not any(i > min(header.cells) and not cell.is_copy for i, cell in above.cells.items()):
        return False
    return (
        any(cell.is_copy for cell in (*above.cells.values(), *header.cells.values()))
        or any(_STATISTIC.fullmatch(key(text)) for text in header.texts)
        or header_score(_stacked([above, header]).values()) > header_score(header.texts)
    )


def _is_detail_row(row: Row, above: Row) -> bool:
    """Whether the row goes on with the header: it names no station, and holds no number."""
    if has_numbers(row) or is_rule(row):
        # Observations are numbered under one heading.
        counts = row.texts == [str(n) for n in range(1, len(row.texts) + 1)]
        return counts and len(row.texts) > 2 and min(above.cells) not in _own(row)
    first = row.cells.get(min(above.cells))
    if first is None or first.is_copy or all(text[0] in "([" for text in row.texts):
        return len(row.texts) > 0
    others = [text for text in row.texts[1:] if text not in ("-", "–")]
    units = sum(split_unit(words_in(text))[0] is not None for text in others)
    return 2 * units >= len(others) > 0


def _own(row: Row) -> list[int]:
    return [index for index, cell in row.cells.items() if not cell.is_copy]


def _stacked(rows: Sequence[Row]) -> dict[int, str]:
    """The headings of several rows, joined. A group's name runs on over the details under it."""
    headings = {index: cell.text for index, cell in rows[0].cells.items()}
    for row in rows[1:]:
        group = ""
        for index in sorted({*headings, *row.cells}):
            cell = row.cells.get(index)
            detail = "" if cell is None or cell.text in (headings.get(index), "-") else cell.text
            group = headings.get(index, group) if detail else ""
            if detail:
                headings[index] = _joined(group, detail)
    return dict(sorted(headings.items()))


def _joined(group: str, detail: str) -> str:
    if not group:
        return detail
    if detail == "%":
        return f"{group} (%)"
    unit, rest = split_unit(words_in(detail))
    own, whole = read_heading(detail[:100]), read_heading(f"{group} {detail}"[:100])
    if _STATISTIC.fullmatch("".join(rest)) or key(detail) == "min" or detail.isdecimal():
        return f"{group} {detail}"
    if own.rank < GUESS and own.meaning in MEANINGS and (rest or not unit):
        # Such as "MTTR" under "Reliability (min)": the group adds nothing but its unit.
        if unit and read_heading(group[:100]).meaning in MEANINGS and own.meaning != whole.meaning:
            return f"{group} ({detail})"
        remark = re.search(r"[(\[].*", group)
        is_fuller = whole.meaning in MEANINGS and whole.rank < GUESS and whole.meaning != "name"
        if not (is_fuller and own.meaning in ("name", "servers", "service_time")):
            return f"{detail} {remark[0]}" if remark and not unit else detail
        return f"{group} {detail}"
    return f"{group} {detail}" if detail[0] in "([" else f"{group} ({detail})"


def _with_minimum(headings: dict[int, str]) -> dict[int, str]:
    """Spell out a "min" that stands beside a "max", so that it is not taken for minutes."""
    longest = {
        key(text)
        for text in headings.values()
        if re.search("max", text, re.IGNORECASE) and not re.search("server|buffer", text.lower())
    }

    def spelled(text: str) -> str:
        for found in _MIN.finditer(text[:100].replace("_", " ")):
            before, after = text[: found.start()], text[found.end() :]
            if {key(f"{before}{word}{after}") for word in ("max", "maximum")} & longest:
                return f"{before}Minimum{after}"
        return text

    return {index: spelled(text) for index, text in headings.items()}
