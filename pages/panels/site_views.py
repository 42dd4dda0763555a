"""The Site page's views that compare runs: the methods, a borehole record, and calibration."""

import math
from collections.abc import Sequence

import streamlit as st

import gmcore as gm
from gmcore.cautions import in_doubt
from gmcore.ground import Liquefaction
from gmcore.language import message
from gmcore.plots import site, spectra, style
from gmcore.project.cases import records
from gmcore.project.inputs import OptionalNumber
from gmcore.site import Iteration, Method, Profile, Response
from gmcore.site.misfit import borehole_pairs
from pages.panels import motion_views, profiles, shelf
from pages.shell import ui
from pages.shell.frame import refusals
from pages.shell.memory import on_button, remember, with_a_bar
from pages.shell.ui import as_text
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.cards import Card, headline, show_cautions
from pages.widgets.results import download_motions, show, show_table

_POOR = 0.4  # misfit


def iterations(divided: Profile, passes: Sequence[Iteration]) -> None:
    numbers = [str(number) for number in range(1, len(passes) + 1)]
    notches = inputs.Notches(message("Iteration"), f"pass_of_{len(passes)}", numbers, first=-1)
    shown = int(inputs.draw(notches, width=500)) if len(passes) > 1 else 1
    show(site.iteration_figure(divided, passes, shown - 1), message("Iterations"))


def methods(
    response: Response, every: Sequence[Method], damping: float, liquefaction: Liquefaction | None = None
) -> None:
    """The same run by every method, its own first."""
    ordered = sorted(every, key=lambda method: method.name != response.method.name)
    with ui.spinner(message("Running every method…")):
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
    show_table(found.table(), message("Methods"))
    if not found.responses:
        return
    sets = [(name, [run.motion], style.cycled(k)) for k, (name, run) in enumerate(found.responses.items())]
    show(spectra.response_figure(motion_views.response_curves(sets, damping), damping), message("Spectra by method"))
    if response.max_strain:
        caption = message(
            "In the layer that each strains most. An equivalent-linear method has only its largest cycle."
        )
        show(site.loops_figure(found.responses), message("Loops by method"), caption)
    show(site.depth_figure(found.responses), message("Depth by method"))


def random_profiles(response: Response) -> None:
    if response.source != gm.site.outcrop():
        ui.info(message("Random profiles need the input as the motion at the bedrock outcrop."))
        return
    with st.container(horizontal=True, width=520):
        count = inputs.whole(message("Profiles"), "profiles", 30, 2, 300, 10)
        why = message(
            "Toro's 0.27 to 0.37 describes a whole class of sites. For a measured log, 0.1 to 0.2 is a judgement."
        )
        sigma = inputs.optional(message("Scatter of ln Vs"), "vs_scatter", 0.0, 1.0, 0.05, message("Toro's"), why)
    if not response.method.traits.iterates:
        ui.caption(message("The nonlinear column takes several seconds for each profile."))
    given = response.record, response.profile, response.method, count, 0, sigma
    if band := on_button(message("Run the random profiles"), gm.site.amplification_band, *given):
        show_cautions(caution for caution in band.cautions if caution not in response.cautions)
        show(site.band_figure(band), message("Amplification of random profiles"))


def _sensor_depth(deep: Sequence[gm.Record], key: str) -> float | None:
    known = next((r.station.sensor_depth for r in deep if r.station and r.station.sensor_depth), None)
    reader().belong_to(key, next((r.station.code for r in deep if r.station), None), [key])
    with st.container(width=220):
        return inputs.draw(_depth_input(key, known)) or known


def _depth_input(key: str, known: float | None) -> OptionalNumber[float]:
    hint = message("{known:g}, from the header", known=known) if known else message("not in the header")
    return OptionalNumber(message("Sensor depth (m)"), key, 1.0, 5000.0, 1.0, hint)


def borehole(response: Response, picked: gm.Record, damping: float) -> None:
    """A recorded borehole motion over the one computed at its depth."""
    partners = dict(borehole_pairs(list(records.on_offer(reader()).values())))
    with st.container(horizontal=True):
        with st.container(width=420):
            chosen = shelf.pick(message("Borehole record"), "borehole", message("The input's partner, if it has one"))
        recorded = chosen or partners.get(picked)
        depth = _sensor_depth([recorded] if recorded else [], "sensor")
    if recorded is None or depth is None:
        ui.info(message("Add a borehole record and give its depth, to see it over the motion computed there."))
        return
    run = remember(
        gm.site.propagate, response.record, response.profile, response.source, gm.site.within(depth), response.method
    )
    misfit = gm.site.misfit(run, recorded)
    cautions = list(run.cautions)
    if misfit > _POOR:
        factor = math.exp(misfit)
        cautions.append(
            in_doubt(
                "spectrum-misfit",
                "The spectra differ by a factor of about {factor:.1f}. Check the profile, or calibrate it.",
                factor=factor,
            )
        )
    headline(
        [Card(message("Misfit"), f"{misfit:.2f}", message("rms of ln(Sa computed / Sa recorded) from 0.1 to 3 s"))],
        cautions,
    )
    _overlay(run, recorded, damping, message("Borehole"))


def calibration(profile: Profile, method: Method, damping: float) -> None:
    """The whole of a borehole's work, step by step. A calibration is kept until the next is made."""
    ui.markdown(message("**1. Records**"))
    pairs = borehole_pairs(shelf.kept())
    codes = sorted({surface.station.code for surface, _ in pairs if surface.station})
    if not codes:
        ui.info(
            message(
                "Add the surface and borehole records of a station, for two earthquakes or more. The next steps are "
                "its profile, a comparison, the calibration, and its use."
            )
        )
        return
    with st.container(horizontal=True, width=520):
        code = inputs.choice(message("Station"), "calibrated", codes, linked=False)
        pairs = [pair for pair in pairs if pair[0].station and pair[0].station.code == code]
        depth = _sensor_depth([deep for _, deep in pairs], "calibrated_sensor")
    if depth is None and study().owners.get("sensor") == code:  # it was typed above, for the same station
        depth = inputs.value(_depth_input("sensor", None))
    if depth is None:
        ui.info(message("Give the depth of the borehole's sensor."))
        return
    kept = study().calibrations.get(code)
    logged = kept.logged if kept and profile.layers == kept.profile.layers else profile
    ui.markdown(
        message(
            "**2. Profile** {summary}. Load or edit the station's log in the tab The ground.", summary=logged.summary
        )
    )
    ui.markdown(message("**3. Compare** the weakest record, taken down by that profile"))
    surface, deep = min(pairs, key=lambda pair: pair[0].peak)
    with refusals(stop=False):
        _overlay(
            remember(gm.site.propagate, surface, logged, gm.site.within(0), gm.site.within(depth), method),
            deep,
            damping,
            message("Logged"),
        )
    ui.markdown(message("**4. Calibrate**"))
    label = message("Fit the profile to {count} {count:pair|pairs} of records", count=len(pairs))
    if ui.button(label, type="primary"):
        kept = study().calibrations[code] = with_a_bar(gm.site.calibrate, logged, pairs, depth, method)
    if kept and kept.depth != depth:
        text = message(
            "The last calibration took the sensor at {before:g} m, not at {depth:g} m, so it is not shown. Fit the "
            "profile again.",
            before=kept.depth,
            depth=depth,
        )
        ui.warning(text)
    elif kept:
        if (kept.logged.layers, kept.method, len(kept.scores)) != (logged.layers, method, len(pairs)):
            ui.warning(
                message("This calibration was made from another profile, method or set of records than are now chosen.")
            )
        _fitted(kept)
        ui.markdown(message("**5. Use**"))
        _use(kept, dict(pairs) | {deep: surface for surface, deep in pairs}, damping)


def _overlay(run: Response, recorded: gm.Record | None, damping: float, name: str) -> None:
    sets, caption = [(message("Computed at {target}", target=run.target), [run.motion], style.MODEL)], ""
    if recorded:
        sets.append((message("Recorded, in the same band"), [remember(run.limited, recorded)], style.RECORD))
        caption = message(
            "The misfit, the rms of ln(Sa computed / Sa recorded), is {misfit:.2f}.",
            misfit=gm.site.misfit(run, recorded),
        )
    show(spectra.overlay(sets, motion_views.response_curves(sets, damping), damping), name, caption)


def _fitted(result: gm.site.Calibration) -> None:
    show_cautions(result.cautions)
    caption = message("Each record is judged by a fit that did not see its earthquake.")
    if result.floor is not None:
        caption += message(
            " The floor is about {floor:.2f}: the weak earthquakes scatter by that much among themselves.",
            floor=result.floor,
        )
    show_table(result.table(), message("Calibration"), caption)
    show(
        site.column_figure({message("Logged"): result.logged, message("Fitted"): result.profile}),
        message("Fitted profile"),
    )


def _use(result: gm.site.Calibration, partners: dict[gm.Record, gm.Record], damping: float) -> None:
    with st.container(horizontal=True):
        ui.button(message("Use the fitted profile"), on_click=profiles.adopt, args=(result.profile,), type="primary")
        ui.button(message("Go back to the logged one"), on_click=profiles.adopt, args=(result.logged,))
    with st.container(width=420):
        why = message("A surface record goes down, and a borehole's goes up, with the calibration's corrections.")
        record = shelf.pick(message("Take a record to the other sensor"), "converted", help=why)
    if record:
        run = remember(result.up if record.within else result.down, record)
        show_cautions(caution for caution in run.cautions if caution not in result.cautions)
        _overlay(run, partners.get(record), damping, message("Corrected"))
        download_motions([run.motion], message("{label} corrected", label=run.motion.label), "corrected_format")
