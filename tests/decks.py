"""Step through a deck in Chromium."""

import re

import axe

# Drawing frames takes most of the time. benchmarks/slides.py measures decks with all of them.
FEW_FRAMES = "from sirkit.views import sliders; sliders.MOST_STOPS = 2"
STATE = """() => {
  const slide = Reveal.getCurrentSlide();
  const parts = [...slide.querySelectorAll('.box, math, table, pre, img, .live')];
  const edges = parts.filter(part => part.checkVisibility()).map(p => p.getBoundingClientRect());
  const seen = [...slide.querySelectorAll('.box')].filter(
    box => box.checkVisibility({visibilityProperty: true}));
  const ids = kind => seen.filter(box => box.matches(kind)).map(box => box.dataset.question);
  return {
    title: slide.querySelector('h1, h2').innerText,
    inside: edges.every(e => e.top >= 0 && e.bottom <= 720 && e.left >= 0 && e.right <= 1280),
    overflows: overflows(slide),
    fit: Number(slide.style.getPropertyValue('--fit')),
    questions: ids('.question'),
    answers: ids('.answer'),
    sliders: slide.querySelectorAll('input:enabled').length,
    done: Reveal.isLastSlide() && !Reveal.availableFragments().next,
  };
}"""

# For each picture: its smallest label against the slide's text, and the share of its room it fills.
# A label's size is read from the SVG that is showing. Subscripts and powers do not count.
PICTURES = r"""async () => {
  const slide = Reveal.getCurrentSlide();
  const sizeOf = element => parseFloat(getComputedStyle(element).fontSize);
  const text = sizeOf(slide.querySelector('.page'));
  const found = [];
  for (const image of slide.querySelectorAll('img[src^="data:image/svg"]')) {
    const svg = await (await fetch(image.src)).text();
    const [width, height] = svg.match(/viewBox="0 0 (\S+) (\S+)"/).slice(1);
    const room = image.getBoundingClientRect();
    const scale = Math.min(room.width / width, room.height / height);
    const sizes = [
      ...[...svg.matchAll(/<!-- .* -->\s*<g [^>]*scale\(([\d.]+) /g)].map(size => 100 * size[1]),
      ...[...svg.matchAll(/font-size="(\d+)"/g)].map(size => size[1]),
    ];
    const fills = width * height * scale ** 2 / room.width / room.height;
    found.push({labels: sizes.length && Math.min(...sizes) * scale / text, fills});
  }
  for (const live of slide.querySelectorAll('.live')) {
    const labels = Math.min(...[...live.querySelectorAll('text, label, button')].map(sizeOf));
    found.push({labels: labels / text, fills: live.offsetHeight / live.parentNode.offsetHeight});
  }
  const bottom = part => part.getBoundingClientRect().bottom;
  const used = Math.max(...[...slide.querySelectorAll('.box')].map(bottom));
  const stretches = slide.querySelector('.plot, .live');
  const spare = stretches ? bottom(slide.querySelector('.body')) - used : 0;
  return found.map(picture => ({...picture, spare}));
}"""


def each_slide(page):
    """Show each slide in turn with all its answers, and yield its number."""
    for index in range(page.evaluate("Reveal.getTotalSlides()")):
        page.evaluate("index => Reveal.slide(index, 0, 99)", index)
        yield index + 1


def hard_to_see(page):
    """The pictures with labels under two thirds of the text's size, or that waste their room."""
    return [
        (number, picture)
        for number in each_slide(page)
        for picture in page.evaluate(PICTURES)
        if picture["labels"] < 0.665 or picture["fills"] < 0.7 or picture["spare"] > 5
    ]


def axe_violations(page):
    return [(number, found) for number in each_slide(page) for found in axe.violations(page)]


def step_through(page):
    states = [page.evaluate(STATE)]
    while not states[-1]["done"]:
        page.keyboard.press("PageDown")
        states.append(page.evaluate(STATE))
        assert len(states) < 300
    for state in states:
        assert state["title"] and state["inside"] and not state["overflows"], state
        assert state["fit"] >= 0.8, state
        assert set(state["answers"]) <= set(state["questions"]), state
    return states


def slides_of(html):
    return re.findall(r"<section.*?</section>", html, re.DOTALL)


def move_a_slider(page):
    picture = page.locator(".present .sirkit-picture")
    drawn = picture.inner_html()
    slider = page.locator(".present input:enabled").first
    at_the_end = slider.input_value() == slider.get_attribute("max")
    slider.press("Home" if at_the_end else "End")
    changed = "old => document.querySelector('.present .sirkit-picture').innerHTML != old"
    page.wait_for_function(changed, arg=drawn)
