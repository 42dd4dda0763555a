"""The charts that the library offers, as Plotly figures."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from gmcore.errors import InputError, one_of
from gmcore.language import message
from gmcore.maps.shaking import FieldMap
from gmcore.maps.zoning import ShakingMap
from gmcore.plots import style
from gmcore.plots.export import series_table
from gmcore.plots.motions import waveform_chart
from gmcore.plots.spectra import VIEWS, response_figure
from gmcore.plots.views import named, plot, response_curves
from gmcore.public import public
from gmcore.record import Record
from gmcore.signal.filters import LOW_CUT


@public
def waveforms(
    *records: Record,
    titles: Sequence[str] = (),
    colours: Sequence[str] = style.CYCLE,
    low_cut: float | None = LOW_CUT,
    whole: bool = False,
) -> go.Figure:
    """Draw each record's acceleration, velocity and displacement, on common scales and one time axis.

    Args:
        *records: Up to three stand side by side, and more one under another.
        titles: Their titles. By default they are the records' labels.
        colours: Their colours, as CSS writes them.
        low_cut: The frequency in Hz below which velocity and displacement are cut, or None to integrate plainly.
        whole: Whether the figure opens on the whole of each record instead of its strong part.

    Returns:
        The figure, in gal, cm/s and cm against s.
    """
    named(records, None)
    return waveform_chart(*records, titles=titles, colours=colours, low_cut=low_cut, whole=whole).figure()


@public
def husid_plot(*records: Record, labels: Sequence[str] | None = None) -> go.Figure:
    """Draw the share of each record's energy that has arrived, with the 5 and 95% that bound its duration.

    Args:
        *records: One for each curve.
        labels: The curves' names. By default they are the records' labels, told apart where those are the same.

    Returns:
        The figure, in percent against s.
    """
    return plot(*records, labels=labels, view="husid")


@public
def response_spectra(
    *records: Record, damping: float = 0.05, view: str = message("Acceleration"), labels: Sequence[str] | None = None
) -> go.Figure:
    """Draw the records' response spectra.

    Args:
        *records: One for each curve.
        damping: The damping ratio, as a fraction.
        view: "Acceleration", "Velocity", "Displacement" or "Tripartite".
        labels: The curves' names. By default they are the records' labels, told apart where those are the same.

    Returns:
        The figure, in gal, cm/s or cm against the period in s.
    """
    one_of("The view", view, VIEWS)
    return response_figure(response_curves(named(records, labels), damping), damping, view).figure()


@public
def fourier_spectra(*records: Record, labels: Sequence[str] | None = None) -> go.Figure:
    """Draw the records' Fourier amplitudes, smoothed by the Konno-Ohmachi window with b = 40.

    Args:
        *records: One for each curve.
        labels: The curves' names. By default they are the records' labels, told apart where those are the same.

    Returns:
        The figure, in gal·s against Hz.
    """
    return plot(*records, labels=labels, view="fourier")


@public
def shaking_map(shaking: ShakingMap | FieldMap) -> go.Figure:
    """Draw a map with its sources, borings or stations. Cells far from any boring are veiled.

    Args:
        shaking: The map, from `gm.attenuation.Zoning.map` or `Shaking.map`.

    Returns:
        The figure, whose colour bar names the unit.
    """
    return plot(shaking)


@public
def numbers(figure: go.Figure) -> pd.DataFrame:
    """Tabulate everything that is drawn in a figure, at full resolution.

    Args:
        figure: One that a function of `gm.plots` made.

    Returns:
        The numbers, in columns headed with their name and unit.
    """
    if not hasattr(figure, "_series"):
        raise InputError("Give a figure that gm.plot made. A result's own numbers are in its table().")
    return series_table(figure._series)
