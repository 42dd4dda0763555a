"""The Site page's views that compare runs: the methods, a borehole record, and calibration."""

import math
from collections.abc import Sequence

import streamlit as st

import gmcore as gm
from gmcore.cautions import in_doubt
from gmcore.ground import Liquefaction
from gmcore.language import translate
from gmcore.plots import site, spectra, style
from gmcore.site import Iteration, Method, Profile, Response
from gmcore.site.misfit import borehole_pairs
from gmcore.site.propagation import solve
from pages.panels import motion_views, profiles, shelf
from pages.shell import ui
from pages.shell.frame import refusals
from pages.shell.memory import on_button, remember
from pages.shell.ui import as_text
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.cards import Card, headline, show_cautions
from pages.widgets.results import download_motions, show, show_table

_POOR = 0.4  # misfit


def iterations(divided: Profile, passes: Sequence[Iteration]) -> None:
    shown = st.slider(translate("Iteration"), 1, len(passes), len(passes), width=500) if len(passes) > 1 else 1
    show(site.iteration_figure(divided, passes, shown - 1), "Iterations")


def methods(
    response: Response, every: Sequence[Method], damping: float, liquefaction: Liquefaction | None = None
) -> None:
    """The same run by every method, its own first."""
    ordered = sorted(every, key=lambda method: method.name != response.method.name)
    with ui.spinner("Running every method…"):
        found = remember(
            gm.site.compare_methods,
            response.record,
            response.profile,
            response.source,
            response.target,
            ordered,
            liquefaction=liquefaction,
        )
    ui.info(as_text(found.advice))
    show_table(found.table(), "Methods")
    if not found.responses:
        return
    sets = [(name, [run.motion], style.cycled(k)) for k, (name, run) in enumerate(found.responses.items())]
    show(spectra.response_figure(motion_views.response_curves(sets, damping), damping), "Spectra by method")
    if response.max_strain:
        caption = "In the layer that each strains most. An equivalent-linear method has only its largest cycle."
        show(site.loops_figure(found.responses), "Loops by method", caption)
    show(site.depth_figure(found.responses), "Depth by method")


def random_profiles(response: Response) -> None:
    if response.source != gm.site.outcrop():
        ui.info("Random profiles need the input as the motion at the bedrock outcrop.")
        return
    with st.container(horizontal=True, width=520):
        count = inputs.number("Profiles", "profiles", 30, 2, 300, 10)
        why = "Toro's 0.27 to 0.37 describes a whole class of sites. For a measured log, 0.1 to 0.2 is a judgement."
        sigma = inputs.optional("Scatter of ln Vs", "vs_scatter", 0.0, 1.0, 0.05, "Toro's", why)
    if isinstance(response.method, gm.site.Nonlinear):
        ui.caption("The nonlinear column takes several seconds for each profile.")
    given = response.record, response.profile, response.method, count, 0, sigma
    if band := on_button("Run the random profiles", gm.site.amplification_band, *given):
        show_cautions(caution for caution in band.cautions if caution not in response.cautions)
        show(site.band_figure(band), "Amplification of random profiles")


def _sensor_depth(records: Sequence[gm.Record], key: str) -> float | None:
    known = next((r.station.sensor_depth for r in records if r.station and r.station.sensor_depth), None)
    inputs.belong_to(key, next((r.station.code for r in records if r.station), None), [key])
    with st.container(width=220):
        hint = f"{known:g}, from the header" if known else "not in the header"
        return inputs.optional("Sensor depth (m)", key, 1.0, 5000.0, 1.0, hint) or known


def borehole(response: Response, picked: gm.Record, damping: float) -> None:
    """A recorded borehole motion over the one computed at its depth."""
    partners = dict(borehole_pairs(list(shelf.on_offer().values())))
    with st.container(horizontal=True):
        with st.container(width=420):
            chosen = shelf.pick("Borehole record", "borehole", "The input's partner, if it has one")
        recorded = chosen or partners.get(picked)
        depth = _sensor_depth([recorded] if recorded else [], "sensor")
    if recorded is None or depth is None:
        ui.info("Add a borehole record and give its depth, to see it over the motion computed there.")
        return
    run = remember(solve, response.record, response.profile, response.source, gm.site.within(depth), response.method)
    misfit = gm.site.misfit(run, recorded)
    cautions = list(run.cautions)
    if misfit > _POOR:
        factor = math.exp(misfit)
        cautions.append(
            in_doubt(f"The spectra differ by a factor of about {factor:.1f}. Check the profile, or calibrate it.")
        )
    headline([Card("Misfit", f"{misfit:.2f}", "rms of ln(Sa computed / Sa recorded) from 0.1 to 3 s")], cautions)
    _overlay(run, recorded, damping, "Borehole")


def calibration(profile: Profile, method: Method, damping: float) -> None:
    """The whole of a borehole's work, step by step. A calibration stays until the next is made."""
    ui.markdown("**1. Records**")
    pairs = borehole_pairs(shelf.kept())
    codes = sorted({surface.station.code for surface, _ in pairs if surface.station})
    if not codes:
        ui.info(
            "Add the surface and borehole records of a station, for two earthquakes or more. The next steps are its "
            "profile, a comparison, the calibration, and its use."
        )
        return
    with st.container(horizontal=True, width=520):
        code = inputs.choice("Station", "calibrated", codes, linked=False)
        pairs = [pair for pair in pairs if pair[0].station and pair[0].station.code == code]
        depth = _sensor_depth([deep for _, deep in pairs], "calibrated_sensor") or inputs.value("sensor")
    if depth is None:
        ui.info("Give the depth of the borehole's sensor.")
        return
    kept = visit().calibrations.get(code)
    logged = kept.logged if kept and profile.layers == kept.profile.layers else profile
    ui.markdown(f"**2. Profile** {logged.summary}. Load or edit the station's log in the tab The ground.")
    ui.markdown("**3. Compare** the weakest record, taken down by that profile")
    surface, deep = min(pairs, key=lambda pair: pair[0].peak)
    with refusals(stop=False):
        _overlay(
            remember(solve, surface, logged, gm.site.within(0), gm.site.within(depth), method), deep, damping, "Logged"
        )
    ui.markdown("**4. Calibrate**")
    label = f"Fit the profile to {len(pairs)} pairs of records"
    if result := on_button(label, gm.site.calibrate, logged, pairs, depth, method):
        kept = visit().calibrations[code] = result
    if kept:
        _fitted(kept)
        ui.markdown("**5. Use**")
        _use(kept, dict(pairs) | {deep: surface for surface, deep in pairs}, damping)


def _overlay(run: Response, recorded: gm.Record | None, damping: float, name: str) -> None:
    sets, caption = [(f"Computed at {run.target}", [run.motion], style.MODEL)], ""
    if recorded:
        sets.append(("Recorded, in the same band", [remember(run.limited, recorded)], style.RECORD))
        caption = f"The misfit, the rms of ln(Sa computed / Sa recorded), is {gm.site.misfit(run, recorded):.2f}."
    show(spectra.overlay(sets, motion_views.response_curves(sets, damping), damping), name, caption)


def _fitted(result: gm.site.Calibration) -> None:
    show_cautions(result.cautions)
    caption = "Each record is judged by a fit that did not see its earthquake."
    if result.floor is not None:
        caption += (
            f" The floor is about {result.floor:.2f}: the weak earthquakes scatter by that much among themselves."
        )
    show_table(result.table(), "Calibration", caption)
    show(site.column_figure({"Logged": result.logged, "Fitted": result.profile}), "Fitted profile")


def _use(result: gm.site.Calibration, partners: dict[gm.Record, gm.Record], damping: float) -> None:
    with st.container(horizontal=True):
        ui.button("Use the fitted profile", on_click=profiles.adopt, args=(result.profile,), type="primary")
        ui.button("Go back to the logged one", on_click=profiles.adopt, args=(result.logged,))
    with st.container(width=420):
        why = "A surface record goes down, and a borehole's goes up, with the calibration's corrections."
        record = shelf.pick("Take a record to the other sensor", "converted", help=why)
    if record:
        run = remember(result.up if record.within else result.down, record)
        show_cautions(caution for caution in run.cautions if caution not in result.cautions)
        _overlay(run, partners.get(record), damping, "Corrected")
        download_motions([run.motion], f"{run.motion.label} corrected", "corrected_format")
