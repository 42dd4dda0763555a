"""Figures of a scenario's answer."""

import numpy as np
import pandas as pd

from gmcore.attenuation.prediction import measure_title
from gmcore.design.matching import Match
from gmcore.design.targets import interpolated
from gmcore.language import message
from gmcore.plots import spectra, style
from gmcore.plots.axes import Axis, period_axis, time_axis
from gmcore.plots.chart import Chart
from gmcore.plots.motions import strong_part
from gmcore.scenario import Design, Run
from gmcore.scenario.results import real_shaking_of
from gmcore.signal import husid, response_spectrum
from gmcore.signal.sets import PERIODS

_COLOURS = {message("Surface"): style.MODEL, message("Bedrock"): style.NEUTRAL}


def answer(run: Run, pinned: Run | None = None) -> Chart:
    """One motion at the surface and on the bedrock, beside the sets' spectra, the design's and a pinned case's."""
    shown, levels = run.example, run.levels[::-1]
    colours = _COLOURS if len(levels) > 1 else {message("Bedrock"): style.MODEL}
    waves = [
        (message("{level}, one motion", level=level), shown.motion_at(level), colours.get(level, style.OTHER))
        for level in levels
    ]
    curves = [spectra.Curve(level, PERIODS, run.spectrum(level), colours.get(level, style.OTHER)) for level in levels]
    for name, other in shown.response.others.items() if shown.response else ():
        waves.insert(1, (name, other.motion, style.SKY))
    if real := real_shaking_of(run):
        curves = [
            spectra.Curve.real(
                message("{levels}, real shaking", levels=levels[0]), PERIODS, real.spectra(levels[0]), style.MODEL
            )
        ]
        own = run.spectrum(levels[0]).median
        if not np.allclose(own, real.spectra(levels[0])[1]):
            curves.append(spectra.Curve.single(message("The motions' median"), PERIODS, own, style.MODEL, "dot"))
        if len(levels) > 1:
            curves.append(
                spectra.Curve.single(
                    message("Bedrock"), PERIODS, real.spectra(message("Bedrock"))[1], style.NEUTRAL, "solid"
                )
            )
            curves.append(
                spectra.Curve.single(
                    message("The law at Vs30 {vs30:.0f}", vs30=real.vs30), real.periods, real.spectrum.median
                )
            )
    if design := run.scenario.design:
        curves.append(
            spectra.Curve.single(
                message("{name} (bedrock)", name=design.name),
                PERIODS,
                design.at(PERIODS),
                style.GOLD if real else style.LAW,
            )
        )
    if (designed := run.bedrock.designed) and designed.target:
        target = interpolated(PERIODS, designed.target.periods, designed.target.values)
        curves.append(spectra.Curve.single(message("Target (bedrock)"), PERIODS, target))
    if pinned:
        level, damping = pinned.levels[-1], pinned.scenario.damping
        name = message("Pinned: {level}", level=level.lower()) + (
            "" if damping == run.scenario.damping else message(", {damping:g}% damping", damping=100 * damping)
        )
        curves.append(spectra.Curve.single(name, PERIODS, pinned.spectrum(level).median, style.OTHER, "dot"))
    return spectra.overview(waves, curves, run.scenario.damping)


def laws_figure(table: pd.DataFrame) -> Chart:
    """Each law's median and range beside the answer's, a panel for each of the first measures of `Run.laws`."""
    measures = list(dict.fromkeys(table["Measure"]))[:3]
    names = list(dict.fromkeys(table["By"][table["Measure"].isin(measures)]))
    chart = Chart(1, len(measures), 130 + 34 * len(names), (0.04, 0))
    rows = Axis("", span=(len(names) - 0.4, -0.6), props={"tickvals": list(range(len(names))), "ticktext": names})
    for column, measure in enumerate(measures):
        is_intensity = measure == measure_title("intensity")
        panel = chart.panel(
            Axis(message("{measure} (–)", measure=measure) if is_intensity else measure, not is_intensity),
            rows,
            0,
            column,
        )
        for _, name, median, low, high, _ in table[table["Measure"] == measure].itertuples(index=False):
            row = names.index(name)
            colour = style.MODEL if name == "This answer" else style.LAW
            panel.line([low, high], [row, row], name, colour, 3, legend=False)
            panel.points(median, row, name, colour, size=11, legend=False)
    return chart


def match_figure(match: Match, design: Design) -> Chart:
    """The spectrum before and after, also beyond the matched periods; the ratio; and how the energy arrives."""
    chart, periods = Chart(2, 2, 560), np.geomspace(0.02, 10, 120)
    spectrum = chart.panel(
        period_axis((0.02, 10)),
        Axis(message("Pseudo-acceleration (gal)"), True),
        title=message("Matched between the dotted lines"),
        rows=2,
    )
    energy = chart.panel(
        time_axis(strong_part(match.motion)),
        Axis(message("Share of ∫a² dt (%)"), span=(-2, 102)),
        1,
        1,
        message("The shape in time"),
    )
    for name, record, colour in (
        (message("Before"), match.original, style.NEUTRAL),
        (message("Matched"), match.motion, style.MODEL),
    ):
        spectrum.line(periods, response_spectrum(record, periods).psa, name, colour)
        energy.line(record.times, 100 * husid(record), name, colour)
    spectrum.line(periods, design.at(periods), message("Target"), style.LAW, dash="dash")
    span = match.periods.min(), match.periods.max()
    for end in span:
        spectrum.rule(x=end)
    ratio = chart.panel(
        period_axis(span),
        Axis(message("Matched / target (–)")),
        0,
        1,
        message("Nowhere below {lowest}", lowest=match.limits.lowest),
    )
    ratio.line(match.periods, match.ratios, message("Matched"), style.MODEL)
    ratio.rule(y=1)
    ratio.level(match.limits.lowest)
    return chart
