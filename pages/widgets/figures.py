"""A figure in the form that the browser draws soonest.

Streamlit hands every new figure to Plotly twice. Plotly sees that the second is unchanged, and leaves it, only if it
has no template and its numbers are plain lists. Without a template, the page's style gives the text its colour.
"""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from gmcore.plots import style

STYLE = """
.js-plotly-plot text[style*="fill: rgb(68, 68, 68)"]:not(.hoverlayer *) {fill: currentColor !important}
.js-plotly-plot :is(.cartesianlayer, .colorbar, [class^="g-x"], [class^="g-y"]) text {fill-opacity: .8 !important}
"""
_LOOK = {
    "font": {"family": '"Source Sans", sans-serif', "size": 13},
    "modebar": {"bgcolor": style.CLEAR, "color": style.FRAME, "activecolor": style.MODEL},
}
_CLICKS = {"clickmode": "event+select", "dragmode": "pan"}  # Streamlit would set these, and draw again
_DIGITS = 7


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(part) for key, part in value.items() if key != "template"}
    if isinstance(value, list | tuple):
        return [_plain(part) for part in value]
    if not isinstance(value, np.ndarray):
        return value
    if value.dtype.kind == "f":
        sizes = np.nan_to_num(np.abs(value, dtype=float)).clip(1e-15, 1e6)
        scale = 10 ** (_DIGITS - np.ceil(np.log10(sizes)))
        value = np.rint(value * scale) / scale
    return value.tolist()


class Ready(go.Figure):  # type: ignore[misc]
    """What `st.plotly_chart` takes for a figure that needs no further checks."""

    def __init__(self, figure: go.Figure, clickable: bool) -> None:
        super().__init__({"layout": {"template": {"layout": {"meta": 0}}}}, _validate=False)
        self._ready = {
            "data": [_plain(trace.to_plotly_json()) for trace in figure.data],
            "layout": _plain(figure.layout.to_plotly_json()) | _LOOK | (_CLICKS if clickable else {}),
        }
        if figure.frames:
            self._ready["frames"] = [_plain(frame.to_plotly_json()) for frame in figure.frames]

    def to_dict(self) -> dict[str, Any]:
        return self._ready
