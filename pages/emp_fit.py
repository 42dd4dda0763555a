"""EMP fit: the 1984 paper's whole path from records to a model."""

import numpy as np
import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.attenuation.laws import LAWS
from gmcore.emp.coefficients import PAPER_STEP, frequency_lines
from gmcore.emp.files import coefficients_bytes
from gmcore.emp.fitting import check_cut, fit_pulses, measured_spectrum
from gmcore.emp.regression import check_separable, coverage
from gmcore.examples.records import catalogue
from gmcore.plots import emp, spectra, style
from pages.panels import emp_views, motion_views, shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import on_button, remember
from pages.widgets import inputs
from pages.widgets.results import cautions, download, download_motions, headline, quantity, show, show_table, tabs

frame("EMP fit")

with st.sidebar:
    shelf.uploader(select="fitted")
    shelf.catalogue_uploaders()
    kept = [record for record in shelf.shelf().kept.values() if record.component != "UD"]
    record = shelf.pick("Record to fit", "fitted", "Synthetic example") or catalogue()[0]
    cut = inputs.optional_for(record, "Cut time tc (s)", "cut", 1e5, "none: for a long prelude") or 0.0
    deep = inputs.switch("The set's sensors", "sensors", ["Surface", "Borehole"]) == "Borehole"
    coefficients = emp_views.coefficients()

with refusals():
    measured = remember(measured_spectrum, record, frequency_lines(PAPER_STEP))
    fitted = remember(fit_pulses, measured, check_cut(record, cut))
    distance = record.distance
    number = None if distance is None else remember(gm.emp.superposition_number, record, distance, coefficients, cut)
strongest = int(fitted.alpha.argmax())
headline(
    ("Largest αm", quantity(fitted.alpha[strongest]), f"gal/√(rad/s), at {fitted.frequencies[strongest]:.2f} Hz"),
    ("Median tp", quantity(np.median(fitted.tp), "s"), "From onset to peak"),
    (
        "Superposition number",
        "–" if number is None else quantity(number),
        "Needs the distance" if number is None else "M 6 earthquakes at this distance",
    ),
)
show(emp.fit_figure(record, measured, fitted), "Fit")

known = [r for r in kept if bool(r.within) == deep and r.distance is not None and r.event and r.event.magnitude]
records = known if kept else list(catalogue())


def more_motions() -> None:
    with st.container(width=360):
        count, seed, step = emp_views.set_inputs()
    spectrum = remember(gm.emp.fit_record, record, cut, True, step)
    motions = remember(spectrum.simulate, count, seed)
    shelf.offer({"motion like the record": motions[0]})
    sets = [("Like the record", motions, style.MODEL), (record.label, [record], style.RECORD)]
    waves = [(name, each[0], colour) for name, each, colour in sets]
    show(
        spectra.overview(waves, motion_views.response_curves(sets, 0.05)),
        "More motions",
        "Rescaled to the record's power.",
    )
    download_motions(motions, spectrum.name)


def describe_set() -> None:
    st.caption(
        f"{len(known)} of your {len(kept)} horizontal records are from that sensor and give M and Δ."
        if kept
        else "The set is 30 synthetic records. Add your own in the sidebar."
    )
    check_separable(*coverage(records))


def keep(found: gm.emp.Coefficients, name: str) -> None:
    with st.container(horizontal=True):
        st.button("Use them on the EMP pages", on_click=emp_views.adopt, args=(found,), key=f"use-{name}")
        download("Save the coefficients", f"{name}.toml", lambda: coefficients_bytes(found), "secondary")


def regression() -> None:
    if records:
        show(emp.coverage_figure(*coverage(records), [each.label for each in records]), "Coverage")
    describe_set()
    adjust = inputs.toggle("Adjust αm through the paper's control points", "adjust")
    if result := on_button("Regress the coefficients", gm.emp.regress, records, adjust=adjust):
        cautions(result.cautions)
        show(
            emp.regression_figure(result),
            "Coefficients",
            f"log αm scatters by {result.scatter:.2f}. The model is for the ground that the records are from.",
        )
        keep(result.coefficients, "coefficients")


def superposition() -> None:
    describe_set()
    moments = [gm.seismic_moment(magnitude) for magnitude in coverage(records)[0]]
    if result := on_button(
        "Regress NG and β on moment", gm.emp.regress_superposition, records, moments, None, coefficients
    ):
        factor, power = result.coefficients.ng
        show(
            emp.superposition_figure(result),
            "Superposition",
            f"NG = {factor:.3g} × M0^{power:.3f}, M0 in dyn·cm, c.o.v. {result.coefficients.ng_cov:.2f}. Each "
            "header's magnitude is taken as Mw.",
        )
        keep(result.coefficients, "superposition")


def laws() -> None:
    if result := on_button("Simulate 560 motions and regress laws", gm.emp.derive_laws, coefficients):
        pairs = (
            ("PGA, derived", result.pga),
            ("PGA, AMPGM-B", LAWS["bedrock-pga"].formula),
            ("PGV, derived", result.pgv),
            ("PGV, AMPGM-B", LAWS["bedrock-pgv"].formula),
        )
        show_table(
            pd.DataFrame([{"Law": name, **vars(law)} for name, law in pairs]),
            "Peak laws",
            "Peak = c × 10^(bM) / (Δ + 30)^k",
        )
        show(emp.derived_figure(result), "Spectrum law", "log Sa = b0 + b1 M − b2 log(Δ + 30)")


tabs(
    "fit_view",
    {
        "Coefficients from a set": regression,
        "More motions like it": more_motions,
        "NG and β": superposition,
        "Laws from simulations": laws,
    },
)
