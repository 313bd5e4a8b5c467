"""Seeded random networks, for measuring models on cases that nobody picked."""

import random
from dataclasses import replace

from bcap_core.network import Network
from bcap_core.scenario import Route, Scenario, Station

SHAPES = ("series", "split", "merge", "mixed")
_SERVERS = (1, 1, 1, 2, 2, 3, 4, 6)
_BUFFERS = (0, 0, 1, 1, 2, 3, 5)
_SCVS = (0, 0.25, 0.5, 0.5, 1, 1, 1, 1.5, 1.5, 2)


def draw_routes(rng: random.Random, shape: str, size: int) -> list[tuple[int, int, float]]:
    """Routes (source, target, probability) between stations numbered upstream first."""
    arcs: set[tuple[int, int]] = set()
    for i in range(1, size):
        if shape == "series":
            arcs.add((i - 1, i))
        if shape in ("split", "mixed"):
            arcs.add((rng.randrange(max(i - 3, 0), i), i))
        if shape == "merge" or (shape == "mixed" and rng.random() < 0.5):
            arcs.add((i - 1, rng.randrange(i, min(i + 3, size))))
    weights = {arc: rng.randint(1, 4) for arc in sorted(arcs)}
    totals = [sum(w for (i, _), w in weights.items() if i == k) for k in range(size)]
    return [(i, j, weight / totals[i]) for (i, j), weight in weights.items()]


def draw_network(rng: random.Random, shape: str, size: int, regime: str) -> Scenario:
    """A `lean` network has high loads; a `design` one has moderate loads and deep entries."""
    routes = draw_routes(rng, shape, size)
    fed = {j for _, j, _ in routes}
    stations = []
    for i in range(size):
        entry = i not in fed or (shape == "mixed" and rng.random() < 0.1)
        deep = entry and regime == "design"
        stations.append(
            Station(
                name=f"S{i + 1}",
                service_rate=1.0,
                arrival_rate=rng.uniform(1, 8) if entry else 0.0,
                scv=rng.choice(_SCVS),
                servers=rng.choice(_SERVERS),
                buffers=rng.randint(4, 14) if deep else rng.choice(_BUFFERS),
            )
        )
    scenario = Scenario(
        tuple(stations), tuple(Route(f"S{i + 1}", f"S{j + 1}", p) for i, j, p in routes)
    )
    network = Network.of(scenario)
    load = rng.uniform(0.45, 0.95) if regime == "lean" else rng.uniform(0.32, 0.62)
    loaded = (
        replace(station, service_rate=flow / (station.servers * load * rng.uniform(0.8, 1.2)))
        for station, flow in zip(stations, network.flows(network.arrival_rates), strict=True)
    )
    return replace(scenario, stations=tuple(loaded))
