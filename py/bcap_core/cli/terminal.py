"""Numbers, tables and sentences for a terminal. Whatever a user typed is printed as plain text."""

import math
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from bcap_core.errors import printable

if TYPE_CHECKING:
    from rich.console import RenderableType
    from rich.text import Text

MISSING = "–"
_WORDS = 10
"""A column of words is not wrapped to less than this width."""
_ENDLESS = 10_000
"""The width of a file or a pipe, where nothing needs wrapping."""


def number(value: float | None, digits: int = 5, sign: str = "") -> str:
    """A number to so many significant digits, without a power of ten where that reads well."""
    if value is None:
        return MISSING
    if value == 0:
        return "0"
    if not 1e-6 <= abs(value) < 1e12:
        return f"{value:{sign}.{min(digits, 3) - 1}e}"
    return f"{value:{sign},.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"


def amount(value: float | None) -> str:
    """A cost or another round number, without trailing zeros."""
    text = number(value, 6)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def percent(share: float | None) -> str:
    """A share of the time."""
    return MISSING if share is None else f"{share:.1%}"


def count(value: int) -> str:
    """A number of servers or buffers."""
    return "unlimited" if math.isinf(value) else str(value)


def counts(values: Iterable[int]) -> str:
    """An allocation, in the order of the stations."""
    return " ".join(map(count, values))


def remark(message: str) -> None:
    """Print to standard error, which keeps the answer on standard output clean."""
    sys.stdout.flush()
    print(printable(message), file=sys.stderr)


def note(*messages: str | None) -> None:
    """Remark on an answer, with those of the messages that there are."""
    for message in filter(None, messages):
        remark(f"Note: {message}")


def say(sentence: str, style: str = "") -> None:
    """Print a paragraph."""
    _print(_text(sentence, style))


def heading(title: str) -> None:
    """Start a section."""
    print()
    say(title, "bold")


def table(
    header: Sequence[str], rows: Iterable[Sequence[object]], words: Sequence[int] = (0,)
) -> None:
    """Print a table. The columns in `words` align left and may wrap; figures are never cut."""
    from rich import box
    from rich.table import Table

    cells = [[_text(str(cell)) for cell in row] for row in rows]
    grid = Table(
        box=box.SIMPLE_HEAD, show_header=any(header), show_edge=False, padding=(0, 0, 0, 1)
    )
    for index, title in enumerate(map(_text, header)):
        if index in words:
            grid.add_column(title, overflow="fold")
        else:
            grid.add_column(title, justify="right", no_wrap=True)
    for row in cells:
        grid.add_row(*row)
    widths = (
        max(text.cell_len for text in column)
        for column in zip(map(_text, header), *cells, strict=True)
    )
    _print(grid, sum(2 + (min(w, _WORDS) if i in words else w) for i, w in enumerate(widths)))


def _print(content: "RenderableType", least_width: int = 0) -> None:
    """Rich is imported only here and now, so that a command that prints JSON starts sooner."""
    from rich.console import Console

    console = Console(markup=False, width=None if sys.stdout.isatty() else _ENDLESS)
    console.width = max(console.width, least_width)
    if sys.stdout.isatty():  # Rich knows how to style a console that takes no escape codes.
        console.print(content, crop=False)
        return
    with console.capture() as captured:
        console.print(content, crop=False)
    print("\n".join(line.rstrip(" ") for line in captured.get().split("\n")), end="")


def _text(content: str, style: str = "") -> "Text":
    from rich.text import Text

    return Text(printable(content), style)
