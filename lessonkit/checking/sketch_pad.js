// The pad on which a sketch is drawn. The kernel hears only when a stroke has ended.
// Places are counted from 0 at the left edge. A curve is a list of heights, null where not drawn.

const KEY_STEP = 3; // places that the left and right keys move
const KEYS = "Arrow keys draw too: left and right move along, up and down set the height.";

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function render({ model, el }) {
  function close() {
    el.classList.remove("sirkit-pad");
    el.textContent = "Run this cell again to go on drawing.";
  }

  // A stroke reaches the saved output only from the page and the kernel that ran the cell.
  if (model.get("was_shown")) return close();
  model.on("comm_live_update", close);
  model.set("was_shown", true);
  model.save_changes();

  const { axes, edges, places, range, pens, starts, xlabel, curves } = model.get("setup");
  const [left, right, top, bottom] = edges;
  const [low, high] = range;
  const last = places.length - 1;
  const across = (place) => left + ((right - left) * place) / last;
  const down = (height) => bottom - ((bottom - top) * (height - low)) / (high - low);
  const within = (value, least, most) => Math.min(Math.max(value, least), most);
  let name = Object.keys(pens)[0];
  let pen = [0, starts[name]];
  let pointer = null; // the one that is drawing

  el.classList.add("sirkit-pad");
  const tools = add(el, "div");
  const paper = add(el, "div", { innerHTML: axes, tabIndex: 0, role: "application" });
  const status = add(el, "div", { role: "status", textContent: KEYS });
  paper.ariaLabel = `Sketch pad. ${KEYS}`;
  const svg = paper.firstChild;
  const shape = (tag) => svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
  const paths = {};
  const buttons = {};
  for (const [own, [colour, dashes]] of Object.entries(pens)) {
    paths[own] = shape("path");
    paths[own].style = `fill: none; stroke: ${colour}; stroke-width: 3; stroke-dasharray: ${dashes}`;
    buttons[own] = add(tools, "button", { textContent: `Draw ${own}`, onclick: () => choose(own) });
    buttons[own].style.borderColor = colour;
  }
  const eraser = add(tools, "button", { onclick: erase });
  const cursor = shape("circle");
  cursor.classList.add("sirkit-cursor");

  function show() {
    for (const [own, heights] of Object.entries(curves)) {
      const commands = heights.map((height, place) => {
        const move = place === 0 || heights[place - 1] === null ? "M" : "L";
        return height === null ? "" : `${move}${across(place)} ${down(height)}`;
      });
      paths[own].setAttribute("d", commands.join(""));
      buttons[own].ariaPressed = own === name;
    }
    eraser.textContent = `Erase ${name}`;
    cursor.setAttribute("cx", across(pen[0]));
    cursor.setAttribute("cy", down(pen[1]));
    cursor.setAttribute("r", 8);
  }

  function choose(own) {
    name = own;
    pen = [0, curves[name][0] ?? starts[name]];
    show();
  }

  function erase() {
    curves[name].fill(null);
    choose(name);
    model.send(curves);
  }

  // A straight line from the pen, over whatever was there.
  function lineTo(place, height) {
    const [from, fromHeight] = pen;
    for (let between = Math.min(from, place); between <= Math.max(from, place); between++) {
      const share = from === place ? 1 : (between - from) / (place - from);
      curves[name][between] = fromHeight + share * (height - fromHeight);
    }
    pen = [place, height];
    show();
  }

  function under(event) {
    const point = new DOMPoint(event.clientX, event.clientY);
    const { x, y } = point.matrixTransform(svg.getScreenCTM().inverse());
    const place = Math.round((last * (x - left)) / (right - left));
    const height = low + ((high - low) * (bottom - y)) / (bottom - top);
    return [within(place, 0, last), within(height, low, high)];
  }

  paper.onpointerdown = (event) => {
    if (event.button !== 0 || pointer !== null) return;
    pointer = event.pointerId;
    paper.setPointerCapture(pointer);
    pen = under(event);
  };
  paper.onpointermove = (event) => {
    if (event.pointerId === pointer) lineTo(...under(event));
  };
  paper.onlostpointercapture = (event) => {
    if (event.pointerId !== pointer) return;
    pointer = null;
    model.send(curves);
  };

  function moveAlong(step) {
    const place = within(pen[0] + step, 0, last);
    const height = curves[name][place];
    if (height === null) lineTo(place, pen[1]);
    else pen = [place, height];
  }

  function moveUp(share) {
    const place = pen[0];
    const height = within(pen[1] + share * (high - low), low, high);
    for (const neighbour of [place - KEY_STEP, place + KEY_STEP, place]) {
      pen = [neighbour, curves[name][neighbour] ?? null];
      if (pen[1] !== null) lineTo(place, height);
    }
    pen = [place, height];
    lineTo(place, height);
  }

  paper.onkeydown = (event) => {
    const share = event.shiftKey ? 0.1 : 0.02;
    if (event.key === "ArrowRight") moveAlong(KEY_STEP);
    else if (event.key === "ArrowLeft") moveAlong(-KEY_STEP);
    else if (event.key === "ArrowUp") moveUp(share);
    else if (event.key === "ArrowDown") moveUp(-share);
    else return;
    event.preventDefault();
    event.stopPropagation();
    const [x, y] = [places[pen[0]], pen[1]].map((value) => Number(value.toPrecision(3)));
    status.textContent = `${name} is ${y} where ${xlabel} is ${x}. Hold Shift for big steps up or down.`;
    show();
  };
  paper.onkeyup = (event) => {
    if (event.key.startsWith("Arrow")) model.send(curves);
  };

  show();
}

export default { render };
