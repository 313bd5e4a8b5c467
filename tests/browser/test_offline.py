"""One visit is enough to work offline, and a new deployment replaces the old one whole."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.support import (
    SMALL_EXAMPLE,
    optimize_small_example,
    read_workbook,
    wait_for_engine,
)
from tooling import site
from tooling.environment import ROOT
from tooling.host import Host

CONTROLLED = """() => new Promise((resolve) => {
    const { serviceWorker } = navigator;
    if (serviceWorker.controller) resolve();
    serviceWorker.addEventListener("controllerchange", () => resolve());
})"""
TRY_UPDATE = """async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing;
    while (!["activated", "redundant"].includes(worker.state)) {
        await new Promise((resolve) => worker.addEventListener("statechange", resolve));
    }
    return worker.state;
}"""
UNTIL_TWO_CACHES = """async () => {
    while ((await caches.keys()).length > 2) await new Promise(requestAnimationFrame);
    return caches.keys();
}"""
CLEAR_AND_AWAIT_THE_PAGE = """async () => {
    for (const name of await caches.keys()) await caches.delete(name);
    navigator.serviceWorker.controller.postMessage("hello");
    while (!(await caches.match("index.html"))) await new Promise(requestAnimationFrame);
    return caches.keys();
}"""
HOLD_LOCKS = """(names) => Promise.all(names.map((name) => new Promise((held) => {
    navigator.locks.request(name, () => new Promise(() => held()));
})))"""


def release(folder, name):
    """A build with one more module, which no page loads until asked, and which knows its name."""
    web = shutil.copytree(ROOT / "web", folder / f"web-{name}")
    (web / "lazy.js").write_text(f'export default "{name}";')
    with (web / "page.js").open("a") as page:
        page.write('Object.assign(window, { lazy: () => import("./lazy.js"), libraries });')
        page.write('import * as libraries from "./engine/libraries.js";')
    site.build(folder / name, web)
    return folder / name


def lazy_module(page):
    return page.evaluate("async () => (await lazy()).default")


@pytest.fixture
def own_host(visit, tmp_path):
    with Host(release(tmp_path, "old")) as host:
        visit.url = host.url
        yield host


def test_after_one_visit_everything_works_offline(visit, own_host):
    own_host.cache_control = "no-store"
    page = visit(SMALL_EXAMPLE, service_workers="allow")
    page.evaluate(CONTROLLED)
    large = [path for path, _ in own_host.sent if path.endswith((".bin", ".whl"))]
    assert len(large) == 3  # The WebAssembly, the snapshot and the rest of the solver.
    assert read_workbook(page) == ["Saw"]

    own_host.broken = ("",)
    page.context.set_offline(True)
    page.reload()
    optimize_small_example(page)
    assert lazy_module(page) == "old"
    assert read_workbook(page) == ["Saw"]
    libraries = """async () => {
        const { loadPlot, loadQr, loadDagre } = libraries;
        return [(await loadPlot()).plot, (await loadQr()).encode, (await loadDagre()).layout]
            .map((part) => typeof part);
    }"""
    assert page.evaluate(libraries) == ["function"] * 3
    page.goto(own_host.url + "manual/")
    page.get_by_role("navigation").get_by_role("link", name="Tutorial").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Tutorial")
    assert page.evaluate("Promise.all([...document.images].map((image) => image.decode()))")
    page.goto(own_host.url + "LICENSE.txt")
    expect(page.get_by_text("MIT License")).to_be_visible()


def test_a_frozen_tab_that_was_downloading_holds_up_no_other(visit, host):
    """Safari freezes a page that was left, and its worker keeps the locks that it held."""
    context = visit.new_context(service_workers="allow")
    frozen, page = context.new_page(), context.new_page()
    frozen.goto(host.url + "LICENSE.txt")
    files = [file.relative_to(host.folder).as_posix() for file in host.folder.glob("*/*.bin")]
    assert any("later" in file for file in files)
    frozen.evaluate(HOLD_LOCKS, [host.url + file for file in files])

    page.goto(host.url + SMALL_EXAMPLE)
    optimize_small_example(page)
    page.wait_for_function("navigator.serviceWorker.controller !== null")


def test_a_deployment_takes_over_only_when_whole_and_spares_an_open_tab(visit, own_host, tmp_path):
    page = visit(SMALL_EXAMPLE, service_workers="allow")
    page.evaluate(CONTROLLED)
    reload = page.get_by_role("button", name="Reload")

    own_host.folder = release(tmp_path, "new")
    own_host.broken = tuple(file.name for file in own_host.folder.glob("*/chunks/lazy-*.js"))
    assert page.evaluate(TRY_UPDATE) == "redundant"
    expect(reload).to_be_hidden()

    own_host.broken = ()
    own_host.sent.clear()
    assert page.evaluate(TRY_UPDATE) == "activated"
    expect(reload).to_be_visible()
    assert not [path for path, _ in own_host.sent if "/lib-" in path]

    # The host no longer has the old files, and this tab has not loaded this one yet.
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    assert lazy_module(page) == "old"

    own_host.broken = ("",)
    with page.expect_navigation():
        reload.click()
    wait_for_engine(page)
    assert lazy_module(page) == "new"
    optimize_small_example(page)
    folders = [f"{own_host.url}{next(own_host.folder.glob(g)).name}/" for g in ("app-*", "lib-*")]
    assert sorted(page.evaluate(UNTIL_TWO_CACHES)) == sorted(folders)

    # A browser short of space may empty the caches and keep the service worker.
    own_host.broken = ()
    assert sorted(page.evaluate(CLEAR_AND_AWAIT_THE_PAGE)) == sorted(folders)
