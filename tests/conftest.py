"""Settings for every test."""

import pytest
from hypothesis import settings

pytest.register_assert_rewrite("tests.browser.support")

# The same examples in every run, and no verdict that depends on the machine's speed.
settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")
