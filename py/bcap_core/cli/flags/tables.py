"""The flags that answer a table's questions, as the page's preview does."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from bcap_core.formats import Choices, Question
from bcap_core.formats.questions import Problem

_OWN = {
    "sheet": ("NAME", "the workbook's sheet with the stations"),
    "encoding": ("NAME", "of a text file, such as cp1251, gb18030, cp932 or cp949"),
    "hidden_rows": ("skip|keep", "what to do with a workbook's hidden rows"),
    "repeats": ("visit|separate", "whether a name that stands twice is a second visit"),
    "flow": ("first|separate|line", "how rows with no routes are connected"),
    "decimal_mark": (".|,", "what 1,500 and 1.500 mean"),
    "clock": ("minute|hour", "whether 1:30 counts minutes or hours"),
    "hours_per_shift": ("X", "working hours, for rates per shift"),
    "hours_per_day": ("X", "working hours, for rates per day"),
    "days_per_week": ("X", "working days, for rates per week"),
    "repair_time": ("X", "the mean repair time, where only an availability is given"),
    "waiting_room": ("N", "each station's waiting places, where none are given"),
    "job_name": ("WORD", "your word for a job, in place of the headings'"),
    "server_name": ("WORD", "your word for a server, such as bed or person/people"),
    "place_name": ("WORD", "your word for a waiting place"),
}
"""The choices that have a flag of their own name, with its value and help."""

_SHARED = {
    "arrivals": "arrival_rate",
    "variability": "scv",
    "target": "target_throughput",
    "server_cost": "server_cost",
    "buffer_cost": "buffer_cost",
}
"""The choices that a flag for any scenario makes."""

_REPEATED = {"columns": "column", "units": "unit", "rows": "row"}


def add_table_flags(command: ArgumentParser) -> None:
    """One flag for each choice."""
    about = "A column goes by its letter or its heading."
    flag = command.add_argument_group("reading a table", about).add_argument
    for name, kind, metavar, help in (
        ("column", _pair, "COLUMN=MEANING", "such as C=servers or Notes=unused"),
        ("unit", _pair, "COLUMN=UNIT", "such as B=min"),
        ("row", _row, "N=station|skip", "whether a row is a station"),
    ):
        flag(f"--{name}", type=kind, action="append", default=[], metavar=metavar, help=help)
    for name, (metavar, help) in _OWN.items():
        flag(flag_of(name), metavar=metavar, help=help)


def choices_of(arguments: Namespace) -> Choices:
    """What the flags say about reading a table."""
    given: dict[str, Any] = {name: getattr(arguments, name) for name in _OWN}
    given |= {name: getattr(arguments, flag) for name, flag in _SHARED.items()}
    given |= {name: dict(getattr(arguments, flag)) for name, flag in _REPEATED.items()}
    return Choices(**given)


def flag_of(choice: str) -> str:
    """The flag that makes a choice."""
    return f"--{(_SHARED | _REPEATED).get(choice, choice).replace('_', '-')}"


def with_flag(asked: Question | Problem) -> str:
    """An assumption or a problem, with the flag that settles it."""
    text = asked.assumption if isinstance(asked, Question) else asked.message
    return f"{text} Choose with {flag_of(asked.choice)}." if asked.choice else text


def _pair(text: str) -> tuple[str, str]:
    column, _, value = text.rpartition("=")
    if not (column and value):
        raise ArgumentTypeError("give a column, = and a value, as in C=servers or B=min")
    return column, value


def _row(text: str) -> tuple[int, bool]:
    number, _, value = text.partition("=")
    if not (number.isdecimal() and value in ("station", "skip")):
        raise ArgumentTypeError("give a row's number and station or skip, as in 14=skip")
    return int(number), value == "station"
