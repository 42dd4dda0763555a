"""Figures of a soil column and its response."""

from collections.abc import Mapping, Sequence

import numpy as np

from gmcore.language import join, message, term
from gmcore.plots import style
from gmcore.plots.attenuation import depth_axis, draw_steps
from gmcore.plots.axes import Axis, frequency_axis, period_axis
from gmcore.plots.chart import Chart
from gmcore.site import AmplificationBand, Elastic, Iteration, Linear, Profile, Response
from gmcore.site.soil import PRESETS, preset_name
from gmcore.site.solution import VALID_STRAIN

_STRAINS = np.geomspace(1e-6, 0.03, 80)


def _deepest(profile: Profile) -> float:
    return max(1.12 * profile.depth, 1)


def column_figure(profiles: Mapping[str, Profile]) -> Chart:
    """Vs, density and small-strain damping against depth, the first profile's soils named beside its layers."""
    first = next(iter(profiles.values()))
    chart, depth = Chart(1, (2, 1, 1), 400, (0.03, 0)), depth_axis(_deepest(first))
    titles = ("Vs (m/s)", message("Density (t/m³)"), message("Damping at 1 Hz (%)"))
    panels = [chart.panel(Axis(title, from_zero=True), depth, 0, k) for k, title in enumerate(titles)]
    for index, (name, profile) in enumerate(profiles.items()):
        values = [(layer.vs, layer.density, 100 * float(layer.soil.at(0.0)[1])) for layer in profile.layers]
        for panel, column in zip(panels, zip(*values, strict=True), strict=True):
            draw_steps(
                panel, column, [*profile.tops[1:], _deepest(first)], name, style.cycled(index), style.DASHES[index % 5]
            )
    for top, layer in zip(first.tops, first.layers, strict=True):
        height = min(layer.thickness, _deepest(first) - top)
        if height > 0.045 * _deepest(first):
            name = message("half-space") if top == first.depth else term(preset_name(layer.soil) or "")
            panels[0].label(0, top + height / 2, name, xanchor="left", xshift=4)
    return chart


def transfer_figure(responses: Mapping[str, Response]) -> Chart:
    chart, first = Chart(), next(iter(responses.values()))
    top = min(first.band[1] if first.band else 20, 0.5 / first.record.dt)
    frequencies = np.geomspace(min(0.1, top / 10), top, 600)
    title = message("From {source} to {target}", source=first.source, target=first.target)
    panel = chart.panel(
        frequency_axis((frequencies[0], top)), Axis(message("Amplitude ratio (–)"), True, decades=3), title=title
    )
    panel.line(
        frequencies, np.abs(first.transfer(frequencies, True)), message("At small strain"), style.NEUTRAL, 1.5, "dash"
    )
    for index, (name, response) in enumerate(responses.items()):
        panel.line(
            frequencies,
            np.abs(response.transfer(frequencies)),
            name or message("At the final strains"),
            style.cycled(index),
        )
    panel.level(1)
    return chart


def depth_figure(responses: Mapping[str, Response]) -> Chart:
    """Peak strain, stress, acceleration and displacement, G/Gmax and damping against depth."""
    first = next(iter(responses.values()))
    chart = Chart(2, 3, 640, (0.03, 60))
    depths = [depth_axis(max(first.divided.depth, 1)) for _ in range(2)]
    titles = (
        message("Peak strain (%)"),
        message("Peak stress (kPa)"),
        message("Peak acceleration (gal)"),
        message("Peak relative displacement (cm)"),
        "G/Gmax (–)",
        message("Damping (%)"),
    )
    panels = [chart.panel(Axis(title, from_zero=True), depths[k // 3], *divmod(k, 3)) for k, title in enumerate(titles)]
    for index, (name, response) in enumerate(responses.items()):
        last, tops = response.iterations[-1], response.divided.tops
        colour, dash = style.cycled(index), style.DASHES[index % 5]
        middles = (tops[1:] + tops[:-1]) / 2
        lines = (
            (100 * last.max_strain, middles),
            (response.max_stress, middles),
            *((peak, tops) for peak in response.peaks),
        )
        for panel, (values, places) in zip(panels, lines, strict=False):
            panel.line(values, places, name, colour, dash=dash)
        *_, modulus_panel, damping_panel = panels
        for panel, values in ((modulus_panel, last.modulus), (damping_panel, 100 * last.damping)):
            draw_steps(panel, values.tolist(), tops[1:].tolist(), name, colour, dash)
    if max(response.max_strain for response in responses.values()) > VALID_STRAIN:
        panels[0].rule(x=100 * VALID_STRAIN, colour=style.RECORD)
    return chart


def iteration_figure(divided: Profile, iterations: Sequence[Iteration], shown: int) -> Chart:
    """One iteration: each layer's point on its curves, its strain among the others', and the error so far."""
    chart, now = Chart(2, (1.3, 1, 1), 500, (0.09, 50)), iterations[shown]
    strain = Axis(message("Effective strain (%)"), True, (100 * _STRAINS[0], 100 * _STRAINS[-1]))
    moduli = chart.panel(strain, Axis("G/Gmax (–)", span=(0, 1.05)), 0, 0, message("Each layer on its curves"))
    dampings = chart.panel(strain, Axis(message("Damping (%)"), from_zero=True), 1, 0)
    middles, layers = (divided.tops[1:] + divided.tops[:-1]) / 2, divided.layers[:-1]
    for index, soil in enumerate(dict.fromkeys(layer.soil for layer in layers if not isinstance(layer.soil, Linear))):
        rows = [row for row, layer in enumerate(layers) if layer.soil == soil]
        name = join(" and ", (term(k) for k, preset in PRESETS.items() if preset == soil)) or message(
            "Soil {index}", index=index + 1
        )
        x, labels = (
            100 * np.clip(now.strain[rows], _STRAINS[0], _STRAINS[-1]),
            [f"{middles[row]:.1f} m" for row in rows],
        )
        for panel, curve, points, scale in zip(
            (moduli, dampings), soil.at(_STRAINS), (now.modulus, now.damping), (1, 100), strict=True
        ):
            panel.line(100 * _STRAINS, scale * curve, name, style.cycled(index), 1.5, legend=index < 6)
            panel.points(x, scale * points[rows], name, style.cycled(index), labels=labels, legend=False)
    profile = chart.panel(
        Axis(message("Peak strain (%)"), True),
        depth_axis(max(divided.depth, 1)),
        0,
        1,
        message("Iteration {shown}", shown=shown + 1),
        2,
    )
    for each in iterations:
        profile.line(100 * each.max_strain, middles, "", style.faded(style.NEUTRAL, 0.4), 1)
    profile.line(100 * now.max_strain, middles, "", style.MODEL, 3)
    count = Axis(
        message("Iteration (no.)"), span=(0.5, len(iterations) + 0.5), props={"dtick": 1 + len(iterations) // 8}
    )
    numbers = np.arange(len(iterations)) + 1
    histories = (
        (message("Largest change (%)"), [max(100 * each.error, 0.01) for each in iterations]),
        (message("Output's peak (gal)"), [each.peak for each in iterations]),
    )
    for row, (title, values) in enumerate(histories):
        panel = chart.panel(count, Axis(title, True), row, 2, "" if row else message("Convergence"))
        panel.line(numbers, values, "", style.MODEL)
        panel.points(shown + 1, values[shown], "", style.MODEL, size=11)
    return chart


def with_its_others(run: Response, name: str) -> dict[str, Response]:
    return {name: run, **run.others}


def loops_figure(responses: Mapping[str, Response]) -> Chart:
    """Each method's stress against strain, in the layer that it strains most."""
    softening = {name: run for name, run in responses.items() if not isinstance(run.method, Elastic) and run.max_strain}
    chart, colours = (
        Chart(1, max(len(softening), 1), 320, (0.06, 0)),
        {name: style.cycled(k) for k, name in enumerate(responses)},
    )
    for column, (name, run) in enumerate(softening.items()):
        (strain, stress), row = run.loop, int(run.iterations[-1].max_strain.argmax())
        axes = Axis(message("Strain (%)")), Axis("" if column else message("Stress (kPa)"))
        panel = chart.panel(*axes, 0, column, message("{name}, {tops:.3g} m", name=name, tops=run.divided.tops[row]))
        panel.line(100 * strain, stress, name, colours[name], 1, legend=False)
    return chart


def band_figure(band: AmplificationBand) -> Chart:
    chart = Chart()
    panel = chart.panel(period_axis(), Axis(message("Sa at the surface / on the bedrock (–)"), True))
    panel.spread(band.periods, band.spread, message("Random profiles"), style.NEUTRAL)
    panel.line(band.periods, band.own, message("The profile itself"), style.MODEL)
    panel.level(1)
    return chart
