"""Settings shared by the tests, the docstring examples and the notebooks."""

import matplotlib
import pytest

matplotlib.use("Agg")


def pytest_collectstart(collector):
    # HTML outputs hold pictures, whose bytes differ between machines. Each has a plain-text
    # twin, and nbval compares that.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")
