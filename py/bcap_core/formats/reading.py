"""Any file, text or link into a Scenario: this module tells which is which.

The readers of tables are imported on first use, so that the page starts without them.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from os import PathLike, fspath
from typing import TYPE_CHECKING

from bcap_core.errors import ScenarioError, listed, quoted, shown
from bcap_core.formats.decoding import decode
from bcap_core.formats.json_reader import read_json
from bcap_core.formats.link import is_link, read_link
from bcap_core.formats.previews import Preview, view_of
from bcap_core.formats.questions import Choices, Inquiry, Question, TableError
from bcap_core.scenario import Scenario, limits
from bcap_core.scenario.notices import Notice, notices

if TYPE_CHECKING:
    from bcap_core.formats.table.reader import Table


@dataclass(frozen=True)
class Reading:
    """A scenario, with remarks on it and on how its file was read.

    `defaults` are the questions that a table left open, each with the answer that was assumed.
    """

    scenario: Scenario
    notices: tuple[Notice, ...]
    defaults: tuple[Question, ...] = ()
    doubts: tuple[Question, ...] = ()


def parse(text: str | bytes, choices: Choices | None = None) -> Scenario:
    """The scenario in JSON, a table or a share link. `read` also gives the notices."""
    return _File(text, "", choices).scenario()


def load(path: str | PathLike[str], choices: Choices | None = None) -> Scenario:
    """The scenario in a JSON, CSV, TSV or .xlsx file."""
    return _File(file_bytes(path), fspath(path), choices).scenario()


def read(data: str | bytes, filename: str = "", choices: Choices | None = None) -> Reading:
    """The scenario in a text or a file's bytes, with notices. The content decides the format."""
    file = _File(data, filename, choices)
    scenario, inquiry = file.scenario(), file.inquiry
    doubts = []
    for question in inquiry.questions:
        if question.standing == "doubt":
            doubts.append(Notice(question.assumption, question.place))
        if question.standing == "doubt" and question.choice == "hidden_rows":
            with suppress(ScenarioError):
                kept = parse(data, replace(inquiry.choices, hidden_rows="keep"))
                doubts[-1] = replace(doubts[-1], fix_label=question.options[1].label, fix=kept)
    defaults = (q for q in inquiry.questions if q.standing == "default" and q.choice != "target")
    remarks = (*inquiry.notices, *inquiry.warnings, *doubts, *notices(scenario))
    unsure = (question for question in inquiry.questions if question.standing == "doubt")
    return Reading(scenario, remarks, tuple(defaults), tuple(unsure))


def read_file(path: str | PathLike[str], choices: Choices | None = None) -> Reading:
    """The scenario in a file, with notices."""
    return read(file_bytes(path), fspath(path), choices)


def preview(data: str | bytes, filename: str = "", choices: Choices | None = None) -> Preview:
    """How a text or a file's bytes is read, with all its problems and questions. Never refuses."""
    file = _File(data, filename, choices)
    inquiry = file.inquiry
    has_doubts = any(question.standing == "doubt" for question in inquiry.questions)
    return Preview(
        None if inquiry.problems else file.found,
        tuple(inquiry.problems),
        tuple(inquiry.questions),
        tuple(inquiry.warnings),
        tuple(inquiry.notices),
        not (inquiry.problems or inquiry.warnings or has_doubts or inquiry.needs_look),
        view_of(file.table) if file.table else None,
        file.sheets,
        file.sheet,
    )


def file_bytes(path: str | PathLike[str]) -> bytes:
    """A file's bytes, up to one past the limit, so that a huge file is never read whole."""
    try:
        with open(path, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else "Not a file name"
        reason = "It is a folder" if isinstance(error, IsADirectoryError) else reason
        message = f"Cannot open {quoted(fspath(path)[-80:])}: {reason}. Check the path."
        raise ScenarioError(message) from None


class _File:
    """A file, read as far as it can be."""

    def __init__(self, data: str | bytes, filename: str, choices: Choices | None) -> None:
        self.inquiry = Inquiry(choices)
        self.found: Scenario | None = None
        self.table: Table | None = None
        self.sheets: tuple[str, ...] = ()
        self.sheet: str | None = None
        with self.inquiry.attempt():
            _check_input(data)
            if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
                self.found = self._read_workbook(data)
            else:
                text = data if isinstance(data, str) else decode(data, self.inquiry)
                self.found = self._read_text(_plain(text), filename)

    def scenario(self) -> Scenario:
        """The scenario, or else an error with all the problems."""
        problems = self.inquiry.problems
        if self.found and not problems:
            return self.found
        if len(problems) == 1 and not self.table:
            raise ScenarioError(problems[0].message, problems[0].place)
        raise TableError(problems)

    def _read_workbook(self, data: bytes) -> Scenario | None:
        from bcap_core.formats.table.reader import Table
        from bcap_core.formats.table.workbook.sheets import Sheets

        sheets = Sheets(data, self.inquiry)
        self.sheets, self.sheet = sheets.names, sheets.chosen
        self.table = Table(sheets.stations(), self.inquiry)
        scenario = self.table.scenario(sheets.others())
        routes = self.table.routes_sheet
        others = [name for name in sheets.names if name not in (self.sheet, routes)]
        if others or routes:
            message = f"The stations are from sheet {quoted(self.sheet)}"
            message += f", and the routes from {quoted(routes)}." if routes else "."
            message += f" Not used: {listed(others)}." if others else ""
            self.inquiry.notices.insert(0, Notice(message))
        return scenario

    def _read_text(self, text: str, filename: str) -> Scenario | None:
        opening = text.lstrip()[:2000]
        if not opening:
            raise ScenarioError(
                "The input is empty. Give a scenario as JSON, a table or a share link."
            )
        if re.match(r'\{\s*"format"\s*:\s*"bcap-backup"', opening):
            raise ScenarioError("This is a backup of all work. Restore it under Open, My work.")
        if opening.startswith(("{", "/*")):
            return read_json(text)
        link = is_link(text)
        if link and "\n" not in opening.rstrip():
            return read_link(text)
        if re.search(r'(?m)^[{ \t]*+"(version|stations)"\s*:|\A\[\s*[\[{\]]', opening):
            return read_json(text)

        from bcap_core.formats.table.delimited import delimited_grid
        from bcap_core.formats.table.reader import Table

        may_be_json = opening.startswith(("[", "//")) or filename.lower().endswith(".json")
        # Among several lines, a link may be a table's title, or stand in a whole message.
        if grid := delimited_grid(text, whole_header=link):
            self.table = Table(grid, self.inquiry)
            return self.table.scenario()
        if link:
            return read_link(text)
        if may_be_json:
            return read_json(text)
        raise ScenarioError(
            "This is not a scenario: it is neither JSON, nor a share link, nor a table with a "
            "header row such as name, arrival_rate, service_rate, servers, buffers."
        )


def _check_input(data: object) -> None:
    if not isinstance(data, str | bytes):
        raise ScenarioError(
            f"Expected the text of a scenario, not {shown(data)}. "
            "For a file use load, and for a dictionary from_document."
        )
    if len(data) > limits.FILE_BYTES:
        raise ScenarioError(
            f"The input is larger than the limit of {limits.FILE_BYTES / 1e6:g} MB. "
            "Check that it is the right file, and keep only the scenario in it."
        )


def _plain(text: str) -> str:
    """The text with \\n for each line end, and without a mark or a code fence around it."""
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    fenced = re.fullmatch(r"\s*+```\w*+(\n.*\n)```", text.rstrip(), re.DOTALL)
    return fenced[1] if fenced else text
