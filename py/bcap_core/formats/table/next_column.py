"""A table's column `next`: `Weld`, or `Weld: 60% | Glue: 40%`."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice

from bcap_core.errors import UNPRINTABLE
from bcap_core.formats.json_writer import inline_json
from bcap_core.formats.numerals import shortest
from bcap_core.formats.table.cells import unquoted
from bcap_core.scenario import Route, limits

Step = tuple[str | None, str | None]
"""A next station's name, or None for the way out, and its probability as typed."""

REST = "rest"
"""The probability of a step that takes the jobs which the others leave."""

_REST = re.compile(r"(?:the )?(?:rest|remainder|others|otherwise|else):? (.+)", re.IGNORECASE)
_WAYS_OUT = (
    *("exit", "end", "out", "done", "sink", "none", "n/a", "-", "–", "—", "leave", "leaves"),
    *("home", "discharge", "discharged", "finish", "finished", "resolved", "closed", "complete"),
    *("ship", "shipping", "shipped", "finished goods", "fg", "customer", "outside"),
    *("rejected", "declined", "cancelled", "admitted", "transferred", "died"),
)
_UP_TO_SEPARATOR = (r"[^|]*+", r"[^;]*+", r"[^\n]*+", r"(?:[^,]++|,(?=\d))*+", r"[^,]*+", r"[^/]*+")
_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_SHARE = re.compile(r"(.*)[:=：]([^:=：\"]*)|(.*)\(([^()]*)\)|(.*\s)([\d.,]+ ?%)", re.DOTALL)
_SHARE_FIRST = re.compile(r"([\d.,]+ ?%|0?[.,]\d+) ?(?:to |→|->)? ?(.+)", re.DOTALL)


class Names:
    """The stations' names, to be found also under other spacing, case or accent encoding.

    `aliases` holds other things that a table calls them, such as their numbers.
    """

    def __init__(self, names: Iterable[str], aliases: Iterable[tuple[str, str]] = ()) -> None:
        self.in_order = list(dict.fromkeys(names))
        self._exact = set(self.in_order)
        self._loose: dict[str, str | None] = {}
        for name in self._exact:
            key = _loose(name)
            self._loose[key] = None if key in self._loose else name
        for alias, name in aliases:
            self._loose.setdefault(_loose(alias), name)

    def find(self, typed: str) -> str | None:
        """The one station that the text names, if there is one."""
        inner = unquoted(typed)
        bare = re.sub(
            r"\A(?:back |return |go )?to ", "", typed[: 2 * limits.NAME_LENGTH], flags=re.I
        )
        for text in (typed, bare) if inner is None else (inner, typed):
            if found := text if text in self._exact else self._loose.get(_loose(text)):
                return found
        return None


def read_next(cell: str, names: Names) -> list[Step]:
    """The steps in a cell. A name that is no station's is kept, for validation to refuse."""
    readings = []
    for rest in _UP_TO_SEPARATOR[: 4 if names.find(cell) else None]:
        steps = [_step(part, names) for part in _split(cell, rest)]
        if all(names.find(name) or is_way_out(name) for name, _ in steps):
            break
        readings.append(steps)
    else:
        steps = [(cell, None)] if names.find(cell) else max(readings[:4], key=len)
    found = [(names.find(n) or (None if is_way_out(n) else n), share) for n, share in steps]
    return [step for step in found if step != (None, None)]


def write_next(routes: Sequence[Route]) -> str:
    """The cell for the routes that leave one station."""
    if len(routes) == 1 and routes[0].probability == 1:
        return _written(routes[0].target)
    return " | ".join(f"{_written(r.target)}: {shortest(r.probability)}" for r in routes)


def _written(name: str) -> str:
    """The name, as a JSON string if it could be taken for the cell's own punctuation."""
    plain = name == name.strip() and not re.search(r'[|:;"]', name) and not UNPRINTABLE.search(name)
    return name if plain else inline_json(name)


def _split(cell: str, rest: str) -> list[str]:
    """The parts between separators. One may open with a name in quotes, which can hold any."""
    parts = re.finditer(rf"( *+(?:{_QUOTED})?{rest}).?", cell, re.DOTALL)
    return [part[1].strip() for part in islice(parts, limits.STATIONS + 1) if part[1].strip()]


def _step(part: str, names: Names) -> tuple[str, str | None]:
    rest = _REST.fullmatch(part[: limits.NAME_LENGTH])
    if rest and not names.find(part) and (names.find(rest[1]) or is_way_out(rest[1])):
        return rest[1], REST
    shared = _SHARE.fullmatch(part) if len(part) < 8 * limits.NAME_LENGTH else None
    if shared is None:
        first = None if names.find(part) else _SHARE_FIRST.fullmatch(part[: limits.NAME_LENGTH])
        return (first[2], first[1]) if first else (part, None)
    name, share = (group.strip() for group in shared.groups() if group is not None)
    # A station may be called "Oven (2)". One with a colon in its name is written in quotes.
    if names.find(part) and not (":" in part and names.find(name)):
        return part, None
    return name, share


def is_way_out(name: str) -> bool:
    """Whether the word says that jobs leave the network."""
    return all(part.strip() in _WAYS_OUT for part in name.casefold().replace("n/a", "-").split("/"))


def _loose(name: str) -> str:
    return " ".join(
        unicodedata.normalize("NFKC", name[: 2 * limits.NAME_LENGTH]).casefold().split()
    )
