"""The questions about what a table leaves out, where the default would decide the answer."""

from collections.abc import Sequence
from typing import Any

from bcap_core.errors import Place, ScenarioError, listed, quoted
from bcap_core.formats.noun import Noun
from bcap_core.formats.questions import Inquiry
from bcap_core.formats.table.headings.meanings import MEANINGS, VARIABILITY
from bcap_core.formats.table.stations.derived import Entry
from bcap_core.formats.table.stations.timing import Timing
from bcap_core.formats.table.stations.values import Values
from bcap_core.scenario import UNLIMITED, Scenario
from bcap_core.scenario.readable import rate_scale, throughput_unit
from bcap_core.scenario.repairs import effective_service

NONE = "none"
"""The answer that leaves a value out."""

_VARIABILITY = {
    "0": "Constant, as a machine's cycle (s² = 0)",
    "0.25": "Somewhat, as manual work (s² = 0.25)",
    "1": "Widely, as calls or stays (s² = 1)",
}
_TARGET_SHARE = 0.9
"""Of what the slowest station could do alone: a first target, which buffers can usually reach."""


class Defaults:
    """Asks for each missing thing, and puts the answers into the stations' entries."""

    def __init__(
        self, inquiry: Inquiry, timing: Timing, job: Noun, server: Noun, place: Noun
    ) -> None:
        self.inquiry, self.timing = inquiry, timing
        self.job, self.server, self.place = job, server, place
        self._answers = Values(Inquiry())

    def arrivals(self, entries: Sequence[Entry], stated: Sequence[str], is_factory: bool) -> None:
        """Give arrivals to these entries. `stated` are rates that stand outside the table."""
        names = listed((entry["name"] for entry in entries), 3)
        options = {rate: f"{rate}, as the sheet says" for rate in stated}
        options["unlimited"] = "Never starved: work is always waiting"
        self.inquiry.needs_look = True
        answer = self.inquiry.ask(
            "arrivals",
            f"The table has no arrivals. How do {self.job.many} come to {names}?",
            options,
            next(iter(stated), "unlimited" if is_factory else None),
            default=not stated,
            entry="a rate, such as 12/h" if self.timing.unit else self._plain_rate(),
            cure='Add a column "arrival_rate", with the jobs per time unit or "unlimited".',
            place=Place(field="arrival_rate"),
        )
        rate = self._read("arrival_rate", answer)
        if len(entries) > 1 and rate not in (None, "unlimited"):
            rate = self.timing.like(self.timing.plain(rate) / len(entries), rate)
        for entry in entries if rate is not None else ():
            entry["arrival_rate"] = rate

    def variability(self, entries: Sequence[Entry]) -> None:
        """Whoever gives service rates knows the convention that they are exponential."""
        lacking = [e for e in entries if e.keys().isdisjoint(VARIABILITY)]
        if not lacking:
            return
        self.inquiry.needs_look |= any("service_rate" not in entry for entry in lacking)
        where = (
            f" at {listed((e['name'] for e in lacking), 3)}" if len(lacking) < len(entries) else ""
        )
        text = f"How much do the service times vary{where}?"
        answer = self.inquiry.ask(
            "variability", text, _VARIABILITY, "1", default=True, entry="an s²"
        )
        self._fill(lacking, "scv", answer)

    def waiting_room(self, entries: Sequence[Entry], is_trade: bool, are_calls: bool) -> None:
        """A limit on waiting, or patience, makes sense only with a queue. So do calls."""
        self.inquiry.needs_look |= is_trade
        waits = is_trade and any({"wait_share", "max_wait", "patience"} & e.keys() for e in entries)
        text = f"How many {self.job.many} can wait at each station today?"
        options = {"0": f"No {self.place.many}", "unlimited": "A queue without limit"}
        assumed = "unlimited" if waits or (is_trade and are_calls) else "0"
        answer = self.inquiry.ask(
            "waiting_room", text, options, assumed, default=True, entry="places"
        )
        self._fill(entries, "buffers", answer)

    def repair_time(self, entries: Sequence[Entry]) -> None:
        """An availability does not say how long the stops are, and buffers depend on that."""
        lacking = [
            entry
            for entry in entries
            if entry.get("availability", 1 - entry.get("downtime", 0)) < 1
            and entry.keys().isdisjoint(("mtbf", "mttr", "failure_rate", "repair_rate"))
        ]
        if lacking:
            options = {NONE: "Very short: stops only slow the station"}
            options |= {time: time for time in ("5 min", "30 min") if self.timing.unit}
            text = "The table gives an availability, but no repair time. How long is a stop?"
            answer = self.inquiry.ask("repair_time", text, options, NONE, entry="a time")
            self._fill(lacking, "mttr", answer)

    def prices(self, entries: Sequence[Entry], objective: dict[str, Any]) -> None:
        """With one price given, the other's default is far off."""
        nouns = {"server_cost": self.server.one, "buffer_cost": self.place.one}
        given = [p for p in nouns if p in objective or all(p in entry for entry in entries)]
        for price in (price for price in nouns if price not in given):
            self.inquiry.needs_look |= bool(given) and not objective
            label = "The default of 0.5" if given else "No price, so units are counted"
            text = f"What does one {nouns[price]} cost?"
            answer = self.inquiry.ask(
                price, text, {NONE: label}, NONE, default=True, entry="a price"
            )
            self._fill([objective], price, answer)

    def target(self, scenario: Scenario) -> Any:
        """The throughput to reach, which a line that is never starved needs for a search."""
        options = {}
        if _is_plain_line(scenario):
            slowest = min(s.servers * effective_service(s)[0] for s in scenario.stations)
            rate = f"{float(f'{_TARGET_SHARE * slowest * rate_scale(scenario):.2g}'):.12g}"
            rate += f" per {throughput_unit(scenario)}" if self.timing.unit else ""
            options[rate] = f"{rate}, about {_TARGET_SHARE:.0%} of the slowest station's"
        options[NONE] = "Decide later"
        entry = "a rate, such as 50/h" if self.timing.unit else self._plain_rate()
        text = "What throughput should it reach?"
        answer = self.inquiry.ask("target", text, options, NONE, default=True, entry=entry)
        return self._read("scenario_target_throughput", answer)

    def _plain_rate(self) -> str:
        return f"{self.job.many} per time unit"

    def _fill(self, entries: Sequence[Entry], meaning: str, answer: str | None) -> None:
        if (value := self._read(meaning, answer)) is not None:
            for entry in entries:
                entry[meaning] = value

    def _read(self, meaning: str, answer: str | None) -> Any:
        if answer in (None, NONE):
            return None
        field, text = MEANINGS[meaning], str(answer).strip()
        with self.inquiry.attempt():
            if quantity := self._answers.quantity(field, text, Place()):
                if not self.timing.unit:
                    raise ScenarioError(
                        f"{quoted(text)} has a unit, but the table's times have none. "
                        "Choose their unit, or give a plain number."
                    )
                return self.timing.use(quantity)
            value = self._answers.number(field, text, Place())
            field.checked(value, Place())
            return value
        return None


def _is_plain_line(scenario: Scenario) -> bool:
    stations, routes = scenario.stations, scenario.routes
    is_chain = len(routes) == len(stations) - 1 and all(r.probability == 1 for r in routes)
    is_chain &= len({route.target for route in routes}) == len(routes)
    is_finite = any(s.servers != UNLIMITED for s in stations)
    return is_chain and is_finite and not any(s.scrap for s in stations)
