import pytest

from tests.browser.support import SMALL_EXAMPLE, Visitor


@pytest.fixture(scope="package")
def shared_visitor(browser, host):
    """One booted page serves most of these tests; each pastes in the scenario that it needs."""
    with Visitor(browser, host.url) as visitor:
        yield visitor, visitor(SMALL_EXAMPLE)


@pytest.fixture
def page(shared_visitor):
    visitor, page = shared_visitor
    yield page
    page.keyboard.press("Escape")
    page.get_by_role("tab", name="JSON").click()
    problems, visitor.problems = visitor.problems, []
    assert problems == []
