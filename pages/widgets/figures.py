"""Figures that the browser redraws in place.

`st.plotly_chart` throws a changed figure away and builds another, and builds all of a page's figures before it paints
any. The component in figure.js keeps each, with its zoom, and paints them one by one.
"""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import streamlit as st

from gmcore.io.output import safe_name
from gmcore.language import message, translate
from gmcore.language.markup import translated_figure
from gmcore.plots.chart import Chart
from gmcore.plots.export import chart_json
from pages.shell import internals
from pages.shell.visit import visit
from pages.widgets import cases, inputs

_SCRIPT = "".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("pictures.js", "figure.js"))
_mount = st.components.v2.component("gmcore_figure", js=_SCRIPT, isolate_styles=False)


def draw(chart: Chart, name: str, key: str, on_click: Callable[[float, float], None] | None) -> None:
    """`on_click` gets the x and y of a click in the figure's clickable panel."""
    if st.context.url is None:  # no browser: AppTest and Streamlit's agent API can read only its own chart
        st.plotly_chart(chart.figure(), key=key, theme=None, alt=name)
        return

    def clicked() -> None:
        if on_click and (place := inputs.held(key).get("clicked")):
            on_click(*map(float, place))

    given = {
        "figure": chart_json(chart),
        "name": name,
        "file": safe_name(("NOT-VALID_" if visit().drawing.cautions else "") + translate(name)),
        "stamp": translated_figure(asdict(cases.stamp(name))),
        "words": {"save": translate(message("Picture")), "whole": translate(message("The whole figure"))},
        "clickable": bool(on_click),
        "library": internals.plotly_script(),
    }
    _mount(key=key, data=given, on_clicked_change=clicked)
