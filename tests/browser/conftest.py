"""Fixtures that drive the built site in Chromium, with real Pyodide.

Every test fails on an uncaught error, a breach of the Content-Security-Policy, a fault inside
Python, a simulator that runs uncompiled, or a request that leaves the site.
"""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.support import PATIENCE, Visitor
from tooling import chromium
from tooling.host import Host

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def host(dist):
    """The site, served under a sub-path at `host.url`."""
    with Host(dist) as running:
        yield running


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="session")
def browser(playwright):
    with playwright.chromium.launch(**chromium.launch_options()) as launched:
        yield launched


@pytest.fixture
def visit(browser, host):
    """`visit(address="", ready=True, **context_options)` opens a page in a fresh browser."""
    with Visitor(browser, host.url) as visitor:
        yield visitor


@pytest.fixture(scope="module")
def visit_for_module(browser, host):
    """Like `visit`, for a page that a module's tests share."""
    with Visitor(browser, host.url) as visitor:
        yield visitor


@pytest.fixture
def page(visit):
    """The page on a first visit, with Python ready."""
    return visit()
