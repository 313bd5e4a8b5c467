"""The `blocking` model: one Markov chain for each station, coupled so that flow is conserved.

Long repairs are left out of the chains, and added around them as up and down states.
A network that has a closed form is answered by that instead.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from bcap_core.errors import ConvergenceError, ScenarioError
from bcap_core.measures import Evaluation, summarize
from bcap_core.models import closed_forms
from bcap_core.models.base import Model
from bcap_core.models.blocking import open_stations
from bcap_core.models.blocking.estimate import Baseline, Change
from bcap_core.models.blocking.graph import Node, connect
from bcap_core.models.blocking.repairs.solution import Solution
from bcap_core.models.blocking.repairs.stops import Service, long_shares, services
from bcap_core.models.blocking.report import admitted_flows, measure_stations
from bcap_core.models.blocking.snapshot import Snapshot
from bcap_core.models.blocking.solver import affordable_sweeps, solve, start
from bcap_core.models.blocking.validity import caveats
from bcap_core.models.blocking.waits import with_waits
from bcap_core.models.scrap import good_flow, with_scrap
from bcap_core.scenario.network import Feature, Network
from bcap_core.scenario.stability import check_stable

EVALUATE_TOLERANCE = 1e-6
THROUGHPUT_TOLERANCE = 3e-4
STOPS_TOLERANCE = 1e-5
"""The tolerance of the up and down states in `throughput`. Their sweeps are cheap and short."""

WARM_SWEEPS = 40
"""A warm start that needs more than this is given up for a cold one."""


@contextmanager
def _within_floats() -> Iterator[None]:
    """Times that are twenty orders of magnitude apart can break the equations' arithmetic."""
    try:
        yield
    except ScenarioError:
        raise
    except (ZeroDivisionError, OverflowError, ValueError) as error:
        message = "The blocking model cannot be solved with rates and times this far apart."
        raise ConvergenceError(message) from error


class BlockingModel(Model):
    """A decomposition of the network with blocking after service; see docs/blocking.md."""

    takes_unlimited = True
    takes = frozenset({"scrap", "unlimited_buffers", "unlimited_servers"})
    pace = 200.0
    tolerance = 5e-3

    @classmethod
    def refuses(cls, network: Network) -> Feature | None:
        return None if closed_forms.always_closed(network) else cls._beyond_chains(network)

    @classmethod
    def _beyond_chains(cls, network: Network) -> Feature | None:
        return super().refuses(network) or open_stations.out_of_reach(network)

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._baseline: Baseline | Solution | None = None
        self._has_stops = self.is_far_reaching = any(long_shares(network))
        self._has_open = any(open_stations.open_flags(network))
        self._always_closed = closed_forms.always_closed(network)
        self._services: dict[tuple[int, ...], list[Service]] = {}

    @_within_floats()
    def evaluate(self, servers: Sequence[int], buffers: Sequence[int]) -> Evaluation:
        """Solve from a cold start."""
        network = self.network
        if names := closed_forms.formulas(network, servers, buffers):
            throughput, stations = closed_forms.solve(network, names, servers, buffers)
            name = closed_forms.name_of(network, names)
            return summarize(network, "blocking", throughput, stations, closed_form=name)
        doubts = self._beyond_bounds() if self._always_closed else []
        counts, stages = self._counts(servers, buffers), None
        nodes = self._cold(*counts, EVALUATE_TOLERANCE)
        if self._has_open:
            open_stations.check_trusted(network, nodes)
        admitted = admitted_flows(network, nodes)
        if self._has_stops:
            solution = Solution(network, nodes, self._service(servers), EVALUATE_TOLERANCE)
        stations = measure_stations(network, nodes, admitted, servers, buffers)
        if self._has_stops:
            admitted, stations = solution.admitted, solution.measures(stations)
            stages = solution.stages
        if self._has_open:
            stations = open_stations.with_open_queues(network, nodes, stations, servers, buffers)
        stations = with_waits(network, nodes, stations, stages)
        throughput, stations = good_flow(network, admitted), with_scrap(network, stations)
        doubts += caveats(network, stations)
        return summarize(network, "blocking", throughput, stations, doubts)

    def _beyond_bounds(self) -> list[str]:
        """The caveats of a design that has no closed form, though all within the bounds have one.

        The chains can take any distribution by its mean and s², which is enough to price a step.
        """
        features = self.network.features
        others = tuple(feature for feature in features if feature.name != "distribution")
        if feature := self._beyond_chains(replace(self.network, features=others)):
            raise ConvergenceError(
                f"The blocking model has no formula for {feature.words} with so many servers or "
                "buffers, which are beyond the stations' bounds."
            )
        if others == features:
            return []
        return ["The formulas take only the mean and s² of lognormal or measured service times."]

    @_within_floats()
    def throughput(self, servers: Sequence[int], buffers: Sequence[int]) -> float:
        """Solve from where the last call ended."""
        if self._always_closed:
            return self.evaluate(servers, buffers).throughput
        last, self._baseline = self._baseline, None
        self._baseline = self._solved(last, *self._counts(servers, buffers))
        return self._baseline.throughput

    @_within_floats()
    def estimate(self, servers: Sequence[int], buffers: Sequence[int]) -> float:
        """Solve only around the stations that differ from the last call to `throughput`.

        Stops reach far, and an open queue may grow without end far from the change. With either,
        this is a warm solution of the whole network.
        """
        last = self._baseline
        if last is None:
            return self.throughput(servers, buffers)
        servers, buffers = self._counts(servers, buffers)
        wanted = ((node, servers[node.index], buffers[node.index]) for node in last.nodes)
        changes = [
            Change(node, c, b) for node, c, b in wanted if c != node.servers or b != node.buffers
        ]
        if isinstance(last, Baseline) and not self._has_open:
            return last.estimate(changes)
        with Snapshot() as snapshot:
            snapshot.save(*last.nodes)
            if isinstance(last, Solution):
                snapshot.keep(*last.stages.parts)
            return (self._solved(last, servers, buffers) if changes else last).throughput

    def _counts(
        self, servers: Sequence[int], buffers: Sequence[int]
    ) -> tuple[Sequence[int], Sequence[int]]:
        """The allocation as the chains take it, unless a queue is certain to grow without end."""
        if not self._has_open:
            return servers, buffers
        check_stable(self.network, servers)
        return open_stations.stand_ins(servers, buffers)

    def _solved(
        self, last: Baseline | Solution | None, servers: Sequence[int], buffers: Sequence[int]
    ) -> Baseline | Solution:
        nodes = last and self._warm(last.nodes, servers, buffers)
        nodes = nodes or self._cold(servers, buffers, THROUGHPUT_TOLERANCE)
        if self._has_open:
            open_stations.check_trusted(self.network, nodes)
        if not self._has_stops:
            return Baseline(self.network, nodes)
        before = last if isinstance(last, Solution) else None
        return Solution(self.network, nodes, self._service(servers), STOPS_TOLERANCE, before)

    def _cold(self, servers: Sequence[int], buffers: Sequence[int], tolerance: float) -> list[Node]:
        nodes = self._resized(connect(self.network), servers, buffers)
        start(nodes)
        solve(nodes, tolerance, affordable_sweeps(nodes))
        return nodes

    def _warm(
        self, nodes: list[Node], servers: Sequence[int], buffers: Sequence[int]
    ) -> list[Node] | None:
        try:
            solve(self._resized(nodes, servers, buffers), THROUGHPUT_TOLERANCE, WARM_SWEEPS)
        except ConvergenceError:
            return None
        return nodes

    def _resized(
        self, nodes: list[Node], servers: Sequence[int], buffers: Sequence[int]
    ) -> list[Node]:
        if self._has_stops:
            service = self._service(servers)
            for node in nodes:
                node.set_service(service[node.index].rate, service[node.index].scv)
        for node in nodes:
            node.resize(servers[node.index], buffers[node.index])
        return nodes

    def _service(self, servers: Sequence[int]) -> list[Service]:
        """The stations' services with these servers. The last answer is kept."""
        key = tuple(servers)
        if key not in self._services:
            self._services = {key: services(self.network, servers)}
        return self._services[key]
