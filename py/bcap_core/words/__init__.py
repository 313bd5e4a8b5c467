"""Results in the user's own words and units: nouns, limits, and the answer as a sentence."""

from bcap_core.formats.noun import Noun
from bcap_core.words.answer import describe
from bcap_core.words.figures import flow, is_priced, money, percent
from bcap_core.words.limits import limit_value, limit_words
from bcap_core.words.nouns import Nouns, nouns_of

__all__ = [
    "Noun",
    "Nouns",
    "describe",
    "flow",
    "is_priced",
    "limit_value",
    "limit_words",
    "money",
    "nouns_of",
    "percent",
]
