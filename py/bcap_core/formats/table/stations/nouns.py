"""The user's words for jobs and servers, and their currency, as the headings give them."""

import re
from collections.abc import Sequence

from bcap_core.formats.table.headings import trades
from bcap_core.formats.table.headings.columns import Column
from bcap_core.formats.table.headings.heading import words_in
from bcap_core.formats.table.headings.meanings import ARRIVALS, MEANINGS, SERVICE, UNUSED
from bcap_core.formats.table.stations.values import CURRENCY

_SERVER = re.compile(rf"\b({trades.EQUIPMENT}|{trades.STAFF})(?:e?s)?\b")
_JOB = re.compile(rf"\b({trades.JOBS})(?:e?s)?\b")
_VAGUE = ("server", "station", "resource", "job", "unit", "item", "pc", "ea")
_HOSPITAL = re.compile(r"\b(?:beds?|admissions?|admits|a?los|stay|ward)\b")
_FACTORY = re.compile(
    r"\b(?:cycle|c / t|ct|takt|machines?|mtbf|mttr|uptime|availability|operators?)\b"
)


def labels_in(columns: Sequence[Column]) -> dict[str, str]:
    """The scenario's labels. A table with only the declared headings sets none."""
    if not any(column.is_trade for column in columns):
        return {}
    servers = _words(columns, "servers")
    jobs = [job for job in _JOB.findall(_words(columns, *ARRIVALS, *SERVICE)) if job not in _VAGUE]
    prices = [c for c in columns if c.meaning in MEANINGS and MEANINGS[c.meaning].kind == "price"]
    signs = set(CURRENCY.findall(" ".join(t for c in prices for t in (c.heading, *c.texts[:20]))))
    labels = {
        "server_name": next((word for word in _SERVER.findall(servers) if word not in _VAGUE), ""),
        "job_name": "patient" if is_hospital(columns) else next(iter(jobs), ""),
        "currency": signs.pop() if len(signs) == 1 else "",
    }
    return {name: word for name, word in labels.items() if word}


def is_hospital(columns: Sequence[Column]) -> bool:
    """Whether the table is about beds, which are in use around the clock."""
    return bool(_HOSPITAL.search(_words(columns)))


def is_factory(columns: Sequence[Column]) -> bool:
    """Whether the table is about machines, whose line is commonly never short of material."""
    return bool(_FACTORY.search(_words(columns))) and not is_hospital(columns)


def _words(columns: Sequence[Column], *meanings: str) -> str:
    used = (c for c in columns if c.meaning != UNUSED and (not meanings or c.meaning in meanings))
    return " ".join(word for column in used for word in words_in(column.heading))
