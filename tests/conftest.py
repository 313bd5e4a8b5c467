"""Settings for every test."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

from tooling import site

pytest.register_assert_rewrite("tests.browser.support")

# The same examples in every run, and no verdict that depends on the machine's speed.
settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")

SLOWEST_FIRST = ("browser/", "search/", "test_docs", "test_install", "simulation/", "models/")
"""Test processes take whole files in this order, so that only short ones are left at the end."""


def pytest_collection_modifyitems(items):
    def rank(item):
        path = item.nodeid.removeprefix("tests/")
        return [not path.startswith(start) for start in SLOWEST_FIRST]

    items.sort(key=rank)


@pytest.fixture(scope="session")
def dist(tmp_path_factory):
    """The built site: the one that the setting names, or else a new one."""
    if built := os.environ.get(site.SETTING):
        return Path(built).resolve()
    folder = tmp_path_factory.mktemp("dist")
    site.build(folder)
    return folder
