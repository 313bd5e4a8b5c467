"""A table's column `next`: `Weld`, or `Weld: 60% | Glue: 40%`."""

import re
from collections.abc import Sequence

from bcap_core.errors import UNPRINTABLE
from bcap_core.formats.json_writer import inline_json
from bcap_core.formats.numerals import shortest
from bcap_core.scenario import Route


def write_next(routes: Sequence[Route]) -> str:
    """The cell for the routes that leave one station."""
    if len(routes) == 1 and routes[0].probability == 1:
        return _written(routes[0].target)
    return " | ".join(f"{_written(r.target)}: {shortest(r.probability)}" for r in routes)


def _written(name: str) -> str:
    """The name, as a JSON string if it could be taken for the cell's own punctuation."""
    plain = name == name.strip() and not re.search(r'[|:;"]', name) and not UNPRINTABLE.search(name)
    return name if plain else inline_json(name)
