import pytest


@pytest.fixture(scope="module")
def booted(visit_for_module):
    return visit_for_module("?example=series-3", permissions=["clipboard-read", "clipboard-write"])


@pytest.fixture
def shared(booted):
    """One page for a module's tests, each of which opens its own network in it."""
    yield booted
    while booted.locator("dialog[open], :popover-open").count():
        booted.keyboard.press("Escape")
