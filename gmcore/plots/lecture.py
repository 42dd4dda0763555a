"""An animation as one file for a lecture: it plays without a network, and fills its window."""

from html import escape

from plotly.offline import get_plotlyjs

from gmcore.language import current, translate
from gmcore.plots.chart import Chart
from gmcore.plots.export import Stamp, chart_json

_PAGE = """<!doctype html>
<html lang="{language}"><head><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body {{margin: 0; height: 100vh; display: flex; flex-direction: column; font-family: sans-serif; background: white}}
header {{padding: .6rem 1.2rem 0}} h1 {{margin: 0; font-size: 1.5rem}} p {{margin: .2rem 0}} .grave {{color: #B3261E}}
#plot {{flex: 1; min-height: 420px}}
</style></head><body><header><h1>{title}</h1>{lines}</header><div id="plot"></div>
<script>{library}</script>
<script>
const {{ data, layout, frames }} = {figure};
delete layout.height;
layout.font = {{ color: "#22262C", family: "sans-serif" }};
Plotly.newPlot("plot", {{ data, layout, frames, config: {{ responsive: true, displayModeBar: false }} }});
</script></body></html>
"""


def standalone(chart: Chart, stamp: Stamp) -> bytes:
    lines = [f"<p>{escape(translate(line))}</p>" for line in stamp.lines]
    lines += [f'<p class="grave">{escape(translate(line))}</p>' for line in stamp.grave]
    return _PAGE.format(
        language=current.get(),
        title=escape(translate(stamp.title)),
        lines="".join(lines),
        library=get_plotlyjs(),
        figure=chart_json(chart).replace("</", "<\\/"),
    ).encode()
