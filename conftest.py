"""Settings shared by the tests, the docstring examples and the notebooks."""

import matplotlib
import pytest

import sirkit  # noqa: F401  (hands the course to lessonkit)

matplotlib.use("Agg")


def pytest_collectstart(collector):
    # HTML outputs hold pictures, whose bytes differ between machines. Each has a plain-text
    # twin, and nbval compares that.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """nbval only runs the student edition, which has no outputs. It must also be quiet."""
    from lessonkit.checking.patterns import CHECK  # at the top, it would delay the workers' start

    if item.path.parent.name == "solutions" and item.cell_num == 0:
        paint_only_once(item)
    result = yield
    if item.path.suffix == ".ipynb" and item.path.parent.name == "notebooks":
        assert not [output for output in item.test_outputs if output.get("name") == "stderr"]
        said = "".join(out.get("data", {}).get("text/plain", "") for out in item.test_outputs)
        for id in CHECK.findall(item.cell.source):
            assert f"{id}: not answered yet" in said
    return result


def paint_only_once(first_cell):
    """nbval compares no pictures. Leave them to the handouts' tests, if those are in this run."""
    from kernels import NO_PAINT

    if any(item.path.name == "test_course_in_class.py" for item in first_cell.session.items):
        first_cell.parent.kernel.kc.execute(NO_PAINT, silent=True)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")
