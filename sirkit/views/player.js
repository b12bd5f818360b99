// Swaps the frames that player.py drew. Nothing is solved or drawn here.
// It listens on the window, so a player works wherever and whenever it is put in the page.
(() => {
  const SLIDER_KEYS = /^(Arrow|Home|End)/;
  const BUTTON_KEYS = /^( |Enter)$/;
  const CLICKER_KEYS = /^Page/;

  const all = (element, selector) => [...element.querySelectorAll(selector)];

  async function unpack(player) {
    const bytes = Uint8Array.from(atob(player.dataset.frames), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    const { layers, frames } = await new Response(stream).json();
    return { layers, frames, shown: [], kept: [], timesKept: 0 };
  }

  // The values and the picture change together, so that they never disagree.
  async function show(player) {
    const state = await (player.state ??= unpack(player));

    // The frames are in the order of an odometer, with the last slider turning fastest.
    let number = 0;
    const places = [];
    for (const slider of all(player, "input")) {
      const stops = slider.dataset.stops.split(" ");
      const place = slider.valueAsNumber;
      number = number * stops.length + place;
      places.push(place);
      slider.nextElementSibling.textContent = stops[place];
      slider.setAttribute("aria-valuetext", stops[place]);
    }
    for (const button of all(player, "[data-action=go]")) {
      button.setAttribute("aria-current", button.dataset.detail === `[${places.join(", ")}]`);
    }

    const frame = state.frames[number];
    all(player, ".sirkit-layer").forEach((layer, i) => {
      if (frame[i] !== state.shown[i]) layer.innerHTML = state.layers[frame[i]];
    });
    state.shown = frame;

    for (const element of all(player, ".sirkit-kept")) element.remove();
    for (const { key, line, panels } of state.kept) {
      player.querySelector(".sirkit-layer > div").append(key);
      player.querySelector(".sirkit-caption")?.append(line);
      for (const [svg, curves] of panels) {
        // On other axes than their own, the curves would be wrong.
        player.querySelector(`[data-window="${svg.dataset.window}"]`)?.prepend(...curves);
      }
    }

    const off = all(player, "[aria-pressed=false]").map((button) => button.dataset.detail);
    for (const path of all(player, "path[data-switch]")) {
      path.style.display = off.includes(`"${path.dataset.switch}"`) ? "none" : "";
    }
  }

  // `detail` has a legend entry, with no label yet, for each look that a kept curve can have.
  function keep({ player, state, detail }) {
    const caption = player.querySelector(".sirkit-caption");
    if (!caption) return;
    const values = all(player, "input").map((slider) => `${slider.name} = ${slider.ariaValueText}`);
    const label = ["Kept", ...values].join(", ");
    const key = document.createElement("span");
    key.className = "sirkit-kept";
    const line = key.cloneNode();
    line.append(`\n${label}: `, caption.firstChild.textContent);
    key.innerHTML = detail[state.timesKept++ % detail.length];
    key.firstChild.append(label);

    function copy(path) {
      const curve = key.querySelector("path").cloneNode();
      for (const name of ["d", "data-switch", "vector-effect"]) {
        curve.setAttribute(name, path.getAttribute(name));
      }
      curve.classList.add("sirkit-kept");
      return curve;
    }
    const named = "[data-name]:not([data-name=''], [data-switch=''], [stroke-linecap])";
    const panels = all(player, "[data-window]").map((svg) => [svg, all(svg, named).map(copy)]);
    state.kept = [...state.kept, { key, line, panels }].slice(-detail.length);
  }

  const actions = {
    keep,
    go({ player, detail }) {
      all(player, "input").forEach((slider, i) => (slider.value = detail[i]));
    },
    move({ player, detail }) {
      player.querySelector("input").valueAsNumber += detail;
    },
    flip({ button }) {
      button.ariaPressed = button.ariaPressed === "false";
    },
    reset({ player, state }) {
      state.kept = [];
      state.timesKept = 0;
      for (const slider of all(player, "input")) slider.value = slider.defaultValue;
      for (const button of all(player, "[aria-pressed]")) button.ariaPressed = true;
    },
  };

  async function press(event, player) {
    const button = event.target.closest("button");
    if (!button) return;
    const state = await (player.state ??= unpack(player));
    const detail = JSON.parse(button.dataset.detail);
    actions[button.dataset.action]({ player, state, button, detail });
    show(player);
  }

  // A key that works a control must not also turn a slide. A clicker must do only that.
  function shareKeys(event) {
    const { key, target } = event;
    const isSlider = target.matches("input");
    if ((isSlider ? SLIDER_KEYS : BUTTON_KEYS).test(key)) {
      event.stopImmediatePropagation();
    } else if (isSlider && CLICKER_KEYS.test(key)) {
      event.preventDefault();
      target.blur();
    } else if (key === "Escape") {
      target.blur();
    }
  }

  function listen(kind, action) {
    function inPlayer(event) {
      const player = event.target.closest?.(".sirkit-player");
      if (player) action(event, player);
    }
    addEventListener(kind, inPlayer, true);
  }

  listen("input", (_, player) => show(player));
  listen("click", press);
  listen("keydown", shareKeys);
  addEventListener("pageshow", () => all(document, ".sirkit-player").forEach(show));
})();
