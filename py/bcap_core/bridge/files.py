"""The page's operations on text and files."""

from base64 import b64decode
from typing import Any

from bcap_core import formats
from bcap_core.errors import ScenarioError
from bcap_core.formats import Choices, Preview, Reading
from bcap_core.scenario import Scenario


def read(text: str = "", base64: str | None = None, filename: str = "") -> Reading:
    """Read pasted text, a link, or a file's bytes."""
    return formats.read(text if base64 is None else b64decode(base64), filename)


def preview(
    text: str = "",
    base64: str | None = None,
    filename: str = "",
    choices: dict[str, Any] | None = None,
) -> Preview:
    """How pasted text or a file's bytes is read under these choices."""
    given = choices or {}
    given = given | {"rows": {int(row): is_used for row, is_used in given.get("rows", {}).items()}}
    data = text if base64 is None else b64decode(base64)
    return formats.preview(data, filename, Choices(**given))


def write(scenario: Scenario, format: str = "json", base: str = "") -> str:
    """A scenario as JSON, a table, a link that starts with `base`, or a Ciw script."""
    match format:
        case "json":
            return formats.to_json(scenario)
        case "csv":
            return formats.to_csv(scenario)
        case "link":
            return formats.to_link(scenario, base)
        case "ciw":
            from bcap_core.formats.ciw import to_ciw

            return to_ciw(scenario)
    raise ScenarioError(f'There is no format "{format}". Choose one of: json, csv, link, ciw.')


def csv(rows: list[list[str | float | None]]) -> str:
    """Rows as a table that is safe to open in a spreadsheet."""
    return formats.csv_text(rows)
