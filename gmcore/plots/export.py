"""A figure's numbers as a table."""

import re

import numpy as np
import pandas as pd
import plotly.graph_objects as go


def numbers(figure: go.Figure) -> pd.DataFrame:
    """Everything drawn in one of gmcore's figures, at full resolution, in columns headed with name and unit."""
    columns: list[pd.Series] = []
    shared = None
    for series in figure._series:
        x_title, y_title = (re.sub("<br>", " ", title) for title in (series.x_title, series.y_title))
        if series.z is not None:
            x, y = np.meshgrid(series.x, series.y)
            parts = [(x_title, x), (y_title, y), (series.name, series.z)]
        else:
            parts = [(x_title, series.x), (": ".join(filter(None, (series.name, y_title))), series.y)]
        repeated = shared is not None and shared[0] == x_title and np.array_equal(shared[1], parts[0][1])
        shared = parts[0]
        columns += [pd.Series(np.ravel(values), name=title) for title, values in parts[repeated:]]
    return pd.concat(columns, axis=1) if columns else pd.DataFrame()
