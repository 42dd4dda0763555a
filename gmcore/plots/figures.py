"""The charts that the library offers, as Plotly figures."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from gmcore.errors import one_of
from gmcore.language import message
from gmcore.maps.shaking import FieldMap
from gmcore.maps.zoning import ShakingMap
from gmcore.plots import style
from gmcore.plots.chart import Chart
from gmcore.plots.export import series_table
from gmcore.plots.maps import field_chart, shaking_chart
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
    """Draw each record's acceleration, velocity and displacement, side by side on common scales.

    Args:
        *records: One for each column of the figure.
        titles: The columns' titles. By default they are the records' labels.
        colours: The columns' colours, as CSS writes them.
        low_cut: The frequency in Hz below which velocity and displacement are cut, or None to integrate plainly.
        whole: Whether the figure opens on the whole of each record instead of its strong part.

    Returns:
        The figure, in gal, cm/s and cm against s.
    """
    return waveform_chart(*records, titles=titles, colours=colours, low_cut=low_cut, whole=whole).figure()


def husid_plot(*records: Record) -> go.Figure:
    """Draw the share of each record's energy that has arrived, with the 5 and 95% that bound its duration.

    Args:
        *records: One for each curve.

    Returns:
        The figure, in percent against s.
    """
    return husid_chart(*records).figure()


def response_spectra(*records: Record, damping: float = 0.05, view: str = message("Acceleration")) -> go.Figure:
    """Draw the records' response spectra.

    Args:
        *records: One for each curve.
        damping: The damping ratio, as a fraction.
        view: "Acceleration", "Velocity", "Displacement" or "Tripartite".

    Returns:
        The figure, in gal, cm/s or cm against the period in s.
    """
    one_of("The view", view, VIEWS)
    curves = [response_curve(record.label, [record], damping, style.cycled(k)) for k, record in enumerate(records)]
    return response_figure(curves, damping, view).figure()


def fourier_spectra(*records: Record) -> go.Figure:
    """Draw the records' Fourier amplitudes, smoothed by the Konno-Ohmachi window with b = 40.

    Args:
        *records: One for each curve.

    Returns:
        The figure, in gal·s against Hz.
    """
    curves = [fourier_curve(record.label, [record], colour=style.cycled(k)) for k, record in enumerate(records)]
    return fourier_figure(curves).figure()


def shaking_map(shaking: ShakingMap | FieldMap) -> go.Figure:
    """Draw a map with its sources, borings or stations. Cells far from any boring are veiled.

    Args:
        shaking: The map, from `gm.attenuation.Zoning.map` or `Shaking.map`.

    Returns:
        The figure, whose colour bar names the unit.
    """
    chart = Chart(height=600)
    if isinstance(shaking, FieldMap):
        field_chart(shaking, chart)
    else:
        shaking_chart(shaking, chart)
    return chart.figure()


def numbers(figure: go.Figure) -> pd.DataFrame:
    """Tabulate everything that is drawn in a figure, at full resolution.

    Args:
        figure: One that a function of `gm.plots` made.

    Returns:
        The numbers, in columns headed with their name and unit.
    """
    return series_table(figure._series)
