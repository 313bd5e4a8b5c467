"""Answers for other programs: JSON, CSV and saved scenarios."""

import io
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from bcap_core import formats
from bcap_core.bridge.encoding import encode, plain
from bcap_core.bridge.files import write
from bcap_core.errors import ScenarioError, quoted
from bcap_core.measures import Evaluation
from bcap_core.scenario import Scenario

STATION_MEASURES = ("throughput", "loss_rate", "busy", "blocked", "idle", "queue", "wip", "full")
_WITH_FIELD = {
    **{"down": "mtbf", "scrap_rate": "scrap", "abandon_rate": "patience"},
    **{"wait": "name", "within_limit": "wait_limit"},
}
"""Further measures, given if some station has that field."""
NETWORK_MEASURES = ("throughput", "loss_rate", "wip", "cycle_time", "cost", "objective")
FORMATS = {".json": "json", ".csv": "csv", ".py": "ciw"}


def print_json(result: object, **extras: object) -> None:
    """A result with the API's field names, and those of the extras that there are."""
    present = {name: extra for name, extra in extras.items() if extra is not None}
    print(encode(plain(result) | present if present else result, indent=2))


def print_csv(rows: Iterable[Iterable[object]]) -> None:
    """Rows that are safe in a spreadsheet."""
    print(formats.csv_text(rows), end="")


def print_stations_csv(scenario: Scenario, evaluation: Evaluation | None) -> None:
    """The scenario's own table, so that it loads again, with the measures to its right."""
    header, *rows = formats.table_rows(scenario)
    if evaluation:
        measures = STATION_MEASURES + tuple(
            measure
            for measure, field in _WITH_FIELD.items()
            if any(getattr(station, field) not in _unused(field) for station in scenario.stations)
        )
        header += measures
        for row, station in zip(rows, evaluation.stations, strict=True):
            row += (getattr(station, measure) for measure in measures)
    print_csv([header, *rows])


def print_networks_csv(scenario: Scenario, evaluations: Iterable[Evaluation]) -> None:
    """One row a model."""
    scrap = ["scrap_rate"] if any(station.scrap for station in scenario.stations) else []
    columns = ("model", *NETWORK_MEASURES, *scrap)
    print_csv([columns, *([getattr(each, name) for name in columns] for each in evaluations)])


def check_table(scenario: Scenario, wanted: bool) -> None:
    """Refuse a table that cannot be written, before any long work."""
    if wanted:
        formats.table_rows(scenario)


def _unused(field: str) -> tuple[float | None, ...]:
    return (None,) if field == "wait_limit" else (None, 0)


@contextmanager
def printed_to(filename: str | None) -> Iterator[None]:
    """Send what is printed to a file, which a command that fails leaves as it was."""
    if filename is None:
        yield
        return
    path, printed = _checked_path(filename), io.StringIO()
    try:
        with redirect_stdout(printed):
            yield
    finally:
        if text := printed.getvalue():
            _write(path, text, is_table=path.suffix.lower() == ".csv")


class Destination:
    """A file to save a scenario in. It is checked at once, before any long work."""

    def __init__(self, filename: str, format: str | None = None) -> None:
        self.format = format or FORMATS.get(Path(filename).suffix.lower(), "")
        if not self.format:
            raise _refusal(Path(filename), "end its name in .json, .csv, or .py for a Ciw script")
        self.path = _checked_path(filename)

    def save(self, scenario: Scenario) -> None:
        """Write the file."""
        _write(self.path, write(scenario, self.format), is_table=self.format == "csv")


def _checked_path(filename: str) -> Path:
    path = Path(filename)
    if not os.path.isdir(path.parent):
        raise _refusal(path, "its folder does not exist")
    if os.path.isdir(path):
        raise _refusal(path, "it is a directory")
    return path


def _write(path: Path, text: str, is_table: bool) -> None:
    """Excel reads a table as UTF-8 only after a byte-order mark."""
    try:
        path.write_text(text, encoding="utf-8-sig" if is_table and not text.isascii() else "utf-8")
    except OSError as error:
        raise _refusal(path, str(error.strerror).lower()) from None


def _refusal(path: Path, why: str) -> ScenarioError:
    return ScenarioError(f"Cannot write {quoted(str(path)[-80:])}: {why}.")
