"""The units of a table's times and rates, and the one time unit of its scenario."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from bcap_core.errors import Place, ScenarioError, listed, quoted
from bcap_core.formats.quantities import Quantity, rounded
from bcap_core.formats.questions import Inquiry, Option, Question, Standing
from bcap_core.formats.table.headings.columns import Column
from bcap_core.formats.table.headings.heading import split_unit, words_in
from bcap_core.formats.table.headings.meanings import ARRIVALS, MEANINGS, SERVICE, is_timed
from bcap_core.formats.table.stations.values import with_unit
from bcap_core.scenario.fields import FIELDS
from bcap_core.scenario.units import UNITS, Clock, Notation, settings_between, unit_in, unit_named

Cells = dict[int, list[Any]]
"""The values of each column that is used, one for each row."""

_LIKE_THE_SERVICE = ("service_sd", "extra_time", "shortest_time", "longest_time", "observation")
_CUSTOMARY = {"aht": "second", "sam": "minute", "smv": "minute", "los": "day", "alos": "day"}
_WORKING_TIME = {
    "hours_per_shift": ("How many working hours are in a shift?", ("7.5", "8", "12"), "hours"),
    "hours_per_day": ("How many working hours are in a day?", ("8", "16", "24"), "hours"),
    "days_per_week": ("How many working days are in a week?", ("5", "6", "7"), "days"),
}


class Timing:
    """Gives each time and rate its unit, and does arithmetic across units.

    `label` is the time unit that the table declares. Plain numbers are in it, if there is one.
    """

    def __init__(self, inquiry: Inquiry, label: str) -> None:
        self.inquiry, self.label = inquiry, label
        self.unit = unit_in(label[:100].casefold())
        self.settings: dict[str, float] = {}
        self._used: set[str] = set()
        self._stated: Notation | None = None

    def settle_units(
        self, columns: Sequence[Column], cells: Cells, stated: Notation | None
    ) -> None:
        """Put a unit on each plain number: its column's, or else one that is assumed or chosen.

        A unit may also be `stated` outside the table, for all columns.
        """
        timed = [c for c in columns if is_timed(c.meaning)]
        timed.sort(
            key=lambda c: (
                c.meaning not in ARRIVALS,
                MEANINGS[c.meaning].kind,
                list(MEANINGS).index(c.meaning),
            )
        )
        own = {c.index: self._own_unit(c, cells[c.index]) for c in timed}
        typed = [v.notation for values in cells.values() for v in values if isinstance(v, Quantity)]
        named = [unit for unit in (*own.values(), *typed) if unit]
        is_declared = self.unit is not None
        if not named and any(column.is_trade for column in columns):
            named = [unit for unit in (stated, *map(_customary, timed)) if unit][:1]
            self._stated = stated
        measured = None  # Observations share one unit, which is asked for once.
        for column in timed:
            unit, values = own[column.index], cells[column.index]
            if is_declared and not (column.unit or column.choice(self.inquiry.choices.units)):
                unit = None
            elif column.meaning == "observation" and not unit and measured:
                unit = measured
            elif named and any(map(_is_plain, values)):
                service = (
                    own[c.index]
                    for c in timed
                    if c.meaning in SERVICE and MEANINGS[c.meaning].kind == "time"
                )
                unit = self._asked_unit(column, unit, named, next(service, None), values)
            column.unit = unit or own[column.index]
            if column.meaning in ("service_time", "observation"):
                measured = column.unit
            if unit:
                cells[column.index] = [_in_unit(value, column, unit) for value in values]
        self._used = {unit.unit for unit in (*named, *(c.unit for c in timed)) if unit}
        if named and not is_declared:
            first = next((c.unit for c in timed if c.unit), named[0])
            self.unit = "hour" if first.unit == "minute" and first.span > 1 else first.unit
        elif not named and not self.label:
            self._warn_unconverted(timed)

    def settle_working_time(self, given: dict[str, Any], stated: dict[str, float]) -> None:
        """Ask for the length of a shift, a day or a week, where a conversion depends on it.

        Those `given` in columns need no question, and those `stated` elsewhere are assumed.
        """
        units = {*self._used, *filter(None, [self.unit])}
        for setting in settings_between(*units) if units else ():
            text, usual, noun = _WORKING_TIME[setting]
            assumed = f"{stated[setting]:.10g}" if setting in stated else None
            if setting in given or (self.label and getattr(self.inquiry.choices, setting) is None):
                continue
            options = {n: f"{float(n):.4g} {noun}" for n in (*filter(None, [assumed]), *usual)}
            cure = f'The columns have different time units. Add a column "{setting}".'
            answer = self.inquiry.ask(setting, text, options, assumed, entry=noun, cure=cure)
            with self.inquiry.attempt():
                if answer is not None:
                    field = FIELDS["scenario"][setting]
                    self.settings[setting] = field.number(number_of(setting, answer), Place())
        self.settings |= {name: given[name] for name in _WORKING_TIME if name in given}

    def use(self, value: Any) -> Any:
        """Take note of the unit of a value that is not from a column."""
        if isinstance(value, Quantity):
            self._used.add(value.notation.unit)
            self.unit = self.unit or value.notation.unit
        return value

    def plain(self, value: Any) -> float:
        """A time or a rate as a number in the time unit."""
        if isinstance(value, Quantity):
            return float(self._clock().value(value.amount, value.notation))
        return float(value)

    def like(self, number: float, model: Any) -> Any:
        """A number in the time unit, written in the unit of the `model`."""
        if not isinstance(model, Quantity):
            return float(f"{number:.12g}")
        amount = self._clock().amount(Fraction(number), model.notation)
        return Quantity(rounded(amount, 12), model.notation)

    def written(self, value: Any) -> Any:
        """A value for a document. Under a label such as "working day", units cannot be kept."""
        if not isinstance(value, Quantity):
            return value
        return self.plain(value) if self.label and not unit_named(self.label) else str(value)

    def _clock(self) -> Clock:
        return Clock(self.unit or "hour", **self.settings)

    def _own_unit(self, column: Column, values: Sequence[Any]) -> Notation | None:
        """The unit that was chosen, or that the heading names, or that the cells agree on."""
        if chosen := column.choice(self.inquiry.choices.units):
            unit = split_unit(["1", "per", *words_in(chosen)])[0]
            if unit is None:
                message = f"There is no unit {quoted(chosen)}. Choose from {listed(UNITS)}."
                self.inquiry.refuse(ScenarioError(message))
            return unit
        if column.unit and column.unit.is_rate and MEANINGS[column.meaning].kind == "time":
            column.unit = None
        typed = [value.notation for value in values if isinstance(value, Quantity)]
        if column.unit or len({(each.unit, each.span) for each in typed}) != 1:
            return column.unit
        return (
            Notation(typed[0].unit, in_full=typed[0].in_full)
            if "clock" in typed[0].style or typed[0].style == "every"
            else typed[0]
        )

    def _asked_unit(
        self,
        column: Column,
        own: Notation | None,
        named: Sequence[Notation],
        service: Notation | None,
        values: Sequence[Any],
    ) -> Notation | None:
        is_chosen = bool(column.choice(self.inquiry.choices.units))
        if column.unit and not is_chosen:
            return own
        assumed = own or self._stated or _customary(column)
        assumed = assumed or (service if column.meaning in _LIKE_THE_SERVICE else None)
        # Calls are not counted by the second just because they are timed so.
        is_apart = (
            column.is_trade
            and column.meaning == "arrival_rate"
            and named[0].unit in ("second", "minute")
        )
        if assumed is None and len({unit.unit for unit in named}) == 1 and not is_apart:
            assumed = Notation(named[0].unit, in_full=named[0].in_full)
        if is_chosen and column.unit:
            return assumed
        is_rate = MEANINGS[column.meaning].kind == "rate"
        units = dict.fromkeys(("second", "minute", "hour", "day", *(each.unit for each in named)))
        options = tuple(Option(unit, f"per {unit}" if is_rate else f"{unit}s") for unit in units)
        options += (Option("30 minutes", "per 30 minutes"),) if is_apart else ()
        some = "Some numbers in the" if any(isinstance(v, Quantity) for v in values) else "The"
        text = f"{some} column {column.title} {'has' if some == 'The' else 'have'} no unit."
        standing: Standing = "answered" if is_chosen else "doubt" if assumed else "open"
        place = Place(field=column.meaning, column=column.index + 1)
        question = Question(
            "units",
            text,
            options,
            assumed.unit if assumed else None,
            standing,
            column.letter,
            place=place,
        )
        self.inquiry.add(question, "The others have different time units. Put one in its heading.")
        return assumed

    def _warn_unconverted(self, timed: Sequence[Column]) -> None:
        remarks = {_remark(column.heading) for column in timed} - {""}
        filled = [column for column in timed if column.holds_numbers]
        if len(remarks) > 1 or (len(filled) > 1 and any(column.is_trade for column in filled)):
            headings = listed(column.heading or column.letter for column in timed)
            self.inquiry.warn(
                f"These are taken to be in one time unit, and not converted: {headings}."
            )


def number_of(choice: str, answer: str) -> float:
    """The number that answers a question."""
    try:
        return float(answer.replace(",", "."))
    except ValueError:
        raise ScenarioError(f"{choice} must be a number, not {quoted(answer)}.") from None


def _customary(column: Column) -> Notation | None:
    """The unit that a trade leaves unsaid."""
    units = (_CUSTOMARY.get(word) for word in words_in(column.heading))
    return next((Notation(unit, in_full=unit == "day") for unit in units if unit), None)


def _is_plain(value: Any) -> bool:
    if isinstance(value, str) and value != "unlimited":
        return not re.search("[a-df-z]", value)
    return isinstance(value, float) and value != 0


def _in_unit(value: Any, column: Column, unit: Notation) -> Any:
    if not _is_plain(value):
        return value
    if isinstance(value, str):
        return Notation(unit.unit, in_full=unit.in_full).around(value)
    return with_unit(value, unit, MEANINGS[column.meaning].kind == "rate")


def _remark(heading: str) -> str:
    """The last word in a heading's brackets, which may be a unit that we do not know."""
    words = re.findall(r"[^\W\d]{3,}|(?<=/)\w+", re.split(r"[(\[]", f"{heading[:100]}(")[1])
    return str(words[-1]).casefold() if words else ""
