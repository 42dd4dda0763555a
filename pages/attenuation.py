"""Attenuation: the laws against distance, the user's records over them, and the softness of a boring."""

from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.attenuation.laws import LAWS
from gmcore.attenuation.laws.law import SOURCE_TYPES, UNITS, Law
from gmcore.attenuation.peaks import SOFTNESS_NOTE, softness_factor
from gmcore.attenuation.residuals import Observation, bias_table
from gmcore.attenuation.spectrum import DAMPING_NOTE
from gmcore.cautions import note
from gmcore.ground.files import read_softness
from gmcore.io.sources import File
from gmcore.plots import attenuation as plots
from pages.panels import borings, earthquakes, observed
from pages.shell.frame import frame, refusals
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.cards import Card, headline, quantity
from pages.widgets.results import Views, show, show_table, tabs
from pages.widgets.uploads import take_files


@dataclass(frozen=True)
class Form:
    laws: list[Law]
    magnitude: float
    distance: float
    depth: float
    kind: str
    cov: float | None
    observations: list[Observation]


def sidebar() -> Form:
    peak = inputs.switch("Peak", "peak", list(UNITS))
    magnitude, distance = earthquakes.earthquake()
    with st.expander("Depth, source type, scatter"):
        depth = inputs.number("Depth (km)", "depth", 10.0, 0.0, 700.0, 5.0, "For Kanai and Si-Midorikawa only.")
        kind = inputs.choice("Source type", "kind", SOURCE_TYPES, "For Si-Midorikawa only.")
        why = "For laws that give no scatter."
        cov = inputs.optional("Coefficient of variation", "cov", 0.01, 2.0, 0.05, "none", why)
    st.subheader("Your records")
    observations = observed.observations()
    if observations:
        earthquakes.earthquake_from(observations[0].record, with_depth=True)
    laws = [law for law in LAWS.values() if law.quantity == peak]
    return Form(laws, magnitude, distance, depth, kind, cov, observations)


def answer(form: Form) -> None:
    cards = []
    for law in form.laws:
        value = law.at_site(form.magnitude, form.distance, form.depth, form.kind)
        cards.append(
            Card(law.name, quantity(value, law.unit), f"{law.magnitude_scale}, {law.distance_measure} distance")
        )
    headline(cards, [caution for law in form.laws for caution in law.cautions(form.magnitude, form.distance)])
    if any(abs(each.magnitude - form.magnitude) > 0.05 for each in form.observations):
        st.info(
            f"The curves are for M {form.magnitude:g}, and some of your records are not. Residuals use their own M."
        )
    figure = plots.curves(form.laws, form.magnitude, form.depth, form.kind, form.cov, form.observations)
    caption = "Laws in Mw and fault distance are drawn with M for Mw and the hypocentre for the fault."
    show(figure, "Attenuation curves", caption)


def spectra(form: Form) -> None:
    left, middle, right = st.columns([2, 2, 1])
    with left:
        sizes = inputs.several("Magnitudes", "magnitudes", ["5", "5.5", "6", "6.5", "7", "7.5", "8"], ["6", "7", "8"])
    with middle:
        far = inputs.several("Distances (km)", "distances", ["10", "30", "50", "100", "200", "300"], ["50", "200"])
    with right:
        damping = inputs.number("Damping (%)", "amrs_damping", 5.0, 2.0, 40.0, 1.0) / 100
    magnitudes = [float(size) for size in sizes] or [form.magnitude]
    distances = [float(distance) for distance in far] or [form.distance]
    show(plots.spectra(magnitudes, distances, damping), "AMRS-B", "" if damping == 0.05 else DAMPING_NOTE)


def take_softness(file: File) -> None:
    visit().station_softness |= read_softness(file)


def residuals(form: Form) -> None:
    if not form.observations:
        st.info("Add records in the sidebar to see how well each law fits them.")
        return
    show_table(
        bias_table(form.observations, form.kind), "Bias", "Positive bias: the records are stronger than the law."
    )
    show(plots.residuals(form.laws, form.observations, form.kind), "Residuals")
    take_files("Add the stations' Sn", "softness", take_softness, "A table with Station and Sn.")
    by_station = {boring.name: boring.softness for boring in visit().borings.values()} | visit().station_softness
    if any(each.code in by_station for each in form.observations):
        show(plots.residuals_by_softness(form.observations, by_station), "Residuals against Sn")
    else:
        st.caption("Give each station's Sn, or a boring named after it, to see the residuals against Sn.")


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
            value = quantity(law(form.magnitude, form.distance, "soil", boring.softness), UNITS[name])
            factor = softness_factor(name, boring.softness)
            cards.append(Card(f"{name} at this boring", value, f"{factor:.2f} times the soil law"))
        headline(cards, [*boring.cautions, note(SOFTNESS_NOTE)])
        show(plots.boring_figure(boring), "Boring")


def declarations() -> None:
    rows = [
        {
            "Peak": law.quantity,
            "Law": law.name,
            "Ground": law.ground,
            "Scale": law.magnitude_scale,
            "Magnitudes": "{:g} to {:g}".format(*law.magnitudes),
            "Distance": law.distance_measure,
            "Up to (km)": law.max_distance,
            "c.o.v.": law.cov,
            "Source": law.source,
        }
        for law in LAWS.values()
    ]
    show_table(pd.DataFrame(rows), "Laws")


def main() -> None:
    frame("Attenuation")
    with st.sidebar:
        form = sidebar()
    answer(form)
    views: Views = {
        "Response spectra": partial(spectra, form),
        "Residuals": partial(residuals, form),
        "Softness of a boring": partial(softness, form),
        "The laws": declarations,
    }
    tabs("laws_view", views)


main()
