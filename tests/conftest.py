import gc
import os

import pytest
from hypothesis import HealthCheck, settings

import lab

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers(config):
    """With no browsers to keep the cores busy, a spare worker runs while others await a kernel."""
    cores = yield
    return cores + 1 if "not browser" in config.option.markexpr else cores


def pytest_collection_finish():
    gc.freeze()  # what is loaded by now stays, so do not search it for garbage


def pytest_runtest_setup(item):
    if item.get_closest_marker("browser") and not lab.CHROMIUM:
        stop = pytest.fail if os.environ.get("SIRKIT_NO_SKIPS") else pytest.skip
        stop("No Chromium, so no browser tests. Install it, or set SIRKIT_CHROMIUM to its path.")
