"""Firefox and WebKit: the system's where it has them, and otherwise Playwright's own builds."""

from base64 import b64encode
from contextlib import contextmanager

import pytest

from tests.browser.elsewhere.tab import ESCAPE, SELECT_ALL, TAB, Tab
from tooling import chromium, webdriver

KEYS = {SELECT_ALL: "ControlOrMeta+a", TAB: "Tab", ESCAPE: "Escape"}


@pytest.fixture(scope="module", params=["firefox", "webkit", "chromium"])
def tab_for_module(request, playwright, host):
    """Chromium runs too, so that the way through Playwright is tested on every machine."""
    name = request.param
    is_own = name != "chromium" and getattr(webdriver, f"has_{name}")()
    with getattr(webdriver, name)() if is_own else through_playwright(playwright, name) as send:
        yield Tab(send, host.url, prints=is_own and name == "firefox")


@pytest.fixture
def tab(tab_for_module):
    tab_for_module.resize(1366, 768)
    yield tab_for_module
    assert tab_for_module.run("() => faults") == []


@contextmanager
def through_playwright(playwright, name):
    """The commands of `tooling.webdriver` that the tab uses."""
    options = chromium.launch_options() if name == "chromium" else {}
    with getattr(playwright, name).launch(**options) as browser:
        page, found = browser.new_page(), []

        def run(script, args, **_):
            result = page.evaluate_handle(f"(args) => (function () {{ {script} }})(...args)", args)
            if not result.as_element():
                return result.json_value()
            found.append(result.as_element())
            return {"element": len(found) - 1}

        def type_into(id, text):
            if text in KEYS:
                return found[id].press(KEYS[text])
            return found[id].type(text)

        def resize(width, height):
            across, down = page.evaluate("[outerWidth - innerWidth, outerHeight - innerHeight]")
            page.set_viewport_size({"width": width - across, "height": height - down})

        def act(actions):
            page.keyboard.press(KEYS[actions[0]["actions"][0]["value"]])

        commands = {
            "go": lambda url: page.goto(url),
            "back": page.go_back,
            "run": run,
            "click": lambda id: found[id].click(),
            "type": type_into,
            "act": act,
            "resize": resize,
            "screenshot": lambda **_: b64encode(page.screenshot()),
        }
        yield lambda command, **parameters: commands[command](**parameters)
