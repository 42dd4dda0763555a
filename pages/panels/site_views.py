"""The Site page's views that compare runs: the methods, a borehole record, and calibration."""

import math
from collections.abc import Sequence

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.cautions import in_doubt
from gmcore.plots import site, spectra, style
from gmcore.site import Iteration, Method, Profile, Response
from gmcore.site.misfit import borehole_pairs
from gmcore.site.propagation import solve
from pages.panels import motion_views, profiles, shelf
from pages.shell.memory import on_button, remember
from pages.widgets import inputs
from pages.widgets.cards import Card, headline, show_cautions
from pages.widgets.results import show, show_table

_POOR = 0.4  # misfit


def iterations(divided: Profile, passes: Sequence[Iteration]) -> None:
    shown = st.slider("Iteration", 1, len(passes), len(passes), width=500) if len(passes) > 1 else 1
    show(site.iteration_figure(divided, passes, shown - 1), "Iterations")


def methods(response: Response, every: Sequence[Method], damping: float) -> None:
    """The same run by every method."""
    responses, rows = {}, []
    for method in every:
        row: dict[str, object] = {"Method": method.name}
        try:
            run = remember(solve, response.record, response.profile, response.source, response.target, method)
        except gm.DivergenceError as divergence:
            row |= {"Result": "diverged", "Iterations": len(divergence.iterations), "Verdict": "not valid"}
        else:
            responses[method.name] = run
            row |= {
                "Result": "converged" if run.converged else "not converged",
                "Iterations": len(run.iterations),
                "Verdict": gm.verdict(run.cautions).level,
                "PGA (gal)": run.motion.peak,
                "Largest strain (%)": 100 * run.max_strain,
            }
        rows.append(row | {"Complex modulus": f"G({method.modulus})"})
    show_table(pd.DataFrame(rows), "Methods")
    sets = [(name, [run.motion], style.cycled(k)) for k, (name, run) in enumerate(responses.items())]
    show(spectra.response_figure(motion_views.response_curves(sets, damping), damping), "Spectra by method")
    show(site.depth_figure(responses), "Depth by method")


def _sensor_depth(records: Sequence[gm.Record]) -> float | None:
    known = next((r.station.sensor_depth for r in records if r.station and r.station.sensor_depth), None)
    inputs.belong_to("sensor", next((r.station.code for r in records if r.station), None), ["sensor"])
    with st.container(width=220):
        hint = f"{known:g}, from the header" if known else "not in the header"
        return inputs.optional("Sensor depth (m)", "sensor", 1.0, 5000.0, 1.0, hint) or known


def borehole(response: Response, picked: gm.Record, damping: float) -> None:
    """A recorded borehole motion over the one computed at its depth."""
    partners = dict(borehole_pairs(list(shelf.on_offer().values())))
    with st.container(horizontal=True):
        with st.container(width=420):
            chosen = shelf.pick("Borehole record", "borehole", "The input's partner, if it has one")
        recorded = chosen or partners.get(picked)
        depth = _sensor_depth([recorded] if recorded else [])
    if recorded is None or depth is None:
        st.info("Add a borehole record and give its depth, to see it over the motion computed there.")
        return
    run = remember(solve, response.record, response.profile, response.source, gm.site.within(depth), response.method)
    limited = remember(run.limited, recorded)
    misfit = gm.site.misfit(run, recorded)
    cautions = list(run.cautions)
    if misfit > _POOR:
        factor = math.exp(misfit)
        cautions.append(
            in_doubt(f"The spectra differ by a factor of about {factor:.1f}. Check the profile, or calibrate it.")
        )
    headline([Card("Misfit", f"{misfit:.2f}", "rms of ln(Sa computed / Sa recorded) from 0.1 to 3 s")], cautions)
    sets = [
        (f"Computed at {depth:g} m", [run.motion], style.MODEL),
        ("Recorded, in the same band", [limited], style.RECORD),
    ]
    show(spectra.overlay(sets, motion_views.response_curves(sets, damping), damping), "Borehole")


def calibration(profile: Profile, method: Method) -> None:
    pairs = borehole_pairs(shelf.kept())
    codes = sorted({surface.station.code for surface, _ in pairs if surface.station})
    if not codes:
        st.info(
            "Add the surface and borehole records of a station, for two earthquakes or more, to fit the "
            "profile to them."
        )
        return
    code = inputs.choice("Station", "calibrated", codes, linked=False)
    pairs = [pair for pair in pairs if pair[0].station and pair[0].station.code == code]
    depth = _sensor_depth([deep for _, deep in pairs])
    if depth is None:
        st.info("Give the depth of the borehole's sensor.")
        return
    result = on_button(
        f"Fit the profile to {len(pairs)} pairs of records", gm.site.calibrate, profile, pairs, depth, method
    )
    if result:
        show_cautions(result.cautions)
        show_table(result.table(), "Calibration", "Each record is judged by a fit that did not see its earthquake.")
        show(site.column_figure({"Logged": result.logged, "Fitted": result.profile}), "Fitted profile")
        st.button("Use the fitted profile", on_click=profiles.adopt, args=(result.profile,), type="primary")
