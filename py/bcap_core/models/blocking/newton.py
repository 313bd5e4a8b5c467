"""A Newton step on the mean flows, which moves all pressures together.

A sweep moves each pressure for itself, so along a line of n stations a change spreads like
heat and takes many sweeps. The linearised flow equations are tridiagonal on a line, and are
solved here in one pass each way. At splits and merges the branches are taken to move alike.
"""

from dataclasses import dataclass
from math import exp, log

from bcap_core.models.blocking.chain import elasticity, solve_chain
from bcap_core.models.blocking.graph import Node
from bcap_core.models.blocking.pressure import pool, send

LONGEST = 0.3
"""No pressure or release changes by more than this in its logarithm."""

PASSED_ON = 0.95
"""Runs make a little less of a change in blocking reach the station before than the means say."""


@dataclass(slots=True)
class _Response:
    """One node's linear equations, in logarithms, with the nodes after it eliminated.

    Its flow changes by slope·(the change in its pressure) + shift, and its release by
    −drag·(the change in its flow) − brake. `excess` is what comes over what it carries.
    """

    slope: float
    shift: float
    drag: float
    brake: float
    excess: float = 0.0
    resistance: float = 0.0
    cautious_slope: float = 1.0


class Newton:
    """Takes the steps: at first as cautious as a sweep, then bolder, and shorter if they swing."""

    def __init__(self, nodes: list[Node]) -> None:
        self.nodes = nodes
        self.caution, self.length = 0.1, 1.0
        self.last = [0.0] * len(nodes)

    def step(self) -> None:
        """Move the pressures and releases. The chains must be solved for the present ones."""
        pressures, releases = self._changes(self._eliminate())
        turn = sum([a * b for a, b in zip(pressures, self.last, strict=True)])
        turn /= sum([b * b for b in self.last]) + 1e-300
        if turn < -0.3:
            self.length = max(self.length / (1 - turn), 0.1)
        elif turn > 0:
            self.length = min(self.length * 1.2, 1.0)
        self.last = pressures
        largest = max(map(abs, pressures + releases))
        if largest > LONGEST:
            self.caution, length = min(self.caution * 2, 0.5), self.length * LONGEST / largest
        else:
            self.caution, length = max(self.caution * 0.3, 5e-4), self.length
        for node, pressure, release in zip(self.nodes, pressures, releases, strict=True):
            _move(node, exp(length * pressure), exp(length * release))

    def _eliminate(self) -> dict[Node, _Response]:
        responses: dict[Node, _Response] = {}
        for node in reversed(self.nodes):
            drag = brake = 0.0
            for link in node.outputs:
                after = responses[link.target]
                drag += PASSED_ON * after.resistance
                brake += PASSED_ON * (after.resistance * (after.excess - after.shift) - after.shift)
            passed = elasticity(node)
            stiffness = 1 + drag * (1 - passed)
            own = _Response(passed / stiffness, (passed - 1) * brake / stiffness, drag, brake)
            if node.inputs:
                own.excess = log(sum([link.flow() for link in node.inputs]) / node.carried)
                blocking = max(node.carried / node.pressure - own.slope, 1e-9)
                own.cautious_slope = own.slope + self.caution * blocking
                own.resistance = blocking / own.cautious_slope
            responses[node] = own
        return responses

    def _changes(self, responses: dict[Node, _Response]) -> tuple[list[float], list[float]]:
        flows: dict[Node, float] = {}
        pressures, releases = [], []
        for node in self.nodes:
            own, pressure = responses[node], 0.0
            if node.inputs:
                more = total = 0.0
                for link in node.inputs:
                    flow = link.flow()
                    more += flow * flows[link.source]
                    total += flow
                pressure = (more / total + own.excess - own.shift) / own.cautious_slope
            flows[node] = flow = own.slope * pressure + own.shift
            pressures.append(pressure)
            releases.append(-own.drag * flow - own.brake)
        return pressures, releases


def _move(node: Node, pressure: float, release: float) -> None:
    """Multiply a node's pressure and release. Its rates follow the latter, by how full it is."""
    if node.outputs:
        release = min(release, node.free_rates[-1] / node.release)
        node.release *= release
        step, factor, rates = release ** (1 / node.servers), 1.0, []
        for rate, free in zip(node.rates, node.free_rates, strict=True):
            factor *= step
            rates.append(rate * factor if rate * factor < free else free)
        node.rates = rates
    for link in node.inputs:
        link.pressure *= pressure
    pool(node)
    solve_chain(node)
    send(node)
