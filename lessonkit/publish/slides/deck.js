// Start reveal.js, keep each slide within the screen, and bring an explorer to where it is shown.
const LARGEST_TEXT = 120; // per cent
const SMALLEST_TEXT = 50;
const EXPLORER_TEXT = [22, 20, 19, 18, 17, 16, 15, 14, 13, 12]; // pixels
const LEAST_AXES = 10; // their height, in lines of the explorer's text

function spillsOut(part) {
  const bottom = part.getBoundingClientRect().bottom;
  const isBelow = (child) => child.getBoundingClientRect().bottom > bottom + 1;
  return [...part.children].some(isBelow) || part.scrollWidth > part.clientWidth + 4;
}

function overflows(slide) {
  return [...slide.querySelectorAll('.body, .column, .box, .box pre, .explorer')].some(spillsOut);
}

// Find the largest text that fits. It does not grow at the cost of a picture.
function fitText(slide) {
  const pictures = [...slide.querySelectorAll('img')];
  const heights = () => pictures.map((picture) => picture.offsetHeight).join();
  slide.style.setProperty('--fit', 1);
  const usualHeights = heights();
  const largest = slide.querySelector('.explorer') ? 100 : LARGEST_TEXT;
  for (let size = largest; size >= SMALLEST_TEXT; size -= 5) {
    slide.style.setProperty('--fit', size / 100);
    const costsAPicture = size > 100 && heights() !== usualHeights;
    if (!costsAPicture && !overflows(slide)) return;
  }
}

// Give the axes all the height that the controls and the caption leave.
function fitExplorer(explorer, place) {
  function heightWith(axes) {
    explorer.style.setProperty('--sirkit-height', `${axes}px`);
    return explorer.offsetHeight;
  }
  for (const size of EXPLORER_TEXT) {
    explorer.style.fontSize = `${size}px`;
    const withoutAxes = heightWith(0);
    const rowsOfAxes = (heightWith(100) - withoutAxes) / 100 || 1;
    const axes = Math.floor((place.clientHeight - withoutAxes) / rowsOfAxes) - 1;
    heightWith(Math.min(axes, 0.6 * place.clientWidth));
    if (axes >= LEAST_AXES * size) return;
  }
}

// The explorer as it now stands, for the overview and for paper.
function stillOf(explorer) {
  const still = explorer.cloneNode(true);
  still.inert = true;
  return still;
}

// An explorer is in the file once. It moves to the slide, and leaves a still where it was.
const explorers = {};
for (const live of document.querySelectorAll('.live')) explorers[live.dataset.explorer] = live;

function prepare(slide) {
  const places = [...slide.querySelectorAll('.explorer')];
  for (const place of places) {
    const explorer = explorers[place.dataset.explorer];
    if (explorer.closest('.explorer')) explorer.replaceWith(stillOf(explorer));
    place.replaceChildren();
  }
  fitText(slide);
  for (const place of places) {
    const explorer = explorers[place.dataset.explorer];
    place.append(explorer);
    fitExplorer(explorer, place);
  }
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

// After a click or a drag, the keys go back to the slides.
function letGo() {
  if (document.activeElement.closest('.explorer')) document.activeElement.blur();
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
  addEventListener('pointerup', letGo);
  document.body.dataset.ready = '';
}

start();
