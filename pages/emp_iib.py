"""EMP-IIB: a great earthquake from its fault."""

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.examples.faults import GEOMETRY_NOTE
from gmcore.fault import moment_magnitude
from gmcore.geo import near_longitude
from gmcore.plots import rupture as plots
from gmcore.plots import style
from pages.panels import emp_views, faults, motion_views, shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import on_button, remember
from pages.widgets import inputs
from pages.widgets.results import cautions, headline, quantity, show, show_table, tabs

frame("EMP-IIB")

with st.sidebar:
    choice = faults.choose()
    moves_site = inputs.switch("A click moves the", "moves", ["Site", "Start"]) == "Site"
    mapped = inputs.switch("Map of", "mapped", ["PGA", "PGV"])
    with st.expander("Simulation"):
        count, seed, step = emp_views.set_inputs()
        damping = inputs.damping()
    shelf.uploader(select="compared")
    record = shelf.pick("Compare with", "compared")
    coefficients = emp_views.coefficients()

answer, case, site = st.container(), choice.case, choice.site
if case is None:
    choice.edit()

with answer, refusals():
    rupture = choice.rupture(coefficients)
    spectrum = remember(gm.emp.Rupture.at, rupture, site, step)
    magnitude = case.magnitude if case else round(moment_magnitude(rupture.moment), 1)
    distance = round(rupture.epicentre.distance(site), 1)
    point = remember(gm.emp.point_source, magnitude, distance, step, coefficients)
    beside = [(f"Point source, M {magnitude:g}", remember(point.simulate, count, seed), style.LAW)]
    simulation = emp_views.Simulation(
        spectrum, count, seed, damping, record, motion_views.response_curves(beside, damping)
    )

    def clicked(lon: float, lat: float) -> None:
        along, down = rupture.faults[0].nearest(gm.Point(lat, lon))
        moved = {"along": int(along * 10) / 10, "down": int(down * 10) / 10}
        values = {"lat": round(lat, 3), "lon": round(float(near_longitude(lon, 0)), 3)} if moves_site else moved
        inputs.set_values(**{f"{choice.key}_{name}": value for name, value in values.items()})

    cells = f"{rupture.cells.times.size} cells; Δ {distance:.0f} km"
    remarks = {
        "PGA": f"Point source: {quantity(point.median_pga())}",
        "PGV": f"Point source: {quantity(point.median_pgv())}",
    }
    cards = simulation.numbers(**remarks)
    headline(*cards[:2], ("NG", quantity(rupture.superposition), cells), *cards[3:])
    cautions(spectrum.cautions)
    region = plots.fault_region(rupture.faults, case.site if case else site, site)
    peaks = remember(gm.emp.peak_map, rupture, region, 30)
    figure = plots.overview(peaks, mapped, site, simulation.waves[0][1], simulation.curves, damping)
    show(
        figure,
        "Fault map",
        f"Click the map to move the {'site' if moves_site else 'start'}. {GEOMETRY_NOTE if case else ''}",
        clicked,
    )
    if record:
        emp_views.outcrop_note(record)


def paper() -> None:
    assert case
    rows = [
        ("Here, median", *(float(peak.median) for peak in simulation.peaks.values())),
        ("The paper's simulation", *case.simulated),
        ("The paper's record, on bedrock", *case.recorded, None),
    ]
    table = pd.DataFrame(rows, columns=["", "PGA (gal)", "PGV (cm/s)", "PGD (cm)"])
    show_table(
        table,
        "Beside the paper",
        f"The paper gives one simulation, at Δ {case.distance:g} km. Nothing here is fitted to it.",
    )
    choice.edit()


def spread() -> None:
    left, middle, right, _ = st.columns(4)
    with left:
        cov = inputs.number("NG's c.o.v.", "ng_cov", 0.41, 0.0, 2.0, 0.05, "The paper's regression has 0.41.")
    with middle:
        slow = inputs.number("Slowest rupture (km/s)", "vr_low", 2.4, 1.0, 6.0, 0.1)
    with right:
        fast = inputs.number("Fastest rupture (km/s)", "vr_high", 3.6, 1.0, 6.0, 0.1)
    if result := on_button("Vary NG, the start and the speed", gm.emp.uncertainty, rupture, site, (slow, fast), cov):
        show(plots.uncertainty_figure(result), "Uncertainty", "The start may lie anywhere on the first segment.")
        show_table(result.table(), "Uncertainty table")


own = {"The paper": paper} if case else {}
own["Rupture"] = lambda: show(remember(plots.animation, spectrum), "Rupture")
tabs("iib_view", {**own, "Uncertainty": spread, **simulation.views()})
