"""Saying where the chain's service times are too far from the user's."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from bcap_core.errors import listed, shown
from bcap_core.models.exact.layout import Site
from bcap_core.scenario.network import Network

MOST_SCV = 3.0
"""Beyond this, two phases for a gamma time can move a line's throughput by 1% or more."""


def caveats_of(network: Network, sites: Sequence[Site], rough: Collection[int]) -> list[str]:
    """A caveat for each s² that the phases do not render well, with the stations that have it.

    One more names the stations whose service level is `rough`.
    """
    groups: defaultdict[tuple[float, float], list[str]] = defaultdict(list)
    for site in sites:
        station = network.scenario.stations[site.index]
        if site.scv is not None and site.scv > min(station.scv, MOST_SCV):
            groups[station.scv, site.scv].append(station.name)
    caveats = [_caveat(names, asked, used) for (asked, used), names in groups.items()]
    if rough:
        names = listed([network.names[i] for i in sorted(rough)])
        caveats.append(
            f'The share within the wait_limit at {names} is an estimate, since the "exact" model '
            'would take too long over it. Choose the model "simulation" to check it.'
        )
    return caveats


def _caveat(names: Sequence[str], asked: float, used: float) -> str:
    if used > asked:
        fault = (
            f"has too few states for s² = {shown(asked)}, so it used s² = {used:.3g} and "
            "extrapolated. Its throughput can be far too low where buffers are small"
        )
    else:
        fault = (
            f"kept s² = {shown(asked)} but not the gamma distribution's shape, which at so high "
            "an s² can put throughput several percent off"
        )
    return (
        f'{"Stations" if len(names) > 1 else "Station"} {listed(names)}: the "exact" model '
        f'{fault}. Choose the model "simulation" for the service times as given.'
    )
