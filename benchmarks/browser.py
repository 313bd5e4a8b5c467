"""What the benchmarks that run in a browser share."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from tooling import chromium, interpreter, site
from tooling.host import Host

PATIENCE = 300_000
SETTLE_MILLISECONDS = 1500
STOCK_FILES = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "pyodide-lock.json",
    "python_stdlib.zip",
)
STOCK_WORKER = 'import { loadPyodide } from "./pyodide.mjs"; await loadPyodide(); postMessage(0);'
TIME_STOCK = """() => new Promise((resolve) => {
    const start = performance.now();
    const worker = new Worker("stock/worker.js", { type: "module" });
    worker.onmessage = () => resolve((performance.now() - start) / 1000);
})"""
NOTE_WHEN_READY = """window.secondsToReady = new Promise((resolve) => {
    setTimeout(resolve, 60_000, null);
    new MutationObserver(() => {
        const state = document.body.dataset.engine;
        if (state === "ready" || state === "busy") resolve(performance.now() / 1000);
    }).observe(document, { subtree: true, attributeFilter: ["data-engine"] });
})"""


class Bench:
    """Chromium, and a host with the built site and stock Pyodide beside it."""

    def __init__(self, browser: Browser, host: Host) -> None:
        self.browser = browser
        self.host = host

    @contextmanager
    def fresh_page(self, address: str = "", script: str = "") -> Iterator[Page]:
        """A first visit to a query, fragment or file of the site. It does not wait for Python."""
        with self.browser.new_context(viewport={"width": 1366, "height": 768}) as context:
            context.set_default_timeout(PATIENCE)
            context.add_init_script(f"{NOTE_WHEN_READY};{script}")
            page = context.new_page()
            # A new window keeps Chromium itself busy for a while, which no visitor waits for.
            page.goto(self.host.url + "blank.html")
            page.wait_for_timeout(SETTLE_MILLISECONDS)
            page.goto(self.host.url + address)
            yield page

    def return_to(self, page: Page) -> None:
        """Leave the site once it works offline, and come back. It does not wait for Python."""
        address = page.url
        page.evaluate("navigator.serviceWorker.ready.then(() => {})")
        page.goto(self.host.url + "blank.html")
        page.wait_for_timeout(SETTLE_MILLISECONDS)
        page.goto(address)

    @contextmanager
    def engine_page(self) -> Iterator[Page]:
        """An empty page with nothing but a ready `window.engine`."""
        (client,) = self.host.folder.glob("app-*/engine/client.js")
        with self.fresh_page("blank.html") as page:
            address = self.host.url + client.relative_to(self.host.folder).as_posix()
            page.evaluate("async (url) => { window.engine = (await import(url)).engine }", address)
            seconds_to_ready(page)
            yield page

    def stock_seconds(self) -> float:
        """How long stock Pyodide takes to start in a bare worker, on a first visit."""
        with self.fresh_page("blank.html") as page:
            return float(page.evaluate(TIME_STOCK))


def seconds_to_ready(page: Page) -> float:
    """Wait for the engine, and say how long after the start of navigation it was ready."""
    seconds = page.evaluate("secondsToReady")
    if seconds is None:
        raise TimeoutError("The engine did not become ready within a minute.")
    return float(seconds)


@contextmanager
def bench(compress: bool = False) -> Iterator[Bench]:
    """Build the site, serve it and start Chromium."""
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        site.build(folder)
        (folder / "blank.html").write_text("<!doctype html><body>")
        (folder / "stock").mkdir()
        (folder / "stock/worker.js").write_text(STOCK_WORKER)
        for name in STOCK_FILES:
            shutil.copy(interpreter.PYODIDE / name, folder / "stock")
        launched = playwright.chromium.launch(**chromium.launch_options())
        with Host(folder, compress) as host, launched as browser:
            yield Bench(browser, host)
