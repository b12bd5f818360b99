import os

import pytest
from hypothesis import HealthCheck, settings

import lab

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_runtest_setup(item):
    if item.get_closest_marker("browser") and not lab.CHROMIUM:
        stop = pytest.fail if os.environ.get("SIRKIT_NO_SKIPS") else pytest.skip
        stop("No Chromium, so no browser tests. Install it, or set SIRKIT_CHROMIUM to its path.")
