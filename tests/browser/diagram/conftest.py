"""One booted page for all the diagram's tests, handed to each as if new."""

import pytest

from tests.browser.diagram.support import LAPTOP, Diagram
from tests.browser.support import SMALL_EXAMPLE, Visitor


@pytest.fixture(scope="package")
def shared_visitor(browser, host):
    with Visitor(browser, host.url) as visitor:
        yield visitor


@pytest.fixture(scope="package")
def shared_diagram(shared_visitor):
    return Diagram(shared_visitor(SMALL_EXAMPLE))


@pytest.fixture
def diagram(shared_visitor, shared_diagram):
    yield shared_diagram
    page = shared_diagram.page
    shared_diagram.open({"version": 1, "stations": []})
    page.evaluate("store.set({ mode: 'edit' })")
    page.evaluate("document.querySelectorAll('.toast, dialog').forEach((each) => each.remove())")
    page.emulate_media(color_scheme="light", reduced_motion="no-preference")
    page.set_viewport_size(LAPTOP)
    problems = shared_visitor.problems.copy()
    shared_visitor.problems.clear()
    assert problems == []
