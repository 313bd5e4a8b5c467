"""A scenario that is built in code is checked like one from a file."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from bcap_core.errors import ScenarioError
from bcap_core.scenario import UNLIMITED, Objective, Route, Scenario, Station

ENTRY, INNER = Station("A", 2, arrival_rate=1), Station("B", 2)


@pytest.mark.parametrize(
    ("build", "field"),
    [
        (lambda: Station("A", 0), "service_rate"),
        (lambda: Station("A", None), "service_rate"),
        (lambda: Station("A", "2"), "service_rate"),
        (lambda: Station("A", math.inf), "service_rate"),
        (lambda: Station("A", 1, arrival_rate=math.nan), "arrival_rate"),
        (lambda: Station("A", 1, arrival_rate=-math.inf), "arrival_rate"),
        (lambda: Station("A", 1, servers=True), "servers"),
        (lambda: Station("A", 1, servers=None), "servers"),
        (lambda: Station("A", 1, buffers=10**5000), "buffers"),
        (lambda: Station(" ", 1), "name"),
        (lambda: Route("A", "B", 1.5), "probability"),
        (lambda: Objective(penalty=1, budget=1), "budget"),
        (lambda: Scenario(()), "stations"),
        (lambda: Scenario([{"name": "A"}]), "stations"),
        (lambda: Scenario([INNER]), "arrival_rate"),
        (lambda: Scenario([ENTRY], objective={}), "objective"),
        (lambda: replace(Scenario([ENTRY]), seed=-1), "seed"),
        (lambda: Scenario([ENTRY]).with_allocation([0], [0]), "servers"),
        (lambda: Scenario([ENTRY]).with_allocation([1, 1], [0, 0]), None),
    ],
)
def test_bad_values_are_refused_at_their_field(build, field):
    with pytest.raises(ScenarioError) as caught:
        build()
    assert caught.value.place.field == field


def test_lists_and_numpy_numbers_become_plain_and_hashable():
    station = Station(
        "A", np.float32(2), arrival_rate=np.int64(1), servers=np.int64(1), buffers=0.0
    )
    scenario = Scenario([station, INNER], [Route("A", "B")])
    assert {scenario} == {Scenario((ENTRY, INNER), (Route("A", "B"),))}
    assert [type(v) for v in (station.service_rate, station.servers, station.buffers)] == [
        float,
        int,
        int,
    ]


def test_unlimited_can_be_written_as_in_a_file():
    assert Station("A", 1, arrival_rate="unlimited").arrival_rate == UNLIMITED


def test_routes_follow_the_stations_that_they_leave():
    routes = (Route("B", "C"), Route("A", "C", 0.5), Route("A", "B", 0.5))
    scenario = Scenario((ENTRY, INNER, Station("C", 1)), routes)
    assert scenario.routes == (routes[1], routes[2], routes[0])


def test_probabilities_may_pass_1_by_float_rounding():
    routes = (Route("A", "B", 0.1 + 0.2), Route("A", "C", 0.7000000000000002))
    assert Scenario((ENTRY, INNER, Station("C", 1)), routes).routes == routes


def test_an_error_keeps_its_place_between_processes():
    with pytest.raises(ScenarioError) as caught:
        Station("A", -1)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.place) == (str(caught.value), caught.value.place)
