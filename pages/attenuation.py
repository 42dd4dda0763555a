"""Attenuation: the laws against distance, the user's records over them, and the softness of a boring."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.attenuation import MODELS, Earthquake
from gmcore.attenuation.comparison import Comparison, papers_laws, todays_laws
from gmcore.attenuation.distances import epicentral_distance, to_assumed_rupture
from gmcore.attenuation.laws.law import UNITS
from gmcore.attenuation.peaks import SOFTNESS_NOTE, softness_factor
from gmcore.attenuation.residuals import Observation, bias_table, model_residuals
from gmcore.attenuation.spectrum import DAMPING_NOTE
from gmcore.attenuation.vs30 import USUAL_VS30
from gmcore.cautions import in_doubt, note
from gmcore.ground.files import read_softness
from gmcore.io.sources import File
from gmcore.plots import attenuation as plots
from gmcore.plots.export import series_table
from pages.panels import borings, earthquakes, laws, observed
from pages.shell import ui
from pages.shell.frame import frame, refusals, toolbar
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.cards import Card, Slider, headline, quantity, stage
from pages.widgets.results import Views, download_table, show, show_table, tabs
from pages.widgets.uploads import take_files

MEASURES = {"PGA": "PGA", "PGV": "PGV", "PGD": "PGD", "Intensity": "intensity", "Sa": ""}
HORIZONTALS = {
    "Geometric mean": "geomean",
    "RotD50": "rotd50",
    "Larger": "larger",
    "Vector": "vector",
    "Each law's own": "native",
}
SATURATED = "A JMA magnitude saturates above 8, so today's laws are left out. Give Mw to see them."


@dataclass(frozen=True)
class Form:
    """What the sidebar holds. `distance` is epicentral; `observations` are those that have `values` of the measure."""

    comparison: Comparison
    distance: float
    to_fault: bool
    mw: float | None
    observations: list[Observation]
    values: list[float]
    cautions: tuple[str, ...]


def sidebar() -> Form:
    measure: str | float = MEASURES[inputs.switch("Measure", "peak", list(MEASURES))]
    measure = measure or inputs.number("Period (s)", "period", 1.0, 0.05, 10.0, 0.1)
    magnitude = earthquakes.magnitude()
    mw = inputs.optional("Mw, for today's laws", "known_mw", 3.0, 9.7, 0.1, "converted from M")
    to_fault = inputs.switch("Distance to the", "distance_to", ["Epicentre", "Fault"]) == "Fault"
    distance = laws.distance() if to_fault else earthquakes.distance()
    names = inputs.several("Today's laws", "laws", list(laws.NAMES), list(laws.NAMES)[:1])
    vs30 = laws.vs30(USUAL_VS30, "vs30")
    with ui.expander("Depth, kind, scatter"):
        depth, kind, scatter = laws.depth(), laws.kind(), laws.scatter()
        with_papers = inputs.toggle("The papers' laws too", "papers", True)
        why = "For the papers' laws that give no scatter."
        cov = inputs.optional("Coefficient of variation", "cov", 0.01, 2.0, 0.05, "none", why)
    with ui.expander("Horizontal, mechanism, basin"):
        component = HORIZONTALS[inputs.choice("Horizontal", "horizontal", list(HORIZONTALS), "For today's laws.")]
        detailed = laws.details(Earthquake(7, kind, depth))
        why = "For Morikawa and Fujiwara's law, and for Boore's. Deep sediments raise the long periods."
        z1400 = inputs.optional("Depth to Vs 1,400 (m)", "z1400", 0.0, 10_000.0, 100.0, "usual", why)
        z1000 = inputs.optional("Depth to Vs 1,000 (m)", "z1000", 0.0, 10_000.0, 100.0, "usual", why)
        front = None
        if detailed.plate:
            why = "Positive toward the trench."
            front = inputs.optional("From the volcanic front (km)", "front", -500.0, 500.0, 10.0, "unknown", why)
    ui.subheader("Your records")
    observations = observed.observations()
    if observations:
        earthquakes.earthquake_from(observations[0].record, with_depth=True)

    chosen, able = [laws.NAMES[name] for name in names], todays_laws(measure)
    cautions = [note(f"{MODELS[key].name}'s law does not give this measure.") for key in chosen if key not in able]
    if mw is None and magnitude > 8:
        quake, able = Earthquake(magnitude, kind, depth, jma_magnitude=magnitude), []
        cautions.append(in_doubt(SATURATED))
    else:
        quake = Earthquake.from_jma(magnitude, kind, depth) if mw is None else Earthquake(mw, kind, depth)
    models = tuple(key for key in chosen if key in able)
    quake = replace(quake, mechanism=detailed.mechanism, plate=detailed.plate)
    comparison = Comparison(
        quake, measure, models, vs30, scatter, with_papers, magnitude, cov, component, z1400, z1000, front
    )
    if observations and (component != "geomean" or detailed != Earthquake(7, kind, depth) or z1400 or z1000):
        cautions.append(
            in_doubt("Your records and their residuals take the geometric mean, and no mechanism or basin.")
        )
    if to_fault:
        cautions += nearest_cautions(quake, distance)
        distance = epicentral_distance(quake, distance)
    measured = [(each, observed.value(each, measure)) for each in observations]
    usable = {each: value for each, value in measured if value is not None}
    return Form(comparison, distance, to_fault, mw, list(usable), list(usable.values()), tuple(cautions))


def nearest_cautions(quake: Earthquake, distance: float) -> list[str]:
    nearest = float(to_assumed_rupture(quake, 0).rupture)
    if distance >= nearest - 0.05:
        return []
    return [in_doubt(f"A rupture from this depth comes no nearer than {nearest:.3g} km, so the values are for that.")]


def answer(form: Form) -> None:
    comparison, cards = form.comparison, []
    found = comparison.at(form.distance)
    unit = "" if comparison.measure == "intensity" else UNITS.get(str(comparison.measure), "gal")
    for law in found:
        digits = 3 if unit else 2
        band = (
            "\n16–84%: {}\u00a0to\u00a0{}".format(*(quantity(end, digits=digits) for end in law.band))
            if law.band
            else ""
        )
        cards.append(Card(law.name, quantity(law.median, unit, digits), law.takes + band))
    with stage(cards, [*form.cautions, *(caution for law in found for caution in law.cautions)], sliders(form)):
        if found:
            curves(form)
        else:
            ui.info("None of the chosen laws gives this measure. Choose another in the sidebar.")


def sliders(form: Form) -> list[Slider]:
    magnitude, distance = earthquakes.sliders(form.comparison.jma_magnitude, form.distance)
    if form.to_fault:
        distance = laws.sliders(form.comparison.quake, inputs.value("fault_distance"))[1]
    return [magnitude, distance, laws.vs30_slider(form.comparison.vs30)]


def curves(form: Form) -> None:
    magnitude = form.comparison.jma_magnitude
    if any(abs(each.magnitude - magnitude) > 0.05 for each in form.observations):
        ui.info(f"The curves are for M {magnitude:g}, and some of your records are not. Residuals use their own M.")
    figure = plots.curves(form.comparison, form.to_fault, form.observations, form.values)
    figure.panels[0].rule(x=max(inputs.value("fault_distance") if form.to_fault else form.distance, 0.1))
    caption = (
        "Solid lines are today's laws. The two distances are related through a rupture assumed around the hypocentre."
    )
    show(figure, "Attenuation curves", caption)
    with toolbar():
        download_table("Curves (CSV)", "curves", lambda: series_table(figure.series))


def todays_spectra(form: Form) -> None:
    with st.container(width=180):
        damping = inputs.number("Damping (%)", "law_damping", 5.0, 2.0, 30.0, 1.0) / 100
    if in_doubt(SATURATED) in form.cautions:
        ui.info(SATURATED)
        return
    caption = "" if damping == 0.05 else "Today's laws are converted to this damping by Rezaeian et al. (2014)."
    show(plots.todays_spectra(form.comparison, form.distance, damping), "Spectra of today's laws", caption)


def spectra(form: Form) -> None:
    left, middle, right = st.columns([2, 2, 1])
    with left:
        sizes = inputs.several("Magnitudes", "magnitudes", ["5", "5.5", "6", "6.5", "7", "7.5", "8"], ["6", "7", "8"])
    with middle:
        far = inputs.several("Distances (km)", "distances", ["10", "30", "50", "100", "200", "300"], ["50", "200"])
    with right:
        damping = inputs.number("Damping (%)", "amrs_damping", 5.0, 2.0, 40.0, 1.0) / 100
    magnitudes = [float(size) for size in sizes] or [form.comparison.jma_magnitude]
    distances = [float(distance) for distance in far] or [form.distance]
    show(plots.spectra(magnitudes, distances, damping), "AMRS-B", "" if damping == 0.05 else DAMPING_NOTE)


def take_softness(file: File) -> None:
    visit().station_softness |= read_softness(file)


def residuals(form: Form) -> None:
    if not form.observations:
        ui.info("Add records in the sidebar to see how well each law fits them.")
        return
    comparison, observations = form.comparison, form.observations
    papers = [law for peak in UNITS for law in papers_laws(peak)]
    caption = (
        f"Positive bias: the records are stronger than the law. Today's laws take Vs30 as {comparison.vs30:g} m/s."
    )
    quakes = observed.their_earthquakes(observations, comparison.quake.kind, form.mw)
    show_table(bias_table(quakes, comparison.vs30, papers), "Bias", caption)
    by_law = {
        MODELS[key].name: model_residuals(quakes, np.array(form.values), comparison.measure, key, comparison.vs30)
        for key in comparison.models
    }
    for law in papers_laws(comparison.measure) if comparison.with_papers else ():
        by_law[law.name] = np.array([each.residual(law, quakes[each]) for each in observations])
    show(plots.residuals(by_law, observations, comparison.measure == "intensity"), "Residuals")
    take_files("Add the stations' Sn", "softness", take_softness, "A table with Station and Sn.")
    by_station = {boring.name: boring.softness for boring in visit().borings.values()} | visit().station_softness
    if any(each.code in by_station for each in form.observations):
        show(plots.residuals_by_softness(form.observations, by_station), "Residuals against Sn")
    else:
        ui.caption("Give each station's Sn, or a boring named after it, to see the residuals against Sn.")


def softness(form: Form) -> None:
    top = st.container()
    left, right = st.columns([2, 1])
    with right:
        borings.uploader()
    with left:
        borings.edit()
    with top, refusals(stop=False):
        boring = borings.typed()
        cards = [Card("Softness index Sn", f"{boring.softness:.2f}", "From −0.885 on rock to 1 on the softest ground")]
        for name, law in (("PGA", gm.attenuation.pga), ("PGV", gm.attenuation.pgv)):
            value = quantity(law(form.comparison.jma_magnitude, form.distance, "soil", boring.softness), UNITS[name])
            factor = softness_factor(name, boring.softness)
            cards.append(Card(f"{name} at this boring", value, f"{factor:.2f} times the soil law"))
        headline(cards, [*boring.cautions, note(SOFTNESS_NOTE)])
        show(plots.boring_figure(boring), "Boring")


def declarations() -> None:
    rows = []
    for model in MODELS.values():
        gives = [*model.peaks, *(["Sa, {:g} to {:g} s".format(*model.periods)] if model.periods else [])]
        magnitudes = "Mw {:g} to {:g}".format(*model.magnitudes)
        limits = magnitudes, f"to the {model.distance_measure}", model.max_distance
        rows.append((model.name, ", ".join(gives), "by Vs30", model.component, *limits, model.source))
    for law in (law for peak in UNITS for law in papers_laws(peak)):
        limits = "M {:g} to {:g}".format(*law.magnitudes), law.distance_measure, law.max_distance
        rows.append((law.name, law.quantity, law.ground, "any one", *limits, law.source))
    columns = ["Law", "Gives", "Ground", "Own horizontal", "Magnitudes", "Distance", "Up to (km)", "Published by"]
    caption = "Today's laws are converted to the horizontal that you choose, whatever their own is."
    show_table(pd.DataFrame(rows, columns=columns), "Laws", caption)


def main() -> None:
    frame("Attenuation")
    with st.sidebar:
        form = sidebar()
    answer(form)
    views: Views = {
        "Response spectra": partial(spectra, form),
        "Today's spectra": partial(todays_spectra, form),
        "Residuals": partial(residuals, form),
        "Softness of a boring": partial(softness, form),
        "The laws": declarations,
    }
    tabs("laws_view", views)


main()
