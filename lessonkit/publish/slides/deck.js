// Start reveal.js, keep each slide within the screen, and bring an explorer to where it is shown.
const LARGEST_TEXT = 120; // per cent
const SMALLEST_TEXT = 50;
const LABEL_POINTS = 10; // as in shapes.py

function spillsOut(part) {
  const bottom = part.getBoundingClientRect().bottom;
  const isBelow = (child) => child.getBoundingClientRect().bottom > bottom + 1;
  return [...part.children].some(isBelow) || part.scrollWidth > part.clientWidth + 4;
}

function overflows(slide) {
  return [...slide.querySelectorAll('.body, .column, .box, .box pre, .explorer')].some(spillsOut);
}

// Find the largest text that fits. Beside a picture it does not grow.
function fitText(slide) {
  const largest = slide.querySelector('img, .explorer') ? 100 : LARGEST_TEXT;
  for (let size = largest; size >= SMALLEST_TEXT; size -= 5) {
    slide.style.setProperty('--fit', size / 100);
    if (!overflows(slide)) return;
  }
}

// Of the shapes whose labels are two thirds of the text, show the one with most room for curves.
function fitPlot(plot) {
  const leastScale = (parseFloat(getComputedStyle(plot).fontSize) * 2) / 3 / LABEL_POINTS;
  const choices = SHAPES[plot.dataset.name].map((svg) => {
    const [, width, height] = svg.match(/viewBox="0 0 (\S+) (\S+)"/);
    const scale = Math.min(plot.clientWidth / width, plot.clientHeight / height);
    return { svg, legible: Math.min(scale, leastScale), room: width * height * scale };
  });
  choices.sort((a, b) => b.legible - a.legible || b.room - a.room);
  plot.src = `data:image/svg+xml,${encodeURIComponent(choices[0].svg)}`;
}

// Give the axes all the height that the controls and the caption leave.
function fitExplorer(explorer) {
  function heightWith(axes) {
    explorer.style.setProperty('--sirkit-height', `${axes}px`);
    return explorer.offsetHeight;
  }
  const withoutAxes = heightWith(0);
  const rowsOfAxes = (heightWith(100) - withoutAxes) / 100;
  heightWith((explorer.parentNode.clientHeight - withoutAxes) / rowsOfAxes);
}

// An explorer is in the file once. It moves to the slide, and leaves a still where it was.
const explorers = {};
for (const live of document.querySelectorAll('.live')) {
  explorers[live.dataset.name] = live;
  // A caption that gains a line takes it from the axes.
  const makeRoom = () => spillsOut(live.parentNode) && fitExplorer(live);
  new MutationObserver(makeRoom).observe(live, { childList: true, subtree: true });
}

function prepare(slide) {
  const places = [...slide.querySelectorAll('.explorer')];
  for (const place of places) {
    const explorer = explorers[place.dataset.name];
    const still = explorer.cloneNode(true); // for the overview and for paper
    still.inert = true;
    if (explorer.closest('.explorer')) explorer.replaceWith(still);
    place.replaceChildren();
  }
  fitText(slide);
  slide.querySelectorAll('.plot').forEach(fitPlot);
  for (const place of places) fitExplorer(place.appendChild(explorers[place.dataset.name]));
}

function prepareAll() {
  for (const slide of Reveal.getSlides()) {
    const display = slide.style.display;
    slide.style.display = 'block'; // a slide that is not displayed cannot be measured
    prepare(slide);
    slide.style.display = display;
  }
  prepare(Reveal.getCurrentSlide());
}

async function start() {
  await document.fonts.load('30px "Slide Math"');
  await Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    maxScale: 8,
    center: false,
    controls: matchMedia('(pointer: coarse)').matches,
    hash: true,
    hashOneBasedIndex: true,
    slideNumber: 'c/t',
    transition: 'none',
    scrollActivationWidth: null,
    postMessage: false,
  });
  prepare(Reveal.getCurrentSlide());
  Reveal.on('slidechanged', (event) => prepare(event.currentSlide));
  Reveal.on('overviewshown', prepareAll);
  addEventListener('beforeprint', prepareAll);
  // After a click or a drag, the keys go back to the slides.
  addEventListener('pointerup', () => document.querySelector('.slides :focus')?.blur());
  document.body.dataset.ready = '';
}

start();
