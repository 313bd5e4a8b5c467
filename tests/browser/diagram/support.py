"""The diagram as a user meets it, and networks to put on it."""

import json
from itertools import pairwise
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.support import module_url

LAPTOP = {"width": 1366, "height": 768}
DESKTOP = {"width": 1920, "height": 1080}
PROJECTOR = {"width": 1280, "height": 720}
PHONE = {"width": 390, "height": 844}
FLAWS = Path(__file__).with_name("flaws.js").read_text(encoding="utf-8")
TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def line(*names, model="gem", **fields):
    """Stations in series, all with the same `fields`. Jobs arrive at the first at rate 5."""
    stations = [{"name": name, "service_rate": 10, **fields} for name in names]
    stations[0]["arrival_rate"] = 5
    routes = [{"from": one, "to": other} for one, other in pairwise(names)]
    return {"version": 1, "model": model, "stations": stations, "routes": routes}


def fork():
    """Cut, then Weld or Glue."""
    scenario = line("Cut", "Weld", "Glue")
    scenario["routes"] = [
        {"from": "Cut", "to": "Weld", "probability": 0.6},
        {"from": "Cut", "to": "Glue", "probability": 0.4},
    ]
    return scenario


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


class Diagram:
    """Only `open` and `scenario` reach into the page. The rest is what a user sees and does."""

    def __init__(self, page):
        self.page = page
        self.region = page.locator("#diagram")
        self.surface = page.locator(".diagram-surface")
        self.inspector = page.locator(".diagram-inspector")
        self.in_place = page.locator(".diagram-in-place")
        self.hint = page.locator(".diagram-hint")
        address = module_url(page, "state/store.js")
        page.evaluate("async (url) => { window.store = (await import(url)).store }", address)

    def open(self, scenario):
        self.page.evaluate(
            "(text) => store.open(JSON.parse(text), { own: true })", json.dumps(scenario)
        )
        expect(self.surface.locator(".net-station")).to_have_count(len(scenario["stations"]))
        expect(self.surface).not_to_have_attribute("aria-busy", "true")
        self.page.evaluate(TWO_FRAMES)

    def wait_for_result(self):
        self.page.evaluate(
            """new Promise((done, fail) => store.watch(["stale", "error"], ({ stale, error }) =>
                error ? fail(new Error(error.message)) : stale || done()))"""
        )

    @property
    def scenario(self):
        return json.loads(self.page.evaluate("JSON.stringify(store.get().scenario)"))

    @property
    def names(self):
        return [station["name"] for station in self.scenario["stations"]]

    @property
    def routes(self):
        routes = self.scenario["routes"]
        return {(route["from"], route["to"]): route.get("probability", 1) for route in routes}

    def fields(self, name):
        return self.scenario["stations"][self.names.index(name)]

    def station(self, name):
        return self.surface.get_by_role("button", name=f"{name}: ")

    def card(self, name):
        return self.station(name).locator(".net-card")

    def figure(self, name, field):
        return self.station(name).locator(f"[data-field={field}]")

    def handle(self, name):
        return self.surface.get_by_role("button", name=f"Add a station after {name}", exact=True)

    def button(self, name):
        return self.region.get_by_role("button", name=name, exact=True)

    def ground(self):
        """An empty spot near the drawing's lower left corner."""
        box = self.surface.bounding_box()
        return box["x"] + 50, box["y"] + box["height"] - 25

    def select(self, name):
        self.station(name).locator(".net-name").first.click()

    def drag(self, start, end, drop=True):
        mouse = self.page.mouse
        mouse.move(*start)
        mouse.down()
        mouse.move(*end, steps=3)
        if drop:
            mouse.up()

    def drag_route(self, source, end, drop=True):
        self.page.mouse.move(*middle(self.card(source)))
        self.page.mouse.move(*middle(self.handle(source)), steps=4)
        self.drag(middle(self.handle(source).locator("circle")), end, drop)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, text, then="Enter"):
        self.page.keyboard.type(text)
        self.press(then)

    def flaws(self):
        """What overlaps or is cut off."""
        self.page.evaluate(TWO_FRAMES)
        return self.page.evaluate(FLAWS)
