"""A lecturer's own lesson: a sequence of designs with a note on each, and the link that holds it.

The link is "#lesson1.", then a JSON document packed as a scenario's link is. Its texts are only
checked for length and kept as typed: the page shows them as text.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from bcap_core.errors import Place, ScenarioError, listed, quoted, shown
from bcap_core.formats import from_document, link, to_document
from bcap_core.scenario import Scenario, limits
from bcap_core.scenario.fields import checked_text

VERSION = 1
MOST_STEPS = 30
NOTE_LENGTH = 2_000
"""Of a note, the question and the explanation. A title or a label is as long as a name may be."""

_START = re.compile(r"#lesson(\d{1,9})\.")


@dataclass(frozen=True)
class AuthoredStep:
    """A design, the words on its button, and what the lecturer says about it."""

    label: str
    note: str
    scenario: Scenario


@dataclass(frozen=True)
class AuthoredLesson:
    """A question, at least one step, and an explanation that starts folded."""

    title: str
    question: str
    steps: tuple[AuthoredStep, ...]
    explanation: str


def lesson_from_document(document: object) -> AuthoredLesson:
    """The lesson in a document. An error in a step names the step."""
    if isinstance(document, Mapping):
        _check_version(document.get("version", VERSION))
        document = {key: value for key, value in document.items() if key != "version"}
    given = _members(document, AuthoredLesson, "A lesson")
    steps = given.get("steps")
    if not isinstance(steps, list) or not steps:
        raise ScenarioError("This lesson has no steps. Add at least one design.")
    if len(steps) > MOST_STEPS:
        raise ScenarioError(
            f"This lesson has {len(steps):,} steps, and the limit is {MOST_STEPS}. Split it in two."
        )
    return AuthoredLesson(
        _text(given, "title", limits.NAME_LENGTH),
        _text(given, "question", NOTE_LENGTH),
        _steps(steps),
        _text(given, "explanation", NOTE_LENGTH),
    )


def to_lesson_link(lesson: AuthoredLesson, base: str = "") -> str:
    """A link that holds the whole lesson. `base` is the address of the page."""
    steps = [{**vars(step), "scenario": to_document(step.scenario)} for step in lesson.steps]
    document = {"version": VERSION, **vars(lesson), "steps": steps}
    text = json.dumps(document, ensure_ascii=False, separators=(",", ":"))
    written = f"{base.partition('#')[0]}#lesson{VERSION}.{link.pack(text)}"
    if len(written) > limits.LINK_LENGTH or _is_too_large(text):
        raise _too_large()
    return written


def read_lesson_link(text: str) -> AuthoredLesson:
    """The lesson in a link, which may be percent-encoded, wrapped or followed by anything."""
    if len(text) > limits.LINK_LENGTH:
        raise _too_large()
    text = link.unescaped(text.strip())
    start = _START.search(text)
    if start is None:
        raise ScenarioError(
            'This link holds no lesson: it is cut off before "#lesson1.". Copy all of it.'
        )
    _check_version(int(start[1]))
    try:
        unpacked = link.document_in(text[start.end() :])
    except ScenarioError as error:
        # A lesson has no file of its own to ask for.
        message = str(error).replace("the scenario as a file", "the link again")
        raise ScenarioError(message.replace("a scenario", "a lesson")) from None
    if _is_too_large(unpacked):
        raise _too_large()
    try:
        document = json.loads(unpacked)
    except (ValueError, RecursionError):
        raise ScenarioError("What this link holds is not a lesson. Ask for a new link.") from None
    return lesson_from_document(document)


def _check_version(version: object) -> None:
    if version != VERSION or version is True:
        raise ScenarioError(
            f"This lesson has version {shown(version)}, and this BCAP reads version {VERSION}. "
            "Reload the page or update BCAP, then open it again."
        )


def _is_too_large(text: str) -> bool:
    """A whole lesson has the bounds of one scenario's file."""
    marks = sum(map(text.count, ',[{"/'))
    return marks > limits.JSON_MARKS or len(text.encode()) > limits.FILE_BYTES


def _too_large() -> ScenarioError:
    return ScenarioError(
        f"This lesson is too large for a link, which takes {limits.LINK_LENGTH:,} characters and "
        f"unpacks to {limits.FILE_BYTES / 1e6:g} MB at most. Use fewer steps or smaller networks."
    )


def _members(entry: object, record: type[Any], kind: str) -> Mapping[str, Any]:
    """An object that has no fields but the record's."""
    if not isinstance(entry, Mapping):
        raise ScenarioError(f"{kind} must be an object in {{ }}, not {shown(entry)}.")
    known = [field.name for field in fields(record)]
    for key in entry:
        if key not in known:
            raise ScenarioError(f"{kind} has no field {quoted(key)}. It has {listed(known)}.")
    return entry


def _text(given: Mapping[str, Any], field: str, most: int) -> str:
    return checked_text(field, given.get(field, ""), Place(), most)


def _steps(entries: list[object]) -> tuple[AuthoredStep, ...]:
    steps = []
    stations = 0
    for number, entry in enumerate(entries, 1):
        try:
            given = _members(entry, AuthoredStep, "A step")
            label = _text(given, "label", limits.NAME_LENGTH)
            note = _text(given, "note", NOTE_LENGTH)
            scenario = from_document(given.get("scenario"))
        except ScenarioError as error:
            raise ScenarioError(f"Step {number} of the lesson: {error}") from None
        steps.append(AuthoredStep(label, note, scenario))
        stations += len(scenario.stations)
        if stations > limits.STATIONS:
            raise ScenarioError(
                f"By step {number} this lesson's designs have {stations:,} stations in all, and "
                f"the limit is {limits.STATIONS:,}. Use fewer steps or smaller networks."
            )
    return tuple(steps)
