"""The `exact` model: the network's Markov chain, solved with NumPy and SciPy."""

import sys
from collections.abc import Sequence

from bcap_core.errors import Place, ScenarioError
from bcap_core.measures import Evaluation, summarize
from bcap_core.models.base import Model
from bcap_core.models.exact.caveats import caveats_of
from bcap_core.models.exact.layout import lay_out
from bcap_core.models.exact.size import affordable_scvs
from bcap_core.models.scrap import good_flow, with_scrap
from bcap_core.scenario.network import Network


class ExactModel(Model):
    """Exact for phase-type work with each station's mean and s², and for its breakdowns."""

    takes_unlimited = True
    takes = frozenset({"scrap"})
    pace = 10_000.0  # A few thousand states; the true cost grows with the allocation.

    def __init__(self, network: Network) -> None:
        if sys.platform == "emscripten":
            raise ScenarioError(
                'The "exact" model needs SciPy, so it runs on the desktop and not in the browser. '
                'Save this scenario as a file, install BCAP with "pip install ." in a copy of its '
                'source, and run "bcap evaluate scenario.json --model exact".',
                Place(field="model"),
            )
        super().__init__(network)

    def evaluate(self, servers: Sequence[int], buffers: Sequence[int]) -> Evaluation:
        """Build and solve the chain, unless it is too large."""
        network = self.network
        scvs = affordable_scvs(network, servers, buffers)
        sites = lay_out(network, servers, buffers, scvs)
        # Imported here so that this module loads without NumPy, and a refusal does not wait for it.
        from bcap_core.models.exact.averages import solve_chain
        from bcap_core.models.exact.extrapolation import extrapolate

        averages = solve_chain(network, sites, servers, buffers)
        asked = [station.scv for station in network.scenario.stations]
        if any(site.scv and site.scv > asked[site.index] for site in sites):
            twice_as_far = [2 * used - own for used, own in zip(scvs, asked, strict=True)]
            coarse = lay_out(network, servers, buffers, twice_as_far)
            averages = extrapolate(
                network, averages, solve_chain(network, coarse, servers, buffers)
            )
        throughput = good_flow(network, averages.admitted)
        stations = with_scrap(network, averages.stations)
        caveats = caveats_of(network, sites, averages.rough)
        return summarize(network, "exact", throughput, stations, caveats)
