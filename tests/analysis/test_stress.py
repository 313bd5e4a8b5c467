"""Today's design under other demand and service times, against closed forms."""

import pytest

from bcap_core import UNLIMITED, Objective, Scenario, ScenarioError, Station
from bcap_core.analysis.stress import stress
from bcap_core.bridge.encoding import encode


def by_label(found):
    return {case.label: case for case in found.cases}


def test_losses_follow_erlangs_formula_and_break_their_limit():
    ward = Scenario((Station("Ward", 1, 1, servers=2),), objective=Objective(max_loss=0.235))
    seen = []
    found = stress(ward, "exact", progress=seen.append)
    assert [len(each.cases) for each in seen] == list(range(1, 9))
    for case in found.cases:
        load = 1 + case.shift
        lost = load**2 / 2 / (1 + load + load**2 / 2)
        assert case.loss_fraction == pytest.approx(lost)
        assert case.cycle_time == pytest.approx(load if case.parameter == "service_time" else 1)
        assert case.holds is case.limits[0].met is (lost <= 0.235)
    assert found.summary == (
        "Demand 20% higher: misses the limit on the share lost. "
        "Service times 20% longer: misses the limit on the share lost."
    )
    assert dict(zip(found.rows[0], found.rows[-1], strict=True))["holds"] == "no"


def test_an_overloaded_queue_is_named_and_has_no_figures():
    found = stress(Scenario((Station("Calls", 1, 0.85, buffers=UNLIMITED),)))
    over, lower = (by_label(found)[f"Demand 20% {way}"] for way in ("higher", "lower"))
    assert (over.verdict, over.holds) == ("Calls cannot keep up", False)
    assert (over.throughput, over.cycle_time, over.longest_wait) == (None, None, None)
    assert "would grow without end" in over.overloaded
    assert lower.cycle_time == pytest.approx(1 / (1 - 0.68))
    assert (lower.longest_wait, lower.longest_wait_at) == (pytest.approx(0.68 / 0.32), "Calls")
    assert encode(found)


def test_a_never_starved_line_has_only_its_service_times_varied():
    press = Station("Press", 1, UNLIMITED, distribution="measured", service_times=(0.5, 1.5))
    found = stress(Scenario((press,), objective=Objective(target_throughput=0.88)))
    assert [case.shift for case in found.cases] == [0, -0.2, -0.1, 0.1, 0.2]
    for case in found.cases:
        assert case.model == "simulation"
        assert case.throughput == pytest.approx(1 / (1 + case.shift), rel=0.005)
    assert [case.verdict for case in found.cases] == [*["Holds"] * 4, "Misses the target"]


def test_with_nothing_to_keep_it_says_what_moves():
    found = stress(Scenario((Station("A", 1, 1),)), "exact")
    assert found.summary.startswith("Demand 20% higher: 54.5% lost, against 50.0%.")
    assert {case.holds for case in found.cases} == {None}


def test_a_model_that_cannot_take_the_network_is_refused():
    with pytest.raises(ScenarioError, match="cannot take unlimited buffers"):
        stress(Scenario((Station("A", 2, 1, buffers=UNLIMITED),)), "exact")


def test_a_target_above_a_lowered_demand_is_no_weakness_and_hides_none():
    calls = Station("Calls", 1, 0.5, buffers=UNLIMITED, max_wait=1.3)
    found = stress(Scenario((calls,), objective=Objective(target_throughput=0.48)))
    lower = by_label(found)["Demand 10% lower"]
    assert (lower.holds, lower.verdict) == (True, "Too little demand for the target")
    # The wait of M/M/1 is ρ/(1 − ρ): 1.22 at 0.55, and 1.5 at 0.6.
    assert found.summary.startswith("Demand 20% higher: misses the limit on the wait at Calls.")
