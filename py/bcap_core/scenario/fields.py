"""How a field of a scenario is declared, and how its value is checked.

The declarations stand in `records`. The checks, JSON, tables, the schema and the page read them
from `FIELDS`.
"""

import dataclasses
import math
import numbers
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import MISSING, dataclass, replace
from typing import Any, Literal, TypeVar, dataclass_transform

from bcap_core.errors import Place, ScenarioError, quoted, shown, suggestion
from bcap_core.scenario import limits

_SURROGATE = re.compile("[\ud800-\udfff]")
_TOP = Place()
_Record = TypeVar("_Record")


@dataclass(frozen=True)
class Range:
    """The values of a numeric field. With `or_zero`, 0 is allowed below `low` too."""

    low: float
    high: float
    or_zero: bool = False


@dataclass(frozen=True)
class Field:
    """The declaration of one field."""

    kind: Literal["rate", "time", "price", "count", "ratio", "number", "text", "choice", "flag"]
    """Tables convert the unit of rates and times. A ratio may be written as a percentage."""
    range: Range | None = None
    label: str = ""
    help: str = ""
    name: str = ""
    """In files. It is the `attribute` of the record unless it is given."""
    attribute: str = ""
    default: float | str | None = None
    required: bool = False
    symbol: str = ""
    spellings: tuple[str, ...] = ()
    """What else people call it, the likeliest first."""
    group: str = "Basics"
    """The heading under which the page shows a station's field; empty to leave it out."""
    always_saved: bool = False
    """Whether it is written even at its default."""
    needs_prefix: bool = False
    """Whether a table's column with its bare name is more likely to be about the stations."""
    unlimited: str = ""
    """What "unlimited" stands for, where that is allowed."""
    choices: tuple[str, ...] = ()
    length: int = limits.NAME_LENGTH
    at_most: str = ""
    """Another field, which this one may not exceed."""
    pair: str = ""
    """Another field, given together with this one or not at all. `pair_reason` says why."""
    pair_reason: str = ""
    needs: str = ""
    """Another field, without which this one has no meaning. `pair_reason` says why."""
    instead_of: tuple[str, ...] = ()
    """The stored fields into which this one is converted when a file is read."""
    version: int = 1
    """The first version of the scenario that has it."""
    goal: str = ""
    """Marks a field of the objective as a goal, and says what it asks for a value X."""
    limit: str = ""
    """Marks a field as a limit that a design must keep, and says what it asks for a value X."""

    def checked(self, value: object, owner: Place) -> float | str:
        """The value as it is stored, if the field allows it."""
        if self.choices:
            return check_choice(self.name, value, self.choices, owner)
        if self.kind == "flag":
            if not isinstance(value, bool):
                raise wrong_value(self.name, owner, f"must be true or false, not {shown(value)}.")
            return value
        if self.range is None:
            return checked_text(self.name, value, owner, self.length)
        if self.unlimited and isinstance(value, str | float) and value in ("unlimited", math.inf):
            return math.inf
        return self.number(value, owner)

    def number(self, value: object, owner: Place) -> float:
        """The value of a numeric field as a plain float, or as an int if it is a count."""
        if type(value) not in (int, float) and (
            isinstance(value, bool) or not isinstance(value, numbers.Real)
        ):
            raise wrong_value(self.name, owner, f"must be a number, not {shown(value)}.")
        number: float = value  # type: ignore[assignment]
        allowed = self.range
        assert allowed is not None
        if not (allowed.low <= number <= allowed.high or (allowed.or_zero and number == 0)):
            raise wrong_value(self.name, owner, _out_of_range(number, allowed))
        if self.kind != "count":
            return float(number) + 0.0  # -0.0 becomes 0.0
        if number != int(number):
            problem = f"must be a whole number, not {shown(float(number))}."
            raise wrong_value(self.name, owner, problem)
        return int(number)


FIELDS: dict[str, dict[str, Field]] = {}
"""The fields of "station", "route", "objective" and "scenario", by name and in order."""


def declare(
    like: Field, label: str, help: str, *, default: object = MISSING, also: str = "", **more: Any
) -> Any:
    """A field of a record. `also` lists its spellings; `more` sets other parts of its `Field`."""
    more |= {"required": True} if default is MISSING else {"default": default}
    spellings = tuple(also.split(", ")) if also else ()
    declared = replace(like, label=label, help=help, spellings=spellings, **more)
    return dataclasses.field(default=default, metadata={"declared": declared})


@dataclass_transform(frozen_default=True, field_specifiers=(declare, dataclasses.field))
def record(
    first: tuple[str, ...] = (), other_forms: Mapping[str, Any] = {}
) -> Callable[[type[_Record]], type[_Record]]:
    """Make a frozen dataclass, and enter its declarations in `FIELDS`.

    The fields named in `first` lead. Each of `other_forms` follows the field that it stands for.
    """

    def named(attribute: str, part: Any) -> Field:
        declared: Field = part.metadata["declared"]
        return replace(declared, name=declared.name or attribute, attribute=attribute)

    def enter(plain: type[_Record]) -> type[_Record]:
        made: Any = dataclass(frozen=True)(plain)
        stored = {p.name: named(p.name, p) for p in dataclasses.fields(made) if p.metadata}
        forms = [replace(named(*form), required=False) for form in other_forms.items()]
        FIELDS[plain.__name__.lower()] = {
            field.name: field
            for name in (*first, *stored)
            for field in (stored[name], *(form for form in forms if form.instead_of[0] == name))
        }
        return plain

    return enter


def checked_number(field: str, value: object, owner: Place) -> float:
    """A value given for the numeric field of that name."""
    return next(part[field] for part in FIELDS.values() if field in part).number(value, owner)


def checked_text(field: str, value: object, owner: Place, most: int = limits.NAME_LENGTH) -> str:
    """The value, if it is text of at `most` so many characters."""
    if not isinstance(value, str):
        raise wrong_value(field, owner, f"must be text in quotes, not {shown(value)}.")
    if len(value) > most:
        problem = f"has {len(value):,} characters, and the limit is {most:,}. Shorten it."
        raise wrong_value(field, owner, problem)
    if _SURROGATE.search(value):
        raise wrong_value(field, owner, "holds a broken character. Type it again.")
    return value


def check_choice(field: str, value: object, choices: Collection[str], owner: Place = _TOP) -> str:
    """The value, if it is one of the choices."""
    name = checked_text(field, value, owner)
    if name not in choices:
        close = suggestion(name, choices)
        others = f" The {field}s are: {', '.join(choices)}." if close.endswith("?") else ""
        message = f"There is no {field} {quoted(name)}. {close}{others}"
        raise refusal(replace(owner, field=field), message)
    return name


def wrong_value(field: str, owner: Place, problem: str) -> ScenarioError:
    """An error about one field of a station, a route or the scenario."""
    return refusal(replace(owner, field=field), f"{field} {problem}")


def refusal(place: Place, problem: str) -> ScenarioError:
    """An error that opens with the station or route at `place`."""
    if place.route is not None:
        owner = f"Route {quoted(place.route[0])} → {quoted(place.route[1])}: "
    elif place.station is not None:
        owner = f"Station {quoted(place.station)}: "
    else:
        owner = "" if place.index is None else f"Station {place.index + 1}: "
    return ScenarioError(owner + problem, place)


def _out_of_range(number: float, allowed: Range) -> str:
    given = shown(number if isinstance(number, int) else float(number))
    if number != number or number in (math.inf, -math.inf):
        return f"must be a finite number, not {given}."
    if allowed.high == 1:
        return f"must be from 0 to 1, not {given}. Write 0.6 or 60% for six jobs in ten."
    if number > allowed.high:
        limit = f"{allowed.high:,}" if isinstance(allowed.high, int) else f"{allowed.high:g}"
        return f"is {given}, and the limit is {limit}. Use a smaller value."
    if allowed.low != limits.SMALLEST:
        return f"must be {allowed.low:g} or more, not {given}."
    if number > 0:
        return f"is {given}, and the lower limit is {allowed.low:g}. Use another time unit."
    return f"must be {'0 or more' if allowed.or_zero else 'more than 0'}, not {given}."
