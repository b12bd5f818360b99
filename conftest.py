"""Settings shared by the tests, the docstring examples and the notebooks."""

import matplotlib
import pytest

import sirkit  # noqa: F401  (hands the course to lessonkit)
from lessonkit.checking.patterns import CHECK

matplotlib.use("Agg")


def pytest_collectstart(collector):
    # HTML outputs hold pictures, whose bytes differ between machines. Each has a plain-text
    # twin, and nbval compares that.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """nbval only runs the student edition, which has no outputs. It must also be quiet."""
    result = yield
    if item.path.suffix == ".ipynb" and item.path.parent.name == "notebooks":
        assert not [output for output in item.test_outputs if output.get("name") == "stderr"]
        said = "".join(out.get("data", {}).get("text/plain", "") for out in item.test_outputs)
        for id in CHECK.findall(item.cell.source):
            assert f"{id}: not answered yet" in said
    return result


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")
