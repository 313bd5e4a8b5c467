"""Which legacy encoding a file is in, judged by how much its words look like a language.

A table has only a few words, too few for statistics on pairs of letters. Each reading is scored by
the share of its characters that are in everyday use, in words of a possible shape.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

_SAMPLE = 4_000
"""Bytes of the words that are judged."""
_CONVINCING = 0.9

_WESTERN = "àáâãäåæçèéêëíîïñòóôõöøùúûüßœ"
_CENTRAL = "áäąćčďéęěíłľńňóôöőřśšťúůüűýźżžăâîşţ"
_TURKISH = "çğıöşü"
_SIGNS = "€£¥°µ²³×–—‘’“”…·№§½¼¾±\u00a0"
_RUSSIAN = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъёіїєґ"
"""By falling frequency."""
_GREEK = "αοιετσνηυρπκμλωδγχθφβξζψςάέήίόύώ"
_HANGUL = (
    "가각간감강개객거건검게결경계고공과관광교구국군그근금급기김나난남내너네노농능니다단담당대"
    "더데도독동두드등디라락래러레력로록료류률르리린립링마만말매머면명모목무문물미민밀바반받발방"
    "배버번법변별병보복본부분불브비사산삽상색생서석선설성세센션소속송수순술스습시식신실심아안압"
    "앙야약양어업에여역연열영예오온완외요용우운원월위유율은을응의이인일임입자작장재저적전절점접"
    "정제조종주준중지진질집차착창채처척천철청체초총최추축출취측치침카커컨코크타탁터테통투트파판"
    "팅퍼편평포표품프피필하학한할함합항해행험현형호화확환활회후"
)
"""Common syllables. Korean and Chinese use the same bytes, and Chinese read as Korean has few."""


def _latin(letters: str, word: str) -> float:
    """Accents are a minority of a word's letters, and capitals do not follow small letters."""
    special = [c for c in word if not c.isascii() and c not in _SIGNS]
    if not special:
        return 1
    crowded = len(special) > 2 and len(special) > 0.6 * len(word)
    known = sum(c.lower() in letters for c in special) / len(special)
    return 0 if crowded else known * (1 if len(special) < len(word) else 0.6) * _case(word)


def _alphabet(letters: str, word: str) -> float:
    """A word stays within one alphabet, and is mostly of its commoner letters."""
    if re.search(r"[A-Za-z]", word):
        return 0.2
    ranks = [0 if c in _SIGNS else letters.find(c.lower()) for c in word]
    return sum(1 - rank / 200 for rank in ranks if rank >= 0) / len(word) * _case(word)


def _case(word: str) -> float:
    rest = word[1:].replace("ß", "")
    return 1 if rest == rest.lower() else 0.9 if word == word.upper() else 0.2


def _ideographs(encoding: str, common: tuple[range, ...], word: str) -> float:
    """The national standards list the characters of everyday use first, in `common`."""
    codes = [c.encode(encoding, "replace") for c in word if not c.isascii()]
    share = sum(any(int.from_bytes(code) in part for part in common) for code in codes) / len(codes)
    # An accented letter swallows the letter after it, and makes one character inside a word.
    return share * (0.5 if len(codes) == 1 and re.search("[A-Za-z]", word) else 0.97)


def _korean(word: str) -> float:
    special = [c for c in word if not c.isascii()]
    return sum(1 if c in _HANGUL else 0.6 * ("가" <= c <= "힣") for c in special) / len(special)


_GB = (range(0xA1A1, 0xA3FF), range(0xB0A1, 0xD7FA))
_BIG5 = (range(0xA140, 0xC67F),)
_SHIFT_JIS = (range(0x8140, 0x8397), range(0x889F, 0x9873))
_EUC_JP = (range(0xA1A1, 0xA5F7), range(0xB0A1, 0xCFD4))

# Where scores are equal, the earlier wins.
_ENCODINGS: dict[str, tuple[str, Callable[[str], float]]] = {
    "cp1252": ("Western (Windows-1252)", partial(_latin, _WESTERN)),
    "cp1251": ("Cyrillic (Windows-1251)", partial(_alphabet, _RUSSIAN)),
    "cp949": ("Korean (EUC-KR)", _korean),
    "gb18030": ("Simplified Chinese (GBK)", partial(_ideographs, "gb18030", _GB)),
    "cp932": ("Japanese (Shift JIS)", partial(_ideographs, "cp932", _SHIFT_JIS)),
    "cp950": ("Traditional Chinese (Big5)", partial(_ideographs, "cp950", _BIG5)),
    "euc_jp": ("Japanese (EUC-JP)", partial(_ideographs, "euc_jp", _EUC_JP)),
    "cp1250": ("Central European (Windows-1250)", partial(_latin, _CENTRAL)),
    "cp1254": ("Turkish (Windows-1254)", partial(_latin, _TURKISH)),
    "koi8_r": ("Cyrillic (KOI8-R)", partial(_alphabet, _RUSSIAN)),
    "cp866": ("Cyrillic (DOS 866)", partial(_alphabet, _RUSSIAN)),
    "cp1253": ("Greek (Windows-1253)", partial(_alphabet, _GREEK)),
    "mac_roman": ("Western (Mac)", partial(_latin, _WESTERN)),
    "cp850": ("Western (DOS 850)", partial(_latin, _WESTERN)),
}
NAMES = {code: name for code, (name, _) in _ENCODINGS.items()}


def likeliest(data: bytes) -> list[tuple[str, str]]:
    """The encodings that fit, the likeliest first, with some words. None fits damaged UTF-8."""
    # No encoding here uses a byte below "0" inside a character.
    words = (word for word in re.finditer(rb"[\x30-\xff]+", data) if not word[0].isascii())
    sample = b""
    for word in words:
        if len(sample) > _SAMPLE:
            break
        sample += word[0] + b" "
    scored = []
    for code, (_, judge) in _ENCODINGS.items():
        with suppress(UnicodeDecodeError):
            text = sample.decode(code)
            scored.append((_score(text[:_SAMPLE], judge), code, text))
    scored.sort(key=lambda reading: -reading[0])
    if _is_mostly_utf8(sample) and scored[0][0] < _CONVINCING:
        return []
    return [(code, text) for _, code, text in scored]


def _score(text: str, judge: Callable[[str], float]) -> float:
    words = [word for word in re.split(r"[^A-Za-z\x80-\U0010ffff]+", text) if not word.isascii()]
    total = sum(map(len, words))
    return round(sum(judge(word) * len(word) for word in words) / total, 6) if total else 0


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return 2 * text.count("\ufffd") <= beyond_ascii
