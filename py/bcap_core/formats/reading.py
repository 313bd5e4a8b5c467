"""Any file, text or link into a Scenario: this module tells which is which."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from bcap_core.formats.json_reader import read_json
from bcap_core.formats.link import is_link, read_link
from bcap_core.notices import Notice, notices
from bcap_core.scenario import Scenario


@dataclass(frozen=True)
class Reading:
    """A scenario, with remarks on it and on how its file was read."""

    scenario: Scenario
    notices: tuple[Notice, ...]


def parse(text: str) -> Scenario:
    """The scenario in JSON, a table or a share link."""
    return (
        read_link(text) if not text.lstrip().startswith("{") and is_link(text) else read_json(text)
    )


def load(path: str | PathLike[str]) -> Scenario:
    """The scenario in a file."""
    return read(Path(path).read_bytes()).scenario


def read(data: str | bytes, filename: str = "") -> Reading:
    """The scenario in a text or in a file's bytes, with notices."""
    scenario = parse(data if isinstance(data, str) else data.decode("utf-8-sig"))
    return Reading(scenario, notices(scenario))
