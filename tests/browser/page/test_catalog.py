"""The page builds its fields and goals from Python's catalog, and has no list of its own."""

from playwright.sync_api import expect

from bcap_core.bridge.catalog import catalog
from bcap_core.bridge.encoding import encode
from tests.browser.page.steps import cell, field, open_tab


def with_additions(source):
    """The bundled catalog with two more fields, and a goal with its field."""
    declared = catalog()
    time, budget = declared["FIELDS"]["mttr"], declared["OBJECTIVE_FIELDS"]["budget"]
    fields = {
        "height": time | {"label": "Height", "group": "Basics"},
        "noise": time | {"label": "Noise", "group": "Comfort"},
    }
    goal = {"name": "quiet", "title": "Quiet", "summary": "Little noise {rate_unit}."}
    for anchor, addition in (
        ("mttr:{label:", f"...{encode(fields)}"),
        ("budget:{label:", f"quiet:{encode(budget | {'label': 'Most noise'})}"),
        ('{name:"budget",title:', encode(declared["GOALS"][1] | goal)),
    ):
        assert source.count(anchor) == 1, anchor
        source = source.replace(anchor, f"{addition},{anchor}")
    return source


def test_a_declared_field_and_goal_get_their_controls(visit, host):
    scripts = {path: path.read_text("utf-8") for path in host.folder.glob("app-*/**/*.js")}
    (chunk,) = (path for path, text in scripts.items() if "mttr:{label:" in text)
    source = with_additions(scripts[chunk])
    context = visit.new_context()
    context.route(
        f"**/{chunk.name}", lambda route: route.fulfill(body=source, content_type="text/javascript")
    )
    page = context.new_page()
    page.goto(f"{host.url}?example=workshop")
    open_tab(page, "Stations")
    name = page.locator("#dock textarea").first.input_value()
    expect(cell(page, "Height", name)).to_be_visible()
    page.get_by_role("radio", name="Comfort").check()
    expect(cell(page, "Noise", name)).to_be_visible()

    cell(page, "More", name).click()
    page.get_by_role("menuitem", name="All settings").click()
    inspector = page.get_by_role("dialog")
    inspector.get_by_text("Comfort").click()
    expect(field(inspector, "Height")).to_be_visible()
    expect(field(inspector, "Noise")).to_be_visible()
    page.keyboard.press("Escape")

    page.get_by_role("radio", name="Quiet").check()
    expect(field(page, "Most noise")).to_be_visible()
    expect(page.get_by_text("Little noise per hour.")).to_be_visible()
