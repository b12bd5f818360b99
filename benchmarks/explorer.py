"""From a key press to a new picture, in Chromium.

The explorer in JupyterLab and with no kernel, beside `interact` with pyplot on the same two panels
and beside a bare widget. Give a number to change how many rounds are timed.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import lab
import sirkit as sk
from sirkit.course import COURSE

START, RATES = {"S": 2.9, "I": 0.1, "R": 0}, {"beta": 0.5, "gamma": 0.5}
CELLS = {
    "set-up": f"""import gc, psutil, ipywidgets, matplotlib.pyplot as plt, sirkit as sk
sir, start, rates = sk.models.sir, {START}, {RATES}""",
    "explorer": "sk.explore(sir, start, rates, until=30)",
    "give interact matplotlib's own rendering": """formatters = get_ipython().display_formatter
formatters.mimebundle_formatter.pop(plt.Figure);""",
    "interact": """@ipywidgets.interact(beta=(0.0, 1.5, 0.01))
def draw(beta=0.5):
    run = sir.solve(start, {**rates, "beta": beta}, until=30)
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
    sk.plot(run, ax=left)
    sk.phase_portrait(run, ax=right)
    plt.show()""",
    "memory": "gc.collect(); print(psutil.Process().memory_info().rss / 2**20)",
    # The least that any widget can take.
    "bare widget": """slider, text = ipywidgets.FloatSlider(), ipywidgets.HTML("<img src='data:,'>")
slider.observe(lambda change: setattr(text, "value", f"<img src='data:,{change.new}'>"), "value")
ipywidgets.VBox([slider, text])""",
}

# From the key press to the start of the first animation frame in which the picture is a new one,
# and to the end of that frame's layout and painting.
WATCH = """cell => {
  const find = what => cell.querySelector(what);
  const look = () => find('.sirkit-caption')?.textContent ?? find('img')?.src;
  const before = look();
  window.lag = new Promise(done => new MutationObserver((_, watcher) => {
    if (!look() || look() == before) return;
    watcher.disconnect();
    const since = () => performance.now() - window.pressed;
    requestAnimationFrame(() => {
      const ready = since();
      setTimeout(() => done([ready, since()]));
    });
  }).observe(cell, {subtree: true, childList: true, attributes: true}));
}"""
NOTE_KEY_PRESSES = "addEventListener('keydown', key => window.pressed = key.timeStamp, true)"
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


def key_presses(page: Any, holder: Any, keys: list[str]) -> list[list[float]]:
    """For each key, on the first slider in `holder`: the ms until ready, and until painted."""
    page.bring_to_front()
    slider = holder.get_by_role("slider").first
    slider.evaluate("slider => slider.scrollIntoView({block: 'start'})")
    slider.focus()
    lags = []
    for key in keys:
        holder.evaluate(WATCH)
        page.wait_for_timeout(300)
        page.keyboard.press(key)
        lags.append(page.evaluate("window.lag"))
    return lags


def open_without_kernel(page: Any, folder: Path) -> None:
    """Open a page of three explorers, and say what it cost."""
    explorer = sk.explore(sk.models.sir, START, RATES, until=30)
    began = time.process_time()
    html = explorer.without_kernel()
    print(f"drawing one explorer's frames: {time.process_time() - began:.1f} s")
    file = folder / "three.html"
    head = f"<!doctype html><meta charset='utf-8'>{COURSE.explorer_assets()}"
    file.write_text(head + 3 * html, encoding="utf-8")
    page.goto(file.as_uri())
    ready = page.evaluate("new Promise(requestAnimationFrame)")
    print(f"a page of three: {file.stat().st_size / 1e6:.2f} MB, shown after {ready:.0f} ms")


def report(until: str, ms: dict[str, float]) -> None:
    print(f"key press to {until}:", *(f"{name} {x:.1f} ms;" for name, x in ms.items()))
    print(f"  explorer ÷ bare widget: {ms['explorer'] / ms['bare widget']:.2f}")
    print(f"  interact ÷ explorer: {ms['interact'] / ms['explorer']:.1f}")
    print(f"  interact ÷ no kernel: {ms['interact'] / ms['no kernel']:.1f}")


def memory_after_runs(notebook: lab.Notebook, runs: int) -> float:
    for _ in range(runs):
        notebook.run(list(CELLS).index("explorer"))
    return float(notebook.run(list(CELLS).index("memory")).split()[-1])


def main(rounds: int = 4) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.server(folder) as url,
        lab.browser(1280, 720) as page,
    ):
        plain_page = page.context.browser.new_page(viewport=page.viewport_size)
        plain_page.add_init_script(NOTE_KEY_PRESSES)
        page.add_init_script(NOTE_KEY_PRESSES)
        open_without_kernel(plain_page, Path(folder))
        lab.write_notebook(Path(folder, "a.ipynb"), *CELLS.values())
        notebook = lab.Notebook(page, url("lab/tree/a.ipynb"))
        notebook.run_all()
        page.wait_for_timeout(3000)

        cells = dict(zip(CELLS, notebook.cells.all(), strict=False))
        places = {name: (page, cells[name]) for name in ("explorer", "interact", "bare widget")}
        places["no kernel"] = (plain_page, plain_page.locator(".sirkit-player").first)
        keys = ["ArrowRight"] * 4 + ["ArrowLeft"] * 4
        lags: dict[str, list[list[float]]] = {name: [] for name in places}
        for _ in range(rounds):
            for name, (where, holder) in places.items():
                lags[name] += key_presses(where, holder, keys)
        for column, until in enumerate(["new picture", "painted"]):
            report(until, {name: np.median(times, axis=0)[column] for name, times in lags.items()})

        page.bring_to_front()
        cells["explorer"].locator(".jp-Cell-outputArea").scroll_into_view_if_needed()
        took, behind = cells["explorer"].evaluate(BURST)
        print(f"100 events in {took:.0f} ms: the last value shows {behind:.0f} ms later")
        runs = 6 * rounds
        sizes = [f"{memory_after_runs(notebook, n):.0f} MB" for n in (rounds + 1, runs, runs)]
        print(f"kernel memory, then after {runs} and {2 * runs} more runs of the cell:", *sizes)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
