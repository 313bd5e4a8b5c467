"""Each file in cases/ gives its right value."""

from pathlib import Path

import pytest

import bcap_core as bcap
from bcap_core.formats import Choices, load, preview, read_file, to_document
from bcap_core.scenario import UNLIMITED
from tests.formats.support import refusal

CASES = Path(__file__).with_name("cases")
MEANT = sorted(path.name.removesuffix(".meant.csv") for path in CASES.glob("*.meant.csv"))
FIELDS = ("name", "arrival_rate", "service_rate", "scv", "servers", "buffers", "scrap")


@pytest.mark.parametrize("name", MEANT)
def test_a_case_is_the_network_that_it_means(name):
    (typed,) = (path for path in CASES.glob(f"{name}.*") if ".meant" not in path.name)
    ours, meant = load(typed), load(CASES / f"{name}.meant.csv")
    assert ours.routes == meant.routes
    for one, other in zip(ours.stations, meant.stations, strict=True):
        for field in (*FIELDS, "mtbf", "mttr"):
            assert getattr(one, field) == pytest.approx(getattr(other, field)), field
    assert bcap.evaluate(ours).throughput == pytest.approx(bcap.evaluate(meant).throughput)


def test_no_meant_table_is_missing():
    assert len(MEANT) == 7


def test_long_repairs_need_no_more_buffers():
    scenario = load(CASES / "long-repairs.csv", Choices(target=0.75))
    assert bcap.evaluate(scenario).throughput == pytest.approx(0.778, rel=0.01)
    assert sum(bcap.optimize(scenario).buffers) == 0


def test_an_entry_that_is_never_starved_holds_no_work_in_its_buffer():
    evaluation = bcap.evaluate(load(CASES / "entry-buffer-wip.csv"))
    assert (evaluation.wip, evaluation.cycle_time) == pytest.approx((1.5, 3), rel=1e-3)


def test_a_table_without_arrivals_asks_for_them():
    data = (CASES / "no-arrival-column.csv").read_bytes()
    refusal(data, "no arrivals", '"Saw"', "arrival_rate")
    assert [(p.choice) for p in preview(data).problems] == ["arrivals"]
    for answer, rate in ((0.4, 0.4), ("unlimited", UNLIMITED), (UNLIMITED, UNLIMITED)):
        stations = bcap.parse(data, Choices(arrivals=answer)).stations
        assert [station.arrival_rate for station in stations] == [rate, 0]


def test_twelve_stations_open_as_a_line_that_is_never_starved_in_their_own_units():
    reading = read_file(CASES / "twelve-stations.tsv")
    document = to_document(reading.scenario)
    assert (len(document["stations"]), len(document["routes"])) == (12, 11)
    first = {"arrival_rate": "unlimited", "service_time": "42 s", "mtbf": "240 min", "buffers": 2}
    assert first.items() <= document["stations"][0].items()
    assert reading.scenario.servers == (1, 2, 1, 1, 1, 3, 1, 1, 2, 1, 1, 1)
    assumed = [question.choice for question in reading.defaults]
    assert assumed == ["arrivals", "variability", "server_cost", "buffer_cost"]


def test_a_hidden_row_is_named_with_a_choice():
    reading = read_file(CASES / "hidden-row.xlsx")
    (notice,) = reading.notices
    assert 'Row 3 is hidden: "Old press"' in notice.message
    assert [station.name for station in reading.scenario.stations] == ["Cut", "Weld"]
    assert [station.name for station in notice.fix.stations] == ["Cut", "Old press", "Weld"]
    assert load(CASES / "hidden-row.xlsx", Choices(hidden_rows="keep")) == notice.fix


def test_the_mean_is_taken_and_min_is_not_minutes():
    scenario = load(CASES / "min-mean-max.xlsx")
    assert (scenario.time_unit, scenario.stations[0].service_rate) == ("hour", 50)


def test_cyrillic_names_are_recognised():
    assert [s.name for s in load(CASES / "windows-1251.csv").stations] == ["Пила", "Сборка"]
