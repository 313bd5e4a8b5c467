"""Numbers as people type them: decimal commas, grouped thousands, percentages and fractions."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from bcap_core.errors import quoted

Mark = Literal[".", ",", "unknown"]
"""A file's decimal mark. Under "unknown", neither 1,200 nor 1.200 is read."""

_NUMERAL = re.compile(r"([+-]?)([\d.,' ]*\d[.,]?)([eE][+-]?\d{1,4})? ?(%?)")
_UNMISTAKABLE = re.compile(r"[0-9]{1,15}(?:\.(?![0-9]{3}\Z)[0-9]{1,20})?")
_FRACTION = re.compile(r"(\d+) ?/ ?(0*[1-9]\d*)")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])(?:\d{2,3}\1)*\d{3}")
_PLAIN_SIGNS = str.maketrans("−–’\u00a0\u202f\u2009％．٫", "--'   %..")
_LONGEST = 60


class NumeralError(ValueError):
    """Text that is not one number. The message continues a sentence that names the field."""


def read_number(text: str, mark: Mark = ".") -> float:
    """The number that the text spells. A percentage is divided by 100."""
    if _UNMISTAKABLE.fullmatch(text):
        return float(text)
    plain = text.strip().translate(_PLAIN_SIGNS)
    if len(plain) <= _LONGEST:
        if fraction := _FRACTION.fullmatch(plain):
            return int(fraction[1]) / int(fraction[2])
        if numeral := _NUMERAL.fullmatch(plain):
            sign, digits, exponent, percent = numeral.groups("")
            if not exponent:
                _refuse_if_ambiguous(digits, mark)
            if (pointed := _with_point(digits.strip())) is not None:
                return float(Decimal(sign + pointed + exponent).scaleb(-2 if percent else 0))
    raise NumeralError(f"must be a number, not {quoted(text)}.")


def decimal_mark(texts: Iterable[str], otherwise: Mark = ".") -> Mark:
    """The decimal mark that a file's numbers show, judged by those that read only one way."""
    marks = set()
    for text in texts:
        numeral = _NUMERAL.fullmatch(text.strip().translate(_PLAIN_SIGNS)[: _LONGEST + 1])
        if numeral and not _GROUPED.fullmatch(numeral[2]):
            marks.update(re.findall("[.,]", numeral[2])[-1:])
    if len(marks) == 1:
        return "," if "," in marks else "."
    return "unknown" if marks else otherwise


def reads_either_way(text: str) -> bool:
    """Whether the text is like 1,200 or 1.200, whose value depends on the decimal mark."""
    return bool(_EITHER_WAY.fullmatch(text))


def shortest(number: float) -> float:
    """The number as an int if it is one, so that 4.0 is written as 4."""
    return int(number) if number == int(number) and abs(number) < 1e16 else number


def _refuse_if_ambiguous(digits: str, mark: Mark) -> None:
    unsure = _EITHER_WAY.fullmatch(digits)
    if unsure and unsure[1] != mark:
        sign = "comma" if unsure[1] == "," else "point"
        whole, rest = digits.split(unsure[1])
        decimal = digits.rstrip("0").rstrip(".,") if rest.endswith("0") else f"{digits}0"
        raise NumeralError(
            f"{quoted(digits)} is ambiguous: the {sign} may be a thousands separator or a decimal "
            f"{sign}. Write {whole}{rest} or {decimal}."
        )


def _with_point(digits: str) -> str | None:
    """The digits with no grouping and a point for a decimal mark; None if they are malformed."""
    if _GROUPED.fullmatch(digits) and not _EITHER_WAY.fullmatch(digits):
        return re.sub(r"\D", "", digits)
    parts = re.fullmatch(r"(.*?)(?:([.,])(\d*))?", digits)
    if parts is None:
        return None
    whole, mark, decimals = parts.groups("")
    grouped = _GROUPED.fullmatch(whole)
    if not whole or whole.isdecimal() or (grouped and grouped[1] != mark):
        return re.sub(r"\D", "", whole) + "." + decimals
    return None
