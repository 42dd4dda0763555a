"""EMP-IB: bedrock motions from magnitude and distance, beside the laws and the user's record."""

import streamlit as st

import gmcore as gm
from gmcore.plots.emp import amrs_curves
from pages.panels import earthquakes, emp_views, shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.cards import Card, headline, quantity
from pages.widgets.results import tabs

DISAGREEMENT = "A known disagreement: the model gives 0.8 times AMRS-B at 0.1 s, and 1.3 to 2.3 times it from 4 to 7 s."


def compared_record() -> gm.Record | None:
    st.subheader("Your record")
    shelf.uploader(select="compared")
    record = shelf.pick("Compare with", "compared")
    if record:
        earthquakes.earthquake_from(record)
    return record


def cards(simulation: emp_views.Simulation, magnitude: float, distance: float) -> list[Card]:
    return [
        simulation.peak_card("PGA", f"Law: {quantity(gm.attenuation.pga(magnitude, distance))}"),
        simulation.peak_card("PGV", f"Law: {quantity(gm.attenuation.pgv(magnitude, distance))}"),
        simulation.peak_card("PGD"),
        *simulation.record_cards(),
    ]


def main() -> None:
    frame("EMP-IB")
    with st.sidebar:
        st.subheader("Earthquake")
        magnitude, distance = earthquakes.earthquake()
        st.subheader("Simulation")
        count, seed, step = emp_views.set_inputs()
        damping = inputs.damping()
        record = compared_record()
        coefficients = emp_views.coefficients()
    with refusals():
        spectrum = remember(gm.emp.point_source, magnitude, distance, step, coefficients)
        laws = amrs_curves(magnitude, distance, damping)
        simulation = emp_views.Simulation(spectrum, count, seed, damping, record, laws)
    headline(cards(simulation, magnitude, distance), spectrum.cautions)
    simulation.overview()
    if record:
        emp_views.outcrop_note(record)
    tabs("ib_view", simulation.views(DISAGREEMENT))


main()
