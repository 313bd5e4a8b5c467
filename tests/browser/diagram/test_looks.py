"""What the diagram says, and that all of it can be seen."""

import json
import random
import re

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from benchmarks.networks import draw_routes
from tests.browser.diagram.support import DESKTOP, LAPTOP, PHONE, PROJECTOR, fork, line
from tests.browser.support import accessibility_violations, wait_for_engine

LONG_NAMES = [
    "Incoming goods inspection and quarantine",
    "Donaudampfschifffahrtsgesellschaftskapitän",
    "Ultrasonic cleaning, rinsing and drying",
]


def network(shape, size, name="S{}".format, **fields):
    rng = random.Random(size)
    routes = draw_routes(rng, shape, size)
    fed = {target for _, target, _ in routes}
    stations = [
        {"name": name(i), "arrival_rate": 0 if i in fed else 2.5, "service_rate": 12.5}
        | {"scv": 1.25, "servers": rng.randint(1, 6), "buffers": rng.randint(0, 10), **fields}
        for i in range(size)
    ]
    ways = [{"from": name(i), "to": name(j), "probability": share} for i, j, share in routes]
    return {"version": 1, "model": "gem", "stations": stations, "routes": ways}


NETWORKS = {
    "3 large": network("series", 3, servers=200, buffers=1000, mtbf=50, mttr=2),
    "16 mixed": network("mixed", 16),
    "16 long names": network("merge", 16, lambda i: f"{LONG_NAMES[i % 3]} {i}"),
    "70 in line": network("series", 70),
    "160 mixed": network("mixed", 160),
}


@pytest.mark.parametrize("name", NETWORKS)
def test_nothing_overlaps_or_is_cut_off(diagram, name):
    diagram.open(NETWORKS[name])
    diagram.wait_for_result()
    for size in (LAPTOP, DESKTOP, PHONE):
        diagram.page.set_viewport_size(size)
        assert diagram.flaws() == [], size


def test_long_names_are_written_out_and_endless_ones_shortened(diagram):
    diagram.open(line(*LONG_NAMES))
    for name in LONG_NAMES:
        lines = diagram.station(name).locator(".net-name").all_text_contents()
        assert "".join(lines).replace(" ", "") == name.replace(" ", "")
    endless = "Assembly " * 20 + "12"
    diagram.open(line(endless, "B"))
    expect(diagram.station(endless).locator(".net-name").last).to_contain_text("…12")
    assert diagram.flaws() == []


def test_every_probability_is_written(diagram):
    scenario = NETWORKS["16 mixed"]
    diagram.open(scenario)
    written = diagram.surface.locator("[data-field=probability]").all_text_contents()
    shares = [route["probability"] for route in scenario["routes"] if route["probability"] < 1]
    assert [float(text) for text in written] == pytest.approx(shares, abs=5e-4)


def test_the_busiest_blocking_and_losses_are_the_models(diagram):
    scenario = line("Fast", "Slow", "Last")
    scenario["stations"][1]["service_rate"] = 3
    result = bcap.evaluate(bcap.parse(json.dumps(scenario)))
    first = result.stations[0]
    diagram.open(scenario)
    expect(diagram.station("Slow").locator(".net-badge")).to_have_text("Busiest")
    expect(diagram.surface.locator(".net-badge")).to_have_count(1)
    expect(diagram.station("Fast").locator(".net-tag")).to_have_text(f"Blocked {first.blocked:.0%}")
    expect(diagram.station("Fast").locator(".net-loss")).to_have_text(
        f"{result.loss_fraction:.0%}refused"
    )
    expect(diagram.station("Last").locator(".net-tag, .net-gate")).to_have_count(0)


def test_a_proposals_differences_from_today_are_shown_until_it_is_adopted(diagram):
    scenario = line("A", "B", "C", model="published", buffers=3)
    plan = bcap.optimize(bcap.parse(json.dumps(scenario)))
    assert (plan.servers[0], plan.buffers[0]) != (1, 3)
    diagram.open(scenario)
    diagram.page.get_by_role("button", name="Optimize").click()
    wait_for_engine(diagram.page)
    for field, symbol, before in (("servers", "c", 1), ("buffers", "B", 3)):
        for name, after in zip("ABC", getattr(plan, field), strict=True):
            change = before if after == before else f"{after} {after - before:+}".replace("-", "−")
            expect(diagram.figure(name, field)).to_have_text(f"{symbol} {change}")
    diagram.page.get_by_role("button", name="Adopt").click()
    expect(diagram.surface.locator(".net-change")).to_have_count(0)


def test_an_unlimited_entry_loses_nothing_and_breakdowns_are_marked(diagram):
    scenario = line("Saw", "Mill", model="blocking")
    scenario["stations"][0]["arrival_rate"] = "unlimited"
    scenario["stations"][1] |= {"mtbf": 40, "mttr": 2}
    diagram.open({**scenario, "objective": {"budget": 5}})
    diagram.wait_for_result()
    expect(diagram.figure("Saw", "arrival_rate")).to_have_text("unlimited")
    expect(diagram.surface.locator(".net-loss")).to_have_count(0)
    expect(diagram.station("Mill").locator(".breakdown")).to_be_visible()
    expect(diagram.station("Mill")).to_have_accessible_name(re.compile("breaks down after 40"))
    assert diagram.flaws() == []


@pytest.mark.parametrize(
    "routes",
    [[("A", "B"), ("B", "A")], [("A", "A")], [("A", "Nowhere")]],
    ids=["cycle", "loop", "unknown end"],
)
def test_an_invalid_network_is_still_drawn(diagram, routes):
    scenario = line("A", "B", servers="many")
    diagram.open({**scenario, "routes": [{"from": a, "to": b} for a, b in routes]})
    assert diagram.flaws() == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_while_editing_and_animating(diagram, scheme):
    diagram.page.emulate_media(color_scheme=scheme)
    diagram.open(fork())
    diagram.wait_for_result()
    diagram.button("Step").click()
    expect(diagram.region.locator(".animation-story")).to_contain_text("Job")
    diagram.select("Weld")
    diagram.figure("Cut", "buffers").click()
    assert accessibility_violations(diagram.page) == []
    diagram.button("Symbols and keys").click()
    assert accessibility_violations(diagram.page) == []


def test_a_very_large_network_is_drawn_in_full_where_it_is_zoomed_into(diagram):
    diagram.open(line(*(f"S{i}" for i in range(300))))
    last = diagram.surface.locator(".net-station").nth(298)
    expect(last.locator(".net-server")).to_have_count(0)
    last.locator(".net-card").hover()
    diagram.page.mouse.wheel(0, -1200)
    expect(last.locator(".net-server")).to_be_visible()
    assert diagram.surface.locator(".net-server").count() < 150


def example(name):
    return bcap.to_document(bcap.example(name))


def test_the_bottleneck_is_named_by_gain_and_nothing_while_the_answer_is_hidden(diagram):
    diagram.open(fork())
    diagram.wait_for_result()
    diagram.page.evaluate("store.set({ improvements: { bottleneck: 'Glue', rivals: ['Weld'] } })")
    expect(diagram.station("Cut").locator(".net-badge")).to_have_text("Busiest")
    diagram.page.evaluate("store.set({ improvements: { bottleneck: 'Glue', rivals: [] } })")
    expect(diagram.station("Glue").locator(".net-badge")).to_have_text("Bottleneck")
    diagram.page.evaluate("store.set({ concealed: true })")
    expect(diagram.surface.locator(".net-badge, .net-tag")).to_have_count(0)
    diagram.page.evaluate("store.set({ concealed: false })")


def test_losses_inside_the_papers_model_count_at_the_entry(diagram):
    lost = bcap.evaluate(bcap.example("series-15")).loss_fraction
    diagram.open(example("series-15"))
    expect(diagram.surface.locator(".net-loss")).to_have_text(f"{100 * lost:.2g}%refused")


def test_times_and_rates_keep_their_units(diagram):
    saw = {"name": "Saw", "arrival_rate": "300 per day", "service_time": "42 s"}
    diagram.open({"version": 2, "time_unit": "hour", "stations": [saw]})
    expect(diagram.figure("Saw", "service_time")).to_have_text("t 42 s")
    expect(diagram.figure("Saw", "arrival_rate")).to_have_text("λ 300/day")
    load = 300 * 42 / 86400  # Erlang's loss formula, for one server.
    expect(diagram.surface.locator(".net-loss")).to_have_text(f"{load / (1 + load):.0%}refused")


def test_marks_fade_for_another_design_but_not_while_an_estimate_narrows(diagram):
    diagram.open(fork())
    diagram.wait_for_result()
    fades = """async (patch) => {
        store.set({ stale: true, ...patch(store.get()) });
        await new Promise((done) => setTimeout(done, 400));
        return document.querySelector(".diagram-surface").classList.contains("stale");
    }"""
    narrowing = """({ evaluation }) => ({ evaluation: { ...evaluation, model: "simulation",
        half_width: 0.1, progress: 0.5, swap_rate: 0, arrivals: 100,
        ...Object.fromEntries(["throughput", "wip", "cycle_time"].map(
            (name) => [`${name}_interval`, { low: 0, high: 9 }])) } })"""
    assert not diagram.page.evaluate(f"({fades})({narrowing})")
    edit = "({ scenario }) => ({ scenario: { ...scenario }, designKey: 'another' })"
    assert diagram.page.evaluate(f"({fades})({edit})")


def test_a_class_can_read_sixteen_stations_on_a_projector(diagram):
    diagram.page.set_viewport_size(PROJECTOR)
    diagram.open(example("combined-16"))
    diagram.page.evaluate("store.set({ mode: 'present' })")
    page, heights = diagram.page, set()
    texts = diagram.surface.locator(".net-name, [data-field=servers], [data-field=buffers]")
    for searches in (False, True):
        if searches:
            page.get_by_role("button", name="Optimize").click()
            expect(page.get_by_role("radio", name="Proposal")).to_be_checked()
        diagram.wait_for_result()
        heights.add(diagram.surface.bounding_box()["height"])
        expect(page.locator(".check-block")).not_to_have_attribute("data-verdict", "running")
        heights.add(diagram.surface.bounding_box()["height"])
        assert diagram.flaws() == []
        sizes = texts.evaluate_all(
            "all => all.map((t) => parseFloat(getComputedStyle(t).fontSize) * t.getScreenCTM().a)"
        )
        assert len(sizes) == 3 * 16
        assert min(sizes) >= 18
    assert len(heights) == 1
    expect(page.locator(".check-block")).to_have_attribute("data-verdict", "disagrees")
    expect(page.get_by_test_id("verdict")).to_be_in_viewport(ratio=1)


def test_a_line_is_drawn_without_the_inspector_or_the_layout_library(visit):
    page = visit("?example=series-3", ready=False)
    expect(page.locator(".net-station")).to_have_count(3)
    fetched = page.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)")
    assert not [name for name in fetched if "dagre" in name]
    expect(page.locator(".diagram-inspector")).to_have_count(0)
    page.locator(".net-station").first.press("Enter")
    expect(page.locator(".diagram-inspector").get_by_label("Name", exact=True)).to_be_focused()
