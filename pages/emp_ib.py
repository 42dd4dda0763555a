"""EMP-IB: bedrock motions from magnitude and distance, beside the laws and the user's record."""

import streamlit as st

import gmcore as gm
from gmcore.plots.emp import amrs_curves
from pages.panels import emp_views, shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.results import cautions, headline, quantity, tabs

frame("EMP-IB")

with st.sidebar:
    st.subheader("Earthquake")
    magnitude, distance = inputs.earthquake()
    st.subheader("Simulation")
    count, seed, step = emp_views.set_inputs()
    damping = inputs.damping()
    st.subheader("Your record")
    shelf.uploader(select="compared")
    record = shelf.pick("Compare with", "compared")
    if record:
        inputs.earthquake_from(record)
    coefficients = emp_views.coefficients()

with refusals():
    spectrum = remember(gm.emp.point_source, magnitude, distance, step, coefficients)
    simulation = emp_views.Simulation(spectrum, count, seed, damping, record, amrs_curves(magnitude, distance, damping))

pga, pgv = gm.attenuation.pga(magnitude, distance), gm.attenuation.pgv(magnitude, distance)
headline(*simulation.numbers(PGA=f"Law: {quantity(pga)}", PGV=f"Law: {quantity(pgv)}"))
cautions(spectrum.cautions)
if distance < (radius := gm.attenuation.epicentral_radius(magnitude)):
    st.caption(f"The site is in the epicentral region: within {radius:.1f} km the model's motion no longer grows.")
simulation.overview()
if record:
    emp_views.outcrop_note(record)

disagreement = "A known disagreement: the model gives 0.8 times AMRS-B at 0.1 s, and 1.3 to 2.3 times it from 4 to 7 s."
tabs("ib_view", simulation.views(disagreement))
