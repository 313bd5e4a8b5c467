"""A grid with one row a station into a Scenario, by way of a document."""

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

from bcap_core.errors import Place, ScenarioError, listed, quoted
from bcap_core.formats.document import from_document
from bcap_core.formats.noun import Noun
from bcap_core.formats.questions import Inquiry
from bcap_core.formats.samples import count_times
from bcap_core.formats.table.body import check_widths, note_left_out, split_body, station_rows
from bcap_core.formats.table.grid import Grid, Row
from bcap_core.formats.table.headings import trades
from bcap_core.formats.table.headings.columns import Column, columns_of
from bcap_core.formats.table.headings.header import find_header, upright
from bcap_core.formats.table.headings.heading import TRADE
from bcap_core.formats.table.headings.meanings import (
    MEANINGS,
    REPEATABLE,
    ROOM,
    ROUTING,
    SERVICE,
    UNUSED,
)
from bcap_core.formats.table.headings.settling import Settlement, settle_name
from bcap_core.formats.table.next_column import Names
from bcap_core.formats.table.routes.line import ask_repeats, is_line, line_routes, merge_visits
from bcap_core.formats.table.routes.links import Routes, add_rework, links_in, routes_of
from bcap_core.formats.table.routes.matrix import Link, links_among, mark_matrix
from bcap_core.formats.table.stations import nouns
from bcap_core.formats.table.stations.defaults import Defaults
from bcap_core.formats.table.stations.derived import Entry, as_rate, derive
from bcap_core.formats.table.stations.remarks import Remarks
from bcap_core.formats.table.stations.timing import Cells, Timing
from bcap_core.formats.table.stations.values import Values, service_level
from bcap_core.formats.vocabulary import OBJECTIVE_FIELDS, SHARED, STATION_FIELDS
from bcap_core.scenario import UNLIMITED, Scenario
from bcap_core.scenario.measured import check_count
from bcap_core.scenario.records import GOALS
from bcap_core.scenario.validation import check_size, checked_name

_AROUND_THE_CLOCK = {"hours_per_day": 24.0, "days_per_week": 7.0}
_MANY_JOBS = re.compile(
    r"(?:\bper|\bfor|/) ?([2-9]|[1-9]\d{1,5}|\d{1,3},000)\b(?![.,]\d)", re.IGNORECASE
)
_ROUTE_COLUMNS = (*ROUTING, "probability")


class Table:
    """One table, read as far as it can be. Its problems and questions go to the inquiry."""

    def __init__(self, grid: Grid, inquiry: Inquiry) -> None:
        self.grid = grid = upright(grid)
        self.inquiry = inquiry
        inquiry.row_word = grid.row_word
        self.header = find_header(grid)
        self.body, self._aside = split_body(self.header)
        check_widths(grid, self.header.last, self.body, inquiry)
        # Which rows are stations depends on the columns, and the columns' meanings on those rows.
        first_look = columns_of(self.header, self.body, Inquiry(inquiry.choices))
        settle_name(first_look)
        self.rows = station_rows(self.body, first_look, inquiry)
        check_size("stations", len(self.rows))
        self.columns = columns_of(self.header, self.rows, inquiry)
        self.routes_sheet: str | None = None
        self.words = nouns.own_words((), inquiry.choices)
        self._values = Values(inquiry)
        self._names: list[str] = []
        self._own_rows: list[Row] = []
        """The row of each name. Rows that only add routes are not among them."""
        self._faulty: set[int] = set()
        """The stations with a cell that cannot be read."""
        self._waits: dict[int, Any] = {}
        """The wait in each station's service level."""
        self._remarks = Remarks(())

    def scenario(self, other_sheets: Iterable[tuple[str, Grid]] = ()) -> Scenario | None:
        """The scenario, unless there are problems. Its routes may stand on another sheet."""
        if not self.rows:
            raise ScenarioError("There are no stations. Add at least one.", Place(field="stations"))
        known = self._settle_columns()
        self.words = nouns.own_words(self.columns, self.inquiry.choices)
        other_sheets = list(other_sheets)
        brief = (row for _, grid in other_sheets if len(grid.rows) < 20 for row in grid.rows)
        around = [*self.header.titles, *self._aside, *self._left_out(), *brief]
        self._remarks = Remarks(around, self.columns)
        links, is_matrix = self._links(known, other_sheets)
        if not (self._using("name") and self._using(*SERVICE, "observation")):
            return None
        self._settle_names(has_routes=links is not None)
        self._values.settle_mark(self._typed_numbers(links or ()), self.grid.separator)
        cells = self._cells()
        label = next(
            (v for c in self._using(SHARED + "time_unit") for v in cells[c.index] if v), ""
        )
        timing = Timing(self.inquiry, label)
        timing.settle_units(self.columns, cells, self._remarks.time_unit())
        shared, entries = self._shared(cells), self._entries(cells, timing)
        return self._assemble(entries, shared, timing, (links, is_matrix, known))

    def _using(self, *meanings: str) -> list[Column]:
        return [column for column in self.columns if column.meaning in meanings]

    def _left_out(self) -> list[Row]:
        read = {row.number for row in self.rows}
        return [row for row in self.body if row.number not in read and len(row.texts) == 1]

    def _settle_columns(self) -> Names:
        """Settle the columns' meanings. Returns the names by which routes find the stations."""
        column = settle_name(self.columns)
        for index, row in enumerate(self.rows):
            self._names.append("")
            with self.inquiry.attempt(row.number, column.index if column else None):
                if column:
                    text = self._values.text(row, column, Place(index=index))
                    self._names[-1] = checked_name(text, Place(index=index))
        others = [
            c for c in self.columns if c.meaning == UNUSED and c.said in ("name", trades.ASIDE)
        ]
        aliases = (
            (row.cells[other.index].text, name)
            for other in others
            if len(set(other.texts)) == len(self.rows) and other.heading not in trades.RESULTS
            for name, row in zip(self._names, self.rows, strict=True)
        )
        known = Names(filter(None, self._names), aliases)
        mark_matrix(self.columns, known, self.inquiry)
        Settlement(self.columns, self.inquiry, self.header.last.number or None).settle(known)
        return known

    def _links(
        self, known: Names, other_sheets: Iterable[tuple[str, Grid]]
    ) -> tuple[list[Link] | None, bool]:
        """The routes, if the file gives any, and whether they may be percentages or counts."""
        links: list[Link] | None = None
        taken: Sequence[Row] = ()
        if self._using(*ROUTING):
            named = [pair for pair in zip(self._names, self.rows, strict=True) if pair[0]]
            links = links_in(named, self.columns, known, self._values)
        else:
            for sheet, grid in ((None, Grid((*self.header.titles, *self._aside))), *other_sheets):
                found, rows = links_among(grid.rows, known)
                if found:
                    links, taken, self.routes_sheet = found, () if sheet else rows, sheet
                    break
        read = {row.number for row in (*self.rows, *taken)}
        around = (*self.header.titles, *self.body, *self._aside)
        note_left_out([row for row in around if row.number not in read], self.inquiry)
        is_listed = self._using("next", "previous") and not self._using("probability")
        return links, not is_listed

    def _settle_names(self, has_routes: bool) -> None:
        """With routes, a station may take a row for each. In a line, it may be visited twice."""
        kept: dict[str, Row] = {}
        pairs = []
        for name, row in zip(self._names, self.rows, strict=True):
            if not (has_routes and name in kept and self._only_adds_routes(row, kept[name])):
                pairs.append((name or f"{self.grid.row_word} {row.number}", row))
                kept.setdefault(name, row)
        self._names, self._own_rows = [name for name, _ in pairs], [row for _, row in pairs]
        if not has_routes:
            lines = [row.number for row in self._own_rows]
            self._names = ask_repeats(self._names, lines, self.inquiry)
            return
        for name, row in pairs:
            if kept.get(name, row) is not row:
                message = (
                    f"Two stations have the name {quoted(name)}. If that is a second visit, keep "
                    "one row and route jobs back to it. If not, rename one."
                )
                self.inquiry.refuse(ScenarioError(message, Place(name, field="name")), row.number)

    def _only_adds_routes(self, row: Row, first: Row) -> bool:
        own = [c.index for c in self.columns if c.meaning not in (UNUSED, *_ROUTE_COLUMNS)]
        return all(
            i not in row.cells or (i in first.cells and row.cells[i].text == first.cells[i].text)
            for i in own
        )

    def _typed_numbers(self, links: Iterable[Link]) -> list[str]:
        numeric = [c.index for c in self._value_columns() if MEANINGS[c.meaning].range]
        cells = (row.cells[index] for row in self.rows for index in numeric if index in row.cells)
        # Whoever writes $ or £ parts thousands with a comma.
        typed = [c.text for c in cells if c.number is None and c.text[0] not in "$£"]
        return typed + [link.share for link in links if link.share]

    def _value_columns(self) -> list[Column]:
        return [c for c in self.columns if c.meaning not in (UNUSED, "name", *_ROUTE_COLUMNS)]

    def _cells(self) -> Cells:
        times = (text for column in self._using("service_times") for text in column.texts)
        for count in accumulate(map(count_times, times)):
            check_count(count, Place())
        cells: Cells = {column.index: [None] * len(self._names) for column in self._value_columns()}
        for index, row in enumerate(self._own_rows):
            for column in self._value_columns():
                try:
                    cells[column.index][index] = self._value(index, column)
                except ScenarioError as error:
                    self._faulty.add(index)
                    self.inquiry.refuse(error, row.number, column.index)
        return cells

    def _value(self, index: int, column: Column) -> Any:
        row, is_shared = self._own_rows[index], column.meaning.startswith(SHARED)
        owner = Place() if is_shared else Place(station=self._names[index], index=index)
        if column.meaning == "wait_share" and (cell := row.cells.get(column.index)):
            if level := service_level(cell.text, self._values, owner):
                self._waits[index] = level[1]
                return level[0]
            if stated := re.search(r"\d+ ?[^\W\d]+", column.heading[:100]):
                field = STATION_FIELDS["wait_limit"]
                self._waits[index] = self._values.quantity(field, stated[0], owner)
        return self._values.value(row, column, owner)

    def _shared(self, cells: Cells) -> dict[str, Any]:
        """The objective's fields, settings and labels. Each may stand in any row, or in all."""
        shared = {}
        for column in self.columns:
            field = column.meaning.removeprefix(SHARED)
            if field == column.meaning and field != "takt":
                continue
            values = set(cells[column.index]) - {None}
            if len(values) > 1:
                message = (
                    f"The column {column.title} holds for the whole scenario, but its rows "
                    "differ. Give one value, or rename the column."
                )
                self.inquiry.refuse(ScenarioError(message, Place(field=field)))
            elif values and field == "takt":
                shared["target_throughput"] = as_rate(values.pop())
            elif values:
                shared[field] = values.pop()
        return shared

    def _entries(self, cells: Cells, timing: Timing) -> list[Entry]:
        entries: list[Entry] = [{"name": name} for name in self._names]
        for column in self._value_columns():
            if column.meaning.startswith(SHARED) or column.meaning == "takt":
                continue
            for entry, value in zip(entries, cells[column.index], strict=True):
                if value is not None and column.meaning in REPEATABLE:
                    entry.setdefault(column.meaning, []).append(value)
                elif value is not None:
                    entry[column.meaning] = value
        self._share_times(entries)
        for index, wait in self._waits.items():
            if wait is not None and not timing.unit:
                message = f"A service level's wait is {wait}, but the other times have no unit."
                self.inquiry.refuse(ScenarioError(f"{message} Put theirs in the headings."))
            elif wait is not None:
                entries[index].setdefault("wait_limit", timing.use(wait))
        if not self._using("wait_limit"):
            vague = [e for e in entries if "wait_limit" not in e and e.pop("wait_share", None)]
            if vague:
                self.inquiry.warn(
                    f"The service level of {listed((e['name'] for e in vague), 3)} names no time, "
                    'and is not used. Write it like "80% in 20 s".'
                )
        return entries

    def _share_times(self, entries: Sequence[Entry]) -> None:
        """A heading such as "Minutes per 100 pieces" gives the time of so many jobs."""
        for column in self._using("service_time"):
            if not (found := _MANY_JOBS.search(column.heading[:100])):
                continue
            count = int(found[1].replace(",", ""))
            if 0 <= column.rank < TRADE or self._using("batch"):
                self.inquiry.warn(f"The column {column.title} is not divided by {count}.")
                continue
            self.inquiry.warn(f"The column {column.title} is divided by {count}, for one job.")
            for entry in entries:
                entry["batch"] = count

    def _assemble(
        self,
        entries: list[Entry],
        shared: dict[str, Any],
        timing: Timing,
        routing: tuple[list[Link] | None, bool, Names],
    ) -> Scenario | None:
        """Fill in what the table leaves out, and make the scenario."""
        inquiry, (links, is_matrix, known) = self.inquiry, routing
        job, server, place = (Noun.of(self.words[name], word) for name, word in nouns.PLAIN.items())
        defaults = Defaults(inquiry, timing, job, server, place)
        is_trade = any(column.is_trade for column in self.columns)
        for entry in entries:
            if "interarrival" in entry:
                entry["arrival_rate"] = as_rate(entry.pop("interarrival"))
        if links is None:
            is_chain = is_line(entries, inquiry, is_trade, job.many)
            routes = line_routes(self._names) if is_chain else {}
        else:
            routes = routes_of(links, entries, self._values, is_matrix)
        self._move_buffers(entries, routes)
        if not self._faulty and not any(e.get("arrival_rate") for e in entries):
            fed = {target for onward in routes.values() for target in onward}
            starts = [entry for entry in entries if entry["name"] not in fed] or entries[:1]
            defaults.arrivals(
                starts, self._remarks.rates() if timing.unit else (), nouns.is_factory(self.columns)
            )
        defaults.repair_time(entries)
        usual = _AROUND_THE_CLOCK if nouns.is_hospital(self.columns) else {}
        timing.settle_working_time(shared, usual | self._remarks.working_time())
        for index, (entry, row) in enumerate(zip(entries, self._own_rows, strict=True)):
            with inquiry.attempt(row.number):
                if index not in self._faulty:
                    derive(entry, timing, Place(station=entry["name"], index=index))
                    add_rework(routes, entry, known)
        defaults.variability([e for i, e in enumerate(entries) if i not in self._faulty])
        if not self._using(*ROOM):
            defaults.waiting_room(entries, is_trade, nouns.is_call_centre(self.columns))
        objective = {name: shared.pop(name) for name in OBJECTIVE_FIELDS if name in shared}
        defaults.prices(entries, objective)
        if inquiry.problems:
            return None
        entries = merge_visits(entries, timing, inquiry)
        labels = {"time_unit": timing.unit, "currency": nouns.currency_in(self.columns)}
        shared = labels | timing.settings | shared
        for name, word in self.words.items():
            if name not in shared or getattr(inquiry.choices, name):
                shared[name] = "" if word == nouns.PLAIN[name] else word
        scenario = self._made(entries, routes, objective, shared, timing)
        is_starved = all(station.arrival_rate != UNLIMITED for station in scenario.stations)
        if is_starved or not objective.keys().isdisjoint(GOALS):
            return scenario
        if (target := defaults.target(scenario)) is None:
            return scenario
        return self._made(
            entries, routes, {**objective, "target_throughput": target}, shared, timing
        )

    def _move_buffers(self, entries: Sequence[Entry], routes: Routes) -> None:
        """A station's buffers are before it, so those after one belong to the next."""
        by_name = {entry["name"]: entry for entry in entries}
        for entry, row in zip(entries, self._own_rows, strict=True):
            places, onward = entry.pop("buffer_after", None), list(routes.get(entry["name"], ()))
            if places and (len(onward) > 1 or (onward and "buffers" in by_name[onward[0]])):
                message = (
                    f"The places after {quoted(entry['name'])} are not before one station alone. "
                    'Give each station the places before it, in a column "buffers".'
                )
                self.inquiry.refuse(ScenarioError(message, Place(field="buffers")), row.number)
            elif places and onward:
                by_name[onward[0]]["buffers"] = places
        for column in self._using("buffer_after"):
            self.inquiry.note(f"Each number of {column.title} is the next station's buffer.")

    def _made(
        self,
        entries: Sequence[Entry],
        routes: Routes,
        objective: dict[str, Any],
        shared: dict[str, Any],
        timing: Timing,
    ) -> Scenario:
        """The scenario. An error gets the number of its row."""

        def written(fields: dict[str, Any]) -> dict[str, Any]:
            return {name: timing.written(value) for name, value in fields.items()}

        arcs = [
            {"from": source, "to": target, "probability": chance}
            for source, onward in routes.items()
            for target, chance in onward.items()
        ]
        parts = {"stations": list(map(written, entries)), "objective": written(objective)}
        try:
            return from_document({**parts, "routes": arcs, **shared})
        except ScenarioError as error:
            name = error.place.route[0] if error.place.route else error.place.station
            if name not in self._names:
                raise
            row = self._own_rows[self._names.index(str(name))]
            raise error.at(row.number, word=self.grid.row_word) from None
