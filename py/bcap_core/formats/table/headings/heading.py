"""What one heading says: a meaning, and a unit of time."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from bcap_core.formats.table.headings import trades
from bcap_core.formats.table.headings.meanings import UNUSED, is_timed
from bcap_core.formats.vocabulary import COLUMNS, SHARED
from bcap_core.scenario.units import ANY_UNIT, Notation, unit_named

TRADE = 1_000
"""The rank of the first rule of the trades. The declared spellings come before it."""
GUESS = 2_000
"""The rank of a meaning that only some of the heading's words bear out."""
HINT = 2_400
"""The rank of buffers that only a word such as "slots" suggests."""
BY_UNIT = 2_500
"""The rank of a rate whose heading does not say whose it is."""
LAST_RESORT = 3_000
"""The rank of a guess that gives way to any other."""

_NEXT = (
    *("next", "next station", "next stations", "next step", "to", "goes to", "routes", "routing"),
    *("successors", "successor", "destination"),
)
_BRACKETS = re.compile(r"[(\[].*", re.DOTALL)
_UNIT_SUFFIX = re.compile(rf"(?: per | in |/| ) ?{ANY_UNIT}\.?\Z")
_IDEOGRAPHIC = re.compile(
    "|".join(sorted((w for w in trades.IN_ENGLISH if w[0] > "\u3000"), key=len, reverse=True))
)
_STATISTICS = (
    *("service_sd", "cv", "scv", "variance", "arrival_cv"),
    *("shortest_time", "likeliest_time", "longest_time"),
)
_PER = ("per", "/", "a", "an", "each")
_KINDS_OF_TIME = ("working", "work", "calendar", "labor", "labour", "man", "operator", "machine")
_AS_A_TIME = {"downtime": "mttr", "buffers": "max_wait"}
"""What these more likely are if they have the unit of a time."""
_UNSURE = {"service_time": trades.MAY_BE_OPENING, "buffers": trades.RATIO}
_OF_JOBS = ("arrival_rate", "service_rate", "buffers", "buffer_after")
_SYMBOLS = {"γ": "arrival_rate", "λ": "arrival_rate", "μ": "service_rate", "c": "servers"}
_RATE_WORD = re.compile(r"[jpu]p[hm]|\w+ly|annual")
_JOBS = re.compile(rf"(?:{trades.JOBS})(?:e?s)?")
_GOODS = re.compile(r"parts|pieces|pcs|units|items|jobs|boards|bottles|cartons|boxes")
_ONE_SERVER = re.compile(rf"(?<!\S)(?:per|/) (?:{trades.EQUIPMENT}|{trades.STAFF}|person|fte)\b")
_PEOPLE = re.compile(rf"(?:{trades.STAFF})s?|{trades.HEADCOUNT}")
_JOBS_IN_A_SPAN = re.compile(rf"\b((?:{trades.JOBS})s|arrivals) \(?(?:in|peak|busiest) (?=\d)")


@dataclass(frozen=True)
class Heading:
    """A heading's meaning. Of two columns with one meaning, that of lower `rank` is used."""

    meaning: str = UNUSED
    rank: int = GUESS
    unit: Notation | None = None


def key(heading: str) -> str:
    """A heading without its case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading[:100]).casefold())


def stem(heading: str) -> str:
    """The key of a heading without its remark in brackets."""
    return key(_BRACKETS.sub("", heading[:100]))


def _declared() -> dict[str, tuple[str, int]]:
    meanings = {key(word): ("next", rank) for rank, word in enumerate(_NEXT)}
    for column, field in COLUMNS.items():
        spellings = field.spellings
        if column.startswith(SHARED):
            bare = not (field.needs_prefix or field.name in COLUMNS)
            spellings = (field.name, *(spellings if field.limit else ())) if bare else ()
        meanings |= {key(word): (column, rank) for rank, word in enumerate((column, *spellings))}
    return meanings


DECLARED = _declared()
"""The meaning and rank of each spelling that the scenario declares, by its key."""


def words_in(text: str) -> list[str]:
    """A text's words, numbers and signs, in lower case and where we can in English."""
    text = unicodedata.normalize("NFKC", text[:100])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()
    text = re.sub(r"(?:(?<=[/(\[])|(?<=pro )) ?std\b\.?(?= ?(?:[)\]]|$))", " hour", text)
    text = re.sub(r"half[ -]?(?:an )?hour(?:ly)?", "per 30 min", text).replace("→", " to ")
    text = re.sub(r"\b(?:peak|busy|busiest)[ -](?=hour|hr\b)", "per ", text)
    text = _JOBS_IN_A_SPAN.sub(r"\1 per ", text)
    text = re.sub(r"(?<![^\W_])[qrt]ps\b", " requests per second", text)
    text = re.sub(r"(?<![^\W_])[bc]pm\b", " units per minute", text)
    text = _IDEOGRAPHIC.sub(lambda found: f" {found[0]} ", text)
    words = re.findall(r"[^\W\d_]+|\d+(?:[.,]\d+)?|[%#/$€£¥₹]", text)
    return " ".join(trades.IN_ENGLISH.get(word, word) for word in words).split()


def split_unit(words: list[str]) -> tuple[Notation | None, list[str]]:
    """The unit of a time or a rate among these words, and the other words."""
    found = [(i, unit) for i, word in enumerate(words) if (unit := unit_named(word))]
    if len(words) > 1 and words[0] == "min" and words[1] not in _PER:
        return split_unit(["minimum", *words[1:]])
    if not found:
        return None, words
    start, unit = found[0]
    span = 1
    if start > 1 and words[start - 1].isdecimal() and words[start - 2] in _PER:
        start, span = start - 1, int(words[start - 1][:4]) or 1
    elif start > 1 and words[start - 1] in _KINDS_OF_TIME:
        start -= 1
    is_per = start > 0 and words[start - 1] in _PER
    is_rate = is_per or bool(_RATE_WORD.fullmatch(words[found[0][0]]))
    dropped = {*range(start - is_per, found[0][0]), *(i for i, _ in found)}
    in_full = unit not in ("millisecond", "second", "minute", "hour")
    style = ("per" if in_full or span > 1 else "/") if is_rate else "time"
    rest = [word for i, word in enumerate(words) if i not in dropped]
    return Notation(unit, style, in_full, span), rest  # type: ignore[arg-type]


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """What a heading says by itself."""
    unit, words = split_unit(words_in(text))
    declared, traded = _as_declared(text), _qualified(_as_traded(words, unit), text, unit)
    # "Service time (SD)" is a declared spelling with a remark, but not a mean.
    is_mean = declared and declared.meaning in ("service_time", "arrival_rate")
    return traded if not declared or (is_mean and traded.meaning in _STATISTICS) else declared


def _qualified(read: Heading, text: str, unit: Notation | None) -> Heading:
    """A meaning, after a look at the words that turn a known heading into something else."""
    phrase, meaning, rank = " ".join(words_in(text)), read.meaning, read.rank
    if meaning == "service_time" and trades.OPENING_HOURS.search(phrase):
        meaning = trades.OPENING
    elif meaning == "service_time" and trades.NOT_THE_MEAN.search(phrase):
        rank = LAST_RESORT
    elif meaning in _UNSURE and _UNSURE[meaning].search(phrase):
        rank = max(rank, GUESS)
    elif meaning in ("servers", "arrival_rate") and trades.RATIO.search(phrase):
        meaning, rank = UNUSED, GUESS
    elif meaning in ("servers", "buffers") and trades.OBSERVED.search(phrase):
        rank = LAST_RESORT
    elif meaning in _OF_JOBS and trades.MEASURE.search(text):
        meaning, rank = meaning if unit and unit.is_rate else UNUSED, LAST_RESORT
    return Heading(meaning, rank, unit)


def _as_declared(heading: str) -> Heading | None:
    """A declared spelling: as it stands, or without a remark, a symbol or a unit after it."""
    text = heading[:100].casefold().replace("_", " ")
    bare = _BRACKETS.sub("", text).strip(' "')
    readings = [
        Heading(*meaning, split_unit(words_in(text.replace(part, "x ", 1)))[0])
        for part in (text, bare, _UNIT_SUFFIX.sub("", bare), bare.partition(",")[0])
        if (meaning := DECLARED.get(key(part)))
    ]
    # "Service time (s)" is in seconds, and not service_times. But "Servers (min)" has no unit.
    timed = (each for each in readings if each.unit and is_timed(each.meaning))
    return next(timed, readings[0] if readings else None)


def _as_traded(words: list[str], unit: Notation | None) -> Heading:
    phrase = " ".join(words)
    # A remark such as "(pcs)" or "(%)" must not keep a rule for a whole heading from matching.
    short = re.sub(r"(?: (?:%|pcs|parts|units|in|per|/))+$", "", phrase)
    if symbol := re.fullmatch(rf"([γλμc]) ?[ij](?: {_JOBS.pattern})?", phrase):
        return Heading(_SYMBOLS[symbol[1]], TRADE)
    is_of_one = _ONE_SERVER.search(phrase) or words[:1] == ["rate"]
    if unit and unit.is_rate and is_of_one and not re.search("cost|price|[$€£]|arriv", phrase):
        return Heading("service_rate", TRADE)
    for rank, (meaning, pattern) in enumerate(trades.RULES):
        found = pattern.search(phrase) or pattern.search(short)
        if found and not (unit and _goes_against(unit, meaning, found[0])):
            rest = (found.string[: found.start()] + found.string[found.end() :]).split()
            is_sure = _only_fillers(rest) and not re.fullmatch(trades.AT_ONCE, found[0])
            if meaning in _AS_A_TIME and unit and not unit.is_rate:
                return Heading(_AS_A_TIME[meaning], GUESS)
            if meaning == "buffers" and trades.MAY_BE_ROOM.fullmatch(found[0]):
                return Heading(meaning, HINT)
            return Heading(meaning, (TRADE if is_sure else GUESS) + rank)
    return _by_unit(words, unit)


def _goes_against(unit: Notation, meaning: str, matched: str) -> bool:
    """Headings such as "Machine hours", "People per hour" and "Minutes per lot" are not counts."""
    if matched in ("batch", "lot"):
        return not unit.is_rate
    if meaning.endswith("servers"):
        is_roster = unit.unit == "shift" or (unit.unit == "day" and _PEOPLE.fullmatch(matched))
        return not (unit.is_rate and is_roster)
    if meaning in ("shortest_time", "longest_time"):
        return unit.is_rate
    return meaning == "name" or (
        meaning == "buffers" and bool(trades.MAY_BE_ROOM.fullmatch(matched))
    )


def _by_unit(words: list[str], unit: Notation | None) -> Heading:
    """A heading such as "Calls per hour" or "Minutes per patient", whose unit tells its meaning."""
    last = len(trades.RULES)
    rank = (TRADE if _only_fillers(words) else GUESS) + last
    jobs = [word for word in words if _JOBS.fullmatch(word)]
    if unit and not unit.is_rate:
        return Heading("service_time", rank if words else GUESS + last)
    if unit and jobs and "max" not in words and not _GOODS.fullmatch(jobs[0]):
        return Heading("arrival_rate", rank)
    if unit or words == ["rate"]:
        return Heading("service_rate", BY_UNIT)
    if words and set(words) <= {"mean", "avg", "average", "typical"}:
        return Heading("service_time", GUESS + last)
    return Heading()


def _only_fillers(words: list[str]) -> bool:
    return all(map(trades.FILLERS.fullmatch, words))
