// Saves a figure, or one panel of it, as SVG or PNG, with its case and its verdict printed under it.

const PICTURE = { width: 1100, panelHeight: 520, edge: 16, line: 18, ink: "#22262C", grave: "#B3261E" };
// A picture is drawn without the page's own font, and text that was measured in that font would overlap.
const PICTURE_FONT = "Arial, Helvetica, sans-serif";

function wrapped(text, weight) {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `${weight} 13px ${PICTURE_FONT}`;
  const lines = [""];
  for (const word of text.match(/[!-~]{1,60}\s*|[^]/gu) ?? []) {
    if (ruler.measureText(lines.at(-1) + word).width > PICTURE.width - 2 * PICTURE.edge) lines.push("");
    lines[lines.length - 1] += word;
  }
  return lines.map((line) => line.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("$", "&#36;"));
}

function onlyThePanel({ data, layout }, { suffix, x, y }) {
  const isOwn = (axis) => axis?.split(" ")[0] === `x${suffix}`;
  const { [`xaxis${suffix}`]: across, [`yaxis${suffix}`]: up } = layout;
  const own = Object.fromEntries(Object.entries(layout).filter(([key]) => !/^[xy]axis/.test(key)));
  const labelled = { domain: [0, 1], matches: undefined };
  own[`xaxis${suffix}`] = { ...across, ...labelled, title: x, showticklabels: Boolean(x.text) };
  own[`yaxis${suffix}`] = { ...up, ...labelled, title: y, showticklabels: true };
  own.shapes = layout.shapes?.filter(({ xref }) => isOwn(xref));
  own.annotations = layout.annotations?.filter(({ xref }) => isOwn(xref));
  const inLegend = new Set(data.filter((trace) => trace.showlegend).map((trace) => trace.name));
  const traces = data.filter((trace) => isOwn(trace.xaxis));
  for (const trace of traces) {
    trace.showlegend = trace.fill !== "toself" && inLegend.delete(trace.name);
    Object.assign((trace.marker ?? trace).colorbar ?? {}, { x: 1, y: 0, len: 1 });
  }
  return { data: traces, layout: { ...own, height: PICTURE.panelHeight } };
}

// `figure` is as it is shown now, with its zoom and its frame.
async function savePicture(figure, panel, { title, lines, grave }, name, format) {
  const { data, layout } = panel ? onlyThePanel(figure, panel) : figure;
  const slider = layout.sliders?.[0];
  const frame = slider ? [slider.steps[slider.active].label] : [];
  const rows = [
    ...wrapped(title, "bold").map((text) => [`<b>${text}</b>`, PICTURE.ink]),
    ...[...frame, ...lines].flatMap((line) => wrapped(line, "normal")).map((text) => [text, PICTURE.ink]),
    ...grave.flatMap((line) => wrapped(line, "normal")).map((text) => [text, PICTURE.grave]),
  ];
  const room = rows.length * PICTURE.line + PICTURE.edge;
  const notes = rows.map(([text, color], row) => ({
    text,
    font: { size: 13, color },
    ...{ xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top", showarrow: false },
    ...{ xshift: PICTURE.edge - layout.margin.l, yshift: -layout.margin.b - row * PICTURE.line },
  }));
  const size = { width: PICTURE.width, height: layout.height + room };
  Object.assign(layout, size, {
    margin: { ...layout.margin, b: layout.margin.b + room },
    annotations: [...(layout.annotations ?? []), ...notes],
    font: { color: PICTURE.ink, family: PICTURE_FONT },
    paper_bgcolor: "white",
    sliders: [],
    updatemenus: [],
  });
  const address = await window.Plotly.toImage({ data, layout }, { format, ...size, scale: format === "png" ? 2 : 1 });
  const href = URL.createObjectURL(await (await fetch(address)).blob());
  Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// The menu in a figure's corner. It is filled as it opens, so that a redraw costs nothing.
function pictureMenu(view) {
  const menu = Object.assign(document.createElement("details"), { className: "pictures" });
  const [summary, list] = ["summary", "div"].map((tag) => menu.appendChild(document.createElement(tag)));
  const row = (panel, index) => {
    const { stamp, file, words } = view.given;
    const label = panel ? `${index}. ${panel.name.replace(/<br>/g, " ")}` : words.whole;
    const buttons = ["svg", "png"].map((format) => {
      const button = Object.assign(document.createElement("button"), { textContent: format.toUpperCase() });
      button.ariaLabel = `${label}, ${button.textContent}`;
      button.onclick = () => {
        menu.open = false;
        const { data, layout } = view.plot;
        savePicture(structuredClone({ data, layout }), panel, stamp, panel ? `${file}-${index}` : file, format);
      };
      return button;
    });
    return [Object.assign(document.createElement("span"), { textContent: label }), ...buttons];
  };
  summary.onclick = () => {
    const { panels } = view.next.layout.meta;
    list.replaceChildren(...[null, ...(panels.length > 1 ? panels : [])].flatMap(row));
  };
  return menu;
}

