"""What to fix first, and how a design holds up, for reading."""

from bcap_core.analysis.improvements import Effect, Improvements
from bcap_core.analysis.stress import Stress
from bcap_core.cli.show.measures import show_title, source
from bcap_core.cli.show.units import rates, times
from bcap_core.cli.terminal import MISSING, number, say, table
from bcap_core.scenario import Scenario

LISTED = 15
BAR = 20
"""The width of the largest gain's bar, in characters."""


def show_improvements(scenario: Scenario, found: Improvements) -> None:
    """The changes that gain most, as a table with bars."""
    say(found.summary, "bold")
    print()
    by_throughput = found.measure == "throughput"
    gain = "the gain in throughput" if by_throughput else "the time saved in the network"
    show_title(scenario, f"what to fix first, by {gain} ({source(found.model)})")
    print()
    changes = found.changes[:LISTED]
    effects = [change.effect(found.measure) for change in changes]
    most = max((effect.gain or 0.0 for effect in effects), default=0.0)
    rate, time = (
        rates(scenario),
        times(
            scenario, found.cycle_time or max((c.cycle_time.value for c in changes), default=0.0)
        ),
    )
    columns = {
        "Change": [change.label for change in changes],
        "Gain": [_share(effect.gain) for effect in effects],
        "95% interval": list(map(_interval, effects)),
        "": [
            "█" * round(BAR * (effect.gain or 0.0) / most) if most > 0 else "" for effect in effects
        ],
        "Throughput": [rate(change.throughput.value) for change in changes],
        time.over("Time in network"): [time(change.cycle_time.value, 4) for change in changes],
    }
    if not any(columns["95% interval"]):
        del columns["95% interval"]
    table(list(columns), zip(*columns.values(), strict=True), words=(0, len(columns) - 3))
    if found.throughput is not None:
        stay = f"{time(found.cycle_time, 4)} {time.label}".strip()
        say(f"Today: {rate(found.throughput)} {rate.label}, and {stay} in the network.")
    if len(found.changes) > LISTED:
        say(f"--csv and --json give all {len(found.changes)} changes.")
    for note in found.notes:
        say(f"Note: {note}")


def _share(gain: float | None) -> str:
    return MISSING if gain is None else f"{gain:+.2%}"


def _interval(effect: Effect) -> str:
    return "" if effect.low == effect.high else f"{_share(effect.low)} to {_share(effect.high)}"


def show_stress(scenario: Scenario, found: Stress) -> None:
    """One row a case."""
    say(found.summary, "bold")
    print()
    show_title(scenario, "the current design, with demand or service times off")
    print()
    cases, rate = found.cases, rates(scenario)
    stay = times(scenario, next(filter(None, (case.cycle_time for case in cases)), 0.0))
    wait = times(scenario, next(filter(None, (case.longest_wait for case in cases)), 0.0))
    columns = {
        "Case": [case.label for case in cases],
        "Throughput": [rate(case.throughput) for case in cases],
        "Lost": [
            MISSING if c.loss_fraction is None else f"{number(100 * c.loss_fraction, 3)}%"
            for c in cases
        ],
        stay.over("Time in network"): [stay(case.cycle_time, 4) for case in cases],
        wait.over("Longest wait"): [wait(case.longest_wait, 3) for case in cases],
        "": [case.verdict for case in cases],
    }
    table(list(columns), zip(*columns.values(), strict=True), words=(0, 5))
    models = " and ".join(sorted({source(case.model) for case in cases if case.model}))
    say(f"Throughput is in {rate.label}." + f" The figures are by {models}." * bool(models))
    for caveat in dict.fromkeys(caveat for case in cases for caveat in case.caveats):
        say(f"Caveat: {caveat}", "yellow")
