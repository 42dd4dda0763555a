"""Attenuation: the laws against distance, the user's records over them, and the softness of a boring."""

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.attenuation.laws import LAWS
from gmcore.attenuation.laws.law import SOURCE_TYPES, UNITS
from gmcore.attenuation.peaks import SOFTNESS_NOTE, softness_factor
from gmcore.attenuation.residuals import bias_table
from gmcore.attenuation.spectrum import DAMPING_NOTE
from gmcore.ground.files import read_softness
from gmcore.plots import attenuation as plots
from pages.panels import borings, observed
from pages.shell.frame import frame, refusals
from pages.widgets import inputs
from pages.widgets.results import cautions, headline, quantity, show, show_table, tabs
from pages.widgets.tables import take_files

frame("Attenuation")

with st.sidebar:
    peak = inputs.switch("Peak", "peak", list(UNITS))
    magnitude, distance = inputs.earthquake()
    with st.expander("Depth, source type, scatter"):
        depth = inputs.number("Depth (km)", "depth", 10.0, 0.0, 700.0, 5.0, "For Kanai and Si-Midorikawa only.")
        kind = inputs.choice("Source type", "kind", list(SOURCE_TYPES), "For Si-Midorikawa only.")
        cov = inputs.optional(
            "Coefficient of variation", "cov", 0.01, 2.0, 0.05, "none", "For laws that give no scatter."
        )
    st.subheader("Your records")
    observations = observed.observations()
    if observations:
        inputs.earthquake_from(observations[0].record, with_depth=True)

laws = [law for law in LAWS.values() if law.quantity == peak]
headline(
    *[
        (
            law.name,
            quantity(law.at_site(magnitude, distance, depth, kind), law.unit),
            f"{law.magnitude_scale}, {law.distance_measure} distance",
        )
        for law in laws
    ]
)
cautions(
    note if note == law.provisional else f"{law.source}: {note}"
    for law in laws
    for note in law.cautions(magnitude, distance)
)
if any(abs(each.magnitude - magnitude) > 0.05 for each in observations):
    st.info(f"The curves are for M {magnitude:g}, and some of your records are not. Residuals use each record's own M.")
caption = "Laws in Mw and fault distance are drawn with M for Mw and the hypocentre for the fault."
show(plots.curves(laws, magnitude, depth, kind, cov, observations), "Attenuation curves", caption)


def spectra() -> None:
    left, middle, right = st.columns([2, 2, 1])
    with left:
        magnitudes = inputs.several(
            "Magnitudes", "magnitudes", ["5", "5.5", "6", "6.5", "7", "7.5", "8"], ["6", "7", "8"]
        )
    with middle:
        distances = inputs.several(
            "Distances (km)", "distances", ["10", "30", "50", "100", "200", "300"], ["50", "200"]
        )
    with right:
        damping = inputs.number("Damping (%)", "amrs_damping", 5.0, 2.0, 40.0, 1.0) / 100
    figure = plots.spectra([*map(float, magnitudes)] or [magnitude], [*map(float, distances)] or [distance], damping)
    show(figure, "AMRS-B", "" if damping == 0.05 else DAMPING_NOTE)


def residuals() -> None:
    if not observations:
        st.info("Add records in the sidebar to see how well each law fits them.")
        return
    show_table(bias_table(observations, kind), "Bias", "Positive bias: the records are stronger than the law.")
    show(plots.residuals(laws, observations, kind), "Residuals")
    given = st.session_state.setdefault("_softness", {})
    take_files(
        "Add the stations' Sn",
        "softness",
        lambda file: given.update(read_softness(file)),
        "A table with Station and Sn.",
    )
    softness = {boring.name: boring.softness for boring in borings.uploaded().values()} | given
    if any(each.code in softness for each in observations):
        show(plots.residuals_by_softness(observations, softness), "Residuals against Sn")
    else:
        st.caption("Give each station's Sn, or a boring named after it, to see the residuals against Sn.")


def softness() -> None:
    answer = st.container()
    left, right = st.columns([2, 1])
    with right:
        borings.uploader()
    with left:
        borings.edit()
    with answer, refusals(stop=False):
        boring = borings.typed()
        cards = [
            (
                f"{name} at this boring",
                quantity(law(magnitude, distance, "soil", boring.softness), UNITS[name]),
                f"{softness_factor(name, boring.softness):.2f} times the soil law",
            )
            for name, law in (("PGA", gm.attenuation.pga), ("PGV", gm.attenuation.pgv))
        ]
        headline(("Softness index Sn", f"{boring.softness:.2f}", SOFTNESS_NOTE), *cards)
        cautions(boring.cautions)
        show(plots.boring_figure(boring), "Boring")


def declarations() -> None:
    rows = [
        (
            w.quantity,
            w.name,
            w.ground,
            w.magnitude_scale,
            "{:g} to {:g}".format(*w.magnitudes),
            w.distance_measure,
            w.max_distance,
            w.cov,
            w.source,
        )
        for w in LAWS.values()
    ]
    columns = ["Peak", "Law", "Ground", "Scale", "Magnitudes", "Distance", "Up to (km)", "c.o.v.", "Source"]
    show_table(pd.DataFrame(rows, columns=columns), "Laws")


tabs(
    "laws_view",
    {"Response spectra": spectra, "Residuals": residuals, "Softness of a boring": softness, "The laws": declarations},
)
