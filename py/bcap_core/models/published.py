"""The calculation that yields the paper's tables."""

from collections.abc import Sequence

from bcap_core.measures import Evaluation, summarize
from bcap_core.models.base import Model
from bcap_core.models.loss_station import loss_station
from bcap_core.queues.two_moment import blocking_probability


class PublishedModel(Model):
    """One forward pass in which each station passes on λ·(1 − p_K).

    Unlike the method in the paper's text, p_K is taken with c + B waiting places, and blocking
    slows no station upstream.
    """

    pace = 2.0
    tolerance = 0.0

    def evaluate(self, servers: Sequence[int], buffers: Sequence[int]) -> Evaluation:
        throughput, offered = self._forward(servers, buffers)
        stations = [
            loss_station(self.network, i, c, b, offered=offered[i], waiting=c + b, details={})
            for i, (c, b) in enumerate(zip(servers, buffers, strict=True))
        ]
        return summarize(self.network, "published", throughput, stations)

    def throughput(self, servers: Sequence[int], buffers: Sequence[int]) -> float:
        return self._forward(servers, buffers)[0]

    def _forward(self, servers: Sequence[int], buffers: Sequence[int]) -> tuple[float, list[float]]:
        """The flow out of the network, and the flow offered to each station."""
        network = self.network
        rates, scvs, exits = network.service_rates, network.scvs, network.exit_probabilities
        offered = list(network.arrival_rates)
        throughput = 0.0
        for i in network.order:
            flow, c = offered[i], servers[i]
            flow *= 1 - blocking_probability(flow / rates[i], c, c + buffers[i], scvs[i])
            throughput += flow * exits[i]
            for j, probability in network.successors[i]:
                offered[j] += flow * probability
        return min(throughput, network.arrival_rate), offered
