"""Each deck's size, and the time to its first slide, beside a bare reveal.js page in the same run.

python benchmarks/slides.py [N ...]
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import lab
import sirkit  # noqa: F401  (hands the course to lessonkit)
from lessonkit.publish import notebook_files
from lessonkit.publish.running import run
from lessonkit.publish.slides import deck

MOST_BYTES = 3_000_000
MOST_SECONDS = 1
OPENINGS = 5
BARE = """<!doctype html><meta charset="utf-8"><style>{css}</style>
<div class="reveal"><div class="slides"><section><h1>One slide</h1></section></div></div>
<script>{js}
</script><script>Reveal.initialize().then(() => document.body.dataset.ready = '')</script>"""

# From the start of the navigation until the frame with the first slide has been drawn.
WATCH = """window.firstSlide = new Promise(resolve => {
  const look = () => document.body?.hasAttribute('data-ready')
    ? setTimeout(() => resolve(performance.now() / 1000))
    : requestAnimationFrame(look);
  requestAnimationFrame(look);
})"""


def seconds_to_open(browser, file):
    """The median of several openings, each with an empty cache and no network."""
    seconds = []
    for _ in range(OPENINGS):
        context = browser.new_context(viewport={"width": 1280, "height": 720}, offline=True)
        context.add_init_script(WATCH)
        page = context.new_page()
        page.goto(file.as_uri())
        seconds.append(page.evaluate("window.firstSlide"))
        context.close()
    return statistics.median(seconds)


def bare_page():
    parts = {}
    for ending in ("css", "js"):
        parts[ending] = deck.reveal_file(f"dist/reveal.{ending}")
    return BARE.format(**parts)


def main(wanted):
    missed = []
    with tempfile.TemporaryDirectory() as scratch, lab.browser() as page:
        file = Path(scratch, "deck.html")
        file.write_text(bare_page(), encoding="utf-8")
        bare = seconds_to_open(page.context.browser, file)
        print(f"A bare reveal.js page shows its slide after {bare:.2f} s.")
        print(f"{'deck':16}{'made in (s)':>12}{'MB':>7}{'first slide (s)':>17}{'× bare':>8}")
        for source in notebook_files.solutions(wanted):
            began = time.perf_counter()
            file.write_text(deck.page(run(source), with_answers=True), encoding="utf-8")
            made_in = time.perf_counter() - began
            size = file.stat().st_size
            seconds = seconds_to_open(page.context.browser, file)
            figures = f"{made_in:12.1f}{size / 1e6:7.2f}{seconds:17.2f}{seconds / bare:8.1f}"
            print(f"{source.stem:16}{figures}", flush=True)
            if size >= MOST_BYTES or seconds >= MOST_SECONDS:
                missed.append(source.stem)
    print(f"Over 3 MB or 1 s: {', '.join(missed) or 'none'}.")


if __name__ == "__main__":
    main(sys.argv[1:])
