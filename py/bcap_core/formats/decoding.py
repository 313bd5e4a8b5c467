"""A file's bytes as text, in whichever encoding it was saved."""

import codecs
import re

from bcap_core.errors import Place, ScenarioError, listed, quoted
from bcap_core.formats.questions import Inquiry

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (.xls), or a workbook with a password",
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "compressed",
    b"{\\rtf": "rich text",
}
_CURE = "Save the scenario as CSV UTF-8, .xlsx or JSON."


def decode(data: bytes, inquiry: Inquiry | None = None) -> str:
    """The text. If its encoding has to be guessed, the inquiry asks about it."""
    inquiry = inquiry or Inquiry()
    for signature, kind in _OTHER_FILES.items():
        if data.startswith(signature):
            raise ScenarioError(f"This file is {kind}, which BCAP cannot read. {_CURE}")
    declared = _declared_encoding(data)
    try:
        text = data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        legacy = None if declared else _legacy_text(data, inquiry)
        if legacy is None:
            line = data.count(b"\n", 0, error.start) + 1
            raise ScenarioError(
                f"Line {line} of this file has a damaged character, or its encoding is not one "
                f"that BCAP knows. {_CURE}",
                Place(line=line),
            ) from None
        text = legacy
    else:
        # A few Chinese or Korean names can be good UTF-8 by chance.
        if inquiry.choices.encoding and not declared:
            text = _decode_as(data, inquiry.choices.encoding)
    if "\0" in text.rstrip("\0"):
        raise ScenarioError(f"This file is not text. {_CURE}")
    return text


def _declared_encoding(data: bytes) -> str | None:
    """What a byte-order mark says, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    opening = data[:400]
    even, odd = opening[::2].count(0), opening[1::2].count(0)
    if max(even, odd) > len(opening) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _legacy_text(data: bytes, inquiry: Inquiry) -> str | None:
    """The text in the chosen or the likeliest legacy encoding. None if it is damaged UTF-8."""
    from bcap_core.formats.code_pages import NAMES, likeliest

    readings = likeliest(data)
    if not readings and not inquiry.choices.encoding:
        return None
    options = {code: f"{NAMES[code]}, as in {quoted(_sample(text))}" for code, text in readings}
    if chosen := inquiry.choices.encoding:
        options.setdefault(chosen, chosen)
    question = "The file is not UTF-8. In which encoding do its names look right?"
    return _decode_as(data, str(inquiry.ask("encoding", question, options, next(iter(options)))))


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except (LookupError, ValueError):
        from bcap_core.formats.code_pages import NAMES

        message = (
            f"This file cannot be read as {quoted(encoding)}. Choose from {listed(NAMES, 20)}."
        )
        raise ScenarioError(message) from None


def _sample(text: str) -> str:
    """The first word that is not ASCII."""
    first = len(re.split(r"[^\x00-\x7f]", text, maxsplit=1)[0])
    return str(re.findall(r"\w*[^\x00-\x7f]\w*", text[max(first - 20, 0) : first + 20])[0])
