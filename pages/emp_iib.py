"""EMP-IIB: a great earthquake from its fault."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

import gmcore as gm
from gmcore.cautions import ranked
from gmcore.emp import Coefficients, FiniteFault, Rupture
from gmcore.emp.spectrum import PointSource
from gmcore.examples.faults import FaultCase
from gmcore.fault import moment_magnitude
from gmcore.geo import near_longitude
from gmcore.language import message
from gmcore.plots import rupture as plots
from gmcore.plots import style
from gmcore.plots.spectra import Curve
from gmcore.project.cases.emp import NamedFault
from gmcore.tables import table_of
from pages.panels import code_tabs, earthquakes, emp_views, faults, motion_views, shelf
from pages.shell import ui
from pages.shell.frame import frame, refusals
from pages.shell.memory import on_button, remember, remember_figure
from pages.shell.visit import reader
from pages.widgets import inputs
from pages.widgets.cards import Card, quantity
from pages.widgets.results import Views, answer, show, show_table, tabs


@dataclass(frozen=True)
class Form:
    fault: NamedFault
    moves_site: bool
    mapped: str
    count: int
    seed: int
    step: float
    damping: float
    record: gm.Record | None
    coefficients: Coefficients


def sidebar() -> Form:
    fault = faults.choose()
    moves_site = inputs.switch(message("A click moves the"), "moves", [message("Site"), message("Start")]) == "Site"
    mapped = inputs.switch(message("Map of"), "mapped", ["PGA", "PGV"])
    with ui.expander(message("Simulation")):
        count, seed, step = emp_views.set_inputs()
        damping = earthquakes.damping()
    shelf.uploader(select="compared")
    record = shelf.pick(message("Compare with"), "compared")
    return Form(fault, moves_site, mapped, count, seed, step, damping, record, emp_views.coefficients())


def site_spectrum(rupture: Rupture, site: gm.Point, step: float, cautions: tuple[str, ...]) -> FiniteFault:
    spectrum = rupture.at(site, step)
    return replace(spectrum, cautions=ranked(cautions, spectrum.cautions))


def move(form: Form, rupture: Rupture, lon: float, lat: float) -> None:
    """Put the site, or the rupture's start, where the map was clicked."""
    if form.moves_site:
        values = {"lat": round(lat, 3), "lon": round(float(near_longitude(lon, 0)), 3)}
    else:
        along, down = rupture.faults[0].nearest(gm.Point(lat, lon))
        values = {"along": int(along * 10) / 10, "down": int(down * 10) / 10}  # cut, so as to stay on the fault
    inputs.set_values(**{f"{form.fault.key}_{name}": value for name, value in values.items()})


def point_curves(point: PointSource, form: Form) -> list[Curve]:
    motions = remember(point.simulate, form.count, form.seed, at_rest=False)  # only their spectra are drawn
    name = message("Point source, M {magnitude:g}", magnitude=point.magnitude)
    return motion_views.response_curves([(name, motions, style.LAW)], form.damping)


def first_screen(form: Form, spectrum: FiniteFault) -> emp_views.Simulation:
    """The cards and the map, with a point source of the same size beside them."""
    case, site, rupture = form.fault.case, spectrum.site, spectrum.rupture
    magnitude = case.magnitude if case else round(moment_magnitude(rupture.moment), 1)
    distance = round(rupture.epicentre.distance(site), 1)
    point = remember(gm.emp.point_source, magnitude, distance, form.step, form.coefficients)
    beside = partial(point_curves, point, form)
    simulation = emp_views.Simulation(spectrum, form.count, form.seed, form.damping, form.record, beside)
    cards = [
        simulation.peak_card("PGA", message("Point source: {median_pga}", median_pga=quantity(point.median_pga()))),
        simulation.peak_card("PGV", message("Point source: {median_pgv}", median_pgv=quantity(point.median_pgv()))),
        Card(
            "NG",
            quantity(rupture.superposition),
            message(
                "{count} {count:cell|cells}; Δ {distance:.0f} km", count=rupture.cells.times.size, distance=distance
            ),
        ),
    ]
    region = plots.fault_region(rupture.faults, *([case.site, case.station] if case else []), site)
    peaks = remember(gm.emp.peak_map, rupture, region, 30)
    figure = plots.overview(peaks, form.mapped, site, simulation.shown)
    caption = (
        message("Click the map to move the site.") if form.moves_site else message("Click the map to move the start.")
    )
    answer(
        cards + simulation.record_cards(),
        spectrum.cautions,
        figure,
        message("Fault map"),
        caption,
        partial(move, form, rupture),
    )
    simulation.buttons()
    if form.record:
        emp_views.outcrop_note(form.record)
    return simulation


def beside_the_paper(fault: NamedFault, case: FaultCase, simulation: emp_views.Simulation) -> None:
    distance = case.faults[0].hypocentre.distance(fault.site(reader()).point(reader()))
    rows = [
        (
            message("Here, median, at Δ {distance:.0f} km", distance=distance),
            *(float(peak.median) for peak in simulation.peaks.values()),
        ),
        (message("The paper's simulation, at Δ {distance:g} km", distance=case.distance), *case.simulated),
        (message("The paper's record, on bedrock"), *case.recorded, None),
    ]
    caption = message(
        "The paper gives one simulation. Nothing here is fitted to it. The sidebar can move the site to its distance."
    )
    show_table(
        table_of(rows, columns=["", "PGA (gal)", "PGV (cm/s)", "PGD (cm)"]), message("Beside the paper"), caption
    )
    faults.edit(fault)


def uncertainty(spectrum: FiniteFault) -> None:
    left, middle, right, _ = st.columns(4)
    with left:
        cov = inputs.number("NG's c.o.v.", "ng_cov", 0.41, 0.0, 2.0, 0.05, message("The paper's regression has 0.41."))
    with middle:
        slow = inputs.number(message("Slowest rupture (km/s)"), "vr_low", 2.4, 1.0, 6.0, 0.1)
    with right:
        fast = inputs.number(message("Fastest rupture (km/s)"), "vr_high", 3.6, 1.0, 6.0, 0.1)
    label = message("Vary NG, the start and the speed")
    if result := on_button(label, gm.emp.uncertainty, spectrum.rupture, spectrum.site, (slow, fast), cov):
        show(
            plots.uncertainty_figure(result),
            message("Uncertainty"),
            message("The start may lie anywhere on the first segment."),
        )
        show_table(result.table(), message("Uncertainty table"))


def main() -> None:
    with st.sidebar:
        form = sidebar()
    top, fault = st.container(), form.fault
    if fault.case is None:
        faults.edit(fault)
    with top, refusals():
        read = reader()
        spectrum = remember(
            site_spectrum, fault.rupture(read), fault.site(read).point(read), form.step, fault.cautions(read)
        )
        simulation = first_screen(form, spectrum)
    views: Views = (
        {message("The paper"): partial(beside_the_paper, fault, fault.case, simulation)} if fault.case else {}
    )
    views[message("Rupture")] = lambda: show(remember_figure(plots.animation, spectrum), message("Rupture"))
    views[message("Uncertainty")] = partial(uncertainty, spectrum)
    tabs(
        "iib_view",
        views | simulation.views(),
        code=partial(code_tabs.finite_fault, spectrum, form.count, form.seed, form.record),
    )


with frame("EMP-IIB"):
    main()
