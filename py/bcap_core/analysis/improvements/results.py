"""What a ranking of changes reports."""

from dataclasses import dataclass

from bcap_core.search.plan import Rows

MEASURES = {"throughput": "throughput", "cycle_time": "time in the network"}
"""What changes can be ranked by, and the words for it."""


@dataclass(frozen=True)
class Effect:
    """One measure's `value` after a change.

    `gain` is the share by which it gets better: more throughput, or less time. `low` and `high`
    end its 95% interval, and equal it under a formula. All three are None where today's design
    has no figure to compare with.
    """

    value: float
    gain: float | None = None
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Improvement:
    """One change at one station, with its effect on both measures, as `model` found them.

    `kind` is "faster", "repairs", "failures", "scrap", "variability", "server" or "place".
    """

    station: str
    kind: str
    label: str
    throughput: Effect
    cycle_time: Effect
    model: str

    def effect(self, measure: str) -> Effect:
        """The effect on "throughput" or on "cycle_time"."""
        return self.throughput if measure == "throughput" else self.cycle_time


@dataclass(frozen=True)
class Improvements:
    """The `changes`, best first by `measure`, beside today's `throughput` and `cycle_time`.

    `bottleneck` is the station that gains most from working 10% faster, or None if none clearly
    gains. `rivals` are the stations too close to it to call, and `busiest` is the one that works
    the largest share of the time. `close` has the labels of the changes too close to the first.
    `overloaded` says why today's design has no figures, such as a queue that grows without end.
    `changes` then holds those that would cure it, by the time in the network that they leave.
    `summary` gives the findings in sentences, and `notes` what was left out or is in doubt.
    """

    model: str
    measure: str
    throughput: float | None
    cycle_time: float | None
    changes: tuple[Improvement, ...]
    bottleneck: str | None
    rivals: tuple[str, ...]
    busiest: str | None
    close: tuple[str, ...]
    overloaded: str | None
    summary: str
    notes: tuple[str, ...]
    seed: int
    rows: Rows
    progress: float
    done: bool


def rows_of(changes: tuple[Improvement, ...]) -> Rows:
    """The changes as a table, header first."""
    figures = (f"{m}{part}" for m in MEASURES for part in ("", "_gain", "_gain_low", "_gain_high"))
    return (
        ("change", "station", "kind", *figures, "model"),
        *(
            (
                *(change.label, change.station, change.kind),
                *(figure for m in MEASURES for figure in vars(change.effect(m)).values()),
                change.model,
            )
            for change in changes
        ),
    )
