"""Figures of the EMP model's own parameters."""

from collections.abc import Sequence
from dataclasses import astuple

import numpy as np

from gmcore.attenuation.laws.goto import epicentral_radius
from gmcore.attenuation.laws.lists import MODELS
from gmcore.attenuation.prediction import CONVERTIBLE, predict
from gmcore.attenuation.spectrum import DAMPINGS, psa, spectrum_terms
from gmcore.cautions import quietly
from gmcore.emp.coefficients import PAPER, TERMS, Pulses, term_heading
from gmcore.emp.derived_laws import DerivedLaws
from gmcore.emp.law_spectrum import LawSpectrum
from gmcore.emp.regression import FREQUENCIES, Regression, Superposition
from gmcore.errors import Array
from gmcore.fault import moment_magnitude
from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.axes import Axis, frequency_axis, period_axis, time_axis
from gmcore.plots.chart import Chart
from gmcore.plots.motions import draw_evolutionary, strong_part
from gmcore.plots.spectra import Curve
from gmcore.record import Record
from gmcore.signal.evolutionary import EvolutionarySpectrum


def amrs_curves(magnitude: float, distance: float, damping: float) -> list[Curve]:
    """AMRS-B over its periods, or nothing at a damping that it does not cover."""
    if not DAMPINGS[0] <= damping <= DAMPINGS[-1]:
        return []
    periods = np.geomspace(0.1, 7, 40)
    return [Curve.single(message("AMRS-B law"), periods, quietly(psa, magnitude, distance, periods, damping))]


def parameters(named: Sequence[tuple[str, Pulses]]) -> Chart:
    """αm, tp and ts against frequency. Onsets are taken from their mean, as the paper does for records."""
    chart = Chart(1, 3, 380, (0.08, 0))
    band = frequency_axis((0.12, 11))
    panels = [
        chart.panel(band, Axis("αm (gal/√(rad/s))", True), 0, 0, message("Strength")),
        chart.panel(band, Axis("tp (s)", True), 0, 1, message("Time to the peak")),
        chart.panel(band, Axis(message("ts less its mean (s)")), 0, 2, message("Onset")),
    ]
    for index, (name, pulses) in enumerate(named):
        for panel, values in zip(panels, (pulses.alpha, pulses.tp, pulses.ts - pulses.ts.mean()), strict=True):
            panel.line(pulses.frequencies, values, name, style.cycled(index), 1.3 if index else 2.5)
    return chart


def fit_figure(record: Record, measured: EvolutionarySpectrum, fitted: Pulses) -> Chart:
    """The fitted onset and peak over the record's evolutionary spectrum, and the fitted pulse at three frequencies."""
    chart, span = Chart(3, 2, 490, (0.19, 14)), strong_part(record)
    field = chart.panel(
        time_axis(span), frequency_axis((fitted.frequencies[0], fitted.frequencies[-1])), title=record.label, rows=3
    )
    draw_evolutionary(field, measured)
    field.line(fitted.ts, fitted.frequencies, message("Onset ts"), style.SKY, 1.5)
    field.line(fitted.ts + fitted.tp, fitted.frequencies, message("Peak ts + tp"), style.OTHER, 1.5)
    field.mark(message("Peak ts + tp"))
    time = time_axis(span)
    for row, frequency in enumerate((5, 2, 0.5)):
        line = int(np.abs(fitted.frequencies - frequency).argmin())
        panel = chart.panel(time, Axis("√G<br>(gal/√(rad/s))", from_zero=True), row, 1)
        panel.line(measured.times, np.sqrt(measured.power[line]), message("Record"), style.RECORD, 1.2)
        pulse = Pulses(*(values[[line]] for values in astuple(fitted)))
        panel.line(measured.times, pulse.amplitude(measured.times)[0], message("Fitted pulse"), style.MODEL)
        panel.corner(f"{fitted.frequencies[line]:.2f} Hz")
    return chart


def coverage_figure(magnitudes: Array, distances: Array, labels: list[str]) -> Chart:
    chart, sizes = Chart(height=380), np.linspace(6.3, max(8, magnitudes.max()), 30)
    panel = chart.panel(Axis(message("Epicentral distance (km)"), True), Axis(message("Magnitude (–)")))
    panel.line(epicentral_radius(sizes), sizes, message("Edge of the epicentral region"), style.NEUTRAL, 1.5, "dash")
    panel.points(np.maximum(distances, 1), magnitudes, message("Records"), labels=labels)
    return chart


def regression_figure(result: Regression) -> Chart:
    """Each term against frequency: as regressed, as smoothed, and the paper's."""
    chart, band = Chart(3, 3, 620, (0.08, 22)), frequency_axis((0.12, 11))
    own, paper = result.coefficients.at(result.frequencies), PAPER.at(result.frequencies)
    for index, term in enumerate(TERMS):
        panel = chart.panel(band, Axis(term_heading(term)), *divmod(index, 3))
        panel.points(result.frequencies, result.raw[term], message("Regressed"), size=5)
        panel.line(result.frequencies, own[term], message("Smoothed"), style.MODEL)
        panel.line(result.frequencies, paper[term], message("The paper's"), style.LAW, dash="dash")
    return chart


def superposition_figure(result: Superposition) -> Chart:
    chart, moments = Chart(1, 2, 380), np.geomspace(result.moments.min(), result.moments.max(), 3)
    count = chart.panel(
        Axis(message("Moment magnitude Mw (–)")), Axis(message("Superposition number (–)"), True), title="NG"
    )
    count.points([moment_magnitude(moment) for moment in result.moments], result.numbers, message("Records"))
    beta = chart.panel(
        frequency_axis((0.12, 11)),
        Axis("β (–)", True),
        0,
        1,
        message("β at Mw {moment_magnitude:.1f}", moment_magnitude=moment_magnitude(moments[-1])),
    )
    for name, each, colour, dash in (
        (message("Regressed"), result.coefficients, style.MODEL, "solid"),
        (message("The paper's"), PAPER, style.LAW, "dash"),
    ):
        count.line(
            [moment_magnitude(m) for m in moments], [each.superposition(m) for m in moments], name, colour, dash=dash
        )
        beta.line(FREQUENCIES, each.beta(FREQUENCIES, moments[-1]), name, colour, dash=dash)
    return chart


def derived_figure(laws: DerivedLaws) -> Chart:
    """The terms of the spectrum's law as regressed from simulations, beside AMRS-B's."""
    chart, periods = Chart(1, 3, 340, (0.08, 0)), period_axis((0.09, 8))
    for index, (own, printed) in enumerate(zip(laws.terms[0], spectrum_terms(laws.periods), strict=True)):
        panel = chart.panel(periods, Axis(f"b{index} (–)"), 0, index)
        panel.points(laws.periods, own, message("From simulations"), style.MODEL)
        panel.line(laws.periods, printed, "AMRS-B", style.LAW, dash="dash")
    return chart


def law_curves(spectrum: LawSpectrum, damping: float, scatter: str) -> list[Curve]:
    """The law that a spectrum was fitted to, in its band; nothing for a damping that it cannot be converted to."""
    span = MODELS[spectrum.law].periods
    if span is None or not CONVERTIBLE[0] <= damping <= CONVERTIBLE[1]:
        return []
    periods, site = np.geomspace(0.05, span[1], 60), (spectrum.distance, spectrum.vs30)
    law = quietly(
        predict, spectrum.quake, *site, periods, spectrum.law, z1400=spectrum.z1400, scatter=scatter, damping=damping
    )
    return [Curve.real(MODELS[spectrum.law].name, periods, (law.at(-1), law.median, law.at(1)), style.LAW, "dash")]
