"""Which sheet of a workbook holds the stations, and which may hold their routes."""

from collections.abc import Iterator

from bcap_core.errors import ScenarioError, listed, quoted
from bcap_core.formats.questions import Inquiry
from bcap_core.formats.table.grid import Grid
from bcap_core.formats.table.headings.header import COMPLETE, best_row, has_numbers, upright
from bcap_core.formats.table.headings.heading import read_heading
from bcap_core.formats.table.workbook.book import Workbook
from bcap_core.scenario import limits

_MOST_SHEETS = 40
"""Are looked at. Any other can still be chosen."""
_OPENING = limits.TITLE_ROWS + 10


class Sheets:
    """A workbook's sheets, judged by their first rows, so that a long log is never read."""

    def __init__(self, data: bytes, inquiry: Inquiry) -> None:
        self._book = Workbook(data)
        self.names = self._book.names
        self._openings = {n: self._book.opening(n, _OPENING) for n in self.names[:_MOST_SHEETS]}
        self.chosen = self._choose(inquiry)

    def stations(self) -> Grid:
        """The chosen sheet."""
        return self._book.grid(self.chosen)

    def others(self) -> Iterator[tuple[str, Grid]]:
        """The other sheets that are short enough to hold routes, each read when its turn comes."""
        for name, opening in self._openings.items():
            if name != self.chosen:
                is_routing = len(opening.rows) == _OPENING and any(
                    row.texts and row.texts[0].casefold().startswith("from")
                    for row in opening.rows[:5]
                )
                yield name, self._book.grid(name) if is_routing else opening

    def _choose(self, inquiry: Inquiry) -> str:
        scores = {name: _score(opening) for name, opening in self._openings.items()}
        complete = [name for name, score in scores.items() if score >= COMPLETE]
        best = next(iter(complete), max(scores, key=scores.__getitem__, default=None))
        chosen = inquiry.choices.sheet
        if chosen is not None and chosen not in self.names:
            raise ScenarioError(
                f"There is no sheet {quoted(chosen)}. Choose from {listed(self.names)}."
            )
        if best is None or not (scores[best] or chosen):
            raise ScenarioError(
                "No sheet of this workbook has a header row. Put one row a station under headings "
                "such as name, arrival_rate, service_rate, servers and buffers."
            )
        if len(complete) > 1:
            options = {name: name for name in (*complete, chosen or best)}
            inquiry.ask("sheet", "Several sheets have stations. Which is meant?", options, best)
        return chosen or best


def _score(opening: Grid) -> float:
    """The header's score. That of a log, in which the names come again and again, is cut."""
    grid = upright(opening)
    score, position = best_row(grid)
    if score < COMPLETE:
        return score + 0.5 * any(len(row.texts) > 1 and has_numbers(row) for row in grid.rows)
    header, body = grid.rows[position].cells, grid.rows[position + 1 :]
    named = [i for i, cell in header.items() if read_heading(cell.text[:100]).meaning == "name"]
    counts = [len({row.cells[i].text for row in body if i in row.cells}) for i in named]
    is_log = len(body) > 20 and 2 * max(counts, default=0) < len(body)
    return 1 if is_log or not body else score
