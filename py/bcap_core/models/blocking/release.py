"""The backward pass: how fast a station lets jobs go, given the stations that can block it."""

from math import exp

from bcap_core.models.blocking import constants as k
from bcap_core.models.blocking.chain import hold_under
from bcap_core.models.blocking.graph import Link, Node
from bcap_core.models.blocking.merge import among_rivals
from bcap_core.models.blocking.variability import describe_release


def find_release(node: Node) -> None:
    """Set the node's rates. The chains of the stations after it must be solved."""
    rates = in_run = node.free_rates
    obstacles = []
    for link in node.outputs:
        target, probability = link.target, link.probability
        hold, surge, hold_in_run = _holds(link)
        release = release_in_run = target.release
        scv = target.scv
        if len(target.inputs) > 1:
            hold, release = among_rivals(link, link.pressure, hold)
            hold_in_run, release_in_run = among_rivals(link, surge, hold_in_run)
            # Rivals that come and go make the wait uneven.
            scv += (1 - release_in_run / target.release) * k.MERGE_SCV
        rates = _slowed(rates, hold, probability / release)
        in_run = _slowed(in_run, hold_in_run, probability / release_in_run)
        obstacles.append((link, hold_in_run, release_in_run, scv))
    node.rates, node.release = rates, in_run[-1]
    describe_release(node, in_run, obstacles)


def _holds(link: Link) -> tuple[float, float, float]:
    """The hold while the source has no queue; and its pressure and hold while it has one.

    A source with a queue never idles, so it presses harder than on average. A large target
    remembers the average; a small one, or a long run, sees only the surge. These runs of blocked
    services decide how often an entry overflows. For a source that is never idle anyway, all of
    this comes down to the target's own hold.
    """
    source, target, probability = link.source, link.target, link.probability
    idleness = 1 - source.activity
    memory = k.MEMORY + target.buffers + k.MEMORY_PER_SERVER * target.spread
    run = source.run * probability
    fresh = run / (run + memory)
    idle_time = 1 - fresh + fresh * source.activity**k.SURGE + 1e-30
    surge = link.pressure * idle_time ** (-(1 + k.SURGE_BLOCKED * source.blocked) / k.SURGE)
    scv = link.scv + fresh * idleness * (1 + probability * (source.service_scv - 1) - link.scv)
    scv *= exp(-idleness * k.RUN_EVENNESS)
    total = target.pressure - link.pressure + surge
    scv = (target.arrival_scv * target.pressure - link.scv * link.pressure + scv * surge) / total

    # What the runs have more of, the times between them have less of.
    relief = k.RELIEF * (1 - source.blocked) * source.buffers / (source.buffers + 2) / (1 + memory)
    hold_in_run = hold_under(target, total, scv if scv > 0 else 0.0)
    return target.hold * exp(-idleness * relief), surge, hold_in_run


def _slowed(rates: list[float], hold: float, wait: float) -> list[float]:
    """The output with 1, 2, ... occupied servers once one more route can block them.

    The occupied servers form a closed product-form network, in which n jobs blocked on this
    route have the weight hold·waitⁿ. This is Buzen's convolution, in ratios that cannot overflow.
    """
    hold += 1e-200
    clear = before = 1.0
    slowed = []
    for rate in rates:
        total = clear + wait * rate
        clear /= total
        after = hold + (1 - hold) * clear
        slowed.append(rate / total * (before / after))
        before = after
    return slowed
