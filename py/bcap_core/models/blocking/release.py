"""The backward pass: how fast a station lets jobs go, given the stations that can block it."""

from math import exp, sqrt

from bcap_core.models.blocking import constants as k
from bcap_core.models.blocking.chain import hold_under
from bcap_core.models.blocking.graph import Link, Node
from bcap_core.models.blocking.variability import Obstacle, describe_release


def find_release(node: Node) -> None:
    """Set the node's rates. The chains of the stations after it must be solved."""
    rates = in_run = node.free_rates
    flow, others = node.carried + node.admitted, 1 - 1 / node.servers
    obstacles = []
    for link in node.outputs:
        target, probability = link.target, link.probability
        hold, hold_in_run = _holds(link)
        release = release_in_run = target.release
        if len(target.inputs) > 1:
            hold, release = _among_rivals(link, hold, link.held)
            hold_in_run, release_in_run = _among_rivals(link, hold_in_run, link.held_in_run)
            link.held = 1 / (1 - min(probability * flow / release, 1.0) * others)
        rates = _slowed(rates, hold, probability / release)
        in_run = _slowed(in_run, hold_in_run, probability / release_in_run)
        obstacles.append(Obstacle(link, hold_in_run, release_in_run))
    node.rates, node.release = rates, in_run[-1]
    describe_release(node, in_run, obstacles)


def _holds(link: Link) -> tuple[float, float]:
    """The chance of being blocked when the source has no queue, and when it has one.

    A source with a queue never idles, so it presses harder than on average. A large target
    remembers the average; a small one, or a long run, sees only the surge. These runs of blocked
    services decide how often an entry overflows.
    """
    source, target, probability = link.source, link.target, link.probability
    memory = k.MEMORY + target.buffers + k.MEMORY_PER_SERVER * target.spread
    run = source.run * probability
    fresh, idleness = run / (run + memory), 1 - source.activity
    surge = link.pressure * (1 - fresh + fresh * source.activity**k.SURGE) ** (-1 / k.SURGE)
    scv = link.scv + fresh * idleness * (1 + probability * (source.service_scv - 1) - link.scv)
    total = target.pressure - link.pressure + surge
    scv = (target.arrival_scv * target.pressure - link.scv * link.pressure + scv * surge) / total
    relief = k.RELIEF * idleness * source.buffers / (source.buffers + 2) / (1 + memory)
    return target.hold * exp(-relief), hold_under(target, total, max(scv, 0.0), target.senders)


def _among_rivals(link: Link, hold: float, held: float) -> tuple[float, float]:
    """The hold and the release that one route sees at a merge, with `held` of its jobs blocked.

    Blocked jobs move in order, so each route gets its share of them. The rivals' number comes
    from mean value analysis, in Schweitzer's approximation.
    """
    target = link.target
    weight = link.pressure / target.pressure
    rest = max(1 - weight, 1e-12)
    concentration = (1 / target.senders - weight * weight / link.source.servers) / (rest * rest)
    concentration = min(max(concentration, 0.0), 1.0)
    rho, spare = rest * target.pressure / target.release, 1 - concentration
    linear = 1 + rho * (held * concentration - spare)
    root = sqrt(linear * linear + 4 * rho * rho * held * spare * concentration)
    rivals = 2 * rho * held / max(linear + root, 1e-9 * rho)
    if hold < 1:
        ahead = rho * (1 + rivals * spare / held)
        hold *= (1 + ahead) / (1 + hold * ahead)
    return hold, target.release * held / (held + rivals)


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
