"""Figures of the attenuation laws and of a boring."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.comparison import Comparison
from gmcore.attenuation.distances import to_assumed_rupture
from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.goto import goto_law
from gmcore.attenuation.laws.law import UNITS
from gmcore.attenuation.laws.lists import MODELS
from gmcore.attenuation.peaks import softness_factor
from gmcore.attenuation.prediction import Prediction, measure_name
from gmcore.attenuation.residuals import Observation
from gmcore.attenuation.spectrum import psa
from gmcore.cautions import quietly
from gmcore.errors import Array, InputError
from gmcore.ground.boring import Boring, blow_weight, depth_weight
from gmcore.language import join, message
from gmcore.plots import style
from gmcore.plots.axes import Axis, period_axis
from gmcore.plots.chart import MAIN_HEIGHT, Chart, Panel

_EPICENTRAL = np.concatenate([[0], np.geomspace(0.5, 1500, 150)])
_SOFTNESS = np.linspace(-0.885, 1, 60)


def _title(measure: str | float) -> str:
    if measure == "intensity":
        return message("JMA intensity (–)")
    return message("{measure_name} ({unit})", measure_name=measure_name(measure), unit=UNITS.get(str(measure), "gal"))


def curves(
    comparison: Comparison,
    to_fault: bool,
    observations: Sequence[Observation],
    values: Sequence[float],
    not_valid: Sequence[str] = (),
    others: Sequence[Comparison] = (),
) -> Chart:
    """The laws against the epicentral distance or that to the fault, in their bands, under the observed `values`.

    The laws that are `not_valid` say so in their names. The medians of `others`, which are for other magnitudes, are
    drawn thin.
    """
    quake, chart = comparison.quake, Chart(height=MAIN_HEIGHT)

    def place(epicentral: ArrayLike, of: Earthquake = quake) -> Array:
        return np.maximum(to_assumed_rupture(of, epicentral).rupture if to_fault else epicentral, 0.1)

    near, x = 1.0 if to_fault else 3.0, place(_EPICENTRAL)
    observed = np.maximum(place([each.distance for each in observations]), near)
    span = near, max(400.0, 1.1 * observed.max(initial=0))
    shown = (x >= 0.8 * span[0]) & (x <= 1.2 * span[1])
    shown[-1] |= not shown.any()
    across = Axis(
        message("Distance to the fault (km)") if to_fault else message("Epicentral distance (km)"), True, span
    )
    up = Axis(_title(comparison.measure), comparison.measure != "intensity")
    panel = chart.panel(
        across,
        up,
        title=message(
            "{name}, or JMA magnitude {jma_magnitude:.2g}", name=quake.name, jma_magnitude=comparison.jma_magnitude
        ),
    )
    laws = comparison.at(_EPICENTRAL[shown])
    looks, dashes = style.law_looks(law.name for law in laws), {}
    for index, law in enumerate(laws):
        (colour, _), is_todays = looks[law.name], index < len(comparison.models)
        name = message("{name}, 16–84%", name=law.name) if law.band else law.name
        if law.name in not_valid:
            name = message("NOT VALID: {label}", label=name)
        if law.band:
            panel.band(x[shown], *law.band, name, colour, legend=False, opacity=0.2 if index == 0 else 0.09)
        dash = "solid" if is_todays else style.DASHES[1 + (index - len(comparison.models)) % 4]
        panel.line(x[shown], law.median, name, colour, 2.6 if is_todays else 1.8, dash)
        panel.mark(law.name)
        dashes[law.name] = dash
    for other in others:
        own, size = place(_EPICENTRAL[shown], other.quake), f"M {other.jma_magnitude:g}"
        for law in (law for law in other.at(_EPICENTRAL[shown]) if law.name in looks):
            name = message("{name}, {size}", name=law.name, size=size)
            panel.line(own, law.median, name, looks[law.name][0], 1, dashes[law.name], legend=False)
            at = min(int(np.searchsorted(own, span[1] * 0.6 ** (1 + list(looks).index(law.name)))), own.size - 1)
            panel.label(own[at], law.median[at], size, yanchor="bottom", font={"size": 11, "color": looks[law.name][0]})
    if observations:
        labels = [
            message("{label}, M {magnitude:g}", label=each.label, magnitude=each.magnitude) for each in observations
        ]
        panel.points(observed, values, message("Your records"), labels=labels, size=9)
    return chart


def _residual_axis() -> Axis:
    return Axis(message("Observed / law (–)"), True)


def residuals(by_law: Mapping[str, Array], observations: Sequence[Observation], is_intensity: bool) -> Chart:
    """Each law's residuals, which are in ln or in intensity."""
    chart = Chart(height=380)
    panel = chart.panel(
        Axis(message("Epicentral distance (km)")),
        Axis(message("Observed − law (intensity)")) if is_intensity else _residual_axis(),
    )
    distances, labels = [each.distance for each in observations], [each.label for each in observations]
    for name, (colour, symbol) in style.law_looks(by_law).items():
        found = by_law[name]
        panel.points(distances, found if is_intensity else np.exp(found), name, colour, symbol, labels=labels)
    panel.level(0 if is_intensity else 1)
    return chart


def todays_spectra(comparison: Comparison, epicentral: float, damping: float, others: Sequence[float] = ()) -> Chart:
    """Each of today's laws that has a spectrum, in its band and thin at `others` of damping, beside AMRS-B."""
    chart, quake = Chart(height=440), comparison.quake
    title = message(
        "{name}, Vs30 {vs30:g} m/s, {damping:g}% damping", name=quake.name, vs30=comparison.vs30, damping=100 * damping
    )
    panel = chart.panel(period_axis(), Axis(message("Pseudo-acceleration (gal)"), True), title=title)
    spectral = [(key, model) for key, model in MODELS.items() if model.periods and quake.kind in model.kinds]
    for key, model in spectral:
        assert model.periods
        colour, _ = style.law_looks([model.name])[model.name]
        periods = np.geomspace(0.05, model.periods[1], 60)
        law = comparison.predicted(key, epicentral, periods, damping)
        panel.band(
            periods,
            law.at(-1),
            law.at(1),
            message("{name}, 16–84%", name=model.name),
            colour,
            legend=False,
            opacity=0.1,
        )
        panel.line(periods, law.median, message("{name}, 16–84%", name=model.name), colour, 2.6)
        medians = {each: comparison.predicted(key, epicentral, periods, each).median for each in others}
        _draw_dampings(panel, periods, medians, model.name, colour)
    periods = np.geomspace(0.1, 7, 50)
    values = quietly(psa, comparison.jma_magnitude, epicentral, periods, damping)
    panel.line(periods, values, message("Bedrock (AMRS-B)"), style.NEUTRAL, dash="dash")
    return chart


def residuals_by_softness(observations: Sequence[Observation], softness: Mapping[str, float]) -> Chart:
    """The soil laws' residuals against Sn, over the factors that Sn predicts: Fig. 3 and 4 of the 1982 paper."""
    chart = Chart(1, 2, 380)
    known = [each for each in observations if each.code in softness]
    for column, quantity in enumerate(("PGA", "PGV")):
        panel = chart.panel(Axis(message("Softness index Sn (–)")), _residual_axis(), 0, column, quantity)
        panel.line(_SOFTNESS, softness_factor(quantity, _SOFTNESS), message("Factor from Sn"), style.LAW)
        ratios = np.exp([each.residual(goto_law(quantity, "soil")) for each in known])
        panel.points(
            [softness[each.code] for each in known],
            ratios,
            message("Your records"),
            labels=[each.label for each in known],
        )
    return chart


def spectra(magnitudes: Sequence[float], distances: Sequence[float], dampings: Sequence[float]) -> Chart:
    """AMRS-B, in a colour for each magnitude and a dash for each distance. All dampings but the first are thin."""
    chart, periods = Chart(height=470), np.geomspace(0.1, 7, 50)
    title = message("AMRS-B, {damping:g}% damping", damping=100 * dampings[0])
    panel = chart.panel(period_axis((0.1, 7)), Axis(message("Pseudo-acceleration (gal)"), True, decades=5), title=title)
    for (i, magnitude), (j, distance) in product(enumerate(magnitudes), enumerate(distances)):
        name, look = f"M {magnitude:g}, {distance:g} km", {"colour": style.cycled(i), "dash": style.DASHES[j % 5]}
        first, *others = (quietly(psa, magnitude, distance, periods, damping) for damping in dampings)
        panel.line(periods, first, name, colour=look["colour"], dash=look["dash"])
        _draw_dampings(panel, periods, dict(zip(dampings[1:], others, strict=True)), name, **look)
    return chart


def _draw_dampings(
    panel: Panel, periods: Array, by_damping: Mapping[float, Array], name: str, colour: str, dash: str = "solid"
) -> None:
    for damping, values in by_damping.items():
        share, top = f"{100 * damping:g}%", int(values.argmax())
        panel.line(periods, values, message("{name}, {size}", name=name, size=share), colour, 1, dash, legend=False)
        panel.label(
            periods[top], values[top], share, xanchor="left", yanchor="bottom", font={"size": 11, "color": colour}
        )


def prediction_figure(named: Mapping[str, Prediction]) -> Chart:
    """Each median in its band, against whichever of distance, Vs30 and period takes the most values."""
    tables, chart = {label or each.law: each.table() for label, each in named.items()}, Chart(height=MAIN_HEIGHT)
    first, units = next(iter(named.values())), {each.unit for each in named.values()}
    if len(units) > 1:
        raise InputError("The predictions are in different units. Plot each measure by itself.")
    across = max(first._at, key=lambda name: np.unique(first._at[name]).size)
    up = Axis(message("Median ({unit})", unit=first.unit), first.unit != "JMA")
    panel = chart.panel(Axis(across, bool(np.min(first._at[across]) > 0)), up)
    for index, (label, table) in enumerate(tables.items()):
        if across not in table:
            raise InputError("The predictions are in different units. Plot each measure by itself.")
        fixed = [name for name in table.columns[:-4] if name != across and table[name].nunique() > 1]
        for values, rows in table.sort_values(across).groupby(fixed) if fixed else [((), table.sort_values(across))]:
            name = join(", ", [label, *(f"{heading} {value:g}" for heading, value in zip(fixed, values, strict=True))])
            x, (median, low, high) = rows[across].to_numpy(), rows.iloc[:, -4:-1].to_numpy().T
            colour = style.cycled(len(chart.named) if fixed else index)
            panel.band(x, low, high, name, colour, legend=False, opacity=0.12)
            (panel.line if x.size > 1 else panel.points)(x, median, name, colour)
    return chart


def depth_axis(deepest: float) -> Axis:
    return Axis(message("Depth (m)"), span=(deepest, 0))


def draw_steps(
    panel: Panel, values: Sequence[float], bottoms: Sequence[float], name: str, colour: str, dash: str = "solid"
) -> None:
    """A value that is constant in each layer, against depth."""
    panel.line(np.repeat(values, 2), np.repeat([0, *bottoms], 2)[1:-1], name, colour, dash=dash)


def boring_figure(boring: Boring) -> Chart:
    """The log, the weights whose product Sn integrates, and the factors that follow."""
    chart, depth = Chart(1, 3, 420, (0.07, 0)), depth_axis(boring.bottoms[-1])
    log = chart.panel(Axis(message("Blow count N (per 30 cm)"), from_zero=True), depth, title=message("Log"))
    draw_steps(log, boring.blows, boring.bottoms, "", style.RECORD)
    weights = chart.panel(Axis(message("Weight (–)"), span=(0, 1.03)), depth, 0, 1, message("What counts"))
    x = np.linspace(0, boring.bottoms[-1], 400)
    soft = blow_weight(np.array(boring.blows)[np.searchsorted(boring.bottoms, x)])
    weights.line(depth_weight(x), x, message("Weight of depth"), style.NEUTRAL, dash="dash")
    weights.line(
        soft * depth_weight(x),
        x,
        message("Times softness"),
        style.MODEL,
        fill="tozerox",
        fillcolor=style.faded(style.MODEL, 0.2),
    )
    factors = chart.panel(
        Axis(message("Softness index Sn (–)")), Axis(message("Factor on the soil law (–)")), 0, 2, message("Factors")
    )
    for quantity, colour, dash in (("PGA", style.LAW, "solid"), ("PGV", style.OTHER, "dot")):
        factors.line(_SOFTNESS, softness_factor(quantity, _SOFTNESS), quantity, colour, dash=dash)
        factors.points(boring.softness, softness_factor(quantity, boring.softness), quantity, colour, size=11)
    return chart
