"""The paper's networks, with any size and load.

Stations are named S1, S2, ... in the paper's order. Each has one server and no buffer, and the
scenario has the default model and prices.
"""

from collections.abc import Sequence

from bcap_core.scenario import Objective, Route, Scenario, Station

Edge = tuple[int, int, float]


def series(
    size: int, arrival_rate: float = 1, scv: float = 1, service_rate: float = 10
) -> Scenario:
    """A line of stations."""
    edges = [(i, i + 1, 1.0) for i in range(1, size)]
    return _network([service_rate] * size, edges, arrival_rate, scv)


def split(size: int, arrival_rate: float = 1, scv: float = 1, service_rate: float = 10) -> Scenario:
    """A binary tree, numbered breadth first, that sends half of the jobs each way."""
    edges = [(i // 2, i, 1.0 if i == size and i % 2 == 0 else 0.5) for i in range(2, size + 1)]
    return _network([service_rate] * size, edges, arrival_rate, scv)


def merge(size: int, arrival_rate: float = 1, scv: float = 1, service_rate: float = 10) -> Scenario:
    """The mirror of `split`. The arrivals are divided evenly over its leaves."""
    edges = [(size + 1 - i, size + 1 - i // 2, 1.0) for i in range(size, 1, -1)]
    return _network([service_rate] * size, edges, arrival_rate, scv)


def combined(
    arrival_rate: float = 5, scv: float = 1, probability: float = 0.5, smith_cruz: bool = False
) -> Scenario:
    """The 16 stations of Figure 15. Each split sends `probability` to its lower-numbered branch.

    Service rates are 10 (Tables 7 to 9), or with `smith_cruz` those behind Table 6.
    """
    edges: list[Edge] = []
    for source, upper in ((1, 2), (4, 6), (5, 8)):
        edges += [(source, upper, probability), (source, upper + 1, round(1 - probability, 15))]
    onward = {
        2: 4,
        3: 5,
        6: 10,
        7: 11,
        8: 12,
        9: 13,
        10: 14,
        11: 14,
        12: 15,
        13: 15,
        14: 16,
        15: 16,
    }
    edges += [(source, target, 1.0) for source, target in onward.items()]
    rates = [10] * 5 + [5] * 8 + [10, 10, 20] if smith_cruz else [10] * 16
    return _network(rates, edges, arrival_rate, scv)


def price_ratio(server: float, buffer: float) -> Objective:
    """The paper's objective for a price ratio a:b, where a server costs ω = a/(a + b)."""
    omega = server / (server + buffer)
    return Objective(server_cost=omega, buffer_cost=1 - omega)


def _network(
    service_rates: Sequence[float], edges: Sequence[Edge], arrival_rate: float, scv: float
) -> Scenario:
    fed = {target for _, target, _ in edges}
    entries = len(service_rates) - len(fed)
    stations = tuple(
        Station(f"S{i}", rate, arrival_rate=0 if i in fed else arrival_rate / entries, scv=scv)
        for i, rate in enumerate(service_rates, 1)
    )
    return Scenario(stations, tuple(Route(f"S{i}", f"S{j}", p) for i, j, p in edges))
