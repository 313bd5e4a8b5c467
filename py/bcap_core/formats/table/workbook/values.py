"""A workbook's cell as its user sees it: a number format may show a unit, a share or a time."""

import math
import re
from functools import lru_cache
from typing import Literal

from bcap_core.errors import quoted
from bcap_core.formats.numerals import shortest
from bcap_core.formats.table.grid import DATE, Cell

UNCALCULATED = Cell(
    "=", unusable="is a formula with no saved result. Open the workbook and save it again."
)

_LITERALS = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_SECONDS_A_DAY = 86_400

_Shape = Literal["number", "percent", "date", "h:mm", "clock"]


def cell_of(value: object, data_type: str, number_format: str) -> Cell | None:
    """The cell for a value and its type as openpyxl gives them. None if it is empty."""
    if value is None:
        return None
    if data_type == "e":
        return Cell(str(value), unusable=f"holds the error {quoted(str(value))}. Mend its formula.")
    if data_type == "d":
        return Cell(str(value), unusable=DATE)
    if isinstance(value, bool):
        return Cell(str(value).upper())
    if isinstance(value, int | float) and abs(value) < 1e300 and math.isfinite(value):
        return _number(float(value), *_read_format(number_format))
    # _x000D_ stands for a character.
    text = re.sub(r"_x(00[0-9A-F]{2})_", lambda code: chr(int(code[1], 16)), str(value), count=1000)
    text = text.replace("\r\n", "\n").strip()
    return Cell(text) if text else None


@lru_cache(maxsize=256)
def _read_format(number_format: str) -> tuple[_Shape, str]:
    """What a format makes of a positive number, and the words that it prints beside it."""
    code = re.sub(r'("[^"]*")|;.*', r"\1", number_format[:100])
    words = "".join(text or letter for text, letter in _LITERALS.findall(code)).strip()
    code = _LITERALS.sub("", code).casefold()
    if re.search("[dy]|am/pm|a/p", code) or re.fullmatch("m+", code):
        return "date", ""
    if re.search("[hms]", code):
        return "h:mm" if re.fullmatch(r"\[?h+\]?:mm", code) else "clock", ""
    return "percent" if "%" in code else "number", words


def _number(number: float, shape: _Shape, words: str) -> Cell:
    text = str(shortest(number))
    if shape == "date":
        return Cell(text, unusable=DATE)
    if shape in ("h:mm", "clock"):
        seconds = round(number * _SECONDS_A_DAY, 3)
        hours, minutes = divmod(int(seconds // 60), 60)
        # Typing 1:30 gives this format, also to someone who means a minute and a half.
        if shape == "h:mm" and not seconds % 60:
            return Cell(f"{hours}:{minutes:02}", is_clock=True)
        rest = f"{seconds % 60:06.3f}".rstrip("0").rstrip(".")
        return Cell(f"{hours}:{minutes:02}:{rest}", is_clock=True)
    if shape == "percent":
        return Cell(f"{number * 100:.12g}%", number)
    if words == "%":
        return Cell(f"{text}%", number / 100)
    return Cell(text, number, words=words)
