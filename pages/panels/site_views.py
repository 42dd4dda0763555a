"""The Site page's views that compare runs: the methods, a borehole record, and calibration."""

import math
from collections.abc import Sequence

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.plots import site, spectra, style
from gmcore.site import Iteration, Method, Profile, Response
from gmcore.site.misfit import borehole_pairs
from gmcore.site.propagation import solve
from pages.panels import motion_views, profiles, shelf
from pages.shell.memory import on_button, remember
from pages.widgets import inputs
from pages.widgets.results import cautions, headline, show, show_table


def mismatches(response: Response) -> tuple[str, ...]:
    """Where the record's header disagrees with how it is used."""
    record, buried = response.record, response.source.within and response.source.depth != 0
    checks = {
        "The input is vertical, but the method is for horizontal shear waves.": record.component == "UD",
        "The input is from a borehole: take it as the motion at its depth, within.": record.within and not buried,
        "The input is from a free surface, but is taken as a motion within.": record.within is False and buried,
    }
    return tuple(message for message, holds in checks.items() if holds)


def iterations(divided: Profile, passes: Sequence[Iteration]) -> None:
    shown = st.slider("Iteration", 1, len(passes), len(passes), width=500) if len(passes) > 1 else 1
    show(site.iteration_figure(divided, passes, shown - 1), "Iterations")


def methods(response: Response, every: Sequence[Method], damping: float) -> None:
    responses = {}
    rows: list[tuple[object, ...]] = []
    for method in every:
        try:
            run = responses[method.name] = remember(
                solve, response.record, response.profile, response.source, response.target, method
            )
            state = "converged" if run.converged else "not converged"
            rows.append(
                (method.name, state, len(run.iterations), run.motion.peak, 100 * run.max_strain, f"G({method.modulus})")
            )
        except gm.DivergenceError as divergence:
            rows.append((method.name, "diverged", len(divergence.iterations), None, None, f"G({method.modulus})"))
    columns = ["Method", "Result", "Iterations", "PGA (gal)", "Largest strain (%)", "Complex modulus"]
    show_table(pd.DataFrame(rows, columns=columns), "Methods")
    sets = [(name, [run.motion], style.cycled(k)) for k, (name, run) in enumerate(responses.items())]
    show(spectra.response_figure(motion_views.response_curves(sets, damping), damping), "Spectra by method")
    show(site.depth_figure(responses), "Depth by method")


def _sensor_depth(records: Sequence[gm.Record]) -> float | None:
    known = next((r.station.sensor_depth for r in records if r.station and r.station.sensor_depth), None)
    with st.container(width=220):
        hint = f"{known:g}, from the header" if known else "not in the header"
        return inputs.optional("Sensor depth (m)", "sensor", 1.0, 5000.0, 1.0, hint) or known


def borehole(response: Response, damping: float) -> None:
    """A recorded borehole motion over the one computed at its depth."""
    partners = dict(borehole_pairs(list(shelf.on_offer().values())))
    with st.container(horizontal=True):
        with st.container(width=420):
            recorded = shelf.pick("Borehole record", "borehole", "The input's partner, if it has one") or partners.get(
                st.session_state["_input"]
            )
        depth = _sensor_depth([recorded] if recorded else [])
    if recorded is None or depth is None:
        st.info("Add a borehole record and give its depth, to see it over the motion computed there.")
        return
    run = remember(solve, response.record, response.profile, response.source, gm.site.within(depth), response.method)
    limited = remember(run.limited, recorded)
    misfit = gm.site.misfit(run, recorded)
    headline(("Misfit", f"{misfit:.2f}", "rms of ln(Sa computed / Sa recorded) from 0.1 to 3 s"))
    poor = f"The spectra differ by a factor of about {math.exp(misfit):.1f}. Check the profile, or calibrate it."
    cautions([*run.cautions, *[poor] * (misfit > 0.4)])
    sets = [
        (f"Computed at {depth:g} m", [run.motion], style.MODEL),
        ("Recorded, in the same band", [limited], style.RECORD),
    ]
    show(spectra.overlay(sets, motion_views.response_curves(sets, damping), damping), "Borehole")


def calibration(profile: Profile, method: Method) -> None:
    pairs = borehole_pairs(list(shelf.shelf().kept.values()))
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
        show_table(result.table(), "Calibration", "Each record is judged by a fit that did not see its earthquake.")
        cautions(result.cautions)
        show(site.column_figure({"Logged": result.logged, "Fitted": result.profile}), "Fitted profile")
        st.button("Use the fitted profile", on_click=profiles.adopt, args=(result.profile,), type="primary")
