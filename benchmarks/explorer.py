"""The explorer in JupyterLab in Chromium, beside `interact` with pyplot on the same two panels."""

import statistics
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import lab

SET_UP = """import gc, psutil, ipywidgets, matplotlib.pyplot as plt, sirkit as sk
sir, start, rates = sk.models.sir, {"S": 2.9, "I": 0.1, "R": 0}, {"beta": 0.5, "gamma": 0.5}"""
OURS = "sk.explore(sir, start, rates, until=30)"
THEIRS = """@ipywidgets.interact(beta=(0.0, 1.5, 0.01))
def draw(beta=0.5):
    run = sir.solve(start, {**rates, "beta": beta}, until=30)
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
    sk.plot(run, ax=left)
    sk.phase_portrait(run, ax=right)
    plt.show()"""
PLAIN = (
    "get_ipython().display_formatter.mimebundle_formatter.pop(plt.Figure);"  # no second rendering
)
BARE = """slider, text = ipywidgets.FloatSlider(), ipywidgets.HTML("<img src='data:,'>")
slider.observe(lambda change: setattr(text, "value", f"<img src='data:,{change.new}'>"), "value")
ipywidgets.VBox([slider, text])"""  # the least that any widget can take
MEMORY = "gc.collect(); print(psutil.Process().memory_info().rss / 2**20)"

# From the key press to the first animation frame in which the picture is a new one.
WATCH = """cell => {
  const find = what => cell.querySelector(what);
  const look = () => find('.sirkit-picture')?.ariaLabel ?? find('img')?.src;
  const before = look();
  let pressed;
  addEventListener('keydown', key => pressed = key.timeStamp, {once: true, capture: true});
  window.lag = new Promise(done => new MutationObserver((_, watcher) => {
    if (!look() || look() == before) return;
    watcher.disconnect();
    requestAnimationFrame(() => done(performance.now() - pressed));
  }).observe(cell, {subtree: true, childList: true, attributes: true}));
}"""
# 100 steps in a second, from β = 0.2 to 1.2; then the wait until the caption has the last.
BURST = """async cell => {
  const slider = cell.querySelector('.noUi-target').noUiSlider, began = performance.now();
  for (let i = 1; i <= 100; i++) {
    const early = began + 10 * i - performance.now();
    if (early > 0) await new Promise(go => setTimeout(go, early));
    slider.set(0.2 + i / 100);
  }
  const sent = performance.now();
  while (!cell.innerText.includes('βS(0)/γ = 6.96.')) await new Promise(requestAnimationFrame);
  return [sent - began, performance.now() - sent];
}"""


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.server(folder) as url,
        lab.browser(1280, 720) as page,
    ):
        lab.write_notebook(Path(folder, "a.ipynb"), SET_UP, OURS, PLAIN, THEIRS, MEMORY, BARE)
        notebook, lags = lab.Notebook(page, url("lab/tree/a.ipynb")), {}
        notebook.run_all()
        page.wait_for_timeout(3000)
        for name, index in [("sirkit", 1), ("interact", 3), ("a bare widget", 5)] * 4:
            cell = notebook.cells.nth(index)
            cell.locator(".jp-Cell-outputArea").scroll_into_view_if_needed()
            cell.get_by_role("slider").first.focus()
            for _ in range(8):
                cell.evaluate(WATCH)
                page.wait_for_timeout(300)
                page.keyboard.press("ArrowRight")
                lags.setdefault(name, []).append(page.evaluate("window.lag"))
        ms = {name: statistics.median(times) for name, times in lags.items()}
        print("key press to new picture:", *(f"{name} {x:.0f} ms;" for name, x in ms.items()))
        print(f"ratio {ms['interact'] / ms['sirkit']:.1f}")
        notebook.cells.nth(1).locator(".jp-Cell-outputArea").scroll_into_view_if_needed()
        took, behind = notebook.cells.nth(1).evaluate(BURST)
        print(f"100 events in {took:.0f} ms: the last value shows {behind:.0f} ms later")
        sizes = []
        for runs in (5, 25, 25):
            for _ in range(runs):
                notebook.run(1)
            sizes.append(float(notebook.run(4).split()[-1]))
        print(
            "kernel memory, then after 25 and 50 more runs of the cell:",
            *(f"{x:.0f} MB" for x in sizes),
        )


if __name__ == "__main__":
    main()
