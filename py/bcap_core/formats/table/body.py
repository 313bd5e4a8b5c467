"""Which rows of a table are stations, and whether their cells line up with the header."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import filterfalse

from bcap_core.errors import Place, ScenarioError, listed, quoted
from bcap_core.formats.numerals import NumeralError, decimal_mark, read_number
from bcap_core.formats.questions import Inquiry
from bcap_core.formats.table.grid import Grid, Row
from bcap_core.formats.table.headings.columns import Column
from bcap_core.formats.table.headings.header import Header, has_numbers, is_rule
from bcap_core.formats.table.headings.heading import GUESS, read_heading
from bcap_core.formats.table.headings.meanings import ARRIVALS, SERVICE, UNUSED
from bcap_core.scenario.units import ANY_UNIT

_TOTAL = re.compile(
    r"(grand |line |sub-? ?)?totals?\b.*|sum:?|summe|gesamt|итого|всего|合计|合計|합계"
)
_SUMMARY = re.compile(r"(average|avg|overall|all)( \w+)?:?")
_UNIT_CELL = re.compile(rf"[a-z ]*/ ?{ANY_UNIT}|per {ANY_UNIT}", re.IGNORECASE)
_SETTINGS = (*ARRIVALS, "takt", "scenario_target_throughput", "scenario_budget")


def split_body(header: Header) -> tuple[list[Row], list[Row]]:
    """The rows of the table itself, and those of other tables or remarks under it."""
    own: list[Row] = []
    aside: list[Row] = []
    blocks = _blocks(list(filterfalse(is_rule, header.body)))
    headings = [cell.text for cell in header.last.cells.values()]
    for position, block in enumerate(blocks):
        rows = [row for row in block if row.texts != headings]
        is_last = all(len(row.texts) == 1 for later in blocks[position:] for row in later)
        (aside if own and (is_last or _is_other_table(rows)) else own).extend(rows)
    return own, aside


def _blocks(rows: Sequence[Row]) -> list[list[Row]]:
    """The runs of rows between empty ones. Of very many, each row is taken to be spaced out."""
    blocks: list[list[Row]] = []
    for row in rows:
        if not blocks or row.number > blocks[-1][-1].number + 1:
            blocks.append([])
        blocks[-1].append(row)
    return (
        blocks if len(blocks) < 50 else [[row for each in blocks[:-1] for row in each], blocks[-1]]
    )


def _is_other_table(rows: Sequence[Row]) -> bool:
    """Whether the rows have a header of their own, or hold a setting such as the demand."""
    has_header = any(len(row.texts) > 1 and not has_numbers(row) for row in rows[:-1][:2])
    labels = (read_heading(row.texts[0][:100]) for row in rows[:20] if 1 < len(row.texts) < 4)
    has_units = any(len(row.texts) == 3 and _UNIT_CELL.fullmatch(row.texts[2]) for row in rows)
    is_summary = all(len(row.texts) == 1 or _is_total(row) for row in rows) and any(
        map(_is_total, rows)
    )
    return (
        has_header
        or has_units
        or is_summary
        or any(
            (label.meaning in _SETTINGS and label.rank < GUESS) or label.unit for label in labels
        )
    )


def check_widths(grid: Grid, header: Row, body: Sequence[Row], inquiry: Inquiry) -> None:
    """Refuse a line with too many cells: a separator inside a value has shifted the rest."""
    if grid.separator is None or grid.is_turned:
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
        inquiry.refuse(ScenarioError(f"{problem} {cure}", Place(line=row.number)))


def station_rows(body: Sequence[Row], columns: Sequence[Column], inquiry: Inquiry) -> list[Row]:
    """The stations' rows, without the comments, sums and hidden rows among them."""
    chosen = inquiry.choices.rows
    used = {column.index for column in columns if column.meaning != UNUSED}
    services = {column.index for column in columns if column.meaning in (*SERVICE, "observation")}
    # A line that opens with a row of one cell is divided into sections by such rows.
    has_sections = len(body) > 1 and len(body[0].texts) == 1 and len(used) > 1
    rows = []
    for row in body:
        is_bare = services.isdisjoint(i for i, cell in row.cells.items() if not cell.is_copy)
        is_section = len(row.texts) == 1 and (has_sections or _is_banner(row))
        is_remark = is_bare and (_is_comment(row) or _is_total(row) or is_section or _is_all(row))
        if chosen.get(row.number, not (is_remark or (services and used.isdisjoint(row.cells)))):
            rows.append(row)
    sums = set(_sums(rows, services, inquiry))
    rows = [row for row in rows if row.number not in sums]
    return _without_hidden(rows, inquiry)


def note_left_out(rows: Sequence[Row], inquiry: Inquiry) -> None:
    """Name the titles, comments, sums and footnotes. Numbers among them may matter."""
    rows = [row for row in rows if row.texts and not row.hidden and not is_rule(row)]
    if rows:
        message = f"Not read as stations: {listed((row.texts[0] for row in rows), 5)}."
        matter = any(
            len(row.texts) > 1 and row.number not in inquiry.choices.rows and _holds_figures(row)
            for row in rows
        )
        (inquiry.warn if matter else inquiry.note)(message, rows[0].number)


def _holds_figures(row: Row) -> bool:
    return not (_is_total(row) or _is_all(row)) and any(
        re.fullmatch(r"[\d.,]{1,9} ?%?", t) and len(t) != 4 for t in row.texts
    )


def _without_hidden(rows: list[Row], inquiry: Inquiry) -> list[Row]:
    hidden = [row for row in rows if row.hidden and row.number not in inquiry.choices.rows]
    if not hidden:
        return rows
    names = listed((row.texts[0] for row in hidden if row.texts), 5)
    is_one = len(hidden) == 1
    text = f"Row {hidden[0].number} is hidden" if is_one else f"{len(hidden)} rows are hidden"
    them = "it" if is_one else "them"
    options = {"skip": f"Leave {them} out", "keep": f"Read {them} too"}
    place = Place(line=hidden[0].number)
    if inquiry.ask("hidden_rows", f"{text}: {names}.", options, "skip", place=place) == "keep":
        return rows
    skipped = {row.number for row in hidden}
    return [row for row in rows if row.number not in skipped]


def _sums(rows: Sequence[Row], services: set[int], inquiry: Inquiry) -> Iterator[int]:
    """The numbers of the rows that sum up those above them."""
    parts: list[Row] = []
    start = 0
    for row in rows:
        label = row.texts[0][:40].casefold() if row.texts else ""
        is_summary = len(parts) > 1 and _SUMMARY.fullmatch(label) and row in rows[-3:]
        if row.number in inquiry.choices.rows or not (_is_total(row) or is_summary):
            parts.append(row)
        elif len(rows) < 500 and any(
            _holds_sums([*p, row], services) for p in (parts, parts[start:])
        ):
            start = len(parts)
            yield row.number
        elif is_summary or (len(parts) > 1 and row is rows[-1] and _TOTAL.fullmatch(label)):
            inquiry.warn(f"{quoted(row.texts[0])} is taken to sum up the stations.", row.number)
            yield row.number
        else:
            parts.append(row)
            message = f"{quoted(row.texts[0])} is read as a station. If it holds sums, delete it."
            if row is rows[-1] or len(parts) > 2:
                inquiry.warn(message, row.number)


def _holds_sums(rows: Sequence[Row], columns: set[int]) -> bool:
    """Whether the last row is the sum of several above it, in each of these columns."""
    for column in columns.intersection(rows[-1].cells):
        texts = [row.cells[column].text for row in rows if column in row.cells]
        try:
            *parts, total = (read_number(text, decimal_mark([text])) for text in texts)
        except NumeralError:
            return False
        if len(parts) < 2 or not math.isclose(sum(parts), total, rel_tol=1e-3):
            return False
    return True


def _is_banner(row: Row) -> bool:
    """Whether the row is one merged cell."""
    return len(row.cells) > 1 and len({cell.text for cell in row.cells.values()}) == 1


def _is_comment(row: Row) -> bool:
    return len(row.texts) == 1 and row.texts[0].startswith(("#", "//", "*", "Note:", "Source:"))


def _is_all(row: Row) -> bool:
    return bool(row.texts and re.fullmatch(r"all( \w+)?", row.texts[0][:40], re.IGNORECASE))


def _is_total(row: Row) -> bool:
    return bool(row.texts and _TOTAL.fullmatch(row.texts[0][:40].casefold()))


def _split_number(row: Row) -> bool:
    """Whether two neighbouring cells could be the halves of one number."""
    digits = {index for index, cell in row.cells.items() if cell.text.isdecimal()}
    return any(index + 1 in digits for index in digits)
