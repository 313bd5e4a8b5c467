"""Ranking and selection: a short run of every change, then longer ones of those in doubt."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from math import fsum
from typing import TypeAlias

from bcap_core.analysis.answering import check_model, formula_answer
from bcap_core.analysis.improvements import sentences, standings
from bcap_core.analysis.improvements.changes import Change, changes_of, shortlist
from bcap_core.analysis.improvements.paired import Gain, Reading, gains, simulated
from bcap_core.analysis.improvements.results import (
    MEASURES,
    Effect,
    Improvement,
    Improvements,
    rows_of,
)
from bcap_core.errors import Place, ScenarioError, shown
from bcap_core.jobs import Job, T, Work, finish
from bcap_core.measures import Evaluation
from bcap_core.scenario import UNLIMITED, Scenario, limits
from bcap_core.scenario.fields import check_choice
from bcap_core.scenario.network import Network
from bcap_core.search.refinement.threads import gathered
from bcap_core.simulation.run import choose_seed, quiet_run
from bcap_core.simulation.runaway import has_unlimited_room
from bcap_core.simulation.runtime import affordable

EFFORT = 250_000_000
"""The most that the runs take together, in the kernel's units: about five seconds of one core."""
MOST_EFFORT = 1_000
"""Times that, on request."""
PILOT_SHARE, FIRST_SHARE = 0.02, 0.25
"""The shares of the effort for today's design alone, and at most for the first round."""
FEWEST_ARRIVALS, FIRST_ARRIVALS = 4_000, 50_000
TURNOVERS = 50
"""A run replaces the jobs in the network at least so many times, if the effort allows."""
GROWTH = 4
"""How many times longer a round's runs are than the last round's."""
REPORTED = 8
"""An interim answer follows so many runs."""

NO_LOSS = 1e-4
"""With a smaller share of the arrivals lost, changes are ranked by the time in the network."""

Interims: TypeAlias = Generator[Improvements | None, None, T]


def improvements(
    scenario: Scenario,
    model: str | None = None,
    seed: int | None = None,
    progress: Callable[[Improvements], object] | None = None,
    measure: str | None = None,
    stations: Sequence[str] | None = None,
    effort: float = 1.0,
) -> Improvements:
    """Rank what each single change to the current design would gain, and name the bottleneck.

    With no `model`, a closed form answers where there is one, and simulation elsewhere. `measure`
    is "throughput" or "cycle_time"; by default the first, unless next to nothing is lost.
    `stations` names the only ones to change. `effort` scales the most that is simulated.
    """
    return finish(improvements_job(scenario, model, seed, measure, stations, effort), progress)


def improvements_job(
    scenario: Scenario,
    model: str | None = None,
    seed: int | None = None,
    measure: str | None = None,
    stations: Sequence[str] | None = None,
    effort: float = 1.0,
) -> Job[Improvements]:
    """`improvements` as a job, which yields the ranking so far."""
    network = Network.of(scenario)
    check_model(network, model)
    if measure is not None:
        check_choice("measure", measure, MEASURES)
    if stations is not None:
        if not isinstance(stations, list | tuple) or not stations:
            problem = f"stations must be a list of one or more names, not {shown(stations)}."
            raise ScenarioError(problem, Place(field="stations"))
        for name in stations:
            check_choice("station", name, network.names)
    if type(effort) not in (int, float) or not 0 < effort <= MOST_EFFORT:
        problem = f"effort must be above 0 and at most {MOST_EFFORT:,}, not {shown(effort)}."
        raise ScenarioError(f"{problem} 1 is usual.", Place(field="effort"))
    return _Study(network, model, choose_seed(scenario, seed), effort).run(measure, stations)


class _Study:
    """The changes of one design, and what is known of them so far."""

    def __init__(self, network: Network, model: str | None, seed: int, effort: float) -> None:
        self.network, self.scenario = network, network.scenario
        self.model, self.seed, self.effort = model, seed, effort
        arrivals = network.nominal_arrivals
        self.per_arrival = 1 + 2 * fsum(network.flows(arrivals)) / fsum(arrivals)
        self.measure, self.spent, self.progress = "cycle_time", 0.0, 0.0
        self.today: Evaluation | None = None
        self.base: Reading | None = None
        self.refusal: ScenarioError | None = None
        """Why today's design has no figures, if it has none."""
        self.readings: dict[Change, Reading] = {}
        self.gains: dict[Change, dict[str, Gain]] = {}
        self.left_out: list[Change] = []
        self.notes: list[str] = []

    @property
    def budget(self) -> float:
        return affordable(EFFORT * self.effort)

    def run(self, measure: str | None, stations: Sequence[str] | None) -> Job[Improvements]:
        yield from self._measure_today()
        if today := self.today:
            loses = today.loss_fraction is None or today.loss_fraction >= NO_LOSS
            self.measure = measure or ("throughput" if loses else "cycle_time")
            self.notes += today.caveats
            if not loses and measure is None:
                self.notes.append("Next to nothing is lost, so the ranking is by time.")
        changes = changes_of(self.network)
        if stations is not None:
            tried = [change for change in changes if change.station in stations]
            self.notes.append("Only the stations that were named are compared.")
        else:
            tried = shortlist(changes, self.network, today, self.measure)
            if len(tried) < len(changes):
                self.notes.append(sentences.shortlisted(len(tried), len(changes)))
        if today is None or today.model != "simulation":
            tried = yield from self._by_formula(tried)
        if tried:
            yield from self._by_simulation(tried)
        return self._result(done=True)

    def _measure_today(self) -> Work[None]:
        try:
            self.today = formula_answer(self.scenario, self.model)
            if self.today is None:
                arrivals = max(PILOT_SHARE * self.budget / self.per_arrival, FEWEST_ARRIVALS)
                run = yield from quiet_run(self.network, round(arrivals), self.seed)
                if not run.settled and has_unlimited_room(self.network):
                    # A queue that only just fails to keep up is slow to show it.
                    arrivals *= FIRST_SHARE / PILOT_SHARE
                    run = yield from quiet_run(self.network, round(arrivals), self.seed)
                self.today = run
                if not run.settled:
                    self.notes.append("The network had not settled, so the gains may be far off.")
            self.base = Reading.of(self.today)
        except ScenarioError as refusal:
            if refusal.place.field == "model":
                raise
            self.refusal = refusal

    def _by_formula(self, changes: Sequence[Change]) -> Interims[list[Change]]:
        """Evaluate what a formula can, and return the other changes."""
        others = []
        for count, change in enumerate(changes, 1):
            try:
                answer = formula_answer(change.apply(self.scenario), self.model)
            except ScenarioError as refusal:
                if refusal.place.field == "model":
                    self.notes.append(f"Left out: {change.label}. {refusal}")
                else:
                    self.left_out.append(change)
            else:
                if answer is None:
                    others.append(change)
                else:
                    self._record(change, self.base, Reading.of(answer), 0)
            self.progress = (count - len(others)) / len(changes)
            yield self._result() if count % REPORTED == 0 or count == len(changes) else None
        return others

    def _by_simulation(self, changes: Sequence[Change]) -> Interims[None]:
        affords = self.budget / self.per_arrival / (len(changes) + 1)
        turnovers = min(TURNOVERS * self.today.wip, affords) if self.today else 0.0
        at_once = 4 * sum(c + 1 for c in self.scenario.servers if c != UNLIMITED)
        arrivals = max(min(FIRST_SHARE * affords, FIRST_ARRIVALS), turnovers, at_once)
        arrivals, run = max(arrivals, FEWEST_ARRIVALS), 1
        if self.refusal:  # A queue that only just keeps up is slow to show it.
            arrivals = max(arrivals, FIRST_SHARE * affords)
        while changes:
            yield from self._round(changes, round(arrivals), run)
            changes = standings.contenders(*self._standings())
            affords = (self.budget - self.spent) / self.per_arrival / (len(changes) + 1)
            if affords < 1.5 * arrivals:
                break
            arrivals = affords if affords < 2 * GROWTH * arrivals else GROWTH * arrivals
            run += 1

    def _round(self, changes: Sequence[Change], arrivals: int, run: int) -> Interims[None]:
        """Each round has a seed of its own, so that a change's luck in one is not carried on."""
        seed, base = (self.seed + (run << 32)) % (limits.SEED + 1), None
        if self.refusal is None:
            self.spent += arrivals * self.per_arrival
            try:
                base = yield from simulated(self.network, arrivals, seed)
            except ScenarioError as refusal:
                self.refusal, self.today, self.base = refusal, None, None
                self.measure, self.gains = "cycle_time", {}
                changes, self.readings = [*dict.fromkeys([*changes, *self.readings])], {}
            if base and self.base and self.base.model == "simulation":
                is_longer = run > 1 or arrivals * self.per_arrival > PILOT_SHARE * self.budget
                self.base = base if is_longer else self.base
        for start in range(0, len(changes), REPORTED):
            some = changes[start : start + REPORTED]
            readings = yield from gathered([self._simulate(c, arrivals, seed) for c in some])
            for change, reading in zip(some, readings, strict=True):
                if reading and (reading.steady or (base and not base.steady)):
                    self._record(change, base, reading, run)
                else:
                    self.left_out.append(change)
                    self.readings.pop(change, None)
                    self.gains.pop(change, None)
            self.spent += len(some) * arrivals * self.per_arrival
            self.progress = max(self.progress, self.spent / self.budget)
            yield self._result()

    def _simulate(self, change: Change, arrivals: int, seed: int) -> Work[Reading | None]:
        try:
            return (yield from simulated(Network.of(change.apply(self.scenario)), arrivals, seed))
        except ScenarioError:
            return None

    def _record(self, change: Change, before: Reading | None, after: Reading, run: int) -> None:
        self.readings[change] = after
        if before:
            self.gains[change] = gains(before, after, run)

    def _standings(self) -> tuple[dict[Change, Gain], dict[Change, Gain]]:
        """The gains by the ranking's measure: of all changes, and of those that name a bottleneck.

        A pure delay adds to the time in the network, but holds nothing up.
        """
        found = {change: both[self.measure] for change, both in self.gains.items()}
        servers, by_time = self.scenario.servers, self.measure == "cycle_time"
        return found, {
            change: gain
            for change, gain in found.items()
            if change.kind == "faster" and not (by_time and servers[change.index] == UNLIMITED)
        }

    def _improvement(self, change: Change) -> Improvement:
        reading, effects = self.readings[change], []
        for measure, sign in (("throughput", 1), ("cycle_time", -1)):
            if self.base is None:
                effects.append(Effect(getattr(reading, measure).mean))
                continue
            gain = self.gains[change][measure]
            share, reach = gain.share, gain.half_width
            value = getattr(self.base, measure).mean * (1 + sign * share)
            effects.append(Effect(value, share, share - reach, share + reach))
        throughput, time = effects
        return Improvement(
            change.station, change.kind, change.label, throughput, time, reading.model
        )

    def _result(self, done: bool = False) -> Improvements:
        everything, speeds = self._standings()
        order, best = standings.ranked(everything), standings.leaders(everything)
        slowest = [change.station for change in standings.leaders(speeds)]
        notes = list(self.notes)
        if self.refusal:
            order = sorted(self.readings, key=lambda c: self.readings[c].cycle_time.mean)
            place = self.refusal.place
            cured = [change.station for change in order if change.kind in ("faster", "server")]
            slowest = [place.station] if place.station and place.field == "servers" else cured[:1]
        elif self.left_out:
            notes.append(sentences.left_out([change.label for change in self.left_out]))
        changes = tuple(map(self._improvement, order))
        models = [self.base.model] if self.base else [change.model for change in changes]
        found = Improvements(
            model=next(iter(models), self.model or "simulation"),
            measure=self.measure,
            throughput=self.base.throughput.mean if self.base else None,
            cycle_time=self.base.cycle_time.mean if self.base else None,
            changes=changes,
            bottleneck=slowest[0] if slowest else None,
            rivals=tuple(slowest[1:]),
            busiest=self.today.bottleneck if self.today else None,
            close=tuple(change.label for change in best[1:]),
            overloaded=str(self.refusal) if self.refusal else None,
            summary="",
            notes=tuple(notes),
            seed=self.seed,
            rows=rows_of(changes),
            progress=1.0 if done else min(self.progress, 0.99),
            done=done,
        )
        summary = sentences.summary(found, bool(best), self.refusal)
        if self.base and not self.base.steady:
            summary = f"{sentences.UNSTEADY} {summary}".strip()
        return replace(found, summary=summary)
