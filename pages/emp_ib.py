"""EMP-IB: bedrock motions from magnitude and distance, beside the laws and the user's record."""

from functools import partial

import numpy as np
import streamlit as st

import gmcore as gm
from gmcore.attenuation import MODELS
from gmcore.attenuation.distances import from_rupture_distance, own_distance
from gmcore.language import message
from gmcore.plots.emp import amrs_curves, law_curves
from gmcore.plots.validation import near_source_figure
from gmcore.project.cases import emp, laws
from gmcore.signal.scalars import energy_window
from gmcore.signal.sets import Spread
from pages.panels import code_tabs, earthquakes, emp_views, shelf
from pages.shell import ui
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.cards import quantity, spread_card
from pages.widgets.results import show, tabs

DISAGREEMENT = message(
    "A known disagreement: the model gives 0.8 times AMRS-B at 0.1 s, and 1.3 to 2.3 times it from 4 to 7 s."
)


PAPERS, LAWS = message("The paper's"), message("Today's laws")


def compared_record() -> gm.Record | None:
    ui.subheader(message("Your record"))
    shelf.uploader(select="compared")
    return shelf.pick(message("Compare with"), "compared")


def near_the_epicentre() -> None:
    caption = message(
        "The paper's Fig. 16: means of 8 motions at the edge of the epicentral region. The paper does not print the "
        "layers of its 15 sites, so three made-up grounds stand in, and they amplify more."
    )
    with ui.spinner(message("Working…")):
        show(near_source_figure(), message("Near the epicentre"), caption)


def by_the_paper() -> None:
    with st.sidebar:
        magnitude, distance = inputs.draw(laws.JMA_MAGNITUDE), inputs.draw(laws.EPICENTRAL_DISTANCE)
        ui.subheader(message("Simulation"))
        count, seed, step = emp_views.set_inputs()
        damping = earthquakes.damping()
        if record := compared_record():
            earthquakes.earthquake_from(record)
        coefficients = emp_views.coefficients()
    with refusals():
        spectrum = remember(gm.emp.point_source, magnitude, distance, step, coefficients)
        simulation = emp_views.Simulation(
            spectrum, count, seed, damping, record, partial(amrs_curves, magnitude, distance, damping)
        )
    cards = [
        simulation.peak_card("PGA", message("Law: {pga}", pga=quantity(gm.attenuation.pga(magnitude, distance)))),
        simulation.peak_card("PGV", message("Law: {pgv}", pgv=quantity(gm.attenuation.pgv(magnitude, distance)))),
        simulation.peak_card("PGD"),
    ]
    simulation.answer(cards)
    simulation.buttons()
    if record:
        emp_views.outcrop_note(record)
    views = simulation.views(DISAGREEMENT) | {message("Near the epicentre"): near_the_epicentre}
    tabs("ib_view", views, code=partial(code_tabs.point_source, spectrum, count, seed, record))


def law_remark(spectrum: gm.emp.LawSpectrum, peak: str, scatter: str) -> str:
    if peak not in MODELS[spectrum.law].peaks:
        return ""
    law = gm.attenuation.predict(spectrum.quake, spectrum.distance, spectrum.vs30, peak, spectrum.law, scatter=scatter)
    return message(
        "Law: {median}; real shaking {low}\xa0to\xa0{high}",
        median=quantity(law.median),
        low=quantity(law.at(-1)),
        high=quantity(law.at(1)),
    )


def by_a_law() -> None:
    with st.sidebar:
        quake, distance, vs30 = earthquakes.earthquake(), inputs.draw(laws.DISTANCE), inputs.draw(laws.ROCK_VS30)
        is_high = inputs.draw(laws.LEVEL) == "84%"
        with ui.expander(message("Law and simulation")):
            quake, law = earthquakes.details(quake), laws.NAMES[inputs.draw(laws.LAW)]
            scatter = laws.SCATTERS[inputs.draw(laws.SCATTER)]
            inputs.draw(laws.Z1400)
            count, seed = inputs.side_by_side(emp.COUNT, emp.SEED)
            damping = earthquakes.damping()
        record = compared_record()
    with refusals():
        own = float(own_distance(from_rupture_distance(quake, distance), MODELS[law]))
        spectrum = remember(
            gm.emp.from_law, quake, own, vs30, law, float(is_high), scatter, z1400=inputs.value(laws.Z1400)
        )
        simulation = emp_views.Simulation(
            spectrum, count, seed, damping, record, partial(law_curves, spectrum, damping, scatter)
        )
    lasting = gm.attenuation.duration(quake, distance, vs30)
    durations = Spread.of([np.ptp(energy_window(motion)) for motion in simulation.motions])
    cards = [simulation.peak_card(peak, law_remark(spectrum, peak, scatter)) for peak in ("PGA", "PGV")]
    cards.append(
        spread_card(
            message("Duration, 5–95%"),
            durations,
            "s",
            message("Phases alone"),
            message("Law: {median}", median=quantity(lasting.median)),
        )
    )
    simulation.answer(cards)
    simulation.buttons()
    tabs("ib_view", simulation.views(), code=partial(code_tabs.by_a_law, spectrum, scatter, count, seed, record))


def main() -> None:
    with st.sidebar:
        ui.subheader(message("Earthquake"))
        why = message(
            "The shape in time and frequency is the paper's in both. Today's laws give it the strength of real records."
        )
        amplitudes = inputs.switch(message("Amplitudes"), "amplitudes", [PAPERS, LAWS], why)
    if amplitudes == PAPERS:
        by_the_paper()
    else:
        by_a_law()


with frame("EMP-IB"):
    main()
