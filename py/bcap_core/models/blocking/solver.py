"""Alternate the two passes until every station carries the flow that comes to it."""

from math import exp, inf, log

from bcap_core.errors import ConvergenceError
from bcap_core.models.blocking.chain import settle, solve_chain
from bcap_core.models.blocking.graph import Link, Node
from bcap_core.models.blocking.newton import Newton
from bcap_core.models.blocking.pressure import pool, send, wanted_pressures
from bcap_core.models.blocking.release import find_release

SMALL = 24
"""Up to this many stations, sweeps alone are quicker for as long as they make headway."""

NEWTON_SWEEPS = 30
"""Newton steps settle most networks within this many sweeps; the rest need a surer way."""

PATIENCE = 60
"""Sweeps before the solver starts to damp its steps and to relax its tolerance."""

MOST_SWEEPS = 3000
LOOSEST = 1e-4
"""The tolerance is never relaxed beyond this."""

OVERDRIVE = 4.0
"""No pressure exceeds this many times what its source's servers can do."""


def start(nodes: list[Node]) -> None:
    """A first guess: nothing is blocked, and each pressure is the flow that comes."""
    for node in nodes:
        for link in node.inputs:
            link.pressure = link.flow()
        pool(node)
        settle(node)
        send(node)


def solve(nodes: list[Node], tolerance: float, most: int = MOST_SWEEPS) -> int:
    """Find the fixed point from the nodes' present state, and return the number of sweeps.

    The loss, or the throughput of unlimited entries, then changes by less than `tolerance` of
    itself in a sweep, and no pressure wants to change by ten times that.
    """
    links = [link for node in nodes for link in node.inputs]
    for link in links:
        link.gain, link.step = 1.0, 0.0
    newton, creeping, before, change = Newton(nodes), len(nodes) > SMALL, -1.0, inf
    for done in range(most):
        lateness = max(done / PATIENCE, 1.0)
        if creeping and 0 < done < NEWTON_SWEEPS:
            _backward(nodes, lateness)
            newton.step()
        last_change, change = change, sweep(nodes, lateness)
        creeping = creeping or change > last_change / 4
        watched = scale = 0.0
        for node in nodes:
            watched += node.admitted if node.unlimited else node.lost
            scale += node.admitted
        allowed = min(tolerance * lateness**3, max(tolerance, LOOSEST))
        if change < 10 * allowed and abs(watched - before) <= allowed * (watched + 1e-7 * scale):
            return done + 1
        before = watched
        if done >= NEWTON_SWEEPS:
            _hasten(links, lateness)
    raise ConvergenceError(
        f"The blocking model did not settle in {most:,} sweeps. Simulate this design instead."
    )


def sweep(nodes: list[Node], lateness: float = 1.0) -> float:
    """Renew the releases and then the pressures. Returns the largest change that was wanted."""
    change = _backward(nodes, lateness)
    for node in nodes:
        change = max(change, press(node, lateness))
    return change


def _backward(nodes: list[Node], lateness: float) -> float:
    """Renew the releases. If they are damped, returns the largest change that was wanted."""
    change = 0.0
    for node in reversed(nodes):
        if node.outputs and lateness == 1:
            find_release(node)
        elif node.outputs:
            change = max(change, _find_release_slowly(node, 0.7, 0.7 / lateness))
        settle(node)
    return change


def _find_release_slowly(node: Node, weight: float, variability_weight: float) -> float:
    rates, release = node.rates, node.release
    scv, stall_scv, stall_length = node.scv, node.stall_scv, node.stall_length
    find_release(node)
    change = node.release / release
    node.release = release * change**weight
    node.rates = [old * (new / old) ** weight for old, new in zip(rates, node.rates, strict=True)]
    node.scv = scv + variability_weight * (node.scv - scv)
    node.stall_scv = stall_scv + variability_weight * (node.stall_scv - stall_scv)
    node.stall_length = stall_length + variability_weight * (node.stall_length - stall_length)
    return abs(change - 1)


def press(node: Node, lateness: float = 1.0) -> float:
    """Renew a node's pressures and what it sends. Returns the largest change that was wanted."""
    change, longest = 0.0, 10.0 if lateness == 1 else 0.3 / lateness
    if node.inputs:
        # Far beyond what the node can carry, the exact pressure no longer matters.
        relevance = min(100 * node.carried / node.pressure, 1.0)
        for link, pressure in zip(node.inputs, wanted_pressures(node), strict=True):
            pressure = min(pressure, _most(link))
            link.last_step = link.step
            link.step = step = log(pressure / link.pressure)
            size = abs(step)
            change = max(change, size * relevance)
            if link.gain < 1 or size > longest:
                step = max(min(min(link.gain, 1.0) * step, longest), -longest)
                pressure = link.pressure * exp(step)
            link.pressure = pressure
        pool(node)
        solve_chain(node)
    send(node, 1.0 if lateness == 1 else 0.7 / lateness)
    return change


def _hasten(links: list[Link], lateness: float) -> None:
    """Lengthen the steps of pressures that creep, and shorten those of pressures that swing.

    A longer step is taken only after the forward pass, where it would grow from node to node.
    """
    growth, longest = 1.5 if lateness == 1 else 1.2, 0.2 / lateness
    moved = set()
    for link in links:
        ratio, gain = link.step / (link.last_step or 1e-300), link.gain
        if ratio > 0.7:
            gain = min(gain * growth, 1e4)
        elif ratio < -0.5:
            gain = max(min(gain / 2, 1.0), 0.02)
        elif ratio > 0 and gain < 1:
            gain = min(gain * 1.2, 1.0)
        elif ratio < 0 and gain > 1:
            gain = max(gain / 2, 1.0)
        link.gain = gain
        if gain > 1:
            extra = max(min((gain - 1) * link.step, longest), -longest)
            link.pressure = min(link.pressure * exp(extra), _most(link))
            moved.add(link.target)
    for node in moved:
        pool(node)


def _most(link: Link) -> float:
    return OVERDRIVE * link.probability * link.source.free_rates[-1]
