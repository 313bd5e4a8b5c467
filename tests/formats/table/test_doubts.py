"""Columns that could be misread, or dropped, are asked about."""

import pytest

from bcap_core.formats import Choices, parse, preview


def table(*headings, rows, names=("Cut", "Weld", "Pack")):
    lines = [("Station", "Arrivals per hour", "Service time (min)", "Servers", *headings)]
    for name, arrivals, row in zip(names, (4, "", "", ""), rows, strict=False):
        lines.append((name, arrivals, 5, 1, *row))
    return "\n".join("\t".join(map(str, line)) for line in lines)


def routes(text, **choices):
    return {(r.source, r.target): r.probability for r in parse(text, Choices(**choices)).routes}


def asked(text):
    return {q.column: q.answer for q in preview(text).questions if q.choice == "columns"}


@pytest.mark.parametrize("heading", ["Line capacity", "Room to stand", "Floor space", "Share"])
def test_numbers_under_a_heading_that_only_looks_known(heading):
    assert asked(table(heading, rows=[[0.5], [0], [0.25]])) == {"E": "unused"}


def test_amounts_that_happen_to_rise_evenly():
    text = table("Hooks", rows=[[5], [10], [15], [20]], names="PQRS")
    assert asked(text) == {"E": "unused"}


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        (["Weld"], [[4], [5], [7]]),
        (["Weld"], [[0.4], [0.5], [0.7]]),
        (["Weld"], [[4], [""], [7]]),
        (["Weld", "Pack"], [[4, 2], [5, 9], [7, 3]]),
    ],
)
def test_a_column_that_happens_to_have_a_stations_name(headings, rows):
    text = table(*headings, rows=rows)
    assert routes(text) == {("Cut", "Weld"): 1, ("Weld", "Pack"): 1}
    assert asked(text)["E"] == "unused"


def test_one_column_of_routes_is_assumed_or_chosen():
    names = ("ED", "Ward")
    shares = table("Ward", rows=[["30%"], [""]], names=names)
    assert (routes(shares), asked(shares)) == ({names: 0.3}, {"E": "route"})
    assert routes(shares, columns={"E": "unused"}) == {names: 1}
    numbers = table("Ward", rows=[[30], [""]], names=names)
    assert routes(numbers, columns={"E": "route"}) == {names: 0.3}
    assert asked(table("% to Ward", rows=[[30], [""]], names=names)) == {}


def test_a_matrix_by_the_stations_numbers():
    text = table("p(i,0)", "p_i2", "Pi3", rows=[[0.1, 0.6, 0.3], [0, 0, 1], [1, 0, 0]])
    assert routes(text) == {("Cut", "Weld"): 0.6, ("Cut", "Pack"): 0.3, ("Weld", "Pack"): 1}


def test_the_rest_of_the_jobs():
    text = table("Next", rows=[["Weld"], ["8% back to Cut, rest to Pack"], ["5% Weld; else done"]])
    assert routes(text) == {
        ("Cut", "Weld"): 1,
        ("Weld", "Cut"): 0.08,
        ("Weld", "Pack"): 0.92,
        ("Pack", "Weld"): 0.05,
    }


def test_a_time_per_batch_and_jobs_at_once_are_only_assumed():
    text = "Step,Arrivals per hour,Time per batch (min),Trays at a time\nOven,2,20,3"
    assert asked(text) == {"C": "service_time", "D": "servers"}
    station = parse(text).stations[0]
    assert (station.service_rate, station.servers) == (pytest.approx(3), 3)
