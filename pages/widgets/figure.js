// Draws one Plotly figure, and redraws it in place when Streamlit sends another. figures.py mounts it.

const FULL_SCREEN = {
  name: "Full screen",
  icon: { width: 24, height: 24, path: "M3 3h7v2H5v5H3zM14 3h7v7h-2V5h-5zM19 14h2v7h-7v-2h5zM3 14h2v5h5v2H3z" },
  click: (plot) => (document.fullscreenElement ? document.exitFullscreen() : plot.parentElement.requestFullscreen()),
};
const BUTTONS = [["toImage"], ["zoom2d", "pan2d", "resetViews"], document.fullscreenEnabled ? [FULL_SCREEN] : []];
const NARROW = 700; // pixels
const MARGIN = 30; // around a figure on the full screen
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

class View {
  constructor(parent) {
    this.box = parent.appendChild(document.createElement("div"));
    this.box.className = "figure";
    this.box.role = "figure";
    this.plot = this.box.appendChild(document.createElement("div"));
    this.fault = this.box.appendChild(document.createElement("p"));
    this.plot.addEventListener("click", (event) => this.clicked(event));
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
    Object.assign(layout, {
      width,
      height: full ? box.clientHeight - 2 * MARGIN : layout.height,
      paper_bgcolor: look.getPropertyValue("--st-background-color"), // so that a saved picture can be read
      font: { color, family: fontFamily },
      modebar: { bgcolor: "transparent", color: "#858C97", activecolor: color },
      uirevision: data.map((trace) => trace.name).join(), // a zoom lasts while the same things are drawn
    });
    request(this);
  }

  async draw() {
    const { given, plot } = this;
    try {
      const Plotly = await load(given.library);
      const { data, layout, frames } = this.next;
      const config = {
        displaylogo: false,
        doubleClick: given.clickable ? false : "reset",
        modeBarButtons: BUTTONS,
        toImageButtonOptions: { filename: given.name, scale: 2 },
      };
      if (this.played) Plotly.purge(plot); // or the old frames would play on over the new figure
      const isNew = !plot.data;
      this.played = false;
      await Plotly.react(plot, { data, layout, frames, config });
      if (isNew) plot.on("plotly_animating", () => (this.played = true));
      this.fault.textContent = "";
    } catch (error) {
      window.Plotly?.purge(plot);
      this.fault.textContent = `This figure could not be drawn: ${error.message}`;
    }
  }

  clicked({ target, clientX, clientY }) {
    const { layout } = this.plot;
    const panel = layout?.meta?.clickable;
    if (!this.given.clickable || !target.matches(`.nsewdrag[data-subplot="x${panel}y${panel}"]`)) return;
    const area = target.getBoundingClientRect();
    const at = ({ range: [first, last], type }, share) => {
      const value = first + share * (last - first);
      return type === "log" ? 10 ** value : value;
    };
    this.report("clicked", [
      at(layout[`xaxis${panel}`], (clientX - area.left) / area.width),
      at(layout[`yaxis${panel}`], (area.bottom - clientY) / area.height),
    ]);
  }

  remove() {
    this.sizes.disconnect();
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
  view.arrange();
  return () => (mounted.delete(parentElement), view.remove());
}
