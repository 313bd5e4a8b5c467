"""Cells that hold a word: yes or no, one of a field's choices, or a word for nothing."""

import re

from bcap_core.errors import Place, quoted
from bcap_core.scenario.fields import Field, wrong_value

BLANKS = ("-", "–", "—")
EMPTY = (*BLANKS, "n/a", "na", "none", "null")
"""What stands for an empty cell. The words do so only where a field is optional."""
UNLIMITED_WORDS = (
    *("unlimited", "∞", "inf", "infinite", "infinity", "no limit", "unbounded"),
    *("never starved", "saturated"),
)

_YES = ("yes", "y", "true", "1", "x", "✓", "ja", "wahr", "oui", "vrai", "sí", "verdadero")
_NO = ("no", "n", "false", "0", "nein", "falsch", "non", "faux", "falso")
FLAGS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)


def word_in(field: Field, text: str, owner: Place) -> bool | str:
    """The value of a flag or a choice. Text that is no choice is kept, for validation to refuse."""
    if field.kind == "choice":
        plain = re.sub(r"[\s-]", "", text.casefold())
        return plain if plain in field.choices else text
    if text.casefold() not in FLAGS:
        raise wrong_value(field.name, owner, f'must be "yes" or "no", not {quoted(text)}.')
    return FLAGS[text.casefold()]
