"""The commands and their flags."""

import math
import re
from argparse import (
    ArgumentParser,
    ArgumentTypeError,
    BooleanOptionalAction,
    Namespace,
    RawDescriptionHelpFormatter,
)
from collections.abc import Callable
from typing import Any, NoReturn

from bcap_core import __version__
from bcap_core.analysis.frontier import MEASURES
from bcap_core.analysis.variation import SWEEP_PARAMETERS
from bcap_core.cli import commands
from bcap_core.cli.flags.limits import add_limit_flags
from bcap_core.cli.flags.tables import add_table_flags
from bcap_core.cli.output import FORMATS
from bcap_core.errors import printable
from bcap_core.formats.numerals import NumeralError, read_number, shortest
from bcap_core.scenario import UNLIMITED
from bcap_core.scenario.choices import METHODS, MODELS
from bcap_core.scenario.fields import FIELDS
from bcap_core.scenario.records import GOALS

USAGE_EXAMPLES = """\
examples:
  bcap optimize workshop
  bcap optimize line.csv --target-throughput 3.9 --save best.json
  bcap optimize ward.xlsx --max-loss 5% --output answer.txt
  bcap simulate best.json --precision 0.001

Throughout, buffers are waiting places: servers are not included.
"""


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # A shortened flag that works today would stop working once a similar one is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)}\nSee '{self.prog} --help'.\n")


def build_parser() -> ArgumentParser:
    """The parser. Its result's `run` is the command's function."""
    parser = _Parser(
        prog="bcap",
        description="How many servers and buffer places should each station of a network have?",
        epilog=USAGE_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"bcap {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    parser.set_defaults(run=lambda _: parser.exit(2, parser.format_help()), output=None)

    def add(run: Callable[[Namespace], None], *flag_sets: Callable[[ArgumentParser], None]) -> None:
        command = subparsers.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        if _scenario_flags in flag_sets:
            command.usage = "%(prog)s SCENARIO [options]"
        command.set_defaults(run=run)
        about = "write to this file instead of printing; .json or .csv also chooses the form"
        command.add_argument("--output", "-o", metavar="FILE", help=about)
        for add_flags in flag_sets:
            add_flags(command)

    add(commands.evaluate, _evaluate_flags, _verify_flags, _output_flags, _scenario_flags)
    add(
        commands.optimize,
        _refine_flag,
        _optimize_flags,
        _verify_flags,
        _output_flags,
        _scenario_flags,
    )
    add(commands.simulate, _run_length_flags, _output_flags, _scenario_flags)
    add(commands.compare, _run_length_flags, _output_flags, _scenario_flags)
    add(commands.improvements, _improvements_flags, _output_flags, _scenario_flags)
    add(commands.stress, _output_flags, _scenario_flags)
    add(commands.frontier, _frontier_flags, _output_flags, _scenario_flags)
    add(commands.sweep, _sweep_flags, _refine_flag, _verify_flags, _output_flags, _scenario_flags)
    add(commands.link, _link_flags, _scenario_flags)
    add(commands.export, _export_flags, _scenario_flags)
    add(commands.examples, _examples_flags)
    add(commands.template)
    add(commands.schema)
    return parser


def _scenario_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "scenario",
        metavar="SCENARIO",
        help="a JSON, CSV, TSV or .xlsx file; - for standard input; an example's name; or a link",
    )
    command.add_argument("--fix", action="store_true", help="apply the fixes that notes offer")
    flag = command.add_argument_group("settings, in place of the scenario's").add_argument
    flag("--model", metavar="NAME", help=", ".join(MODELS))
    flag("--method", metavar="NAME", help=", ".join(METHODS))
    flag("--seed", type=int, metavar="N", help="the same seed gives the same answer")
    flag("--time-unit", metavar="UNIT", help="what times and rates without a unit are in")

    flag = command.add_argument_group("goal").add_mutually_exclusive_group().add_argument
    for name, asks in GOALS.items():
        kind = _quantity if FIELDS["objective"][name].kind == "rate" else _number
        flag(f"--{name.replace('_', '-')}", type=kind, metavar="X", help=asks.replace("%", "%%"))
    flag(
        "--cheapest",
        action="store_true",
        help="least cost that keeps the limits, and no other goal",
    )
    add_limit_flags(command)

    flag = command.add_argument_group("prices and network").add_argument
    flag("--server-cost", type=_number, metavar="X", help="the price of a server")
    flag("--buffer-cost", type=_number, metavar="X", help="the price of a buffer place")
    flag("--price-ratio", metavar="A:B", help="server price to buffer price, such as 1:8")
    flag("--arrival-rate", type=_rate, metavar="X", help="all entries' arrivals, or unlimited")
    flag("--scv", type=_number, metavar="X", help="service variability s² at every station")
    flag("--conwip", type=_cap, metavar="N", help="the most jobs in the network, or unlimited")
    flag(
        "--times",
        nargs=2,
        action="append",
        default=[],
        metavar=("STATION", "FILE"),
        help="take a station's service from a column of measured times",
    )

    about = "Give one number for all stations, or one for each, as in 2,1,3 or 2,unlimited,3."
    flag = command.add_argument_group("allocation and bounds", about).add_argument
    flag("--servers", type=_allocation, metavar="N", help="the current servers")
    flag(
        "--buffers",
        type=_allocation,
        metavar="N",
        help="the current waiting places, without servers",
    )
    flag("--min-servers", type=_counts, metavar="N", help="the fewest servers to propose")
    flag("--max-servers", type=_counts, metavar="N", help="the most servers to propose")
    flag("--min-buffers", type=_counts, metavar="N", help="the fewest waiting places to propose")
    flag("--max-buffers", type=_counts, metavar="N", help="the most waiting places to propose")
    flag(
        "--lock",
        choices=["servers", "buffers"],
        action="append",
        default=[],
        help="keep these as they are now",
    )
    add_table_flags(command)


def _output_flags(command: ArgumentParser) -> None:
    flag = command.add_mutually_exclusive_group().add_argument
    flag("--json", action="store_true", help="print JSON, with the API's field names")
    flag("--csv", action="store_true", help="print a table for a spreadsheet")


def _run_length_flags(command: ArgumentParser) -> None:
    flag = command.add_argument
    flag("--arrivals", type=_number, metavar="N", help="simulate this many offered jobs")
    flag(
        "--precision", type=_number, metavar="X", help="simulate to this precision: 0.001 is ±0.1%%"
    )


def _verify_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "--verify",
        action=BooleanOptionalAction,
        default=True,
        help="check the answer by simulation, as is the default",
    )
    _run_length_flags(command)


def _evaluate_flags(command: ArgumentParser) -> None:
    flag = command.add_argument
    flag("--marginals", action="store_true", help="show what one unit more or fewer would do")
    flag("--details", action="store_true", help="show the model's own figures for each station")


def _refine_flag(command: ArgumentParser) -> None:
    command.add_argument(
        "--refine",
        action=BooleanOptionalAction,
        help="search on by simulation (default: if the check finds fault with the blocking model)",
    )


def _optimize_flags(command: ArgumentParser) -> None:
    flag = command.add_argument
    flag("--save", metavar="FILE", help="write the scenario with its new design (.json or .csv)")


def _improvements_flags(command: ArgumentParser) -> None:
    flag = command.add_argument
    flag(
        "--measure",
        choices=["throughput", "time"],
        help="what to rank by (default: throughput, or time in the network if no job is lost)",
    )
    flag("--station", action="append", metavar="NAME", help="try only this one; may be given again")


def _frontier_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "--measure", choices=MEASURES, default="throughput", help="what to set against the cost"
    )
    command.add_argument(
        "--refine",
        action=BooleanOptionalAction,
        help="simulate the designs (default: for waits, unless you chose another formula)",
    )


def _sweep_flags(command: ArgumentParser) -> None:
    flag = command.add_argument
    flag(
        "--parameter",
        type=lambda name: name.replace("-", "_"),
        choices=SWEEP_PARAMETERS,
        help="what to vary (default: price_ratio)",
    )
    flag("--values", metavar="LIST", help="such as 1,2,4 or 1:8,1:1,8:1 (default: a spread)")
    flag(
        "--route",
        nargs=2,
        metavar=("FROM", "TO"),
        help="whose probability to vary (default: a split)",
    )


def _link_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "--base",
        metavar="URL",
        default="http://127.0.0.1:8000/",
        help="the address of the page (default: %(default)s)",
    )
    command.add_argument("--json", action="store_true", help='print {"link": ...}')


def _export_flags(command: ArgumentParser) -> None:
    flag = command.add_mutually_exclusive_group().add_argument
    flag("--format", choices=FORMATS.values(), help="default: by the name of --output, or json")
    for name in FORMATS.values():
        flag(f"--{name}", action="store_const", const=name, dest="format", help=f"--format {name}")


def _examples_flags(command: ArgumentParser) -> None:
    command.add_argument("name", nargs="?", metavar="NAME", help="print this one as JSON")
    command.add_argument("--json", action="store_true", help="print the list as JSON")


def _number(text: str) -> float:
    """A number as a file may have it, or with underscores as in Python."""
    try:
        number = read_number(text.replace("_", ""))
    except NumeralError as problem:
        raise ArgumentTypeError(str(problem)) from None
    if math.isinf(number):
        raise ArgumentTypeError("must be a finite number.")
    return shortest(number)


def _quantity(text: str) -> float | str:
    """A number, or a text such as "12/h" that only the scenario's units can turn into one."""
    has_unit = re.fullmatch(r"(every )?[\d.,]+\s*(/|per )?[\d. ]*[^\W\d]+\.?", text.strip())
    return text if has_unit else _number(text)


def _rate(text: str) -> float | str:
    return UNLIMITED if text.casefold() == "unlimited" else _quantity(text)


def _cap(text: str) -> float:
    return UNLIMITED if text.casefold() in ("none", "unlimited") else _number(text)


def _allocation(text: str) -> list[float]:
    parts = text.casefold().split(",")
    return [UNLIMITED if part.strip() == "unlimited" else _counts(part)[0] for part in parts]


def _counts(text: str) -> list[int]:
    try:
        return [int(part) for part in text.split(",")]
    except ValueError:
        raise ArgumentTypeError("give a whole number, or several as in 2,1,3") from None
