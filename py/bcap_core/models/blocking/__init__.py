"""The `blocking` model: one small chain a station, coupled so that flow is conserved."""

from collections.abc import Sequence
from math import fsum

from bcap_core.measures import Evaluation
from bcap_core.models.base import Model
from bcap_core.models.blocking.graph import Node, connect
from bcap_core.models.blocking.report import admitted_flows, report
from bcap_core.models.blocking.solver import solve, start
from bcap_core.network import Network


class BlockingModel(Model):
    """A decomposition of the network with blocking after service; see docs/blocking.md."""

    takes_unlimited = True
    pace = 200.0
    tolerance = 1e-3

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._last: list[Node] | None = None

    def evaluate(self, servers: Sequence[int], buffers: Sequence[int]) -> Evaluation:
        """Solve from a cold start."""
        nodes = connect(self.network)
        for node in nodes:
            node.resize(servers[node.index], buffers[node.index])
        start(nodes)
        solve(nodes, 1e-6)
        return report(self.network, nodes, servers, buffers)

    def throughput(self, servers: Sequence[int], buffers: Sequence[int]) -> float:
        """Solve from where the last call ended."""
        last, self._last = self._last, None
        nodes = last or connect(self.network)
        for node in nodes:
            node.resize(servers[node.index], buffers[node.index])
        if last is None:
            start(nodes)
        solve(nodes, 3e-4)
        self._last = nodes
        return fsum(admitted_flows(self.network, nodes))
