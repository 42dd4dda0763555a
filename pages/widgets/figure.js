// Draws one Plotly figure, and redraws it in place when Streamlit sends another. figures.py mounts it.

const FULL_SCREEN = {
  name: "Full screen",
  icon: { width: 24, height: 24, path: "M3 3h7v2H5v5H3zM14 3h7v7h-2V5h-5zM19 14h2v7h-7v-2h5zM3 14h2v5h5v2H3z" },
  click: (plot) => (document.fullscreenElement ? document.exitFullscreen() : plot.parentElement.requestFullscreen()),
};
const NARROW = 560; // pixels
const MARGIN = 30; // around a figure on the full screen
const SECOND_CLICK = 350; // ms
const SLIP = 8; // pixels that a finger may move in a tap
const LEAST_FILLED = 0.3; // of a held scale
const PRINTING = ["beforeprint", "afterprint"];
const mounted = new WeakMap();
const waiting = new Set();
let library, working;

// Streamlit sends the script with no lifetime. Its address holds its version, so any stored copy will do.
async function fetchPlotly(address) {
  let response = await fetch(address, { cache: "force-cache" });
  if (!response.ok) response = await fetch(address, { cache: "reload" });
  if (!response.ok) throw new Error("the server did not send Plotly. Reload the page.");
  const script = Object.assign(document.createElement("script"), { src: URL.createObjectURL(await response.blob()) });
  await new Promise((done) => document.head.append(Object.assign(script, { onload: done, onerror: done })));
  URL.revokeObjectURL(script.src);
  return window.Plotly;
}

function load(address) {
  library ??= fetchPlotly(address).catch((error) => {
    library = undefined;
    throw error;
  });
  return library;
}

// A hidden browser tab paints nothing, so the wait has a limit.
const painted = () => new Promise((done) => (requestAnimationFrame(() => setTimeout(done)), setTimeout(done, 200)));

// One figure at a time, from the top, so that each is on the screen before the next is begun.
async function request(view) {
  waiting.add(view);
  if (working) return;
  working = true;
  while (waiting.size) {
    const next = [...waiting].reduce((first, other) => (other.isAbove(first) ? other : first));
    waiting.delete(next);
    await next.draw();
    await painted();
  }
  working = false;
}

function stack({ data, layout }, changes) {
  for (const [key, change] of Object.entries(changes)) {
    layout[key] = change.constructor === Object ? { ...layout[key], ...change } : change;
  }
  for (const trace of data.filter((each) => each.yaxis)) {
    const [bottom, top] = layout[trace.yaxis.replace("y", "yaxis")].domain;
    Object.assign((trace.marker ?? trace).colorbar ?? {}, { x: 1, y: bottom, len: top - bottom });
  }
}

const axesOf = (layout) => Object.entries(layout).filter(([key]) => /^[xy]axis/.test(key));

class View {
  constructor(parent) {
    this.box = parent.appendChild(document.createElement("div"));
    this.box.className = "figure";
    this.box.role = "figure";
    this.plot = this.box.appendChild(document.createElement("div"));
    this.fault = this.box.appendChild(document.createElement("p"));
    this.pictures = this.box.appendChild(pictureMenu(this));
    this.plot.addEventListener("click", (event) => this.clicked(event));
    this.plot.addEventListener("touchstart", (event) => this.touched(event), { capture: true, passive: true });
    this.printing = (event) => this.scale(event.type === "beforeprint");
    for (const type of PRINTING) addEventListener(type, this.printing);
    this.sizes = new ResizeObserver(() => this.arrange());
    this.sizes.observe(this.box);
  }

  isAbove(other) {
    return this.box.compareDocumentPosition(other.box) & Node.DOCUMENT_POSITION_FOLLOWING;
  }

  // The figure as the box's width calls for. The box takes its height at once, so that the page does not jump later.
  arrange() {
    const { box, given } = this;
    const full = document.fullscreenElement === box;
    const width = box.clientWidth - (full ? 2 * MARGIN : 0);
    const look = getComputedStyle(box);
    const { color, fontFamily } = look;
    const state = [given.figure, color, width, full && box.clientHeight];
    if (!width || state.every((part, index) => part === this.state?.[index])) return;
    this.state = state;
    const { narrow, ...figure } = JSON.parse(given.figure);
    const { data, layout } = figure;
    if (width < NARROW) stack(figure, narrow);
    box.style.height = `${layout.height}px`;
    this.next = figure;
    // Plotly keeps what the user chose for as long as its revision stays.
    layout.legend.uirevision = data.map((trace) => trace.name).join();
    if (layout.scene) layout.scene.uirevision = "camera";
    Object.assign(layout, {
      width,
      height: Math.max(full ? box.clientHeight - 2 * MARGIN : 0, layout.height),
      paper_bgcolor: look.getPropertyValue("--st-background-color"),
      font: { color, family: fontFamily },
      modebar: { bgcolor: "transparent", color: "#858C97", activecolor: color, uirevision: "tool" },
    });
    request(this);
  }

  async draw() {
    const { plot } = this;
    try {
      const Plotly = await load(this.given.library);
      const { data, layout, frames } = this.next;
      // Made once: at any change in it, Plotly builds the whole figure anew.
      const config = (this.config ??= this.configure(Plotly.Icons));
      this.holdScales(layout);
      this.keepZoom(layout);
      if (this.played) Plotly.purge(plot); // or the old frames would play on over the new figure
      const isNew = !plot.data;
      const step = this.played && this.drawn === this.state[0] && layout.sliders[0].steps[parseInt(this.played)];
      Object.assign(this, { played: undefined, drawn: this.state[0] });
      await Plotly.react(plot, { data, layout, frames, config });
      if (isNew) this.listen();
      this.relabel();
      if (step) Plotly.animate(plot, ...step.args).catch(() => {}); // only its size or colours changed
      this.fault.textContent = "";
    } catch (error) {
      window.Plotly?.purge(plot);
      this.fault.textContent = `This figure could not be drawn: ${error.message}`;
    }
  }

  configure(icons) {
    const reset = { name: "Reset the view", icon: icons.home, click: () => this.reset() };
    return {
      displaylogo: false,
      doubleClick: false,
      modeBarButtons: [["zoom2d", "pan2d", reset], document.fullscreenEnabled ? [FULL_SCREEN] : []],
    };
  }

  listen() {
    this.plot.on("plotly_animatingframe", ({ name }) => (this.played = name));
    this.plot.on("plotly_doubleclick", () => setTimeout(() => this.reset()));
    this.plot.on("plotly_relayout", () => this.relabel());
  }

  // An upright scale keeps its range while the new numbers fit in it and fill enough of it, so that a change shows in
  // the curve and not in the axis. Maps and depths are left alone.
  holdScales(layout) {
    for (const [key, axis] of axesOf(layout)) {
      const held = this.home?.[key];
      const isFree = key.startsWith("y") && !axis.scaleanchor && axis.range[0] < axis.range[1];
      if (!isFree || !held || held.title.text !== axis.title.text || held.type !== axis.type) continue;
      const [[low, high], [bottom, top]] = [axis.range, held.range];
      const range = [Math.min(low, bottom), Math.max(high, top)];
      if (high - low < LEAST_FILLED * (range[1] - range[0])) continue;
      axis.range = range;
      if (axis.type !== "log") continue;
      axis.tickvals = [...new Set([...axis.tickvals, ...held.tickvals])];
      axis.ticktext = axis.tickvals.map(String);
    }
  }

  // A zoom lasts while its axis is the same, in title and in its whole range.
  keepZoom(layout) {
    const before = this.home;
    this.home = structuredClone(Object.fromEntries(axesOf(layout)));
    this.camera = structuredClone(layout.scene?.camera);
    const identity = (axis) => `${axis?.title.text} ${axis?.range}`;
    for (const [key, axis] of axesOf(layout)) {
      const shown = this.plot.layout?.[key];
      if (shown && identity(axis) === identity(before[key])) axis.range = [...shown.range];
    }
  }

  // Plotly's own reset returns to the ranges of the first figure that it drew here.
  reset() {
    const ranges = Object.entries(this.home).map(([key, { range }]) => [`${key}.range`, [...range]]);
    const camera = this.camera && { "scene.camera": structuredClone(this.camera) };
    window.Plotly.relayout(this.plot, { ...Object.fromEntries(ranges), ...camera });
  }

  isZoomed(key) {
    return this.plot.layout[key].range.some((end, index) => Math.abs(end - this.home[key].range[index]) > 1e-9);
  }

  // A log axis comes with the ticks for its whole range. Zoomed in between them, it takes Plotly's.
  relabel() {
    const changes = {};
    for (const [key, { type, tickvals, tickmode = "array", range }] of axesOf(this.plot.layout)) {
      if (type !== "log") continue;
      const inView = tickvals.filter((tick) => (Math.log10(tick) - range[0]) * (range[1] - Math.log10(tick)) >= 0);
      const mode = this.isZoomed(key) && inView.length < 3 ? "auto" : "array";
      if (mode !== tickmode) changes[`${key}.tickmode`] = mode;
    }
    if (Object.keys(changes).length) window.Plotly.relayout(this.plot, changes);
  }

  // Nothing is redrawn for a printer, but with a view box the style sheet can shrink the figure to the paper.
  scale(printing) {
    for (const layer of this.plot.querySelectorAll(".main-svg")) {
      if (printing) layer.setAttribute("viewBox", `0 0 ${this.plot.layout.width} ${this.plot.layout.height}`);
      else layer.removeAttribute("viewBox");
    }
  }

  // Plotly ends any touch with a click, even one that scrolled the page.
  touched({ target, touches: [first, second] }) {
    this.swiped = Boolean(second);
    const moved = ({ touches: [now] }) => {
      this.swiped ||= Math.hypot(now.clientX - first.clientX, now.clientY - first.clientY) > SLIP;
    };
    const ended = () => {
      target.removeEventListener("touchmove", moved);
      setTimeout(() => (this.swiped = false), SECOND_CLICK);
    };
    target.addEventListener("touchmove", moved, { passive: true });
    target.addEventListener("touchend", ended, { once: true });
  }

  clicked({ target, clientX, clientY, detail }) {
    if (this.swiped) return;
    const { layout } = this.plot;
    const panel = layout?.meta?.clickable;
    if (!this.given.clickable || !target.matches(`.nsewdrag[data-subplot="x${panel}y${panel}"]`)) return;
    clearTimeout(this.pending);
    if (detail > 1) return;
    const area = target.getBoundingClientRect();
    const at = ({ range: [first, last], type }, share) => {
      const value = first + share * (last - first);
      return type === "log" ? 10 ** value : value;
    };
    const place = [
      at(layout[`xaxis${panel}`], (clientX - area.left) / area.width),
      at(layout[`yaxis${panel}`], (area.bottom - clientY) / area.height),
    ];
    const mayZoomOut = this.isZoomed(`xaxis${panel}`) || this.isZoomed(`yaxis${panel}`);
    this.pending = setTimeout(() => this.report("clicked", place), mayZoomOut ? SECOND_CLICK : 0);
  }

  remove() {
    this.sizes.disconnect();
    for (const type of PRINTING) removeEventListener(type, this.printing);
    clearTimeout(this.pending);
    waiting.delete(this);
    window.Plotly?.purge(this.plot);
    this.box.remove();
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (!mounted.has(parentElement)) mounted.set(parentElement, new View(parentElement));
  const view = mounted.get(parentElement);
  Object.assign(view, { given: data, report: setTriggerValue });
  view.box.ariaLabel = data.name;
  view.pictures.firstChild.textContent = data.words.save;
  view.arrange();
  return () => (mounted.delete(parentElement), view.remove());
}
