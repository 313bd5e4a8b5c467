"""A station's mean service time and variability, from measured times."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from bcap_core.errors import Place, ScenarioError
from bcap_core.formats.decoding import decode
from bcap_core.formats.numerals import NumeralError, decimal_mark, read_number
from bcap_core.formats.quantities import quantity_in
from bcap_core.scenario import limits
from bcap_core.scenario.fields import FIELDS, wrong_value
from bcap_core.scenario.measured import check_count, checked_times, moments
from bcap_core.scenario.units import ANY_UNIT, Notation

_FIELD = "service_times"
_TIME = FIELDS["station"][_FIELD]
# The lookahead spares a long run of plain numbers from being tried against every unit.
_UNIT = re.compile(rf"(?<=\d) ?(?![\s\d.,;|])({ANY_UNIT})\b", re.IGNORECASE)


@dataclass(frozen=True)
class Service:
    """The mean and squared coefficient of variation of `count` measured times."""

    count: int
    service_time: float
    scv: float


def service_from_samples(text: str | bytes | Iterable[float]) -> Service:
    """Summarise measured times: numbers, or a pasted column or row, which may have a heading."""
    return summarize_times(measured_times(text), Place())


def measured_times(text: str | bytes | Iterable[float]) -> list[float]:
    """The times that `service_from_samples` summarises."""
    text = decode(text) if isinstance(text, bytes) else text
    return times_in(text, Place()) if isinstance(text, str) else list(text)


def summarize_times(times: Sequence[object], owner: Place) -> Service:
    """The sample mean, and the sample variance (divided by n − 1) over its square."""
    return Service(len(times), *moments(checked_times(times, owner), ddof=1))


def times_in(text: str, owner: Place) -> list[float]:
    """The numbers in a column or a row, with or without a heading."""
    if len(text) > limits.FILE_BYTES:
        raise wrong_value(_FIELD, owner, f"is over the limit of {limits.FILE_BYTES:,} characters.")
    lines = re.split(r"\r\n?|\n", text.lstrip("\ufeff").rstrip(), maxsplit=limits.SAMPLES + 1)
    filled = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]
    if len(filled) > 1 and re.match(r"[^\d.,+−-]*[^\W\d]", filled[0][1]):
        del filled[0]
    if len(filled) == 1:
        filled = [(filled[0][0], word) for word in _words(filled[0][1])]
    check_count(len(filled), owner)
    cells = [(number, cell.strip('";,')) for number, cell in filled]
    mark = decimal_mark(cell for _, cell in cells[:1000])
    times = []
    for number, cell in cells:
        try:
            times.append(_TIME.number(read_number(cell, mark), owner))
        except NumeralError as problem:
            error = wrong_value(_FIELD, owner, f"{problem} Give one column of times.")
            raise (error.at(number) if owner == Place() else error) from None
        except ScenarioError as error:
            raise (error.at(number) if owner == Place() else error) from None
    return times


def without_unit(text: str, owner: Place) -> tuple[str, Notation | None]:
    """Times without the one unit that follows the last of them, or each, and its notation."""
    words = _UNIT.findall(text[: limits.FILE_BYTES])
    found = (quantity_in(f"1 {word}") for word in dict.fromkeys(words))
    notations = [quantity.notation for quantity in found if quantity]
    if len({notation.unit for notation in notations}) > 1 or any(n.is_rate for n in notations):
        raise wrong_value(_FIELD, owner, 'must all be times in one unit, such as "40 42 45 s".')
    return (_UNIT.sub("", text), notations[0]) if notations else (text, None)


def _words(row: str) -> list[str]:
    """The entries of one row. Commas part them only if nothing else does."""
    parted = re.search(r"[\s;|]", row) or row.count(",") < 2
    return re.split(r"[\s;|]+" if parted else ",", row.strip(" ;|,"), maxsplit=limits.SAMPLES)


def count_times(given: object) -> int:
    """How many times a list or a text holds, found without reading them."""
    if isinstance(given, str):
        given = _UNIT.sub("", given[: limits.FILE_BYTES])
        separated = given.translate(str.maketrans(";|", "  ")).split(maxsplit=limits.SAMPLES)
        return max(len(separated), given.count(","))
    return len(given) if isinstance(given, list | tuple) else 0
