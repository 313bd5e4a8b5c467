"""Python's start: its stages, and each way in which it can fail and be tried again."""

import gzip
import json
import re
import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.support import (
    SMALL_EXAMPLE,
    expose_engine,
    module_url,
    optimize_small_example,
    read_workbook,
    wait_for_engine,
)
from tooling.host import Host

NOTE_STATUS = "window.heard = [], void engine.onStatus((status) => heard.push(status))"
# A worker that is ready at once, and crashes at its first request.
FRAIL_WORKER = """
    addEventListener("message", () => { throw new Error("out of memory") });
    postMessage({ type: "ready", lock: "" });
"""
REFUSING_STORAGE = """
    const refuse = () => Promise.reject(new DOMException("No room", "QuotaExceededError"));
    Object.assign(caches, { open: refuse, match: refuse });
"""


@pytest.fixture
def own_host(visit, dist, tmp_path):
    with Host(shutil.copytree(dist, tmp_path / "dist")) as host:
        visit.url = host.url
        yield host


def replace_archive(file, content):
    """Gzip other content into a file. A long name in the header makes up the size expected."""
    packed = gzip.compress(content, compresslevel=9)
    name = b"x" * (file.stat().st_size - len(packed) - 1) + b"\0"
    file.write_bytes(packed[:3] + b"\x08" + packed[4:10] + name + packed[10:])


def sent_by(host, ending):
    return [path for path, _ in host.sent if path.endswith(ending)]


def retry_after(page, explanation):
    expect(page.get_by_role("alert").filter(has_text=explanation)).to_be_visible()
    wait_for_engine(page, "failed")
    return page.get_by_role("button", name="Retry")


def test_each_failed_load_is_explained_and_a_retry_mends_it(visit, own_host):
    own_host.broken = ("worker.js",)
    page = visit(SMALL_EXAMPLE, ready=False)
    retry = retry_after(page, "its scripts could not be downloaded")

    own_host.broken = ("pyodide.asm.js",)
    retry.click()
    retry = retry_after(page, "pyodide.asm.js could not be downloaded")

    # A sign-in page of the network's, which the browser's cache then holds on to.
    (wasm,) = own_host.folder.glob("*/*.wasm.bin")
    content = wasm.read_bytes()
    wasm.write_text("<h1>Sign in to the guest network</h1>")
    own_host.broken = ()
    page.evaluate("caches.keys().then((names) => Promise.all(names.map((n) => caches.delete(n))))")
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    retry.click()
    retry = retry_after(page, f"something else arrived in place of {wasm.name}")

    wasm.write_bytes(content)
    expose_engine(page)
    page.evaluate(NOTE_STATUS)
    retry.click()
    optimize_small_example(page)
    loading = [status for status in page.evaluate("heard") if status["state"] == "loading"]
    stages = list(dict.fromkeys(status["stage"] for status in loading))
    assert stages == ["Downloading Python", "Starting Python"]
    progress = [status["progress"] for status in loading]
    assert progress == sorted(progress)
    assert len(set(progress)) > len(stages)


def test_a_stalled_download_fails_and_the_network_coming_back_retries(visit, own_host):
    page = visit.new_context().new_page()
    page.clock.install()
    page.route("**/engine/worker.js", lambda route: route.fulfill(content_type="text/javascript"))
    page.goto(own_host.url + SMALL_EXAMPLE)
    expect(page.get_by_text("Downloading Python")).to_be_visible()
    page.clock.fast_forward("01:01")
    retry_after(page, "nothing has happened for a minute")

    page.unroute("**/engine/worker.js")
    own_host.broken = (".wasm.bin",)
    page.get_by_role("button", name="Retry").click()
    retry_after(page, "the server answered 503 for pyodide.asm.wasm")

    own_host.broken = ()
    page.evaluate("dispatchEvent(new Event('online'))")
    optimize_small_example(page)


def test_webassembly_that_does_not_compile_is_a_failed_load(visit, own_host):
    (wasm,) = own_host.folder.glob("*/*.wasm.bin")
    replace_archive(wasm, bytes(1000))
    retry_after(visit(SMALL_EXAMPLE, ready=False), "WebAssembly")


def from_another_pyodide(header, memory):
    header[16] ^= 1  # The first byte of its build's id.


def without_a_heap(header, memory):
    memory[len(memory) // 2 :] = bytes(len(memory) - len(memory) // 2)


@pytest.mark.parametrize("spoil", [from_another_pyodide, without_a_heap, None])
def test_a_snapshot_that_is_unusable_or_missing_gives_way_to_the_ordinary_start(
    visit, own_host, spoil
):
    if spoil:
        (snapshot,) = own_host.folder.glob("*/snapshot.bin")
        archive = gzip.decompress(snapshot.read_bytes())
        start = 4 + int.from_bytes(archive[:4], "little")
        end = start + json.loads(archive[4:start])["header"]
        header, memory = bytearray(archive[start:end]), bytearray(archive[end:-500_000])
        spoil(header, memory)
        replace_archive(snapshot, archive[:start] + header + memory + bytes(500_000))
    else:
        own_host.broken = ("snapshot.bin",)
    page = visit(SMALL_EXAMPLE)
    optimize_small_example(page)
    assert sent_by(own_host, "py3-none-any.whl")
    expect(page.get_by_role("button", name="Retry")).to_be_hidden()


def test_the_snapshot_needs_no_storage_and_loads_nothing_that_is_for_later(visit, own_host):
    # Python's worker is not touched by a page's init script, so its own script is changed.
    (worker,) = own_host.folder.glob("*/engine/worker.js")
    worker.write_text(REFUSING_STORAGE + worker.read_text("utf-8"), "utf-8")
    page = visit(SMALL_EXAMPLE)
    expect(page.get_by_test_id("throughput")).to_be_visible()
    assert len(sent_by(own_host, "snapshot.bin")) == 1
    later = (".whl", ".zip.bin", "/d3.js", "/plot.js", "/popover.js", "/modules.js", ".html")
    assert sent_by(own_host, later) == []
    optimize_small_example(page)
    assert page.evaluate("caches.keys()") == []


def test_the_first_answer_comes_without_the_search_which_is_tried_again(visit, own_host):
    own_host.broken = ("bcap-later.bin",)
    page = visit(SMALL_EXAMPLE)
    expect(page.get_by_test_id("throughput")).to_have_attribute("data-value", re.compile(r"\d"))
    page.get_by_role("button", name="Optimize").click()
    expect(page.get_by_text("A part of the solver did not load").first).to_be_visible()
    own_host.broken = ()
    optimize_small_example(page)


def test_the_reader_of_workbooks_says_when_it_cannot_be_had_and_is_tried_again(visit, own_host):
    page = visit(SMALL_EXAMPLE)
    own_host.broken = tuple(wheel.name for wheel in own_host.folder.glob("*/openpyxl*"))
    refusal = read_workbook(page)
    assert "the server answered 503 for openpyxl" in refusal
    assert "CSV" in refusal
    own_host.broken = ()
    assert read_workbook(page) == ["Saw"]


def test_a_worker_that_keeps_crashing_is_not_restarted_for_ever(visit, own_host):
    (worker,) = own_host.folder.glob("*/engine/worker.js")
    worker.write_text(FRAIL_WORKER)
    page = visit(SMALL_EXAMPLE, ready=False)
    expose_engine(page)
    page.evaluate("""async () => {
        const ask = () => engine.run("template").catch(ask);
        ask();
    }""")
    retry_after(page, "Python keeps stopping")


def test_a_page_whose_scripts_do_not_arrive_says_so(visit, own_host):
    own_host.broken = ("main.js", "worker.js")
    expect(visit(ready=False).get_by_text("reload the page")).to_be_visible()


def test_a_library_that_failed_to_load_is_tried_again(visit, own_host):
    own_host.broken = ("worker.js", "uqr.js")
    page = visit(ready=False)
    address = module_url(page, "engine/libraries.js")
    load = "async (url) => (await import(url)).loadQr().then((qr) => typeof qr.encode, String)"
    assert "Check your connection" in page.evaluate(load, address)
    own_host.broken = ("worker.js",)
    assert page.evaluate(load, address) == "function"
