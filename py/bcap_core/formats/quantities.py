"""Times and rates as text with a unit: "42 s", "1:30", "12/h", "300 per day", "every 5 min".

The arithmetic is exact and is rounded once, so every float has a text that gives it back.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Context
from fractions import Fraction

from bcap_core.errors import Place, quoted
from bcap_core.formats.numerals import Mark, NumeralError, read_number
from bcap_core.scenario.fields import Field, wrong_value
from bcap_core.scenario.units import ANY_UNIT, UNITS, Clock, Notation, unit_named

TYPED_DIGITS = 8
"""A number with more significant digits than this was computed, not typed."""

_LONGEST = 100
_NUMBER = r"(?P<number>[-+−]?[\d.,][\d.,'’ ]*?(?:e[-+]?\d{1,3}| ?/ ?\d+)?)"
_UNIT = rf"(?P<unit>{ANY_UNIT})\.?"
_JOB = "(?:job|part|pc|piece|unit|item|order|case|cycle|call|patient|customer|arrival)s?"
_PER = r"(?P<joint> ?/ ?| (?:per|an?|each) )"
_RATE = re.compile(rf"{_NUMBER} ?(?:{_JOB})?{_PER}(?P<span>[1-9]\d{{0,3}} ?)?{_UNIT}")
_RATE_WORD = re.compile(rf"{_NUMBER} ?(?:{_JOB} )?(?P<unit>[jpu]p[hm]|[a-z]+ly)")
_TIME = re.compile(rf"(?P<every>every )?{_NUMBER} ?{_UNIT}(?:{_PER}{_JOB})?")
_CLOCK = re.compile(rf"(\d{{1,9}})(?::([0-5]\d))?:([0-5]\d(?:\.\d{{1,9}})?)(?: ?{_UNIT})?")
_PARTS = re.compile(r"(\d{1,9}) ?([a-z]+) ?([0-5]?\d) ?([a-z]+)")
_MORE_THAN_A_FLOAT = re.compile(r"(?=[\d.]{17})\d+(?:\.\d+)?|\d+/[1-9]\d*")


@dataclass(frozen=True)
class Quantity:
    """A number in its notation. As a string, it is the text that reads as the same again."""

    amount: Fraction
    notation: Notation

    def __str__(self) -> str:
        notation = self.notation
        if "clock" in notation.style:
            if reading := _clock_reading(self.amount, notation):
                return notation.around(reading)
            notation = Notation(notation.unit)
        return notation.around(numeral(self.amount))


def read_quantity(field: Field, text: str, owner: Place, mark: Mark = ".") -> Quantity | None:
    """The time or rate in a text, checked against its field. None if the text has no unit."""
    if field.kind not in ("time", "rate") or len(text) > _LONGEST:
        return None
    try:
        found = quantity_in(text, mark, field.kind == "rate")
    except NumeralError as error:
        raise wrong_value(field.name, owner, str(error)) from None
    if found is None:
        return None
    if found.notation.is_rate != (field.kind == "rate"):
        raise wrong_value(field.name, owner, _other_kind(field, text, found))
    if found.notation.style == "every" and found.amount == 0:
        raise wrong_value(field.name, owner, f"needs a time above 0, not {quoted(text)}.")
    if not 1e-100 < found.amount < 1e100:  # Any other is checked once it is converted.
        field.number(float(found.amount), owner)
    return found


def quantity_in(text: str, mark: Mark = ".", as_rate: bool = False) -> Quantity | None:
    """Any time or rate with a unit. Raises `NumeralError` if only its number is wrong.

    "1/3 h" is 20 minutes, or with `as_rate`, one job in three hours.
    """
    plain = " ".join(text[: _LONGEST + 1].casefold().split())
    if clock := _CLOCK.fullmatch(plain):
        return _from_clock(*clock.groups())
    patterns = (_RATE, _RATE_WORD, _TIME) if as_rate else (_RATE_WORD, _TIME, _RATE)
    match = next(filter(None, (pattern.fullmatch(plain) for pattern in patterns)), None)
    if match is None or (unit := unit_named(match["unit"])) is None:
        return _from_parts(plain)
    parts = match.groupdict()
    notation = Notation(unit, in_full=match["unit"].removesuffix("s") == unit)
    if match.re is _TIME:
        notation = replace(notation, style="every" if parts["every"] else "time")
    elif "/" in parts.get("joint", "/") and not parts.get("span"):
        notation = replace(notation, style="/")
    else:
        notation = replace(notation, style="per", span=int(parts["span"] or 1))
    return Quantity(exact(match["number"].strip(), mark), notation)


def exact(number: str, mark: Mark = ".") -> Fraction:
    """The number that a text spells, with none of a float's rounding."""
    near = read_number(number, mark)
    if abs(near) == float("inf"):
        raise NumeralError(f"must be a finite number, not {quoted(number)}.")
    return Fraction(number if _MORE_THAN_A_FLOAT.fullmatch(number) else repr(near))


def numeral(amount: Fraction) -> str:
    """An amount as a decimal, or as a fraction if no decimal is equal to it."""
    decimal = Context(prec=40).divide(amount.numerator, amount.denominator)
    return f"{decimal:f}" if decimal == amount else str(amount)


def quantity_of(value: float, notation: Notation, clock: Clock, inverse: bool = False) -> Quantity:
    """The shortest quantity that reads as this value, or with `inverse`, as 1 over it."""

    def fits(amount: Fraction) -> bool:
        read = clock.value(amount, notation)
        return float(1 / read if inverse else read) == value

    near = clock.amount(1 / Fraction(value) if inverse else Fraction(value), notation)
    return Quantity(next(filter(fits, _roundings(near)), near), notation)


def rounded(amount: Fraction, digits: int) -> Fraction:
    """An amount to so many significant digits."""
    return Fraction(Context(prec=digits).divide(amount.numerator, amount.denominator))


def _roundings(near: Fraction) -> Iterator[Fraction]:
    yield from (rounded(near, digits) for digits in (TYPED_DIGITS, 12))
    if Fraction(1, 3600) <= near < 10**4:
        yield near.limit_denominator(3600)  # Thirds, and the seconds of a clock in hours.
    yield from (rounded(near, digits) for digits in range(13, 20))


def _from_clock(first: str, middle: str | None, last: str, word: str | None) -> Quantity | None:
    """Two parts are minutes and seconds, unless "h" follows."""
    unit = unit_named(word) if word else None
    if middle is not None:
        hours = int(first) + Fraction(middle) / 60 + Fraction(last) / 3600
        return Quantity(hours, Notation("hour", "long clock")) if unit in (None, "hour") else None
    if unit not in (None, "minute", "hour"):
        return None
    notation = Notation(unit, "clock") if unit else Notation("minute", "bare clock")
    return Quantity(int(first) + Fraction(last) / 60, notation)


def _from_parts(plain: str) -> Quantity | None:
    """A time in two units, such as "1 h 30 min", which is the clock "1:30 h"."""
    parts = _PARTS.fullmatch(plain)
    if parts is None:
        return None
    large, small = ("minute" if word == "m" else unit_named(word) for word in parts.group(2, 4))
    if large not in ("minute", "hour") or small != UNITS[large].base:
        return None
    return Quantity(int(parts[1]) + Fraction(parts[3]) / 60, Notation(large, "clock"))


def _clock_reading(amount: Fraction, notation: Notation) -> str | None:
    """None if the last part would need more than three decimals."""
    is_long = notation.style == "long clock"
    whole, last = divmod(amount * (3600 if is_long else 60), 60)
    if (last * 1000).denominator > 1 or whole >= 10**9:
        return None
    head = f"{whole // 60}:{whole % 60:02}" if is_long else str(whole)
    return f"{head}:{'0' * (last < 10)}{numeral(last)}"


def _other_kind(field: Field, text: str, found: Quantity) -> str:
    if field.kind == "time":
        cure = (
            "Give it as service_rate." if field.name == "service_time" else 'Write, say, "5 min".'
        )
        return f"must be a time, but {quoted(text)} is a rate. {cure}"
    number, unit = numeral(rounded(found.amount, TYPED_DIGITS)), found.notation.unit
    rate, gap = (Notation(unit, style).around(number) for style in ("/", "every"))
    other = "give it as service_time" if field.name == "service_rate" else f'"{gap}"'
    return f'must be a rate, but {quoted(text)} is a time. Write "{rate}", or {other}.'
