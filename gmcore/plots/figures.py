"""The charts that the library offers, as Plotly figures."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from gmcore.attenuation.zoning import ShakingMap
from gmcore.errors import one_of
from gmcore.plots import style
from gmcore.plots.chart import Chart
from gmcore.plots.export import series_table
from gmcore.plots.maps import shaking_chart
from gmcore.plots.motions import husid_chart, waveform_chart
from gmcore.plots.spectra import VIEWS, fourier_curve, fourier_figure, response_curve, response_figure
from gmcore.record import Record
from gmcore.signal.filters import LOW_CUT


def waveforms(
    *records: Record,
    titles: Sequence[str] = (),
    colours: Sequence[str] = style.CYCLE,
    low_cut: float | None = LOW_CUT,
    whole: bool = False,
) -> go.Figure:
    """Acceleration, velocity and displacement of each record, side by side on common scales.

    The figure opens on the strong part of each, or on the `whole`. Without `titles`, the records' labels serve.
    """
    return waveform_chart(*records, titles=titles, colours=colours, low_cut=low_cut, whole=whole).figure()


def husid_plot(*records: Record) -> go.Figure:
    """The share of each record's energy that has arrived, with the 5 and 95% that bound its duration."""
    return husid_chart(*records).figure()


def response_spectra(*records: Record, damping: float = 0.05, view: str = "Acceleration") -> go.Figure:
    """The records' response spectra; `view` is "Acceleration", "Velocity", "Displacement" or "Tripartite"."""
    one_of("The view", view, VIEWS)
    curves = [response_curve(record.label, [record], damping, style.cycled(k)) for k, record in enumerate(records)]
    return response_figure(curves, damping, view).figure()


def fourier_spectra(*records: Record) -> go.Figure:
    """The records' Fourier amplitudes, smoothed by the Konno-Ohmachi window with b = 40."""
    curves = [fourier_curve(record.label, [record], colour=style.cycled(k)) for k, record in enumerate(records)]
    return fourier_figure(curves).figure()


def shaking_map(shaking: ShakingMap) -> go.Figure:
    """The map with its sources and borings. Cells far from any boring are veiled."""
    chart = Chart(height=600)
    shaking_chart(shaking, chart)
    return chart.figure()


def numbers(figure: go.Figure) -> pd.DataFrame:
    """Everything drawn in one of gmcore's figures, at full resolution, in columns headed with name and unit."""
    return series_table(figure._series)
