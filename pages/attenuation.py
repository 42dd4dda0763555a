"""Attenuation: the laws against distance, the user's records over them, and the softness of a boring."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

import gmcore as gm
from gmcore.attenuation import MODELS, Earthquake
from gmcore.attenuation.comparison import Comparison, papers_laws, todays_laws
from gmcore.attenuation.distances import epicentral_distance, to_assumed_rupture
from gmcore.attenuation.laws.law import BIASED, UNITS
from gmcore.attenuation.peaks import SOFTNESS_NOTE, softness_factor
from gmcore.attenuation.residuals import Observation, bias_table, model_residuals, residual_table
from gmcore.attenuation.spectrum import DAMPING_NOTE
from gmcore.cautions import code_of, in_doubt, note, text_of
from gmcore.ground.files import read_softness
from gmcore.io.sources import File
from gmcore.language import join, message, term
from gmcore.plots import attenuation as plots
from gmcore.plots.export import series_table
from gmcore.project.cases import borings as boring_case
from gmcore.project.cases import laws
from gmcore.project.inputs import Several
from gmcore.tables import table_of
from pages.panels import borings, code_tabs, earthquakes, observed
from pages.shell import ui
from pages.shell.frame import frame, refusals, toolbar
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.cards import Card, headline, quantity
from pages.widgets.results import Views, answer, download_table, show, show_table, tabs
from pages.widgets.uploads import take_files

MEASURES = {"PGA": "PGA", "PGV": "PGV", "PGD": "PGD", message("Intensity"): "intensity", "Sa": ""}
HORIZONTALS = {
    message("Geometric mean"): "geomean",
    "RotD50": "rotd50",
    message("Larger"): "larger",
    message("Vector"): "vector",
    message("Each law's own"): "native",
}
SIZES = ["5", "5.5", "6", "6.5", "7", "7.5", "8"]
MORE_MAGNITUDES = Several(message("Also draw M"), "also_M", SIZES)
MORE_DAMPINGS = Several(message("Also draw (%)"), "also_damping", ["2", "5", "10", "20", "30"])
SATURATED = message("A JMA magnitude saturates above 8, so today's laws are left out. Give Mw to see them.")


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
    measure: str | float = MEASURES[inputs.switch(message("Measure"), "peak", list(MEASURES))]
    measure = measure or inputs.number(message("Period (s)"), "period", 1.0, 0.05, 10.0, 0.1)
    magnitude = inputs.draw(laws.JMA_MAGNITUDE)
    mw = inputs.draw(laws.KNOWN_MW)
    to_fault = (
        inputs.switch(message("Distance to the"), "distance_to", [message("Epicentre"), message("Fault")]) == "Fault"
    )
    distance = inputs.draw(laws.DISTANCE if to_fault else laws.EPICENTRAL_DISTANCE)
    names = inputs.several(message("Today's laws"), "laws", list(laws.NAMES), list(laws.NAMES)[:1])
    vs30 = inputs.draw(laws.VS30)
    inputs.draw(MORE_MAGNITUDES)
    with ui.expander(message("Depth, kind, scatter")):
        depth, kind, scatter = inputs.draw(laws.DEPTH), inputs.draw(laws.KIND), laws.SCATTERS[inputs.draw(laws.SCATTER)]
        with_papers = inputs.toggle(message("The papers' laws too"), "papers", True)
        why = message("For the papers' laws that give no scatter.")
        cov = inputs.optional(message("Coefficient of variation"), "cov", 0.01, 2.0, 0.05, message("none"), why)
    with ui.expander(message("Horizontal, mechanism, basin")):
        component = HORIZONTALS[
            inputs.choice(message("Horizontal"), "horizontal", list(HORIZONTALS), message("For today's laws."))
        ]
        detailed = earthquakes.details(Earthquake(7, kind, depth))
        why = message("For Boore's law. Deep sediments raise the long periods.")
        z1400 = inputs.draw(laws.Z1400)
        z1000 = inputs.optional(message("Depth to Vs 1,000 (m)"), "z1000", 0.0, 10_000.0, 100.0, message("usual"), why)
        front = None
        if detailed.plate:
            why = message("Positive toward the trench.")
            front = inputs.optional(
                message("From the volcanic front (km)"), "front", -500.0, 500.0, 10.0, message("unknown"), why
            )
    ui.subheader(message("Your records"))
    observations = observed.observations()
    if observations:
        earthquakes.earthquake_from(observations[0].record, with_depth=True)

    chosen, able = [laws.NAMES[name] for name in names], todays_laws(measure)
    cautions = [
        note("measure-not-given", "{name}'s law does not give this measure.", name=MODELS[key].name)
        for key in chosen
        if key not in able
    ]
    if mw is None and magnitude > 8:
        quake, able = Earthquake(magnitude, kind, depth, jma_magnitude=magnitude), []
        cautions.append(in_doubt("saturated-magnitude", SATURATED))
    else:
        quake = Earthquake.from_jma(magnitude, kind, depth) if mw is None else Earthquake(mw, kind, depth)
    models = tuple(key for key in chosen if key in able)
    quake = replace(quake, mechanism=detailed.mechanism, plate=detailed.plate)
    comparison = Comparison(
        quake, measure, models, vs30, scatter, with_papers, magnitude, cov, component, z1400, z1000, front
    )
    if observations and (component != "geomean" or detailed != Earthquake(7, kind, depth) or z1400 or z1000):
        cautions.append(
            in_doubt(
                "residual-conventions",
                "Your records and their residuals take the geometric mean, and no mechanism or basin.",
            )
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
    return [
        in_doubt(
            "nearest-rupture",
            "A rupture from this depth comes no nearer than {nearest:.3g} km, so the values are for that.",
            nearest=nearest,
        )
    ]


def first_screen(form: Form) -> None:
    comparison, cards = form.comparison, []
    found = comparison.at(form.distance)
    unit = "" if comparison.measure == "intensity" else UNITS.get(str(comparison.measure), "gal")
    failing = [law for law in found if gm.verdict(law.cautions).not_valid]
    apart = failing if len(failing) < len(found) else []  # one law's trouble leaves the others valid
    cautions = [*form.cautions, *(caution for law in found if law not in apart for caution in law.cautions)]
    for law in apart:
        reason = text_of(gm.verdict(law.cautions).not_valid[0])
        cautions.append(in_doubt("invalid-law", "{name} is not valid here: {reason}", name=law.name, reason=reason))
    biased = [law for law in found if BIASED in map(code_of, law.cautions)] if comparison.models else []
    if biased:  # beside today's law, this is the point of the comparison, and stands on the law's own card
        cautions = [
            note(BIASED, "{text}", text=text_of(each)) if code_of(each) == BIASED else each for each in cautions
        ]
    for law in found:
        digits = 3 if unit else 2
        band = (
            message(
                "\n16–84%: {low}\xa0to\xa0{high}",
                low=quantity(law.band[0], digits=digits),
                high=quantity(law.band[1], digits=digits),
            )
            if law.band
            else ""
        )
        band += message("; too high, see Notes") if law in biased else ""
        cards.append(Card(law.name, quantity(law.median, unit, digits), law.takes + band, law in apart))
    if found:
        curves(form, cards, cautions, [law.name for law in apart])
    else:
        headline(cards, cautions)
        ui.info(message("None of the chosen laws gives this measure. Choose another in the sidebar."))


def at_magnitude(comparison: Comparison, magnitude: float) -> Comparison:
    quake = comparison.quake
    other = replace(
        Earthquake.from_jma(magnitude, quake.kind, quake.depth), mechanism=quake.mechanism, plate=quake.plate
    )
    return replace(comparison, quake=other, magnitude=magnitude)


def curves(form: Form, cards: list[Card], cautions: list[str], not_valid: list[str]) -> None:
    magnitude = form.comparison.jma_magnitude
    others = [at_magnitude(form.comparison, float(size)) for size in inputs.value(MORE_MAGNITUDES)]
    figure = plots.curves(form.comparison, form.to_fault, form.observations, form.values, not_valid, others)
    figure.panels[0].rule(x=max(inputs.value(laws.DISTANCE) if form.to_fault else form.distance, 0.1))
    caption = message(
        "Solid lines are today's laws. The two distances are related through a rupture assumed around the hypocentre."
    )
    answer(cards, cautions, figure, message("Attenuation curves"), caption)
    if any(abs(each.magnitude - magnitude) > 0.05 for each in form.observations):
        ui.info(
            message(
                "The curves are for M {magnitude:g}, and some of your records are not. Residuals use their own M.",
                magnitude=magnitude,
            )
        )
    with toolbar():
        download_table(message("Curves (CSV)"), "curves", lambda: series_table(figure.series))


def todays_spectra(form: Form) -> None:
    with st.container(width=520, horizontal=True):
        damping = inputs.number(message("Damping (%)"), "law_damping", 5.0, 2.0, 30.0, 1.0) / 100
        others = [float(each) / 100 for each in inputs.draw(MORE_DAMPINGS)]
    if in_doubt("saturated-magnitude", SATURATED) in form.cautions:
        ui.info(SATURATED)
        return
    caption = (
        ""
        if {damping, *others} == {0.05}
        else message("Today's laws are converted to this damping by Rezaeian et al. (2014).")
    )
    show(
        plots.todays_spectra(form.comparison, form.distance, damping, others),
        message("Spectra of today's laws"),
        caption,
    )


def spectra(form: Form) -> None:
    left, middle, right, last = st.columns([2, 2, 1, 1.6])
    with left:
        sizes = inputs.several(message("Magnitudes"), "magnitudes", SIZES, ["6", "7", "8"])
    with middle:
        far = inputs.several(
            message("Distances (km)"), "distances", ["10", "30", "50", "100", "200", "300"], ["50", "200"]
        )
    with right:
        damping = inputs.number(message("Damping (%)"), "amrs_damping", 5.0, 2.0, 40.0, 1.0) / 100
    with last:
        dampings = [damping, *(float(each) / 100 for each in inputs.draw(MORE_DAMPINGS))]
    magnitudes = [float(size) for size in sizes] or [form.comparison.jma_magnitude]
    distances = [float(distance) for distance in far] or [form.distance]
    show(plots.spectra(magnitudes, distances, dampings), "AMRS-B", "" if set(dampings) == {0.05} else DAMPING_NOTE)


def take_softness(file: File) -> None:
    study().station_softness |= read_softness(file)


def residuals(form: Form) -> None:
    if not form.observations:
        ui.info(message("Add records in the sidebar to see how well each law fits them."))
        return
    comparison, observations = form.comparison, form.observations
    papers = [law for peak in UNITS for law in papers_laws(peak)]
    caption = message(
        "Positive bias: the records are stronger than the law. Today's laws take Vs30 as {vs30:g} m/s.",
        vs30=comparison.vs30,
    )
    quakes = observed.their_earthquakes(observations, comparison.quake.kind, form.mw)
    period = 1.0 if isinstance(comparison.measure, str) else comparison.measure
    biases = bias_table(quakes, comparison.vs30, papers, ("PGA", "PGV", "intensity", period), observed.value)
    show_table(biases, message("Bias"), caption)
    by_law = {
        MODELS[key].name: model_residuals(quakes, np.array(form.values), comparison.measure, key, comparison.vs30)
        for key in comparison.models
    }
    for law in papers_laws(comparison.measure) if comparison.with_papers else ():
        by_law[law.name] = np.array([each.residual(law, quakes[each]) for each in observations])
    show(plots.residuals(by_law, observations, comparison.measure == "intensity"), message("Residuals"))
    show_table(residual_table(by_law, observations, form.values, comparison.measure), message("Residuals by station"))
    take_files(message("Add the stations' Sn"), "softness", take_softness, message("A table with Station and Sn."))
    by_station = {boring.name: boring.softness for boring in boring_case.every(reader())} | study().station_softness
    if any(each.code in by_station for each in form.observations):
        show(plots.residuals_by_softness(form.observations, by_station), message("Residuals against Sn"))
    else:
        ui.caption(message("Give each station's Sn, or a boring named after it, to see the residuals against Sn."))


def softness(form: Form) -> None:
    top = st.container()
    left, right = st.columns([2, 1])
    with right:
        borings.uploader()
    with left:
        borings.edit()
    with top, refusals(stop=False):
        boring = boring_case.in_use(reader())
        cards = [
            Card(
                message("Softness index Sn"),
                f"{boring.softness:.2f}",
                message("From −0.885 on rock to 1 on the softest ground"),
            )
        ]
        for name, law in (("PGA", gm.attenuation.pga), ("PGV", gm.attenuation.pgv)):
            value = quantity(law(form.comparison.jma_magnitude, form.distance, "soil", boring.softness), UNITS[name])
            factor = softness_factor(name, boring.softness)
            cards.append(
                Card(
                    message("{name} at this boring", name=name),
                    value,
                    message("{factor:.2f} times the soil law", factor=factor),
                )
            )
        headline(cards, [*boring.cautions, note("provisional-softness", SOFTNESS_NOTE)])
        show(plots.boring_figure(boring), message("Boring"))


def declarations() -> None:
    rows = []
    for model in MODELS.values():
        gives = [
            *map(term, model.peaks),
            *(
                [message("Sa, {low:g} to {high:g} s", low=model.periods[0], high=model.periods[1])]
                if model.periods
                else []
            ),
        ]
        magnitudes = message("Mw {low:g} to {high:g}", low=model.magnitudes[0], high=model.magnitudes[1])
        limits = (
            magnitudes,
            message("to the {distance_measure}", distance_measure=term(model.distance_measure)),
            model.max_distance,
        )
        rows.append((model.name, join(", ", gives), message("by Vs30"), term(model.component), *limits, model.source))
    for law in (law for peak in UNITS for law in papers_laws(peak)):
        limits = (
            message("M {low:g} to {high:g}", low=law.magnitudes[0], high=law.magnitudes[1]),
            term(law.distance_measure),
            law.max_distance,
        )
        rows.append((law.name, law.quantity, term(law.ground), message("any one"), *limits, law.source))
    columns = [
        message("Law"),
        message("Gives"),
        message("Ground"),
        message("Own horizontal"),
        message("Magnitudes"),
        message("Distance"),
        message("Up to (km)"),
        message("Published by"),
    ]
    caption = message("Today's laws are converted to the horizontal that you choose, whatever their own is.")
    show_table(table_of(rows, columns=columns), message("Laws"), caption)


def main() -> None:
    with st.sidebar:
        form = sidebar()
    first_screen(form)
    views: Views = {
        message("Response spectra"): partial(spectra, form),
        message("Today's spectra"): partial(todays_spectra, form),
        message("Residuals"): partial(residuals, form),
        message("Softness of a boring"): partial(softness, form),
        message("The laws"): declarations,
    }
    tabs("laws_view", views, code=partial(code_tabs.attenuation, form.comparison, form.distance))


with frame("Attenuation"):
    main()
