"""The `gem` model against the equations of section 3.1, written out as the paper has them."""

import math
from random import Random

import numpy as np
import pytest

from bcap_core import ConvergenceError, Route, Scenario, Station, evaluate
from bcap_core.models import gem
from bcap_core.queues.two_moment import blocking_probability
from tests.reference import rows

NETWORKS = rows("simulated-networks")


def printed_feedback(arrivals, rate, holding, capacity):
    """Labetoulle and Pujolle's p′_K, with roots from NumPy."""
    r1, r2 = sorted(np.roots([holding, -(arrivals + holding + rate), arrivals]).real)
    below, at, above = (r2**k - r1**k for k in (capacity - 1, capacity, capacity + 1))
    return 1 / ((rate + holding) / holding - arrivals * (at - below) / (holding * (above - at)))


def check_equations(scenario):
    result = evaluate(scenario, "gem")
    found = {station.name: station.details for station in result.stations}
    outflow = 0
    for station in scenario.stations:
        node, c = found[station.name], station.servers
        full, feedback = node["blocking_probability"], node["feedback_blocking_probability"]
        out = [route for route in scenario.routes if route.source == station.name]
        offered = station.arrival_rate + sum(
            found[route.source]["accepted_rate"] * route.probability
            for route in scenario.routes
            if route.target == station.name
        )
        delay = sum(
            route.probability
            * found[route.target]["blocking_probability"]
            / (1 - found[route.target]["feedback_blocking_probability"])
            / found[route.target]["holding_rate"]
            for route in out
        )
        slowed, pooled = 1 / (1 / station.service_rate + delay), c * station.service_rate
        holding = 2 * pooled / (1 + station.scv)
        net = max(offered * (1 - full) - offered * full * (1 - feedback), 0)
        assert (node["arrival_rate"], node["holding_rate"]) == pytest.approx((offered, holding))
        assert node["effective_service_rate"] == pytest.approx(slowed)
        assert full == pytest.approx(
            blocking_probability(offered / slowed, c, station.buffers, station.scv)
        )
        assert 0 <= feedback < 1
        assert feedback == pytest.approx(
            printed_feedback(net, pooled, holding, c + station.buffers)
        )
        outflow += offered * (1 - full) * (1 - sum(route.probability for route in out))
    assert result.throughput == pytest.approx(outflow)


def test_every_reference_network_reaches_a_fixed_point_of_all_three_stages():
    assert len(NETWORKS) == 160
    for row in NETWORKS:
        check_equations(row["scenario"])


def test_one_station_is_the_textbook_queue():
    station = Station("S", 2, arrival_rate=1, buffers=2)
    assert evaluate(Scenario((station,)), "gem").throughput == pytest.approx(14 / 15)


def test_blocking_downstream_slows_the_station_upstream():
    line = Scenario((Station("A", 5, arrival_rate=4), Station("B", 5)), (Route("A", "B"),))
    tight, roomy = (evaluate(line.with_allocation([1, 1], [0, b]), "gem") for b in (0, 200))
    assert tight.stations[0].details["effective_service_rate"] < 4
    assert roomy.stations[0].details["effective_service_rate"] == pytest.approx(5)
    assert roomy.throughput == pytest.approx(4 * 5 / 9)


@pytest.mark.parametrize("seed", range(10))
def test_it_settles_far_from_ordinary_loads_and_sizes(seed):
    random = Random(seed)
    for row in random.sample(NETWORKS, 6):
        factor = 10 ** random.uniform(-3, 2)
        stations = [
            Station(
                s.name,
                s.service_rate * 10 ** random.uniform(-1, 1),
                s.arrival_rate * factor,
                scv=random.choice([0, 1, 10]),
                servers=random.choice([1, 1, 3, 200]),
                buffers=random.choice([0, 0, 4, 1000]),
            )
            for s in row["scenario"].stations
        ]
        result = evaluate(Scenario(tuple(stations), row["scenario"].routes), "gem")
        assert 0 < result.throughput <= result.arrival_rate
        lost = math.fsum(station.loss_rate for station in result.stations)
        assert result.throughput + lost == pytest.approx(result.arrival_rate)


def test_a_solver_that_does_not_settle_says_so(monkeypatch):
    monkeypatch.setattr(gem, "MAX_ITERATIONS", 2)
    with pytest.raises(ConvergenceError, match="did not settle"):
        evaluate(NETWORKS[0]["scenario"], "gem")
