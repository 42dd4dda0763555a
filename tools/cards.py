"""Make the pictures of the home page's cards from the lessons' own figures: `.venv/bin/python -m tools.cards`.

Each is one panel without its text, on a clear ground, so that it suits both languages and both themes.
"""

import json
import warnings
from io import BytesIO
from pathlib import Path
from typing import Any

from PIL import Image
from plotly.offline import get_plotlyjs

import gmcore as gm
from gmcore.plots.export import chart_json
from pages.lessons import LESSONS
from tests.browser.driver import chromium

PICTURES = Path(__file__).parents[1] / "pages" / "pictures"
WIDTH, HEIGHT = 300, 130
# For each lesson: the step, the control's option and the panel, each counted from 0.
SHOWN = {
    "directivity": (0, 0, 0),
    "egf": (0, 0, 0),
    "attenuation": (1, 4, 0),
    "microzonation": (1, 1, 0),
    "motion": (1, 3, 0),
    "regression": (0, 2, 0),
    "liquefaction": (0, 3, 4),
    "soil": (1, 3, 0),
    "ratios": (0, 3, 0),
    "axes": (0, 2, 0),
}


def bare(name: str) -> dict[str, Any]:
    number, option, index = SHOWN[name]
    step = LESSONS[name].steps[number]
    chart = step.figure(step.options[option])
    spec, suffix = json.loads(chart_json(chart)), chart.panels[index].suffix
    traces = [trace for trace in spec["data"] if trace["xaxis"] == f"x{suffix}" and "text" not in trace.get("mode", "")]
    layout: dict[str, Any] = {"width": WIDTH, "height": HEIGHT, "margin": dict.fromkeys("lrtb", 0), "showlegend": False}
    layout |= dict.fromkeys(("paper_bgcolor", "plot_bgcolor"), "rgba(0,0,0,0)")
    for axis in "xy":
        whole = spec["layout"][f"{axis}axis{suffix}"]
        layout[f"{axis}axis"] = {"visible": False, "type": whole.get("type", "linear"), "range": whole["range"]}
    if "scaleanchor" in spec["layout"][f"yaxis{suffix}"]:
        low, high = layout["yaxis"]["range"]
        layout["yaxis"]["range"] = [low + 0.25 * (high - low), high - 0.25 * (high - low)]
    return {"data": [trace | {"xaxis": "x", "yaxis": "y", "showscale": False} for trace in traces], "layout": layout}


def main() -> None:
    warnings.simplefilter("ignore", gm.InputWarning)
    with chromium() as browser:
        page = browser.new_page(device_scale_factor=1.5)
        page.set_content(
            f'<script>{get_plotlyjs()}</script><div id="card" style="width: {WIDTH}px; height: {HEIGHT}px"></div>'
        )
        for name in SHOWN:
            page.evaluate("figure => Plotly.newPlot('card', { ...figure, config: { staticPlot: true } })", bare(name))
            picture = Image.open(BytesIO(page.locator("#card").screenshot(omit_background=True)))
            picture.convert("RGBA").quantize(128).save(PICTURES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
