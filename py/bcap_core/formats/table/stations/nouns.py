"""The user's words for jobs, servers and places, and their currency, as the headings give them."""

import re
from collections.abc import Iterable, Sequence

from bcap_core.formats.questions import Choices
from bcap_core.formats.table.headings import trades
from bcap_core.formats.table.headings.columns import Column
from bcap_core.formats.table.headings.heading import split_unit, words_in
from bcap_core.formats.table.headings.meanings import ARRIVALS, MEANINGS, ROOM, SERVICE, UNUSED
from bcap_core.formats.table.stations.values import CURRENCY
from bcap_core.formats.vocabulary import SHARED

PLAIN = {"job_name": "job", "server_name": "server", "place_name": "waiting place"}
"""The word for each thing where the user has none."""

_SERVER = re.compile(rf"\b({trades.EQUIPMENT}|{trades.STAFF})(?:e?s)?\b")
_PEOPLE = re.compile(rf"\b(?:{trades.HEADCOUNT}|crew|team size)\b")
_JOB = re.compile(rf"\b({trades.JOBS})(?:e?s)?\b")
_PLACE = re.compile(r"\b((?:[a-z]+ing |shelf |floor )?(?:chair|seat|bay|space|slot|spot|stand))s\b")
_PLURAL = re.compile(r"[a-z]{2,}[^aeiosu]s|[a-z]{2,}[^hiosxz]es")
"""An English plural that only adds an s."""
_VAGUE = ("server", "station", "resource", "job", "unit", "item", "pc", "ea", "pax")
_EVENTS = ("arrival", "admission", "admit", "attendance", "presentation", "start", "time")
_HOSPITAL = re.compile(r"\b(?:beds?|admissions?|admits|a?los|stay|ward)\b")
_PATIENTS = re.compile(r"\b(?:beds?|cots|admissions?|admits|attendances|ward|pts)\b")
_CALLS = re.compile(r"\b(?:calls?|aht|talk|offered)\b")
_FACTORY = re.compile(
    r"\b(?:cycle|c / t|ct|takt|machines?|mtbf|mttr|uptime|availability|operators?|equipment|"
    r"accumulation|conveyor|belt|assemblers|manning|pieces|pcs|stops)\b"
)


def own_words(columns: Sequence[Column], choices: Choices) -> dict[str, str]:
    """The word for each thing: chosen, or in a column of its own, or taken from the headings.

    A table with only the declared headings has the plain words.
    """
    found = {}
    if any(column.is_trade for column in columns):
        found = {"job_name": _job(columns), "server_name": _server(columns)}
        found["place_name"] = _first(_PLACE.findall(_words(columns, *ROOM)))
        if found["place_name"] == found["server_name"] != "":
            found["place_name"] = f"waiting {found['place_name']}"
    found |= {c.meaning.removeprefix(SHARED): c.texts[0] for c in columns if _is_a_word(c)}
    return {
        name: str(getattr(choices, name) or "").strip() or found.get(name) or plain
        for name, plain in PLAIN.items()
    }


def currency_in(columns: Sequence[Column]) -> str:
    """The one sign of a currency among the prices, unless all headings are the declared ones."""
    prices = [c for c in columns if c.meaning in MEANINGS and MEANINGS[c.meaning].kind == "price"]
    signs = set(CURRENCY.findall(" ".join(t for c in prices for t in (c.heading, *c.texts[:20]))))
    return signs.pop() if len(signs) == 1 and any(column.is_trade for column in columns) else ""


def is_hospital(columns: Sequence[Column]) -> bool:
    """Whether the table is about beds, which are in use around the clock."""
    return bool(_HOSPITAL.search(_words(columns)))


def is_call_centre(columns: Sequence[Column]) -> bool:
    """Whether the table is about calls, which wait on hold."""
    return bool(_CALLS.search(_words(columns))) and _server(columns) not in ("line", "trunk")


def is_factory(columns: Sequence[Column]) -> bool:
    """Whether the table is about machines, whose line is commonly never short of material."""
    return bool(_FACTORY.search(_words(columns))) and not is_hospital(columns)


def _job(columns: Sequence[Column]) -> str:
    """A known word, or else the plural that the arrivals count, as in "Builds per hour"."""
    known = _first(_JOB.findall(_words(columns, *ARRIVALS, *SERVICE)))
    if known or _PATIENTS.search(_words(columns)):
        return known or "patient"
    usual = "call" if is_call_centre(columns) else ""
    return _lone_plural(_words(columns, "arrival_rate")) or usual


def _server(columns: Sequence[Column]) -> str:
    """What the servers' column counts. For a bare "Qty", that is what the rows are."""
    counted = _words(columns, "servers").replace("m / c", "machine")
    known = _first(word for word in _SERVER.findall(counted) if word not in ("crew", "team"))
    if known or _PEOPLE.search(counted):
        return known or ("FTE" if "fte" in counted else "person/people")
    is_machines = counted and re.search("machine|equipment", _words(columns, "name"))
    return _lone_plural(counted) or ("machine" if is_machines else "")


def _lone_plural(phrase: str) -> str:
    """The singular of the one word that is no unit and no filler, if that is a plural."""
    words = [word for word in split_unit(phrase.split())[1] if not trades.FILLERS.fullmatch(word)]
    is_plural = len(words) == 1 and _PLURAL.fullmatch(words[0])
    return _first([words[0][:-1]]) if is_plural else ""


def _first(words: Iterable[str]) -> str:
    return next((word for word in words if word not in (*_VAGUE, *_EVENTS)), "")


def _is_a_word(column: Column) -> bool:
    return column.meaning.removeprefix(SHARED) in PLAIN and bool(column.texts)


def _words(columns: Sequence[Column], *meanings: str) -> str:
    used = (c for c in columns if c.meaning != UNUSED and (not meanings or c.meaning in meanings))
    return " ".join(word for column in used for word in words_in(column.heading))
