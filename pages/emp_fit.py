"""EMP fit: the 1984 paper's whole path from records to a model."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

import gmcore as gm
from gmcore.attenuation.laws.lists import LAWS
from gmcore.emp import Coefficients
from gmcore.emp.coefficients import PAPER_STEP, frequency_lines
from gmcore.emp.files import coefficients_bytes
from gmcore.emp.fitting import check_cut, fit_pulses, measured_spectrum
from gmcore.emp.regression import check_separable, coverage
from gmcore.examples.records import catalogue
from gmcore.language import message
from gmcore.plots import emp, style
from gmcore.project.cases.emp import use_coefficients
from gmcore.project.inputs import OptionalNumber, Slide
from gmcore.tables import table_of
from pages.panels import code_tabs, emp_views, motion_views, shelf
from pages.shell import ui
from pages.shell.frame import frame, refusals, toolbar
from pages.shell.memory import last_run, on_button, remember
from pages.shell.visit import reader
from pages.widgets import inputs
from pages.widgets.cards import Card, quantity, show_cautions
from pages.widgets.results import Views, answer, download, download_motions, download_table, show, show_table, tabs


@dataclass(frozen=True)
class RecordSet:
    """The records to regress, and a sentence on which they are."""

    records: list[gm.Record]
    description: str

    def check(self) -> None:
        ui.caption(self.description)
        check_separable(*coverage(self.records))


CUT = OptionalNumber(message("Cut time tc (s)"), "cut", 0.0, 1e5, 1.0, message("none: for a long prelude"))


def record_set(from_boreholes: bool) -> RecordSet:
    own = [record for record in shelf.kept() if record.component != "UD"]
    if not own:
        return RecordSet(list(catalogue()), message("The set is 30 synthetic records. Add your own in the sidebar."))
    placed = [record for record in own if bool(record.within) == from_boreholes and record.distance is not None]
    known = [record for record in placed if record.event and record.event.magnitude]
    return RecordSet(
        known,
        message(
            "{count} of your {total} horizontal records are from that sensor and give M and Δ.",
            count=len(known),
            total=len(own),
        ),
    )


def one_record(record: gm.Record, cut: float, coefficients: Coefficients) -> None:
    measured = remember(measured_spectrum, record, frequency_lines(PAPER_STEP))
    fitted = remember(fit_pulses, measured, check_cut(record, cut))
    strongest = int(fitted.alpha.argmax())
    number = Card(message("Superposition number"), "–", message("Needs the distance"))
    if record.distance is not None:
        found = remember(gm.emp.superposition_number, record, record.distance, coefficients, cut)
        number = Card(number.label, quantity(found), message("M 6 earthquakes at this distance"))
    cards = [
        Card(
            message("Largest αm"),
            quantity(fitted.alpha[strongest]),
            message("gal/√(rad/s), at {frequencies:.2f} Hz", frequencies=fitted.frequencies[strongest]),
        ),
        Card(message("Median tp"), quantity(np.median(fitted.tp), "s"), message("From onset to peak")),
        number,
    ]
    answer(cards, record.cautions, emp.fit_figure(record, measured, fitted), message("Fit"))
    with toolbar():
        download_table(message("Fitted pulses (CSV)"), "pulses", fitted.table)


def more_motions(record: gm.Record, cut: float) -> None:
    with st.container(width=360):
        count, seed, step = emp_views.set_inputs()
    spectrum = remember(gm.emp.fit_record, record, cut, True, step)
    motions = remember(spectrum.simulate, count, seed)
    shelf.offer({message("motion like the record"): motions[0]})
    sets = [(message("Like the record"), motions, style.MODEL), (record.label, [record], style.RECORD)]
    motion_views.overview(sets, 0.05, message("More motions"), message("Rescaled to the record's power."))
    download_motions(motions, spectrum.name)
    shelf.use_in(motions)


def keep_buttons(found: Coefficients, name: str) -> None:
    with st.container(horizontal=True):
        ui.button(
            message("Use them on the EMP pages"), on_click=lambda: use_coefficients(reader(), found), key=f"use-{name}"
        )
        download(message("Save the coefficients"), f"{name}.toml", lambda: coefficients_bytes(found))


def regression(from_boreholes: bool) -> None:
    chosen = record_set(from_boreholes)
    if chosen.records:
        show(
            emp.coverage_figure(*coverage(chosen.records), [each.label for each in chosen.records]), message("Coverage")
        )
    chosen.check()
    adjust = inputs.toggle(message("Adjust αm through the paper's control points"), "adjust")
    if result := on_button(message("Regress the coefficients"), gm.emp.regress, chosen.records, adjust=adjust):
        show_cautions(result.cautions)
        caption = message(
            "log αm scatters by {scatter:.2f}. The model is for the ground that the records are from.",
            scatter=result.scatter,
        )
        show(emp.regression_figure(result), message("Coefficients"), caption)
        keep_buttons(result.coefficients, "coefficients")


def superposition(from_boreholes: bool, coefficients: Coefficients) -> None:
    chosen, last = record_set(from_boreholes), last_run(gm.emp.regress_superposition)
    if last and last.result.coefficients is coefficients:  # its own result is in use, which does not outdate it
        coefficients = last.arguments[-1]
    chosen.check()
    magnitudes, _ = coverage(chosen.records)
    moments = [gm.seismic_moment(magnitude) for magnitude in magnitudes]
    label = message("Regress NG and β on moment")
    if result := on_button(label, gm.emp.regress_superposition, chosen.records, moments, None, coefficients):
        factor, power = result.coefficients.ng
        caption = message(
            "NG = {factor:.3g} × M0^{power:.3f}, M0 in dyn·cm, c.o.v. {ng_cov:.2f}. Each header's magnitude is taken "
            "as Mw.",
            factor=factor,
            power=power,
            ng_cov=result.coefficients.ng_cov,
        )
        show_cautions(result.cautions)
        show(emp.superposition_figure(result), message("Superposition"), caption)
        keep_buttons(result.coefficients, "superposition")


def laws(coefficients: Coefficients) -> None:
    if result := on_button(message("Simulate 560 motions and regress laws"), gm.emp.derive_laws, coefficients):
        formulas = {
            message("PGA, derived"): result.pga,
            "PGA, AMPGM-B": LAWS["bedrock-pga"].formula,
            message("PGV, derived"): result.pgv,
            "PGV, AMPGM-B": LAWS["bedrock-pgv"].formula,
        }
        show_cautions(result.cautions)
        table = table_of([{message("Law"): name, **vars(law)} for name, law in formulas.items()])
        show_table(table, message("Peak laws"), message("Peak = c × 10^(bM) / (Δ + 30)^k"))
        show(emp.derived_figure(result), message("Spectrum law"), "log Sa = b0 + b1 M − b2 log(Δ + 30)")


def main() -> None:
    with st.sidebar:
        shelf.uploader(select="fitted")
        shelf.catalogue_uploaders()
        record = shelf.pick(message("Record to fit"), "fitted", message("Synthetic example")) or catalogue()[0]
        reader().belong_to("cut", shelf.label_of(record), [CUT.key])
        cut = inputs.draw(replace(CUT, slide=Slide(0, max(round(record.duration / 2), 1), 0.5))) or 0.0
        sensors = inputs.switch(message("The set's sensors"), "sensors", [message("Surface"), message("Borehole")])
        coefficients = emp_views.coefficients()
    with refusals(stop=False):
        one_record(record, cut, coefficients)
    views: Views = {
        message("Coefficients from a set"): partial(regression, sensors == "Borehole"),
        message("More motions like it"): partial(more_motions, record, cut),
        message("NG and β"): partial(superposition, sensors == "Borehole", coefficients),
        message("Laws from simulations"): partial(laws, coefficients),
    }
    tabs("fit_view", views, code=partial(code_tabs.fitted_pulses, record, cut, coefficients))


with frame("EMP fit"):
    main()
