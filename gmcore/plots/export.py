"""A chart's numbers as a table, and the whole chart as JSON."""

import re
from base64 import b64encode
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from plotly.utils import PlotlyJSONEncoder

from gmcore.language import join
from gmcore.language.markup import translated_figure
from gmcore.plots.chart import Chart
from gmcore.plots.narrow import stacked
from gmcore.series import Series


@dataclass(frozen=True)
class Stamp:
    """What a figure says of itself once it has left its page: its case and its verdict, and the `grave` cautions."""

    title: str
    lines: tuple[str, ...] = ()
    grave: tuple[str, ...] = ()


def series_table(drawn: Iterable[Series]) -> pd.DataFrame:
    columns: list[pd.Series] = []
    shared = None
    for series in drawn:
        x_title, y_title = (re.sub("<br>", " ", title) for title in (series.x_title, series.y_title))
        if series.z is not None:
            x, y = np.meshgrid(series.x, series.y)
            parts = [(x_title, x), (y_title, y), (series.name, series.z)]
        else:
            parts = [(x_title, series.x), (join(": ", filter(None, (series.name, y_title))), series.y)]
        repeated = shared is not None and shared[0] == x_title and np.array_equal(shared[1], parts[0][1])
        shared = parts[0]
        columns += [pd.Series(np.ravel(values), name=title) for title, values in parts[repeated:]]
    return pd.concat(columns, axis=1) if columns else pd.DataFrame()


class _Encoder(PlotlyJSONEncoder):  # type: ignore[misc]
    def default(self, value: Any) -> Any:
        """Arrays of numbers go as Plotly's typed arrays, which are quick both to write and to read."""
        if not (isinstance(value, np.ndarray) and value.dtype.kind in "fiu" and value.size > 8):
            return super().default(value)
        kind = "f4" if value.itemsize <= 4 else "f8"
        packed = b64encode(value.astype(f"<{kind}").tobytes()).decode()
        return {"dtype": kind, "bdata": packed, "shape": ",".join(map(str, value.shape))}


def chart_json(chart: Chart) -> str:
    """What Plotly's script draws. Going by way of a Plotly figure would take longer than most of the models."""
    panels = [
        {"suffix": panel.suffix, "name": panel.title or panel.y.title, "x": panel.x.heading, "y": panel.y.heading}
        for panel in chart.panels
    ]
    spec = chart.spec() | {"narrow": stacked(chart)}
    spec["layout"]["meta"] = spec["layout"].get("meta", {}) | {"panels": panels}
    return str(_Encoder().encode(translated_figure(spec)))
