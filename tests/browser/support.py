"""What the browser tests share."""

import io
import re
from base64 import b64encode
from urllib.parse import urljoin

import openpyxl
from playwright.sync_api import expect

from tooling.environment import NODE_MODULES
from tooling.host import FACADE

PATIENCE = 60_000
"""Milliseconds to wait for anything. Only a failing test waits that long."""

DEFAULT_CONTEXT = {"viewport": {"width": 1366, "height": 768}, "service_workers": "block"}
ALARMING_LOGS = ("Content Security Policy", "Traceback (most recent call last)", "SlowSimulator")
SMALL_EXAMPLE = "?example=enumeration-3"
"""The problem of the paper's section 4.1, which is solved in an instant."""

BRIEF_CHECKS = """{
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
        const { operation, id } = message;
        if (!window.fullChecks && ["sweep", "frontier"].includes(operation)) {
            const unrefined = message.arguments.replace('"refine":true', '"refine":false');
            return post.call(this, { ...message, arguments: unrefined });
        }
        if (window.fullChecks || !["verify", "refine"].includes(operation))
            return post.call(this, message);
        const given = JSON.parse(message.arguments);
        const brief = JSON.stringify({ arrivals: 2000, ...given });
        if (operation === "verify") return post.call(this, { ...message, arguments: brief });
        const asResult = (_, value) => (value === "unlimited" ? Infinity : value);
        const data = { type: "result", id, value: JSON.parse(message.arguments, asResult).plan };
        setTimeout(() => this.dispatchEvent(new MessageEvent("message", { data })));
    };
}"""
"""Unless `window.fullChecks` is set, this shortens the simulation after each edit, which would keep
a core busy throughout, and leaves plans, sweeps and frontiers unrefined."""


class Visitor:
    """Opens pages, each in a browser context of its own, and collects what goes wrong in them."""

    def __init__(self, browser, url):
        self.browser = browser
        self.url = url
        self.contexts = []
        self.problems = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for context in self.contexts:
            context.close()
        assert self.problems == []

    def __call__(self, address="", ready=True, script=None, **options):
        """Open a link, or a query or fragment of the site. `script` runs before the page's own."""
        context = self.new_context(**options)
        if script:
            context.add_init_script(script)
        page = context.new_page()
        page.goto(urljoin(self.url, address))
        if ready:
            wait_for_engine(page)
        return page

    def new_context(self, **options):
        """A fresh browser with no page yet."""
        context = self.browser.new_context(**{**DEFAULT_CONTEXT, **options})
        context.set_default_timeout(PATIENCE)
        context.add_init_script(BRIEF_CHECKS)
        context.on("weberror", lambda event: self._note_error(event.error))
        context.on("console", self._check_log)
        context.on("request", self._check_request)
        self.contexts.append(context)
        return context

    def _note_error(self, error):
        self.problems.append(error.stack or error.message)

    def _check_log(self, message):
        if any(alarm in message.text for alarm in ALARMING_LOGS):
            self.problems.append(message.text)

    def _check_request(self, request):
        if not request.url.startswith((self.url, "blob:", "data:")):
            self.problems.append(f"A request left the site: {request.url}")


def wait_for_engine(page, state="ready"):
    expect(page.locator("body")).to_have_attribute("data-engine", state)


def optimize_small_example(page):
    """Press Optimize on `SMALL_EXAMPLE`, and expect the paper's objective."""
    page.get_by_role("button", name="Optimize").click()
    expect(page.get_by_test_id("objective")).to_have_attribute("data-value", re.compile(r"^3\.04"))


def module_url(page, path):
    """An address from which `import()` gives one of the page's modules, such as "state/store.js".

    It is the very module that the shipped bundle runs. Asking for any but the engine's client
    loads all of the page's scripts, also those that it would load on first use.
    """
    main = page.locator("script[type=module]").last.evaluate("tag => tag.src")
    if path == "engine/client.js":
        return urljoin(main, path)
    exports = "async ([url, path]) => Object.keys((await import(url)).all[path])"
    names = page.evaluate(exports, [urljoin(main, "modules.js"), path])
    return urljoin(main, f".{FACADE}{','.join(names)}/{path}")


def accessibility_violations(page):
    """What axe-core objects to on the page as it is now, one line each."""
    if not page.evaluate("'axe' in window"):
        page.evaluate((NODE_MODULES / "axe-core/axe.min.js").read_text(encoding="utf-8"))
    violations = page.evaluate("async () => (await axe.run({ preload: false })).violations")
    return [
        f"{violation['id']} at {node['target']}: {node['failureSummary']}"
        for violation in violations
        for node in violation["nodes"]
    ]


def expose_engine(page):
    """Make the page's engine available to `page.evaluate` as `engine`."""
    address = module_url(page, "engine/client.js")
    page.evaluate("async (url) => { window.engine = (await import(url)).engine }", address)


def read_workbook(page):
    """Have the engine read a workbook with a station "Saw". Returns the names, or the refusal."""
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    workbook.active.append(["name", "arrival_rate", "service_rate"])
    workbook.active.append(["Saw", 1, 2])
    workbook.save(file)
    expose_engine(page)
    read = """(base64) => engine.run("read", { base64, filename: "line.xlsx" })
        .then(({ scenario }) => scenario.stations.map(({ name }) => name), (e) => e.message)"""
    return page.evaluate(read, b64encode(file.getvalue()).decode())
