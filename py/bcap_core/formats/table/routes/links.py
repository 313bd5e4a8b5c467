"""The routes of a table, from whichever columns give them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bcap_core.errors import Place, quoted, suggestion
from bcap_core.formats.table.grid import Row
from bcap_core.formats.table.headings.columns import Column, is_percent
from bcap_core.formats.table.next_column import REST, Names, read_next
from bcap_core.formats.table.routes.matrix import Link, matrix_links
from bcap_core.formats.table.stations.derived import Entry
from bcap_core.formats.table.stations.values import Values
from bcap_core.formats.vocabulary import ROUTE_FIELDS
from bcap_core.scenario.fields import refusal, wrong_value
from bcap_core.scenario.validation import check_size

Routes = dict[str, dict[str, float]]
"""Each station's next stations, with their probabilities."""

_ROUNDED = 0.0101


def links_in(
    rows: Sequence[tuple[str, Row]], columns: Sequence[Column], names: Names, values: Values
) -> list[Link]:
    """The routes that the stations' own rows give."""
    matrix = {c.index: (c.target, "%" in c.heading) for c in columns if c.meaning == "route"}
    links: list[Link] = []
    unknown = 0
    for name, row in rows:
        with values.inquiry.attempt(row.number):
            own = [*matrix_links(name, row, matrix), *_listed(name, row, columns, names, values)]
            links += own
            unknown += sum(bool(link.target and not names.find(link.target)) for link in own)
        if unknown > 20:
            break  # The table will be refused for them.
        check_size("routes", len(links))
    return links


def _listed(
    name: str, row: Row, columns: Sequence[Column], names: Names, values: Values
) -> Iterator[Link]:
    """The routes in the columns "next" and "previous". A column of shares follows its "next"."""
    nexts = [column for column in columns if column.meaning == "next"]
    shares = [column for column in columns if column.meaning == "probability"]
    owner = Place(station=name)
    for position, column in enumerate(nexts):
        steps = read_next(values.text(row, column, owner), names)
        beside = shares[position] if position < len(shares) else None
        text = values.text(row, beside, owner) if beside else ""
        if beside and steps and text.strip("-–— "):
            parts = [text] if len(steps) == 1 else _parts(text)
            if len(parts) != len(steps) or any(share for _, share in steps):
                problem = f"in the column {beside.title} does not match the next stations. Write "
                raise wrong_value("probability", owner, f'{problem}"Weld: 60% | Glue: 40%" there.')
            steps = [(target, part) for (target, _), part in zip(steps, parts, strict=True)]
        in_percent = bool(beside and is_percent(beside))
        yield from (Link(name, target, share, row.number, in_percent) for target, share in steps)
    for column in columns:
        if column.meaning == "previous":
            steps = read_next(values.text(row, column, owner), names)
            yield from (Link(source, name, share, row.number) for source, share in steps if source)


def _parts(text: str) -> list[str]:
    separator = next((sign for sign in ("|", ";", "/", ", ", "\n") if sign in text), ",")
    return [part.strip() for part in text.split(separator)]


def routes_of(
    links: Sequence[Link], entries: Sequence[Entry], values: Values, is_matrix: bool
) -> Routes:
    """The links as probabilities. A share for the way out makes no route, but must fit."""
    by_name = {entry["name"]: entry for entry in entries}
    shares: dict[str, list[tuple[Link, float]]] = defaultdict(list)
    for link in links:
        if not values.inquiry.is_full:
            with values.inquiry.attempt(link.line):
                shares[link.source].append((link, _share(link, by_name, values)))
    if is_matrix:
        _as_fractions(shares, values)
    routes: Routes = {}
    for source, own in shares.items():
        with values.inquiry.attempt(own[0][0].line if own else None):
            rest = max(round(1 - math.fsum(share for _, share in own), 14), 0)
            whole = [(link, rest if link.share == REST else share) for link, share in own]
            routes[source] = _leaving(source, whole, by_name.get(source, {}), is_matrix)
    return routes


def _share(link: Link, stations: dict[str, Entry], values: Values) -> float:
    owner = _owner(link)
    for end, name in (("from", link.source), ("to", link.target)):
        if name is not None and name not in stations:
            problem = f"there is no station {quoted(name)}. {suggestion(name, stations)}"
            raise refusal(replace(owner, field=end), problem)
    if link.share is None:
        return 1.0
    if link.share == REST:
        return 0.0  # Until the others are known.
    share = float(values.number(ROUTE_FIELDS["probability"], link.share, owner))
    return float(f"{share / 100:.14g}") if link.is_percent and "%" not in link.share else share


def _owner(link: Link) -> Place:
    return (
        Place(station=link.source)
        if link.target is None
        else Place(route=(link.source, link.target))
    )


def _as_fractions(shares: dict[str, list[tuple[Link, float]]], values: Values) -> None:
    """A matrix with numbers above 1 holds percentages, or else counts of jobs."""
    totals = {source: math.fsum(share for _, share in own) for source, own in shares.items()}
    if all(share <= 1 for own in shares.values() for _, share in own):
        return
    is_percent = max(totals.values()) <= 100 * (1 + _ROUNDED)
    if not (is_percent and math.isclose(max(totals.values()), 100, rel_tol=_ROUNDED)):
        reading = "percentages" if is_percent else "counts of all the jobs that leave each station"
        values.inquiry.warn(f"The numbers of the routes are read as {reading}.")
    for source, own in shares.items():
        whole = 100 if is_percent else totals[source]
        shares[source] = [(link, share / whole if link.share else 1) for link, share in own]


def _leaving(
    source: str, own: Sequence[tuple[Link, float]], entry: Entry, is_matrix: bool
) -> dict[str, float]:
    leaving: dict[str, float] = {}
    for link, share in own:
        ROUTE_FIELDS["probability"].number(share, _owner(link))
        if link.target in leaving:
            problem = "it is given twice. Keep one, with the sum of their probabilities."
            raise refusal(_owner(link), problem)
        if link.target is not None:
            leaving[link.target] = share
    total = math.fsum(share for _, share in own)
    # In a matrix, a column of scrap is one more destination.
    if is_matrix and 0 < total < 1 and math.isclose(total + entry.get("scrap", 0), 1):
        return {target: min(share / total, 1) for target, share in leaving.items()}
    if len(leaving) < len(own) and abs(total - 1) > _ROUNDED:
        problem = f"adds up to {total:.10g} with the way out. Make it add up to 1."
        raise wrong_value("next", Place(station=source), problem)
    return leaving


def add_rework(routes: Routes, entry: Entry, names: Names) -> None:
    """Send a station's share of rework back. Its other routes share what is left."""
    share, back = entry.pop("rework", 0), entry.pop("rework_to", None)
    if not share:
        return
    source = entry["name"]
    target = source if back is None or back in "-–—" else names.find(back)
    if target is None:
        raise wrong_value(
            "rework_to", Place(station=source), f"is no station: {quoted(str(back))}."
        )
    onward = {name: chance * (1 - share) for name, chance in routes.get(source, {}).items()}
    onward[target] = onward.get(target, 0) + share
    routes[source] = {name: round(chance, 14) for name, chance in onward.items()}
