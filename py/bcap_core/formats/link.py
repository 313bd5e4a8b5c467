"""Share links: "#v1." or "#v2.", then the JSON document, compressed with zlib, in base64url."""

import base64
import json
import re
import zlib
from contextlib import suppress
from urllib.parse import unquote

from bcap_core.errors import ScenarioError
from bcap_core.formats.json_reader import read_json
from bcap_core.formats.json_writer import to_document
from bcap_core.formats.vocabulary import VERSIONS
from bcap_core.scenario import Scenario, limits

_START = re.compile(r"(?:#|\A\W{0,3})v(\d{1,9})\.")
_ADDRESS = re.compile(r"\W{0,3}(?:(?:https?|file)(?::|%3A|%253A)|#\S*\Z|v\d+(?:\.\S*)?\Z)", re.I)
_FOREIGN = re.compile(r"[^A-Za-z0-9_-]")
_CUT_OFF = (
    "This link is cut off: its end is missing. Mail and chat programs can break long links, "
    "so copy all of it, or ask for the scenario as a file."
)
_DAMAGED = (
    "This link is damaged: some of its characters were changed or lost. "
    "Copy it again, or ask for the scenario as a file."
)


def to_link(scenario: Scenario, base: str = "") -> str:
    """A link that holds the whole scenario. `base` is the address of the page."""
    document = to_document(scenario)
    text = json.dumps(document, ensure_ascii=False, separators=(",", ":"))
    link = f"{base.partition('#')[0]}#v{document['version']}.{pack(text)}"
    _check_length(link)
    return link


def is_link(text: str) -> bool:
    """Whether the text is meant as a link, even a broken one or one inside a sentence."""
    opening = unescaped(text.strip()[:4000])
    if re.search(r"(?:#|\A\W{0,3})v\d{1,9}\.\s*e[AJNF]", opening):
        return True
    return bool(_ADDRESS.match(opening)) and not re.search(r"\n.*[,;\t]", opening)


def read_link(text: str) -> Scenario:
    """The scenario in a link, which may be percent-encoded, wrapped or followed by anything."""
    _check_length(text)
    text = unescaped(text.strip())
    start = _START.search(text)
    if start is None:
        raise _no_payload(text)
    if int(start[1]) not in VERSIONS:
        raise ScenarioError(
            f"This link has version {start[1]}, and this BCAP reads up to version {VERSIONS[-1]}. "
            "Reload the page or update BCAP, then open it again."
        )
    return read_json(document_in(text[start.end() :]))


def _check_length(link: str) -> None:
    if len(link) > limits.LINK_LENGTH:
        raise ScenarioError(
            f"This link is longer than the limit of {limits.LINK_LENGTH:,} characters. "
            "Share the scenario as a file."
        )


def document_in(tail: str) -> str:
    """The JSON in what follows "#v1.". Line breaks, quoting marks and spaces are passed over."""
    unwrapped = re.sub(r"=?[\r\n][\s>]*|[\s\\\u00ad\u200b]+", "", tail)
    with suppress(zlib.error, UnicodeDecodeError):
        if (document := _unpack(_FOREIGN.split(unwrapped, maxsplit=1)[0])) is not None:
            return document
    # It is cut off if what there is of it unpacks, and only words or punctuation follow.
    payload, *rest = _FOREIGN.split(tail, maxsplit=1)
    with suppress(zlib.error, UnicodeDecodeError):
        goes_on = rest and re.search(r"[A-Za-z0-9_-]{20}", rest[0])
        if _unpack(_FOREIGN.sub("", unwrapped) if goes_on else payload) is None:
            raise ScenarioError(_CUT_OFF)
    raise ScenarioError(_DAMAGED)


def pack(text: str) -> str:
    """A text as the payload of a link."""
    # Chat programs leave a final - or _ out of a link, so pad the text until there is none.
    while not (payload := _compressed(text))[-1].isalnum():
        text += " "
    return payload


def _compressed(text: str) -> str:
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def _unpack(payload: str) -> str | None:
    """None if the end is missing. zlib marks its end, and has a checksum for any other change."""
    whole = payload[:-1] if len(payload) % 4 == 1 else payload
    inflater = zlib.decompressobj()
    data = inflater.decompress(base64.urlsafe_b64decode(whole + "=="), limits.FILE_BYTES + 1)
    if len(data) > limits.FILE_BYTES:
        raise ScenarioError(
            f"This link unpacks to more than the limit of {limits.FILE_BYTES / 1e6:g} MB, "
            "which is too large for a scenario. Ask for a new link."
        )
    return data.decode() if inflater.eof else None


def unescaped(text: str) -> str:
    """The text without percent-encoding, which each program on the way may have added to."""
    return unquote(unquote(unquote(text)))


def _no_payload(text: str) -> ScenarioError:
    if re.search(r"#lesson\d", text):
        return ScenarioError(
            "This is a link to a lesson, which holds several designs. Open it in a browser, take "
            "a step, and use Share for that design's link."
        )
    if re.search(r"(?:#v?\d*|\Av\d*)\W*\Z", text[-20:]):
        return ScenarioError(_CUT_OFF)
    if "#" in text:
        return ScenarioError(_DAMAGED)
    return ScenarioError(
        'This link holds no scenario: it is cut off before "#v1.", or is not a share link. '
        "Copy the whole link from Share."
    )
