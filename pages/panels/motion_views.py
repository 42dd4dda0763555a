"""The views of motions and their spectra that several pages share."""

from collections.abc import Sequence

import streamlit as st

import gmcore as gm
from gmcore.language import message
from gmcore.plots import spectra
from gmcore.plots.chart import Chart
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.results import show

Named = tuple[str, Sequence[gm.Record], str]  # a set's name, its motions and its colour


def response_curves(sets: Sequence[Named], damping: float) -> list[spectra.Curve]:
    return [remember(spectra.response_curve, name, records, damping, colour) for name, records, colour in sets]


def overview_chart(sets: Sequence[Named], damping: float) -> Chart:
    """The first motion of each set, beside the sets' response spectra."""
    waves = [(title, records[0], colour) for title, records, colour in sets]
    return spectra.overview(waves, response_curves(sets, damping), damping)


def overview(sets: Sequence[Named], damping: float, name: str, caption: str = "") -> None:
    show(overview_chart(sets, damping), name, caption)


def response_view(curves: Sequence[spectra.Curve], damping: float, caption: str = "") -> None:
    view = inputs.switch(message("Ordinate"), "ordinate", list(spectra.VIEWS))
    show(spectra.response_figure(curves, damping, view), message("Response spectra"), caption)


def fourier_view(sets: Sequence[Named]) -> None:
    width = 0.0
    with st.container(horizontal=True):
        window = inputs.switch(message("Smoothing"), "smoothing", [message("Konno-Ohmachi"), "Parzen", message("None")])
        with st.container(width=180):
            if window == "Parzen":
                width = inputs.number(message("Bandwidth (Hz)"), "bandwidth", 0.4, 0.02, 5.0, 0.1)
            elif window == "Konno-Ohmachi":
                width = inputs.number(
                    message("Coefficient b"), "ko_b", 20.0, 5.0, 200.0, 5.0, message("A smaller b smooths more.")
                )
    curves = [remember(spectra.fourier_curve, name, records, window, width, colour) for name, records, colour in sets]
    show(spectra.fourier_figure(curves), message("Fourier spectra"))


def relative_toggle() -> bool:
    return inputs.toggle(
        message("Scale each frequency to its own peak"), "relative", help=message("Shows when each frequency arrives.")
    )
