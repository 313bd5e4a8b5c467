"""The generalized expansion method (GEM), as section 3.1 of the paper states it.

Stage I puts a holding node before each station. Stage II estimates p_K, p′_K and the holding
rate μ_h. Stage III removes the node's feedback loop and slows the stations upstream by the delay.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from bcap_core.errors import ConvergenceError
from bcap_core.measures import Evaluation, StationMeasures, summarize
from bcap_core.models.base import Model
from bcap_core.models.loss_station import loss_station
from bcap_core.queues.two_moment import blocking_probability

TOLERANCE = 1e-13
"""The relative change in a service time, or the change in p′_K, that counts as settled."""

MAX_ITERATIONS = 5000


class Node(NamedTuple):
    """One station with its holding node. Rates of service are pooled over the servers."""

    offered: float
    blocking: float
    feedback: float
    net_arrivals: float
    holding_rate: float

    @property
    def accepted(self) -> float:
        """λ_j, Eq. 11."""
        return self.offered * (1 - self.blocking)

    @property
    def release_rate(self) -> float:
        """μ′_h, the holding node's rate once its feedback loop is removed."""
        return (1 - self.feedback) * self.holding_rate


class GemModel(Model):
    """All three stages, iterated to a fixed point. Throughput is the flow out of the exits."""

    pace = 80.0
    tolerance = 0.0

    def evaluate(self, servers: Sequence[int], buffers: Sequence[int]) -> Evaluation:
        nodes, delays = self._solve(servers, buffers)
        stations = [
            self._measure(i, servers[i], buffers[i], nodes, delays[i]) for i in range(len(nodes))
        ]
        return summarize(self.network, "gem", self._outflow(nodes), stations)

    def throughput(self, servers: Sequence[int], buffers: Sequence[int]) -> float:
        return self._outflow(self._solve(servers, buffers)[0])

    def _outflow(self, nodes: dict[int, Node]) -> float:
        exits = self.network.exit_probabilities
        outflow = math.fsum(node.accepted * exits[i] for i, node in nodes.items())
        return min(outflow, self.network.arrival_rate)

    def _solve(
        self, servers: Sequence[int], buffers: Sequence[int]
    ) -> tuple[dict[int, Node], list[float]]:
        """The nodes, and the mean delay that blocking adds to each station's service.

        A longer delay upstream means less flow and so a shorter delay, which makes the plain
        iteration swing. The step is cut whenever the change fails to shrink.
        """
        network = self.network
        delays = [0.0] * len(servers)
        nodes: dict[int, Node] = {}
        step, last_change = 1.0, math.inf
        for _ in range(MAX_ITERATIONS):
            nodes, change = self._estimate(servers, buffers, delays, nodes)
            for i, links in enumerate(network.successors):
                delay = 0.0  # Eq. 9, weighted by the routing probabilities
                for j, probability in links:
                    delay += probability * nodes[j].blocking / nodes[j].release_rate
                gap = delay - delays[i]
                change = max(change, abs(gap) / (1 / network.service_rates[i] + delay))
                delays[i] += step * gap
            if change < TOLERANCE:
                return nodes, delays
            step = max(step / 2, 0.02) if change > 0.9 * last_change else min(step * 1.1, 1.0)
            last_change = change
        raise ConvergenceError(
            f'The "gem" model did not settle in {MAX_ITERATIONS} iterations, so it has no answer '
            'for this allocation. Choose the "blocking" model, or simulate.'
        )

    def _estimate(
        self,
        servers: Sequence[int],
        buffers: Sequence[int],
        delays: Sequence[float],
        previous: dict[int, Node],
    ) -> tuple[dict[int, Node], float]:
        """Stage II, upstream first. Also gives the largest change in p′_K."""
        network = self.network
        offered = list(network.arrival_rates)
        nodes, change = {}, 0.0
        for i in network.order:
            c, rate, scv = servers[i], network.service_rates[i], network.scvs[i]
            blocking = blocking_probability(offered[i] * (1 / rate + delays[i]), c, buffers[i], scv)
            accepted, held = offered[i] * (1 - blocking), offered[i] * blocking
            guess = previous[i].feedback if previous else 0.5
            net_arrivals = max(accepted - held * (1 - guess), 0.0)  # Eq. 10
            holding_rate = 2 * c * rate / (1 + scv)
            feedback = feedback_probability(net_arrivals, c * rate, holding_rate, c + buffers[i])
            change = max(change, abs(feedback - guess))
            nodes[i] = Node(offered[i], blocking, feedback, net_arrivals, holding_rate)
            for j, probability in network.successors[i]:
                offered[j] += accepted * probability
        return nodes, change

    def _measure(
        self, station: int, servers: int, buffers: int, nodes: dict[int, Node], delay: float
    ) -> StationMeasures:
        node, rate = nodes[station], self.network.service_rates[station]
        sent = math.fsum(nodes[i].accepted * p for i, p in self.network.predecessors[station])
        small_root, large_root = _roots(node.net_arrivals, servers * rate, node.holding_rate)
        details = {
            "accepted_rate": node.accepted,
            "holding_arrival_rate": node.offered * node.blocking,
            "net_arrival_rate": node.net_arrivals,
            "service_rate": rate,
            "pooled_service_rate": servers * rate,
            "holding_rate": node.holding_rate,
            "small_root": small_root,
            "large_root": large_root,
            "feedback_blocking_probability": node.feedback,
            "holding_rate_without_feedback": node.release_rate,
            "blocking_delay": delay,
            "effective_service_rate": 1 / (1 / rate + delay),
        }
        return loss_station(
            self.network,
            station,
            servers,
            buffers,
            offered=node.offered,
            waiting=buffers,
            delay=delay,
            held=sent * node.blocking / node.release_rate,
            details=details,
        )


def feedback_probability(arrivals: float, rate: float, holding_rate: float, capacity: int) -> float:
    """p′_K, the chance that a held job is blocked again (Labetoulle and Pujolle 1980).

    This is Eq. 13 with the exponent −1 that it has earlier in the paper, divided through by
    r₂^(K−1) so that no power overflows. `rate` is the station's pooled rate of service.
    """
    small, large = _roots(arrivals, rate, holding_rate)
    tail = (small / large) ** (capacity - 1) * (1 - small)
    ratio: float = (large - 1 + tail) / (large * (large - 1) + small * tail)
    return holding_rate / (rate + holding_rate - arrivals * ratio)


def _roots(arrivals: float, rate: float, holding_rate: float) -> tuple[float, float]:
    """r₁ < 1 < r₂, the roots of λ − (λ + μ_h + μ)·x + μ_h·x². Eqs. 14 to 16 assume μ_h = μ."""
    product = arrivals / holding_rate
    half_sum = (product + 1 + rate / holding_rate) / 2
    large = half_sum + math.sqrt(max(half_sum * half_sum - product, 0.0))
    return product / large, large
